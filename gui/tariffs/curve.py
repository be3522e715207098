"""The prices that result: over the plan, or over the days of any month."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from engine.arrays import Floats
from engine.display import Shown
from engine.reports.view import Trace
from engine.tariffs.curves import day_curves, longest_step, one_day, plan_curve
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
        self.chart = TimeChart(tr("The resulting price"), height=105, lazy=True)
        self.message = label(role="warning", wrap=True)
        self.period = Choice()
        self.period.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.period.setAccessibleName(tr("The resulting price"))
        self.period.addItems(
            [tr("Over the plan's time"), *(tr("Days in {month}", month=month_name(m)) for m in MONTHS)]
        )
        self.period.activated.connect(self._draw)
        if inner := self.chart.layout():  # beside its heading
            inner.replaceWidget(self.chart.heading, head := QWidget())
            head.setLayout(row(self.chart.heading, self.period, spacing=12))
        layout = column(self.message, self.chart, spacing=4)
        layout.setStretchFactor(self.chart, 1)
        self.setLayout(layout)

    def show_prices(self, prices: Mapping[str, float | str], unit: Shown) -> None:
        """By their labels."""
        self._prices, self._unit = prices, unit
        self._draw()

    def _draw(self) -> None:
        hub, found, month = self._document.hub, self._document.review, self.period.currentIndex()
        curves: list[tuple[str, Floats, str, bool]] = []  # with the key of its colour, and whether it is solid
        missing = []
        for name, price in self._prices.items():
            if month:
                days = day_curves(hub, found, price, month).items()
                named = [(tr("{name}: {what}", name=name, what=kind), values) for kind, values in days]
            else:
                named = [(name, values)] if (values := plan_curve(found, price)) is not None else []
            # A price keeps its colour for its weekday and its weekend.
            curves += [(text, values, name if at < 2 else text, at == 0) for at, (text, values) in enumerate(named)]
            missing += [] if named else [self._why_not(name, price)]
        say(self.message, " ".join(missing))
        stride = longest_step([values for _, values, *_ in curves]) if month else 1
        timeline = found.timeline if found.timeline and not month else one_day(month or 1, ANY_YEAR, stride)
        shades = colours.device_colours(dict.fromkeys([*self._prices, *(key for _, _, key, _ in curves)]))
        traces: dict[bool, list[Trace]] = {True: [], False: []}
        for text, values, key, solid in curves:
            traces[solid].append(Trace(text, self._unit.label, values[::stride] * self._unit.factor, shades[key]))
        self.chart.show_traces(timeline, self._unit.label, lines=traces[True], dashes=traces[False])

    def _why_not(self, name: str, price: float | str) -> str:
        places = [("series", link) for link in chain(self._document.hub, str(price))]
        problems = [p.text for p in self._document.review.problems if p.place[:2] in places or p.place[0] == "time"]
        why = problems[0] if problems and not self.period.currentIndex() else tr("Not known for this time.")
        return tr("{name}: {what}", name=name, what=why)
