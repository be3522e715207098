"""A sweep's answer: a sentence, a drawing of the figure that the user picks, and the table."""

from collections.abc import Callable

from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.reports.compare import Measure
from engine.reports.sweep.view import SweepView
from gui.sweep.curves import Curves
from gui.sweep.drawing import Drawing
from gui.sweep.heat_map import HeatMap, SchemeBars
from gui.sweep.table import PointTable, rows_of
from gui.widgets.basics import Choice, button, column, label, panel, row, say, tip, with_titles
from gui.widgets.exporting import ExportMenu, Rows, picture_of
from resources.translations import tr

DRAWING_HEIGHT = 320


class Results(QWidget):
    view: SweepView

    def __init__(self, apply: Callable[[int], object]) -> None:
        super().__init__()
        self.key: tuple[str, str] | None = None  # of the figure that the user picked
        self._picked: int | None = None
        self._running = False
        self.headline, self.remarks = label(role="headline", wrap=True), label(role="muted", wrap=True)
        self.failures, self.point = label(role="error", wrap=True), label(wrap=True)
        self.figure = Choice()
        self.figure.setAccessibleName(tr("Figure to draw"))
        self.figure.setMinimumContentsLength(26)
        self._drawings, self.table = QStackedWidget(), PointTable()
        for drawing in (Curves(), HeatMap(), SchemeBars()):
            self._drawings.addWidget(drawing)
            drawing.picked.connect(self._pick)
        self.apply_button = button(tr("Apply to hub"), lambda: apply(self.selected or 0), "check-circle-outline")
        self.apply_button.setToolTip(tip(tr("Give the hub the selected point's values, and its sizes")))
        self.menu = ExportMenu(
            self, self.figure.currentText, lambda: picture_of(self.drawing), lambda: Rows(rows_of(self.view))
        )
        head = row(self.figure, self.point, self.apply_button, self.menu.button(), spacing=10)
        head.setStretch(1, 1)
        self._card = panel(column(head, self._drawings, margin=10), "card")
        self.copy_button = button(tr("Copy for Excel"), self.table.copy, "content-copy")
        above_table = row(label(tr("All points"), "heading"), None, self.copy_button)
        layout = column(self.headline, self.remarks, self._card, self.failures, above_table, self.table, None)
        layout.setStretch(2, 100)
        self.setLayout(layout)
        self.figure.activated.connect(self._choose_figure)
        self.table.picked.connect(self._pick)

    @property
    def drawing(self) -> Drawing:
        drawing = self._drawings.currentWidget()
        assert isinstance(drawing, Drawing)
        return drawing

    @property
    def measure(self) -> Measure | None:
        return self.view.measure(self.key)

    @property
    def selected(self) -> int | None:
        """The best point, until the user picks one."""
        if self._picked is not None or self._running or self.measure is None:
            return self._picked
        best = self.view.best(self.measure)
        return self.view.best(self.view.measures[0]) if best is None else best

    def show_view(self, view: SweepView, *, running: bool) -> None:
        if not hasattr(self, "view") or view.result.axes != self.view.result.axes:
            self._picked = None
        self.view, self._running = view, running
        headings = [measure.heading for measure in view.measures]
        if headings != [self.figure.itemText(at) for at in range(self.figure.count())]:
            self.figure.clear()
            self.figure.addItems(headings)
        self._drawings.setCurrentIndex(1 if view.is_map else 0 if view.scales[0].numbers else 2)
        schemes = len(view.scales[-1].texts) if view.result.axes[-1].is_schemes else 0
        least = DRAWING_HEIGHT if view.scales[0].numbers else DRAWING_HEIGHT // 2
        self._drawings.setMinimumHeight(max((schemes + 3) * self.drawing.line, least))
        self._card.setVisible(bool(headings))
        say(self.failures, self._titled("\n".join(view.failures())))
        self.table.show_view(view)
        self._show_figure()

    def _titled(self, text: str) -> str:
        return with_titles(text, [*self.view.hub.devices, *self.view.hub.buses])

    def _show_figure(self) -> None:
        view, measure, selected = self.view, self.measure, self.selected
        counts = {"done": len(view.result.points), "count": len(view.points)}
        self.headline.setText(
            tr("Sweeping: {done} of {count} points are done.", **counts) if self._running else view.headline(measure)
        )
        self.remarks.setText(view.scope() if self._running else view.remarks(measure))
        self.table.select(selected)
        self.apply_button.setEnabled(selected is not None and view.has_answer(selected) and not self._running)
        self.point.setText("")
        if measure:
            self.figure.setCurrentIndex(view.measures.index(measure))
            self.drawing.show_measure(view, measure, selected)
            if selected is not None:
                value = view.text(measure, selected, unit=True) or view.outcome(selected)
                self.point.setText(tr("{name}: {what}", name=view.where(selected), what=value))

    def _choose_figure(self, at: int) -> None:
        self.key = self.view.measures[at].key
        self._show_figure()

    def _pick(self, index: int) -> None:
        self._picked = index
        self._show_figure()
