"""The Data page: the project's series, and the ways to get more."""

from PySide6.QtWidgets import QStackedWidget

from engine.series.template import write_template
from engine.tariffs.uses import tariff_names
from gui import dialogs
from gui.background import in_background
from gui.data.changes import NewDialog
from gui.data.detail import SeriesDetail
from gui.data.dialog import SeriesDialog
from gui.data.listing import SeriesList
from gui.data.weather import WeatherDialog
from gui.document import Document
from gui.importing.importer import Importer
from gui.widgets.basics import button, column, hint, panel, row, tip
from gui.widgets.page import Host, Page
from resources.translations import tr


class DataPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self._selected = ""
        self.dialog: SeriesDialog | None = None
        self.importer = Importer(document, host, self)
        document.imported.connect(self._show_imported)
        self.import_button = button(tr("Import sheets…"), self.importer.choose, "file-import-outline", primary=True)
        self.paste_button = button(tr("Import copied cells"), self.importer.import_pasted, "content-paste")
        self.new_button = button(tr("New series…"), lambda: self._open(NewDialog(self, document)), "plus")
        self.weather_button = button(
            tr("Weather to power…"), lambda: self._open(WeatherDialog(self, document)), "weather-partly-cloudy"
        )
        self.template_button = button(tr("Excel template…"), self._export_template, "microsoft-excel")
        self.template_button.setToolTip(tip(tr("A blank sheet for this hub's forecasts. Fill it in, and import it.")))
        self.list, self.detail = SeriesList(), SeriesDetail(document)
        self.list.setFixedWidth(200)
        self.list.currentRowChanged.connect(lambda index: self.reveal(("series", self.list.names[index])))
        self.detail.chosen.connect(self._select)
        self._body = QStackedWidget()
        self._body.addWidget(hint(tr("No data yet"), tr("Import an Excel or CSV sheet of loads, wind or prices.")))
        self._body.addWidget(panel(row(self.list, self.detail, spacing=12)))
        makers = (self.import_button, self.paste_button, self.new_button, self.weather_button)
        self.setLayout(column(row(*makers, None, self.template_button), self._body, margin=14, spacing=12))

    def refresh(self) -> None:
        hub, tariffs = self.document.hub, tariff_names(self.document.hub)
        names = [name for name in hub.series if name not in tariffs]
        self._body.setCurrentIndex(bool(names))
        if not names:
            return
        if self._selected not in names:
            self._selected = names[min(max(self.list.currentRow(), 0), len(names) - 1)]
        faulty = {p.place[1] for p in self.document.review.faults if p.place[:1] == ("series",) and p.place[1:]}
        self.list.show_series(hub, names, faulty, self._selected)
        self.detail.show_series(self._selected)

    def reveal(self, place: tuple[str, ...]) -> None:
        self._select(place[1] if place[1:] else "")
        self.invalidate()

    def _select(self, name: str) -> None:
        self._selected = name

    def _show_imported(self, names: list[str]) -> None:
        tariffs = tariff_names(self.document.hub)
        if shown := [name for name in names if name not in tariffs]:
            self.reveal(("series", shown[0]))

    def _open(self, dialog: SeriesDialog) -> None:
        self.dialog = dialog
        dialog.accepted.connect(lambda: self.reveal(("series", dialog.name)))
        dialog.open()

    def _export_template(self) -> None:
        hub, name = self.document.hub, tr("{name} forecasts", name=self.document.name)
        if path := dialogs.file_to_write(self, tr("Excel template"), tr("Excel workbook"), name, ".xlsx"):
            in_background(
                self,
                lambda: write_template(hub, path),
                lambda _: self.host.tell(tr("{name} is ready to be filled in.", name=path.name)),
                lambda cause: dialogs.tell(self, cause),
            )
