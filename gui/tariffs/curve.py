"""The prices that result: over the plan, or over the days of any month."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from engine.display import Shown
from engine.reports.view import Trace
from engine.tariffs.curves import day_curves, one_day, plan_curve
from engine.tariffs.schedule import MONTHS
from engine.tariffs.uses import chain
from engine.tariffs.wording import month_name
from gui.document import Document
from gui.widgets.basics import Choice, column, label, row, say
from gui.widgets.chart import TimeChart
from resources import colours
from resources.translations import tr

ANY_YEAR = 2026  # a month's day is drawn without its date


class PriceCurve(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._prices: Mapping[str, float | str] = {}
        self._unit = Shown("")
        self.chart, self.message = TimeChart(tr("The resulting price"), height=105), label(role="warning", wrap=True)
        self.period = Choice()
        self.period.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.period.setAccessibleName(tr("The resulting price"))
        self.period.addItems(
            [tr("Over the plan's time"), *(tr("Days in {month}", month=month_name(m)) for m in MONTHS)]
        )
        self.period.activated.connect(self._draw)
        layout = column(row(self.message, None, self.period), self.chart, spacing=4)
        layout.setStretchFactor(self.chart, 1)
        self.setLayout(layout)

    def show_prices(self, prices: Mapping[str, float | str], unit: Shown) -> None:
        """By their labels."""
        self._prices, self._unit = prices, unit
        self._draw()

    def _draw(self) -> None:
        hub, found, month = self._document.hub, self._document.review, self.period.currentIndex()
        timeline = one_day(month, ANY_YEAR) if month else found.timeline
        shades, lines, dashes, missing = colours.device_colours(self._prices), [], [], []
        for name, price in self._prices.items():
            if month:
                found_days = day_curves(hub, found, price, month)
                curves = {tr("{name}: {what}", name=name, what=days): each for days, each in found_days.items()}
            else:
                curves = {name: values} if (values := plan_curve(found, price)) is not None else {}
            traces = [Trace(text, self._unit.label, v * self._unit.factor, shades[name]) for text, v in curves.items()]
            lines += traces[:1]
            dashes += traces[1:]
            if not traces:
                missing.append(self._why_not(name, price))
        say(self.message, " ".join(dict.fromkeys(missing)))
        self.chart.setVisible(timeline is not None)
        if timeline is not None:
            self.chart.show_traces(timeline, self._unit.label, lines=lines, dashes=dashes)

    def _why_not(self, name: str, price: float | str) -> str:
        places = [("series", link) for link in chain(self._document.hub, str(price))]
        problems = [p.text for p in self._document.review.problems if p.place[:2] in places or p.place[0] == "time"]
        why = problems[0] if problems and not self.period.currentIndex() else tr("Not known for this time.")
        return tr("{name}: {what}", name=name, what=why)
