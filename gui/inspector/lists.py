"""Editors for several values of one kind."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from engine.forms.words import Field
from engine.units import title
from gui.inspector.editors import Editor
from gui.inspector.layout import field_label, order_tabs
from gui.widgets.basics import column, panel, row, tool
from resources.translations import tr


def adder(text: str, clicked: Callable[[], object] | None = None) -> QToolButton:
    widget = tool("plus", text, clicked)
    widget.setText(text)
    widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


class _Rows(Editor):
    """An editor for each item. They are made again only when the items' keys change, so the focus stays."""

    wide = True

    def __init__(self) -> None:
        super().__init__()
        self._items: dict[Any, Any] = {}
        self.editors: dict[Any, Editor] = {}
        self.removers: dict[Any, QToolButton] = {}
        self._body: QWidget | None = None
        self._layout = column()
        self.setLayout(self._layout)

    def _editor(self, key: Any) -> Editor:
        raise NotImplementedError

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        raise NotImplementedError

    def _adder(self) -> QWidget:
        raise NotImplementedError

    def _tell(self, items: dict[Any, Any]) -> None:
        raise NotImplementedError

    def _show_items(self, items: dict[Any, Any]) -> None:
        rebuild = self._body is None or list(items) != list(self._items)
        self._items = items
        if rebuild:
            self._rebuild()
        for key, editor in self.editors.items():
            editor.show_value(items[key])
        if rebuild and self.isVisible():
            order_tabs(self._outermost())

    def _outermost(self) -> QWidget:
        found: QWidget = self
        ancestor = self.parentWidget()
        while ancestor:
            found, ancestor = ancestor if isinstance(ancestor, Editor) else found, ancestor.parentWidget()
        return found

    def _rebuild(self) -> None:
        if self._body:
            self._body.hide()
            self._layout.removeWidget(self._body)
            self._body.deleteLater()
        self.editors, self.removers = {key: self._editor(key) for key in self._items}, {}
        lines = [self._wired(key, editor) for key, editor in self.editors.items()]
        self.add = self._adder()
        self._body = panel(column(*lines, row(self.add, None), spacing=5))
        self._layout.addWidget(self._body)
        self._body.show()
        self.control = self.add

    def _wired(self, key: Any, editor: Editor) -> QWidget:
        editor.edited.connect(lambda value: self._tell(self._items | {key: value}))
        editor.refused.connect(self.refused)
        self.removers[key] = tool("close", tr("Remove"), lambda: self._remove(key))
        return self._line(key, editor, self.removers[key])

    def _remove(self, key: Any) -> None:
        self._tell({other: item for other, item in self._items.items() if other != key})
        if self.isVisible():
            self.setFocus()

    def _append(self, key: Any, item: Any) -> None:
        self._tell(self._items | {key: item})
        if self.editors and self.isVisible():
            list(self.editors.values())[-1].reveal()


class PerBusEditor(_Rows):
    """A value for each of some buses, such as a converter's efficiencies. It keeps at least `least` of them."""

    def __init__(
        self,
        field_for: Callable[[str], Field],
        make_editor: Callable[[Field], Editor],
        offered: Mapping[str, float],
        add_text: str,
        least: int = 0,
    ) -> None:
        """`offered` holds the buses that can be added, each with its first value."""
        super().__init__()
        self._field_for, self._make_editor = field_for, make_editor
        self._offered, self._add_text, self._least = offered, add_text, least

    def show_value(self, value: Any) -> None:
        self._show_items(dict(value or {}))

    def parts(self) -> Mapping[str, Editor]:
        return self.editors

    def reveal(self, *path: str) -> Editor | None:
        return super().reveal(*(path or list(self.editors)[:1]))

    def _tell(self, items: dict[Any, Any]) -> None:
        self.edited.emit(items or None)

    def _editor(self, key: Any) -> Editor:
        return self._make_editor(self._field_for(key))

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        line = row(name := field_label(self._field_for(key), editor), editor, spacing=4)
        line.setAlignment(name, Qt.AlignmentFlag.AlignTop)
        if len(self._items) > self._least:
            line.addWidget(remove, alignment=Qt.AlignmentFlag.AlignTop)
            if unit := getattr(editor, "unit", None):  # the field stays as wide as those above it
                unit.setMinimumWidth(max(unit.minimumWidth() - remove.sizeHint().width() - line.spacing(), 0))
        return panel(line)

    def _adder(self) -> QWidget:
        widget = adder(self._add_text, self._offer)
        if all(bus in self._items for bus in self._offered):
            widget.hide()
        return widget

    def _offer(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for bus, first in self._offered.items():
            if bus not in self._items:
                action = menu.addAction(title(bus).replace("&", "&&"))
                action.triggered.connect(lambda _=False, bus=bus, first=first: self._append(bus, first))
        menu.popup(self.add.mapToGlobal(self.add.rect().bottomLeft()))


class RecordsEditor(_Rows):
    """A list of records, such as quotas or outages, each on a card."""

    def __init__(self, make_editor: Callable[[], Editor], make_record: Callable[[], Any], add_text: str = "") -> None:
        super().__init__()
        self._make_editor, self._make_record, self._add_text = make_editor, make_record, add_text or tr("Add")

    @property
    def records(self) -> list[Any]:
        return list(self._items.values())

    def show_value(self, value: Any) -> None:
        self._show_items(dict(enumerate(value or ())))

    def parts(self) -> Mapping[str, Editor]:
        return {str(index + 1): editor for index, editor in self.editors.items()}

    def _tell(self, items: dict[Any, Any]) -> None:
        self.edited.emit(tuple(items.values()) or None)

    def _editor(self, key: Any) -> Editor:
        return self._make_editor()

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        return panel(row(editor, column(remove, None), margin=6, spacing=2), "card")

    def _adder(self) -> QWidget:
        return adder(self._add_text, lambda: self._append(None, self._make_record()))
