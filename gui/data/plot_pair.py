"""The two plots of the Data page."""

from collections.abc import Callable
from functools import cached_property

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.display import Shown
from engine.series.extent import Extent
from gui.data.plots import HeatMap, LinePlot
from gui.widgets.basics import column, panel
from resources.translations import tr


class PlotPair(QWidget):
    """The line above the heat map. Each is built and drawn in a turn of its own, so that the window never stalls."""

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._places = [panel(column()), panel(column())]
        for place in self._places:
            place.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
            place.setMinimumHeight(150)
        self.setLayout(column(*self._places))
        self._cursor = -1
        self._due: list[Callable[[], None]] = []
        self._timer = QTimer(self, interval=1, singleShot=True)
        self._timer.timeout.connect(self._draw_next)

    @cached_property
    def line(self) -> LinePlot:
        self._place(0, plot := LinePlot(tr("All values")))
        return plot

    @cached_property
    def heat_map(self) -> HeatMap:
        self._place(1, plot := HeatMap())
        return plot

    @property
    def drawn(self) -> bool:
        return not self._due

    def show_extent(self, extent: Extent, unit: Shown, planned: range | None) -> None:
        self._due = [
            lambda: self.line.show_extent(extent, unit, planned),
            lambda: self.line.show_cursor(self._cursor),
            lambda: self.heat_map.show_extent(extent, unit),
        ]
        self._timer.start()

    def show_cursor(self, index: int) -> None:
        self._cursor = index
        if self.drawn:
            self.line.show_cursor(index)

    def _place(self, index: int, plot: LinePlot | HeatMap) -> None:
        plot.picked.connect(self.picked)
        layout = self._places[index].layout()
        assert layout is not None
        layout.addWidget(plot)

    def _draw_next(self) -> None:
        self._due.pop(0)()
        if self._due:
            self._timer.start()
