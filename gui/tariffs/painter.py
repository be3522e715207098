"""Paints a tariff's periods: the bands, the grid, and what is under the mouse."""

from dataclasses import dataclass, field

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.forms.words import Field
from engine.hub.edit import free_name
from engine.hub.series import Period
from engine.tariffs.bands import KINDS, PEAK, Band, band_label, looks
from engine.tariffs.palette import Brush, brushes_for
from engine.tariffs.schedule import CELL_MINUTES, DIVISIONS, named_by_price, schedule_of, with_band
from engine.tariffs.wording import area_text, cell_text, gap_text
from gui.inspector.lists import adder
from gui.tariffs.chips import Chips
from gui.tariffs.grid import TariffGrid
from gui.tariffs.grid_geometry import Area
from gui.widgets.basics import Choice, button, column, label, row, say, tip
from resources.translations import tr

MOST_UNNAMED = 6  # more, as in an hourly price list, would bury the grid under chips


@dataclass
class Easel:
    """How the user has set the painter up for one tariff. It outlives the widgets, and is no part of the project."""

    brushes: list[Brush] = field(default_factory=list)
    current: int = KINDS.index(PEAK)
    division: int = 0
    cell: int = 0
    as_table: bool = False
    made_up: frozenset[Band] = frozenset()  # the bands of the template that it began as
    periods: tuple[Period, ...] | None = None  # those last shown


