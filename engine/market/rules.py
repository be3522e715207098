"""The rule-based schedule of a hub. It needs no solver."""

from collections import defaultdict

import numpy as np

from engine.arrays import Floats, Ints
from engine.check.audit import ABSOLUTE
from engine.devices import Connection, Load, Source, Storage
from engine.hub.inputs import Inputs
from engine.hub.pipes import of_kind
from engine.market.diary import Diary
from engine.market.easing import stand_in
from engine.market.known import Known, power_of
from engine.market.outcome import NoOutcomeError
from engine.market.passes import TINY, Battery, Days, day_ahead, real_time
from engine.market.rules_scope import why_no_rules
from engine.plan import Plan


def by_rules(known: Known) -> Diary:
    if reason := why_no_rules(known.hub):
        raise NoOutcomeError(reason)
    site, timeline = _Site(known), known.timeline
    hoped, real = site.steps(known.forecast, "buy", "sell"), site.steps(known.actual, "realtime_buy", "realtime_sell")
    battery, lasts = site.battery, [day.stop - 1 for day in timeline.days]
    planned, power, planned_level, level = np.zeros((4, len(timeline)))
    # Nearly every day ends at the same level, so all are run at once. Those that follow one which did not run again.
    starts = np.r_[site.start, np.full(len(lasts) - 1, site.end)]
    stale = np.arange(len(lasts))
    while len(stale):
        for days, steps in _by_length(timeline.days, stale):
            start = starts[days]
            planned[steps] = day_ahead(battery, hoped[steps], start, np.full(len(days), site.end))
            power[steps] = real_time(battery, hoped[steps], real[steps], planned[steps], start)
            planned_level[steps], level[steps] = (battery.levels(start, kw[steps]) for kw in (planned, power))
        inherited = starts if timeline.typical else np.r_[site.start, level[lasts[:-1]]]
        stale = np.flatnonzero(np.abs(inherited - starts) > 10 * TINY)
        starts[stale] = inherited[stale]
    diary = Diary(known.hub, len(timeline))
    diary.planned.write(0, site.plan(known.forecast, hoped, planned, planned_level), len(timeline))
    diary.happened.write(0, site.plan(known.actual, real, power, level), len(timeline))
    diary.days = len(lasts)
    if (np.abs(level[lasts] - site.end) > ABSOLUTE).any():
        diary.free_ends = set(site.stores)
    return diary


def _by_length(days: tuple[range, ...], numbers: Ints) -> list[tuple[Ints, Ints]]:
    """Days of one length, each time with their steps. Part days and clock changes make several such groups."""
    groups = defaultdict(list)
    for number in numbers.tolist():
        groups[len(days[number])].append(number)
    return [(np.array(group), np.array([days[number] for number in group])) for group in groups.values()]


def _curtailing(source: Source) -> float:
    return source.subsidy + source.curtail_cost - source.cost


class _Site:
    """The hub as the passes see it: one net load, one meter and one battery, which may be of no size."""

    def __init__(self, known: Known) -> None:
        hub, hours = known.hub, known.timeline.step_hours
        ((self._name, self._meter),) = of_kind(hub, Connection).items()
        self._prices, self.stores = known.prices[self._name], of_kind(hub, Storage)
        # In the order in which they give way.
        loads = sorted(of_kind(hub, Load).items(), key=lambda one: (one[1].shed_cost is None, one[1].shed_cost or 0))
        sources = sorted(of_kind(hub, Source).items(), key=lambda one: _curtailing(one[1]))
        self._loads, self._sources = dict(loads), dict(sources)
        self.battery, self.start, self.end = Battery(hours=hours), 0.0, 0.0
        for store in self.stores.values():
            capacity, home = store.own_capacity(), store.soc_start or 0
            self.start = capacity * (home if store.soc_now is None else store.soc_now)
            self.end = capacity * (home if store.soc_end is None else max(store.soc_end, store.soc_min))
            self.battery = Battery(
                capacity * store.soc_min,
                capacity * store.soc_max,
                hours,
                store.charge_efficiency,
                store.discharge_efficiency,
                (1 - store.loss_per_hour) ** hours,
                store.cost,
                min(map(_curtailing, self._sources.values()), default=0),
            )

    def steps(self, inputs: Inputs, buy: str, sell: str) -> Days:
        nothing = np.zeros(len(inputs.timeline))
        load, offer = (sum((power_of(inputs, n) for n in names), nothing) for names in (self._loads, self._sources))
        meter = [self._meter.limit(way, inputs.setting(self._name)) for way in ("import", "export")]
        battery = [
            sum((store.limit(way, inputs.setting(name)) for name, store in self.stores.items()), nothing)
            for way in ("charge", "discharge")
        ]
        return Days(
            load, load - offer, nothing, getattr(self._prices, buy), getattr(self._prices, sell), *meter, *battery
        )

    def plan(self, inputs: Inputs, steps: Days, power: Floats, level: Floats) -> Plan:
        bus, exchange = self._meter.bus, steps.exchange(power)
        beyond = steps.net + power - exchange
        lacking, spare = beyond.clip(min=0), (-beyond).clip(min=0)
        flows, states = {self._name: exchange}, {self._name: _both_ways(exchange, "import", "export")}
        for name in self.stores:
            flows[name], states[name] = -power, _both_ways(power, "charge", "discharge") | {"level": level}
        for name in self._loads:
            shed = np.minimum(demand := power_of(inputs, name), lacking)
            flows[name], states[name], lacking = shed - demand, {"shed": shed}, lacking - shed
        for name in self._sources:
            cut = np.minimum(offer := power_of(inputs, name), spare)
            flows[name], states[name], spare = offer - cut, {"output": offer - cut}, spare - cut
        flows[stand_in(bus)], states[stand_in(bus)] = lacking - spare, _both_ways(lacking - spare, "import", "export")
        return Plan({name: {bus: kw} for name, kw in flows.items()}, states, {}, {}, ())


def _both_ways(kw: Floats, forward: str, back: str) -> dict[str, Floats]:
    return {forward: kw.clip(min=0), back: (-kw).clip(min=0)}
