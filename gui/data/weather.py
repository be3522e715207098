"""The dialog that turns weather into a profile of PV or wind."""

from datetime import datetime

from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QTabBar, QWidget

from engine.devices import Source
from engine.errors import InputError
from engine.fields import POSITIVE, Range
from engine.hub.edit import free_name, slots, with_entry, with_fields
from engine.hub.model import Hub
from engine.hub.series import Series
from engine.series.change import as_typical_year, is_whole_year
from engine.series.tilt import Plane
from engine.series.uses import assigned
from engine.series.weather import GENERIC_CURVE, Panels, Turbine, curve_text, read_curve
from engine.series.weather_data import (
    Element,
    Weather,
    is_on_plane,
    likeliest,
    pv_profile,
    weather_in_hub,
    wind_profile,
)
from engine.units import title
from gui.data.dialog import NumberField, SeriesDialog
from gui.data.plots import CurvePlot
from gui.data.values import decimal_mark
from gui.data.weather_file import WeatherFile
from gui.document import Document
from gui.widgets.basics import tip
from resources.translations import tr

_HEIGHT, _PERCENT = Range(1, 400), Range(0, 99)


class WeatherDialog(SeriesDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, tr("Weather to power"), tr("Create"))
        self._offered: list[Weather] = []
        self.kind = QTabBar()
        self.kind.setDrawBase(False)
        for text in (tr("Photovoltaics"), tr("Wind turbines")):
            self.kind.addTab(text)
        self.kind.currentChanged.connect(self.update_preview)
        self.form.addRow(self.kind)
        self.file = WeatherFile(document.hub.time)
        self.file.opened.connect(self._take)
        self.form.addRow(self.file)
        self._add_pv()
        self._add_wind()
        self.typical = QCheckBox(tr("Use as a typical year"))
        self.typical.setToolTip(tip(tr("Its days are given the dates of the plan's year.")))
        self.typical.clicked.connect(self.update_preview)
        self.form.addRow("", self.typical)
        hub = document.hub
        self._slots = [
            None,
            *(s for s in slots(hub) if isinstance(hub.devices[s.device], Source) and s.key == "profile"),
        ]
        self.use = self.choice(tr("Used for"), [title(s.device) if s else tr("Nothing yet") for s in self._slots])
        self.capacity = self.number(NumberField(tr("Capacity"), 0, "kW", POSITIVE))
        self.use.currentIndexChanged.connect(self._choose_device)
        self._offer(weather_in_hub(hub))
        self.resize(1040, 600)

    def _add_pv(self) -> None:
        usual = Panels()
        self.sun, self.air = self.choice(tr("Irradiance"), []), self.choice(tr("Air temperature"), [])
        about = tr("From the horizontal. Leave it at 0 if the irradiance was measured on the panels.")
        self.tilt = self.number(NumberField(tr("Tilt of the panels"), 0, "°", Range(0, 90), about))
        about = tr("By the compass: 90 is east, 180 south and 270 west.")
        self.facing = self.number(NumberField(tr("They face"), 180, "°", Range(0, 360), about))
        self.latitude = self.number(NumberField(tr("Latitude"), 0, "°", Range(-90, 90), tr("Below 0 in the south.")))
        self.latitude.line.clear()
        about = tr("In the inverter and cables, and by dirt and shade.")
        self.pv_losses = self.number(NumberField(tr("System losses"), usual.losses * 100, "%", _PERCENT, about))
        about = tr("From the datasheet, without its minus sign: the power lost for each degree above 25 °C.")
        self.heat_loss = self.number(
            NumberField(tr("Loss by heat"), usual.loss_per_kelvin * 100, "%/°C", Range(0, 1), about)
        )
        about = tr("From the datasheet: the cells' temperature at 800 W/m² in air of 20 °C.")
        self.noct = self.number(NumberField(tr("Cell temperature (NOCT)"), usual.noct, "°C", Range(20, 80), about))
        self._pv_rows = [self.sun, self.air, self.pv_losses, self.heat_loss, self.noct]
        self._pv_rows += [self.tilt, self.facing, self.latitude]

    def _add_wind(self) -> None:
        usual = Turbine()
        self.wind = self.choice(tr("Wind speed"), [])
        self.measured_at = self.number(NumberField(tr("Measured at"), usual.measured_at, "m", _HEIGHT))
        self.hub_height = self.number(NumberField(tr("Hub height"), usual.hub_height, "m", _HEIGHT))
        about = tr("How fast the wind grows with height. 0.143 is usual for open land; rough ground has more.")
        self.shear = self.number(NumberField(tr("Shear exponent"), round(usual.shear, 3), "", Range(0, 1), about))
        self.wind_losses = self.number(NumberField(tr("System losses"), usual.losses * 100, "%", _PERCENT))
        self.curve = QPlainTextEdit(curve_text(GENERIC_CURVE))
        self.curve.setTabChangesFocus(True)
        self.curve.setToolTip(tip(tr("A speed and a power on each line. Type them, or paste them from a datasheet.")))
        self.curve.textChanged.connect(self.update_preview)
        self.curve.setMinimumHeight(70)
        self.form.addRow(tr("Curve (m/s, kW)"), self.curve)
        self.curve_plot: CurvePlot | None = None  # slow to build, so not before it is wanted
        self._wind_rows = [self.wind, self.measured_at, self.hub_height, self.shear, self.wind_losses, self.curve]

    def _take(self, from_file: list[Weather]) -> None:
        if from_file and (latitude := from_file[0].latitude) is not None:
            self.latitude.show_value(latitude)
            self.facing.show_value(180 if latitude >= 0 else 0)
        self._offer(from_file + weather_in_hub(self.document.hub))
        self.update_preview()

    def _offer(self, offered: list[Weather]) -> None:
        self._offered = offered
        elements: tuple[Element, ...] = ("sun", "air", "wind")
        for element, choice in zip(elements, (self.sun, self.air, self.wind), strict=True):
            found = likeliest(offered, element)
            choice.clear()
            choice.addItems(["—", *(weather.name for weather in offered)])
            choice.setCurrentIndex(0 if found is None else found + 1)
            choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + 24, 500))
        year = (self.document.hub.time.start or datetime.max).year
        self.typical.setChecked(
            any(is_whole_year(w.series) and (w.series.start or datetime.min).year != year for w in offered)
        )

    def _choose_device(self, index: int) -> None:
        if slot := self._slots[index]:
            self.capacity.show_value(self.document.hub.devices[slot.device].capacity or 0)

    def outcome(self) -> tuple[Hub, str]:
        hub, is_wind, slot = self.document.hub, bool(self.kind.currentIndex()), self._slots[self.use.currentIndex()]
        # Hide before showing, or the dialog grows to hold both.
        for field in (*self._pv_rows, *self._wind_rows) if is_wind else (*self._wind_rows, *self._pv_rows):
            self.form.setRowVisible(field, (field in self._wind_rows) == is_wind)
        if self.curve_plot:
            self.curve_plot.setVisible(is_wind)
        self.form.setRowVisible(self.capacity, slot is not None)
        series = self._wind_profile() if is_wind else self._pv_profile()
        is_year = is_whole_year(series) and self.document.review.timeline is not None
        self.form.setRowVisible(self.typical, is_year)
        if is_year and self.typical.isChecked():
            series = as_typical_year(series, hub.time)
        name = free_name(tr("Wind profile") if is_wind else tr("PV profile"), hub.series)
        hub = with_entry(hub, "series", name, series)
        if slot:
            try:
                hub = with_fields(assigned(hub, slot, name), "devices", slot.device, capacity=self.capacity.value)
            except InputError as error:
                self.lacking = str(error)
        return hub, name

    def remarks(self) -> list[str]:
        return [*super().remarks(), *self.file.warnings]

    def _chosen(self, index: int, missing: str) -> Weather:
        if index < 1:
            self.form.setRowVisible(self.typical, False)
            raise InputError(missing)
        return self._offered[index - 1]

    def _pv_profile(self) -> Series:
        self.note.setText(
            tr("With a tilt, the irradiance must be horizontal. At 0, it is taken to fall on the panels.")
        )
        air = self._offered[self.air.currentIndex() - 1] if self.air.currentIndex() > 0 else None
        for field in (self.heat_loss, self.noct):
            field.setEnabled(air is not None)
        for field in (self.facing, self.latitude):
            field.setEnabled(self.tilt.value > 0)
        sun = self._chosen(self.sun.currentIndex(), tr("Open an EPW file or a sheet, and choose its irradiance."))
        panels = Panels(self.pv_losses.value / 100, self.heat_loss.value / 100, self.noct.value)
        return pv_profile(sun, air, panels, self._plane(sun) if self.tilt.value else None)

    def _plane(self, sun: Weather) -> Plane:
        if is_on_plane(sun):
            raise InputError(tr("“{name}” is already that on the panels. Set the tilt to 0.", name=sun.name))
        if not self.latitude.line.text().strip():
            raise InputError(tr("Enter the site's latitude."))
        return Plane(self.latitude.value, self.tilt.value, self.facing.value)

    def _wind_profile(self) -> Series:
        curve = read_curve(self.curve.toPlainText(), decimal_mark())
        if self.curve_plot is None:
            self.curve_plot = CurvePlot()
            self.plots.addWidget(self.curve_plot)
        self.curve_plot.show_curve(curve)
        made_up = tr("This power curve is made up. Paste your turbine's own in its place.")
        self.note.setText(
            made_up if curve == GENERIC_CURVE else tr("Outside the curve's speeds, the turbine stands still.")
        )
        wind = self._chosen(self.wind.currentIndex(), tr("Open an EPW file or a sheet, and choose its wind speed."))
        heights = self.measured_at.value, self.hub_height.value
        return wind_profile(wind, Turbine(curve, *heights, self.shear.value, self.wind_losses.value / 100))
