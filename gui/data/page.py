"""The Data page: the project's series, and importing more."""

from pathlib import Path

from PySide6.QtWidgets import QStackedWidget

from engine.hub.edit import users_of, with_entry
from engine.hub.series import Series
from engine.sheets import Reading, read_sheet
from engine.units import title
from gui import dialogs
from gui.background import in_background
from gui.data.import_dialog import ImportDialog
from gui.data.preview import SeriesPreview
from gui.data.wording import source_text, use_text
from gui.document import Document
from gui.inspector.form import Context, Form
from gui.inspector.inspector import name_editor
from gui.widgets.basics import Scroller, button, column, hint, label, panel, row, say
from gui.widgets.page import Host, Page
from gui.widgets.table import ListTable
from projects.project import Node
from resources.translations import tr

SHEET_PATTERNS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.epw"


class DataPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self._selected = ""
        self._waiting: list[Path] = []
        self._form_for: tuple[str, tuple[str, ...], Context] | None = None
        self.dialog: ImportDialog | None = None
        self.import_button = button(tr("Import sheets…"), self.choose_sheets, "file-import-outline", primary=True)
        self.remove_button = button(tr("Remove"), self._remove, "trash-can-outline")
        self._activity = label(role="muted")
        self.table = ListTable([tr("Series"), tr("Comes from"), tr("Used for")], stretch=2)
        self.table.itemSelectionChanged.connect(self._choose)
        self.preview, self._details = SeriesPreview(document), Scroller()
        self._details.setFixedWidth(290)
        self._body = QStackedWidget()
        self._body.addWidget(hint(tr("No data yet"), tr("Import an Excel or CSV sheet of loads, wind or prices.")))
        filled = column(self.table, row(self.preview, self._details))
        filled.setStretch(0, 2)
        filled.setStretch(1, 3)
        self._body.addWidget(panel(filled))
        self.setLayout(column(row(self.import_button, self._activity, None, self.remove_button), self._body, margin=14))

    def refresh(self) -> None:
        hub = self.document.hub
        self._body.setCurrentIndex(bool(hub.series))
        rows = [[title(name), source_text(series), use_text(hub, name)] for name, series in hub.series.items()]
        self.table.show_rows(rows, list(hub.series).index(self._selected) if self._selected in hub.series else 0)
        self._choose()

    def reveal(self, place: tuple[str, ...]) -> None:
        self._selected = place[1]
        self.refresh()

    def _choose(self) -> None:
        hub = self.document.hub
        self._selected = list(hub.series)[self.table.currentRow()] if hub.series else ""
        self.remove_button.setEnabled(bool(hub.series) and not users_of(hub, self._selected))
        self.remove_button.setToolTip(tr("Only a series that is not used can be removed."))
        if hub.series:
            self.preview.show_series(self._selected)
            self._show_form(self._selected, hub.series[self._selected])

    def _show_form(self, name: str, series: Series) -> None:
        wanted = (name, ("of",) * bool(series.of) + ("scale", "offset"), Context.of(self.document.hub))
        if wanted != self._form_for:
            self._form_for = wanted
            self.form = Form(Series, wanted[2], wanted[1])
            self.form.edited.connect(lambda new: self._store(name, new, tr("Change {name}", name=title(name))))
            renamer = name_editor(self.document, ("series", name), self._follow_rename)
            self._details.show_widget(panel(column(renamer, self.form, None)))
        self.form.show_value(series)

    def _follow_rename(self, node: Node) -> None:
        self._selected = node[1]

    def _store(self, name: str, series: Series | None, text: str) -> None:
        self.document.edit(text, hub=with_entry(self.document.hub, "series", name, series))

    def _remove(self) -> None:
        self._store(self._selected, None, tr("Remove {name}", name=title(self._selected)))

    def choose_sheets(self) -> None:
        kinds = f"{tr('Sheets')} ({SHEET_PATTERNS})"
        self.import_sheets(dialogs.files_to_open(self, tr("Import sheets"), kinds, several=True))

    def import_sheets(self, paths: list[Path]) -> None:
        """One after another, each in its own dialog."""
        idle = not self._waiting
        self._waiting += paths
        if idle:
            self._read_next()

    def _read_next(self) -> None:
        if self._waiting:
            path = self._waiting[0]
            say(self._activity, tr("Reading {name}…", name=path.name))
            in_background(self, lambda: read_sheet(path), self._offer, self._refuse)

    def _offer(self, reading: Reading) -> None:
        say(self._activity, "")
        known = set(self.document.hub.series)
        self.dialog = dialog = ImportDialog(self, self.document, reading)

        def finish() -> None:
            self.dialog = None
            dialog.deleteLater()
            if new := [name for name in self.document.hub.series if name not in known]:
                self.reveal(("series", new[0]))
            self._go_on()

        dialog.finished.connect(finish)
        dialog.open()

    def _refuse(self, message: str) -> None:
        say(self._activity, "")
        dialogs.tell(self, message)
        self._go_on()

    def _go_on(self) -> None:
        del self._waiting[0]
        self._read_next()