class Painter(QWidget):
    edited = Signal(str, object)  # what Undo calls it, and the new periods

    def __init__(self, price: Field, easel: Easel) -> None:
        super().__init__()
        self._easel, self._unit = easel, price.shown
        self._waiting: tuple[int, Area] | None = None  # a stroke whose band has no price yet
        self.chips, self.grid = Chips(price), TariffGrid()
        self.chips.clicked.connect(self._pick)
        self.chips.entered.connect(self._take)
        self.chips.edited.connect(self._change_brush)
        self.add_button = adder(tr("Add a band"), self._add_brush)
        self.add_button.setToolTip(tr("Add a band of your own, or a second price for one"))
        self.grid.stroked.connect(self._paint)
        self.grid.band_typed.connect(self._type)
        self.grid.pointed.connect(self._read_out)
        self.days = self._choice(tr("Days"), [tr("All days alike"), tr("Weekends apart"), tr("Each day apart")])
        self.cells = self._choice(tr("Cell"), [f"{minutes} {tr('min')}" for minutes in CELL_MINUTES])
        self.name_button = button(tr("Name the bands by price"), self._name_bands)
        self.readout = label(role="muted")
        self.message, self.notice = label(role="error"), label(role="warning", wrap=True)
        for line in (self.readout, self.message):
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.chips.refused.connect(self._warn)
        heading = label(tr("Bands and prices ({unit})", unit=self._unit.label), "heading")
        tools = row(heading, self.add_button, self.name_button, None, self.days, self.cells)
        self.setLayout(column(tools, self.chips, self.readout, self.message, self.grid, self.notice, spacing=4))
        self.message.hide()
        self._read_out(None)

    def _choice(self, name: str, texts: list[str]) -> Choice:
        choice = Choice()
        choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        choice.setAccessibleName(name)
        choice.addItems(texts)
        choice.activated.connect(self._set_up)
        return choice

    def show_periods(self, periods: tuple[Period, ...]) -> None:
        """They must be free of problems. Those that come from elsewhere make the grid as fine as they need."""
        easel, self._schedule = self._easel, schedule_of(periods)
        if periods != easel.periods:
            easel.division = max(easel.division, DIVISIONS.index(self._schedule.division()))
            easel.cell = max(easel.cell, CELL_MINUTES.index(self._schedule.cell_minutes()))
        easel.periods = self._periods = periods
        self.name_button.setVisible(named_by_price(periods) is not None)
        self._show()

    def _show(self) -> None:
        easel, used = self._easel, self._schedule.used
        unnamed = [band for band in used if not band.name]
        unlisted = unnamed if len(unnamed) > MOST_UNNAMED else []
        held = easel.brushes[easel.current : easel.current + 1]
        easel.brushes = brushes = brushes_for([band for band in used if band not in unlisted], easel.brushes)
        easel.current = brushes.index(held[0]) if held and held[0] in brushes else min(easel.current, len(brushes) - 1)
        every = [*brushes, *(Brush(band.name, band.price) for band in unlisted)]
        found = looks([(brush.name, brush.price) for brush in every])
        self.chips.show_brushes(brushes, found[: len(brushes)], easel.current)
        self.days.setCurrentIndex(easel.division)
        self.cells.setCurrentIndex(easel.cell)
        self.grid.brush = found[easel.current]
        by_band = {band: look for brush, look in zip(every, found, strict=True) if (band := brush.band)}
        self.grid.show_schedule(self._schedule, by_band, DIVISIONS[easel.division], CELL_MINUTES[easel.cell])
        say(self.notice, "\n".join(filter(None, self._notices(len(unlisted)))))

    def _notices(self, unlisted: int) -> list[str]:
        striped = DIVISIONS.index(self._schedule.division()) > self._easel.division
        numbered = tr(
            "{count} prices have no name, and are numbered from the cheapest. Change them in the table.", count=unlisted
        )
        return [
            gap_text(self._schedule),
            tr("Where a row is striped, its days differ. A stroke paints all of them.") * striped,
            numbered * bool(unlisted),
        ]

    def _set_up(self) -> None:
        self._easel.division, self._easel.cell = self.days.currentIndex(), self.cells.currentIndex()
        self._show()

    def _take(self, at: int) -> None:
        if at != self._easel.current and at < len(self._easel.brushes):
            self._easel.current = at
            self._drop_waiting()
            self._show()

    def _drop_waiting(self) -> None:
        self._waiting = None
        self._warn("")

    def _warn(self, text: str) -> None:
        """In place of the read-out, so that the grid does not move under the mouse."""
        say(self.message, text)
        self.readout.setVisible(not text)

    def _pick(self, at: int) -> None:
        self.grid.setFocus()  # which also takes a price that is half typed
        self._take(at)
        if self.grid.selection:
            self.grid.paint_selection()
        elif self._easel.brushes[self._easel.current].price is None:
            self.chips.chips[self._easel.current].price.setFocus()

    def _type(self, at: int) -> None:
        if at < len(self._easel.brushes):
            self._take(at)
            self.grid.paint_selection()

    def _paint(self, area: Area) -> None:
        self._drop_waiting()
        brush = self._easel.brushes[self._easel.current]
        name = band_label(brush.name) if brush.name else tr("Unnamed band")
        if brush.band is None:
            self.chips.chips[self._easel.current].price.setFocus()
            self._waiting = self._easel.current, area
            self._warn(tr("Type the price of “{name}” and press Enter: the stroke is then painted.", name=name))
            return
        painted = self._schedule.painted(brush.band, area.dates(), area.minutes)
        if (painted.table != self._schedule.table).any():
            self._tell(tr("Paint {name}", name=name), painted.periods())
        self._read_out(area)

    def _tell(self, text: str, periods: tuple[Period, ...]) -> None:
        self._easel.periods = periods
        self.edited.emit(text, periods)

    def _change_brush(self, at: int, brush: Brush) -> None:
        old, self._easel.brushes[at] = self._easel.brushes[at].band, brush
        if old and brush.band and old in self._schedule.used:
            self._tell(tr("Change a band"), with_band(self._periods, old, brush.band))
            return
        waiting = self._waiting
        self._show()
        if waiting and waiting[0] == at and brush.band:
            self._paint(waiting[1])
            self.grid.setFocus()

    def _add_brush(self) -> None:
        easel = self._easel
        easel.brushes.append(Brush(free_name(tr("My band"), [brush.name or "" for brush in easel.brushes])))
        self._take(len(easel.brushes) - 1)
        self.chips.chips[-1].rename()

    def _name_bands(self) -> None:
        if periods := named_by_price(self._periods):
            self._tell(tr("Name the bands by price"), periods)

    def _read_out(self, area: Area | None) -> None:
        if area is None:
            text = tr("Pick a band and drag over its hours and months. Keys: arrows, Shift to select, 1–9 to paint.")
        elif len(area.rows) == 1 and len(area.minutes) == self.grid.cell_minutes:
            month, days = area.dates()[0]
            text = f"{area_text(area.dates(), area.minutes)} · "
            text += cell_text(self._schedule, month, days, area.minutes, self._unit)
        else:
            text = area_text(area.dates(), area.minutes)
            if self.grid.selection and not self.grid.is_painting:
                text += " · " + tr("Click a band's colour to paint it.")
        self.readout.setText(text)
        self.readout.setToolTip(tip(text))
        self.grid.setAccessibleDescription(text)
