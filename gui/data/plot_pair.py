"""The two plots of the Data page."""

from collections.abc import Iterator
from functools import cached_property

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.display import Shown
from engine.series.extent import Extent
from engine.time.clock import DAY
from gui.data.plots import HeatMap, LinePlot
from gui.widgets.basics import column, panel
from gui.widgets.turns import Stepwise
from resources.translations import tr


def _has_several_days(extent: Extent) -> bool:
    """A heat map of one day only repeats the line."""
    return bool(extent.starts[-1] - extent.starts[0] >= DAY)


class PlotPair(QWidget):
    """The line above the heat map. They are built and drawn over several turns."""

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._places = [panel(column()), panel(column())]
        for place in self._places:
            place.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
            place.setMinimumHeight(150)
        self.setLayout(column(*self._places))
        self._cursor = -1
        self._drawing = Stepwise(self)

    @cached_property
    def line(self) -> LinePlot:
        (plot := LinePlot(tr("All values"))).picked.connect(self.picked)
        return plot

    @cached_property
    def heat_map(self) -> HeatMap:
        (plot := HeatMap()).picked.connect(self.picked)
        return plot

    @property
    def drawn(self) -> bool:
        return not self._drawing.is_busy

    def show_extent(self, extent: Extent, unit: Shown, planned: range | None) -> None:
        self._places[1].setVisible(_has_several_days(extent))
        self._drawing.run(self._draw(extent, unit, planned), lambda: self.line.show_cursor(self._cursor))

    def _draw(self, extent: Extent, unit: Shown, planned: range | None) -> Iterator[object]:
        yield self.line
        self.line.show_extent(extent, unit, planned)
        yield None
        self._place(0, self.line)
        yield None
        if not _has_several_days(extent):
            return
        yield self.heat_map
        yield self.heat_map.scale
        self.heat_map.show_extent(extent, unit)
        yield None
        self._place(1, self.heat_map)

    def show_cursor(self, index: int) -> None:
        self._cursor = index
        if self.drawn:
            self.line.show_cursor(index)

    def _place(self, index: int, plot: LinePlot | HeatMap) -> None:
        layout = self._places[index].layout()
        assert layout is not None
        if not layout.count():
            layout.addWidget(plot)
            plot.show()
