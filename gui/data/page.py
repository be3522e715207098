"""The Data page: the project's series, and importing more."""

from pathlib import Path

from PySide6.QtWidgets import QStackedWidget

from engine.hub.edit import users_of, with_entry
from engine.hub.series import Series
from engine.units import title
from gui.data.preview import SeriesPreview
from gui.data.wording import source_text, use_text
from gui.document import Document
from gui.importing.importer import Importer
from gui.inspector.form import Context, Form
from gui.inspector.inspector import name_editor
from gui.widgets.basics import Scroller, button, column, hint, panel, row
from gui.widgets.page import Host, Page
from gui.widgets.table import ListTable
from projects.project import Node
from resources.translations import tr


class DataPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self._selected = ""
        self._form_for: tuple[str, tuple[str, ...], Context] | None = None
        self.importer = Importer(document, host, self)
        self.importer.imported.connect(lambda names: self.reveal(("series", names[0])))
        self.import_button = button(tr("Import sheets…"), self.choose_sheets, "file-import-outline", primary=True)
        self.remove_button = button(tr("Remove"), self._remove, "trash-can-outline")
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
        self.setLayout(column(row(self.import_button, None, self.remove_button), self._body, margin=14))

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
        self.importer.choose()

    def import_sheets(self, paths: list[Path]) -> None:
        self.importer.import_files(paths)
