"""Any day's plan against what happened, with both prices and the stores."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.devices import Load, Source
from engine.plan import Plan
from engine.reports.market.view import MarketView
from engine.reports.sizing.view import TODAY_COLOUR
from engine.reports.view import Trace
from engine.studies.market_result import Policy
from engine.units import Unit, title
from resources import colours
from resources.translations import tr

HAPPENED, SELLING = "#2F8FD6", "#7B68C8"


@dataclass(frozen=True)
class StepChart:
    """What was expected is dashed, and what happened is solid."""

    heading: str
    solid: list[Trace]
    dashed: list[Trace] = field(default_factory=list)
    are_levels: bool = False

    @property
    def traces(self) -> list[Trace]:
        return [*self.solid, *self.dashed]


def _exchange(plan: Plan, name: str) -> Floats:
    return next(iter(plan.flows[name].values()))


class DaysView:
    """Of one policy."""

    def __init__(self, view: MarketView, policy: Policy) -> None:
        self._view, self._outcome, self.timeline = view, view.outcomes[policy], view.inputs.timeline
        self.days = self.timeline.days[: self._outcome.days]
        self.steps = range(self.days[-1].stop if self.days else 0)
        self.dates = [self.timeline.moment(day.start).date() for day in self.days]
        self.unserved = view.unserved_kwh(self._outcome)

    def _deviation(self, name: str) -> Floats:
        return _exchange(self._outcome.happened, name) - _exchange(self._outcome.planned, name)

    def deviations(self) -> Floats:
        """The kWh that each day traded in real time."""
        kw = sum((np.abs(self._deviation(name)) for name in self._view.result.prices), np.zeros(len(self.steps)))
        return np.add.reduceat(kw, [day.start for day in self.days]) * self.timeline.step_hours

    @cached_property
    def notable(self) -> dict[str, int]:
        """Days that are worth a look, by what sets them apart."""
        found = {tr("Furthest from its plan"): int(np.argmax(self.deviations()))}
        for name, prices in list(self._view.result.prices.items())[:1]:
            peaks = {
                tr("Highest import"): _exchange(self._outcome.happened, name),
                tr("Dearest real-time price"): prices.realtime_buy[: len(self.steps)],
            }
            starts = [day.start for day in self.days]
            found |= {label: int(np.argmax(np.maximum.reduceat(values, starts))) for label, values in peaks.items()}
        return found

    def sentence(self, day: int) -> str:
        cut, view = slice(self.days[day].start, self.days[day].stop), self._view
        name = next(iter(view.result.prices), None)
        if name is None:
            return ""
        unit, kwh = view.unit(Unit.KWH, name), self._deviation(name)[cut] * self.timeline.step_hours
        more, less = (unit.text(round(float(np.maximum(side * kwh, 0).sum()), 1)) for side in (1, -1))
        return tr("In real time, {more} was bought and {less} was sold against the plan.", more=more, less=less)

    def caution(self, day: int) -> str:
        if (kwh := self.unserved.get(str(self.dates[day]))) is None:
            return ""
        return tr("This day could not be served: {kwh} was out of balance.", kwh=self._view.energy.text(kwh))

    def charts(self, steps: range) -> list[StepChart]:
        found = [chart for name in self._view.result.prices for chart in self._market(name, steps)]
        return [*found, *self._stores(steps), *self._forecasts(steps)]

    def _trace(self, label: str, values: Floats, unit: Unit, name: str, colour: str, steps: range) -> Trace:
        shown = self._view.unit(unit, name)
        return Trace(label, shown.label, values[steps.start : steps.stop] * shown.factor, colour)

    def _market(self, name: str, steps: range) -> Iterator[StepChart]:
        def power(label: str, plan: Plan, colour: str) -> list[Trace]:
            return [self._trace(label, _exchange(plan, name), Unit.KW, name, colour, steps)]

        def price(label: str, values: Floats, colour: str) -> Trace:
            return self._trace(label, values, Unit.PER_KWH, name, colour, steps)

        def named(heading: str) -> str:
            several = len(self._view.result.prices) > 1
            return tr("{name}: {what}", name=title(name), what=heading) if several else heading

        yield StepChart(
            named(tr("Exchange: bought (+) and sold (−)")),
            power(tr("What happened"), self._outcome.happened, HAPPENED),
            power(tr("Committed a day ahead"), self._outcome.planned, TODAY_COLOUR),
        )
        prices = self._view.result.prices[name]
        yield StepChart(
            named(tr("Prices, with their fees")),
            [
                price(tr("Real-time buy"), prices.realtime_buy, colours.COST),
                price(tr("Real-time sell"), prices.realtime_sell, SELLING),
            ],
            [price(tr("Day-ahead buy"), prices.buy, colours.COST), price(tr("Day-ahead sell"), prices.sell, SELLING)],
        )

    def _stores(self, steps: range) -> Iterator[StepChart]:
        for name, level in self._outcome.happened.levels.items():
            planned = self._outcome.planned.levels[name]
            yield StepChart(
                tr("{name}: stored energy", name=title(name)),
                [self._trace(tr("What happened"), level, Unit.KWH, name, HAPPENED, steps)],
                [self._trace(tr("Planned a day ahead"), planned, Unit.KWH, name, TODAY_COLOUR, steps)],
                are_levels=True,
            )

    def _forecasts(self, steps: range) -> Iterator[StepChart]:
        """A chart for each bus, with its loads and its sources each added up."""
        view, result = self._view, self._view.result
        kinds = {
            Load: (tr("Load"), tr("Load forecast"), colours.COST),
            Source: (tr("Wind and sun"), tr("Wind and sun forecast"), colours.REVENUE),
        }
        buses = dict.fromkeys(view.hub.devices[name].get("bus") for name in result.actual)
        for bus in buses:
            heading = tr("Actual values against forecasts")
            chart = StepChart(tr("{name}: {what}", name=title(bus), what=heading) if len(buses) > 1 else heading, [])
            for kind, (real, expected, colour) in kinds.items():
                devices = {name: view.hub.devices[name] for name in result.actual}
                if names := [name for name, one in devices.items() if isinstance(one, kind) and one.get("bus") == bus]:
                    for traces, label, kw in (
                        (chart.solid, real, result.actual),
                        (chart.dashed, expected, result.forecast),
                    ):
                        total = np.sum([kw[name] for name in names], axis=0)
                        traces.append(self._trace(label, total, Unit.KW, names[0], colour, steps))
            yield chart
