"""A series as the plan sees it."""

from PySide6.QtWidgets import QWidget

from engine.reports.view import Trace
from engine.units import title
from gui.data.wording import unit_text
from gui.document import Document
from gui.theme import shades
from gui.widgets.basics import column, label, say
from gui.widgets.chart import TimeChart
from resources.translations import tr


class SeriesPreview(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.message = label(role="banner", wrap=True)
        self.chart = TimeChart(tr("Over the plan's time"), height=140)
        layout = column(self.message, self.chart)
        layout.setStretchFactor(self.chart, 1)
        self.setLayout(layout)

    def show_series(self, name: str) -> None:
        review = self._document.review
        say(self.message, "\n".join(p.text for p in review.problems if p.place[:2] == ("series", name)))
        if review.timeline:
            unit = unit_text(self._document.hub, name)
            lines = [Trace(title(name), unit, review.series[name], shades().accent)] if name in review.series else []
            self.chart.show_traces(review.timeline, unit, lines=lines)
        self.chart.setVisible(review.timeline is not None)
