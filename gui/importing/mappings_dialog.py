"""Review or forget how files are imported."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QStackedWidget, QTreeWidgetItem, QWidget

from engine.hub.importing.recall import slot_of
from engine.hub.importing.targets import target_text, unit_label
from engine.hub.mappings import ColumnMapping, SheetMapping
from engine.sheets import letters
from engine.units import number_text, title
from gui.document import Document
from gui.importing.pick_list import PickList, set_text
from gui.widgets.basics import button, column, hint, label, row
from resources.translations import tr


def _answers(mapping: SheetMapping) -> list[tuple[str, str]]:
    days = {"plan_day": tr("The plan's day"), "new_year": tr("1 January"), "plan_year": tr("The plan's year")}
    answers = [
        (tr("A time names"), {False: tr("The interval's start"), True: tr("The interval's end")}, mapping.stamps_end),
        (tr("Order of dates"), {True: tr("Day, then month"), False: tr("Month, then day")}, mapping.day_first),
        (tr("Decimal sign"), {".": tr("Point: 1,234.5"), ",": tr("Comma: 1.234,5")}, mapping.decimal),
        (tr("Missing date or year"), days, mapping.dates),
        (tr("Missing step"), {mapping.step_minutes: f"{mapping.step_minutes} {tr('min')}"}, mapping.step_minutes),
        (tr("Time zone"), {mapping.timezone: mapping.timezone}, mapping.timezone),
        (tr("Keep the series' other days"), {False: tr("No")}, None if mapping.extend else False),
    ]
    found = [(name, texts[value]) for name, texts, value in answers if value is not None]  # type: ignore[index]
    for key in ("year_first", "title_date", "overnight", "readings"):
        if (answer := mapping.get(key)) is not None:
            found.append((tr(mapping.declared()[key].label), tr("Yes") if answer else tr("No")))
    for layout in mapping.layouts:
        if layout.header_rows is not None:
            found.append((tr("Header rows"), ", ".join(str(at + 1) for at in layout.header_rows) or tr("none")))
        if layout.time_columns is not None:
            found.append((tr("Time columns"), ", ".join(map(letters, layout.time_columns)) or tr("none")))
        if layout.across is not None:
            found.append((tr("Time runs"), tr("Across the columns") if layout.across else tr("Down the rows")))
    return found


class MappingsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Remembered files"))
        self.resize(760, 460)
        self._document = document
        self.tree = PickList([tr("File and columns"), tr("Use for"), tr("Unit")], {1: 36, 2: 20})
        self._body = QStackedWidget()
        self._body.addWidget(hint(tr("Nothing is remembered yet"), tr("Import a file, and its mapping appears here.")))
        self._body.addWidget(self.tree)
        self.forget = button(tr("Forget this file"), self._forget, "trash-can-outline")
        self.done_button = button(tr("Close"), self.accept)
        about = tr("A file with the same headers is imported like this, without questions. To change that, forget it.")
        self.setLayout(column(label(about, wrap=True), self._body, row(self.forget, None, self.done_button), margin=14))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        mappings = self._document.project.imports
        self.tree.clear()
        for mapping in mappings:
            top = QTreeWidgetItem(self.tree)
            set_text(top, 0, mapping.file)
            font = top.font(0)
            font.setBold(True)
            top.setFont(0, font)
            rows: list[tuple[str, ...]] = [self._row(each) for each in mapping.columns if each.series or each.device]
            if left_out := len(mapping.columns) - len(rows):
                rows.append((tr("Other columns: {count}", count=left_out), tr("Do not import")))
            for texts in (*rows, *_answers(mapping)):
                item = QTreeWidgetItem(top)
                for at, text in enumerate(texts):
                    set_text(item, at, text)
        self.tree.expandAll()
        self.tree.setCurrentIndex(self.tree.model().index(0, 0))
        self._body.setCurrentIndex(bool(mappings))
        self.forget.setEnabled(bool(mappings))

    def _row(self, known: ColumnMapping) -> tuple[str, ...]:
        hub = self._document.hub
        if slot := slot_of(hub, known):
            use = target_text(slot)
        elif known.device:
            use = tr("“{name}”, which the hub no longer has", name=title(known.device))
        else:
            use = tr("The series “{name}”", name=title(known.series or ""))
        unit = unit_label(known.unit or known.written_unit or "", hub.currency)
        return known.header or tr("Values"), use, f"{unit} × {number_text(known.base_kw)} kW" if known.base_kw else unit

    def _forget(self) -> None:
        current, mappings = self.tree.currentIndex(), self._document.project.imports
        if (at := (current.parent() if current.parent().isValid() else current).row()) >= 0:
            self._document.edit(tr("Forget {name}", name=mappings[at].file), imports=mappings[:at] + mappings[at + 1 :])
