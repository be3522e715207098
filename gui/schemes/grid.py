"""The grid in which schemes are edited: a column for each scheme, and a row for each thing that is changed."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidgetItem,
    QWidget,
)

from engine.errors import InputError
from engine.hub.places import Place
from engine.hub.scheme_rows import Row, rows_of
from engine.hub.schemes import Scheme, Value, change_fault
from gui.document import Document
from gui.theme import shades
from gui.widgets.table import Cell, FitTable
from resources.translations import tr

Index = QModelIndex | QPersistentModelIndex
BOX_WIDTH = 30
FIRST = 2  # the columns before the schemes': what is changed, and the hub's own value. Row 0 holds the names


class SchemeGrid(FitTable):
    complained = Signal(str)  # about what was typed; empty once that is past

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.rows: list[Row] = []
        self.names: list[str] = []
        self._kept: list[Place] = []  # a row stays while the page lives, also when no scheme changes it
        self.setItemDelegate(_Editors(self))
        trigger = QAbstractItemView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.setAccessibleName(tr("Schemes"))

    def reload(self) -> None:
        project = self.document.project
        changed = [place for scheme in project.schemes.values() for place in scheme.changes]
        rows = rows_of(project.hub, [*self._kept, *changed], project.units)
        self.rows = [row for row in rows if row.setting or row.place in changed]
        self._kept, self.names = [row.place for row in self.rows], list(project.schemes)
        renaming = tr("Double-click to rename.")
        head = [Cell(text, bold=True, fill=shades().window).item() for text in (tr("What changes"), tr("In the hub"))]
        head += [_editable(Cell(name, bold=True, fill=shades().window, hint=renaming).item()) for name in self.names]
        self.show_items([], [head, *(self._items(row, project.schemes.values()) for row in self.rows)])
        self.complained.emit("")

    def _items(self, row: Row, schemes: Iterable[Scheme]) -> list[QTableWidgetItem]:
        ink = None if row.setting else shades().error
        own = Cell(row.text(row.own), ink=ink or shades().muted)
        items = [Cell(row.label, ink=ink, hint=row.field.help if row.field else "").item(), own.item()]
        for scheme in schemes:
            if (value := scheme.changes.get(row.place)) is None:
                item = Cell(
                    row.text(row.own) if row.setting else "", ink=shades().muted, hint=tr("As in the hub")
                ).item()
            else:
                fault = change_fault(self.document.hub, row.place, value)
                item = Cell(row.text(value), ink=fault and shades().error, fill=shades().tint, hint=fault or "").item()
            if row.is_switch and row.setting:
                item.setCheckState(
                    Qt.CheckState.Checked if (row.own if value is None else value) else Qt.CheckState.Unchecked
                )
            items.append(_editable(item) if row.setting and not row.is_switch else item)
        return items

    def value(self, row: int, column: int) -> Value | None:
        """The scheme's own, or else the hub's."""
        scheme = self.document.project.schemes[self.names[column - FIRST]]
        return scheme.changes.get(self.rows[row - 1].place, self.rows[row - 1].own)

    def current_scheme(self) -> str | None:
        return self.names[self.currentColumn() - FIRST] if self.currentColumn() >= FIRST else None

    def selected_places(self) -> list[Place]:
        return [self.rows[row - 1].place for row in sorted({index.row() for index in self.selectedIndexes()} - {0})]

    def go_to(self, scheme: str, place: Place | None = None) -> None:
        row = 0 if place is None else self._kept.index(place) + 1
        self.setCurrentCell(row, self.names.index(scheme) + FIRST)
        self.setFocus()

    def add_rows(self, places: list[Place]) -> None:
        scheme = self.current_scheme() or self.names[-1]
        self._kept += places
        self.reload()
        self.go_to(scheme, places[0])

    def remove_rows(self, places: list[Place]) -> None:
        self._kept = [place for place in self._kept if place not in places]
        self._change(tr("Remove change"), {name: dict.fromkeys(places) for name in self.names})
        self.reload()

    def _change(self, text: str, changes: Mapping[str, Mapping[Place, Value | None]]) -> None:
        schemes = self.document.project.schemes
        self.complained.emit("")
        self.document.edit(text, schemes={name: s.with_changes(changes.get(name, {})) for name, s in schemes.items()})

    def enter(self, texts: Mapping[tuple[int, int], str]) -> None:
        """Texts by row and column, as one undoable step: all of them, or if one is wrong, none."""
        changes: dict[str, dict[Place, Value | None]] = {}
        for (at, column), text in texts.items():
            row, name = self.rows[at - 1], self.names[column - FIRST]
            try:
                value = row.read(text)
            except InputError as error:
                self.complained.emit(tr("{name}: {what}", name=f"{name} › {row.label}", what=error))
                return
            # A number is held even where it is the hub's, as the hub may change; a switch has no way to say so.
            changes.setdefault(name, {})[row.place] = None if row.is_switch and value == row.own else value
        self._change(tr("Change a scheme"), changes)

    def enter_selected(self, text: str) -> None:
        cells = [(index.row(), index.column()) for index in self.selectedIndexes()]
        self.enter({(row, column): text for row, column in cells if row > 0 and column >= FIRST})

    def rename(self, column: int, name: str) -> None:
        old, name = self.names[column - FIRST], " ".join(name.split())
        if name and name not in self.names:
            self.document.rename_scheme(old, name)
        elif name != old:
            self.complained.emit(tr("Each scheme needs a name of its own."))

    def toggle(self, index: Index) -> None:
        row, column = index.row(), index.column()
        self.enter({(row, column): "0" if self.value(row, column) else "1"})

    def _paste(self) -> None:
        lines = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
        top, left = self.currentRow(), self.currentColumn()
        if len(lines) == 1 == len(lines[0]):
            return self.enter_selected(lines[0][0])
        texts = {(top + down, left + across): t for down, line in enumerate(lines) for across, t in enumerate(line)}
        if all(0 < row < self.rowCount() and FIRST <= column < self.columnCount() for row, column in texts):
            return self.enter(texts)
        return self.complained.emit(tr("What was copied does not fit here. Add schemes or changes first."))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste()
        elif event.key() == Qt.Key.Key_Space and _has_box(self.currentIndex()):
            self.toggle(self.currentIndex())
        else:
            super().keyPressEvent(event)


def _has_box(index: Index) -> bool:
    return index.data(Qt.ItemDataRole.CheckStateRole) is not None


def _editable(item: QTableWidgetItem) -> QTableWidgetItem:
    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
    return item


class _Editors(QStyledItemDelegate):
    """They hand what is typed to the grid, whose cells only ever show the project."""

    def __init__(self, grid: SchemeGrid) -> None:
        super().__init__(grid)
        self._grid = grid

    def _text(self, index: Index) -> str:
        if index.row() == 0:
            return str(index.data())
        return self._grid.rows[index.row() - 1].typed(self._grid.value(index.row(), index.column()))

    def editorEvent(self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index) -> bool:
        """A click beside the box only selects."""
        if _has_box(index) and _on_box(event, self._grid.visualRect(index)):
            self._grid.toggle(index)
            return True
        return False

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        row = self._grid.rows[index.row() - 1] if index.row() else None
        if row is None or not row.series:
            return QLineEdit(parent)
        box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.addItems([row.typed(name) for name in row.series])
        box.activated.connect(lambda: self._finish(box))
        return box

    def _finish(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        line = _line_of(editor)
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(self._text(index)))
        line.setText(self._text(index))
        line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        line = _line_of(editor)
        if index.row() == 0:
            self._grid.rename(index.column(), line.text())
        elif line.text() != self._text(index):  # what is shown may be rounded
            self._grid.enter({(index.row(), index.column()): line.text()})


def _on_box(event: QEvent, cell: QRect) -> bool:
    if not isinstance(event, QMouseEvent) or event.type() != QEvent.Type.MouseButtonRelease:
        return False
    return event.button() == Qt.MouseButton.LeftButton and event.position().x() < cell.left() + BOX_WIDTH


def _line_of(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
