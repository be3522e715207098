"""Why a store charges, discharges or rests: the worth of the energy in it, against the prices now.

The plan does not hold that worth, but it shows it. A store that charges finds a stored kWh worth at least what it
costs, one that could charge faster finds it worth no more, and likewise for discharging. The worth carries over from
step to step until the store is full or empty. Together these narrow it to a range, most often to one number.
"""

import math

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices import Storage
from engine.reports.why_facts import (
    CLOSE_KW,
    Explanation,
    Line,
    Moment,
    Reason,
    compare,
    explained,
    kw_text,
    kwh_text,
    unknown,
)
from engine.units import number_text
from resources.translations import tr

REACH = 3000  # steps, each way, that are asked about the worth
Range = tuple[float, float]


class _Store:
    """In each step: what a kWh costs to put in, what it earns when taken out, and which limits bind."""

    def __init__(self, at: Moment, store: Storage) -> None:
        self._at, self._store = at, store
        prices, state, capacity = at.view.prices, at.state, at.setting.capacity
        pumps = sum(share * prices[bus] for bus, share in store.aux.items())
        self.cost: Floats = (prices[store.charge_bus or store.bus] + pumps) / store.charge_efficiency
        self.earning: Floats = (prices[store.bus] - store.cost - pumps) * store.discharge_efficiency
        self.runs = {way: state[way] > CLOSE_KW for way in ("charge", "discharge")}
        self.limits = {way: store.limit(way, at.setting) for way in self.runs}
        self.flat_out = {way: state[way] >= limit - CLOSE_KW for way, limit in self.limits.items()}
        self.full = state["level"] >= store.soc_max * capacity - CLOSE_KW
        self.empty = state["level"] <= store.soc_min * capacity + CLOSE_KW
        self.cycled = self._cycled()
        charges, discharges = self.runs.values()
        could_charge = ~self.flat_out["charge"] & ~discharges
        could_discharge = ~self.flat_out["discharge"] & ~charges & ~self.cycled
        self._lows = np.maximum(np.where(charges, self.cost, -np.inf), np.where(could_discharge, self.earning, -np.inf))
        self._highs = np.minimum(np.where(discharges, self.earning, np.inf), np.where(could_charge, self.cost, np.inf))

    def _cycled(self) -> Mask:
        """The steps of days whose cycles are used up."""
        store, timeline = self._store, self._at.timeline
        cycled = np.full(len(timeline), False)
        if store.cycles_per_day is not None:
            drawn = self._at.state["discharge"] * timeline.step_hours / store.discharge_efficiency
            for day in timeline.days:
                before = store.drawn_so_far if day.start == 0 and not timeline.typical else 0
                cycled[day] = drawn[day].sum() + before >= store.cycles_per_day * self._at.setting.capacity - CLOSE_KW
        return cycled

    def others(self, way: int) -> list[int]:
        """The steps after (1) or before (-1) this one that its level is tied to, the nearest first."""
        at, store = self._at, self._store
        in_service = at.timeline.in_months(store.months)
        free = store.soc_start is None and (store.soc_now is None or at.timeline.typical)
        steps = at.step + way * np.arange(1, min(len(at.cycle), REACH))
        if free and in_service[at.cycle.start : at.cycle.stop].all():
            return list((at.cycle.start + (steps - at.cycle.start) % len(at.cycle)).tolist())
        steps = steps[(steps >= at.cycle.start) & (steps < at.cycle.stop)]
        return list(steps[np.cumsum(~in_service[steps]) == 0].tolist())

    def worth(self) -> Range | None:
        """Of a kWh in the store at the end of this step. None where the steps contradict each other."""
        kept, step = (1 - self._store.loss_per_hour) ** self._at.timeline.step_hours, self._at.step
        if kept == 0:
            return None
        ranges = [(float(self._lows[step]), float(self._highs[step]))]
        for way in (1, -1):
            low, high = -math.inf, math.inf
            chain = [step, *self.others(way)]
            for near, far in zip(chain[-2::-1], chain[:0:-1], strict=True):
                low, high = max(low, float(self._lows[far])), min(high, float(self._highs[far]))
                # Full, a kWh may be worth less than in the next step; empty, more.
                edges = (self.full[near], self.empty[near]) if way > 0 else (self.empty[far], self.full[far])
                low, high = -math.inf if edges[0] else low * kept**way, math.inf if edges[1] else high * kept**way
            ranges.append((low, high))
        low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
        return None if compare(low, high) > 0 else (min(low, high), high)


def explain_store(at: Moment, store: Storage) -> Explanation:
    facts, step = _Store(at, store), at.step
    level = at.now("level")
    levels = {"kwh": kwh_text(level), "percent": number_text(100 * level / (at.setting.capacity or 1), 0)}
    worth = facts.worth()
    lines = [at.marginal_line(bus) for bus in dict.fromkeys([store.charge_bus or store.bus, store.bus])]
    lines = [Line(line.label, line.amount) for line in lines]
    lines += [
        at.line(tr("Cost of storing a kWh now"), facts.cost[step]),
        at.line(tr("Earned by drawing a kWh now"), facts.earning[step]),
        *_worth_lines(at, worth),
    ]
    if facts.runs["charge"][step]:
        action = tr("It charges at {kw}, to {kwh} ({percent} %).", kw=kw_text(at.now("charge")), **levels)
        verdict = tr("A stored kWh is worth at least what it costs now.")
        reasons = _limits(at, store, facts, "charge") + _later_use(at, store, facts)
    elif facts.runs["discharge"][step]:
        action = tr("It discharges at {kw}, to {kwh} ({percent} %).", kw=kw_text(at.now("discharge")), **levels)
        verdict = tr("A kWh earns at least as much now as it is worth in the store.")
        reasons = _limits(at, store, facts, "discharge")
    else:
        action = tr("It rests, at {kwh} ({percent} %).", **levels)
        no_charge, no_discharge = (_limits(at, store, facts, way) for way in ("charge", "discharge"))
        verdict, reasons = _resting_verdict(not no_charge, not no_discharge), no_charge + no_discharge
        reasons += [] if facts.empty[step] else _later_use(at, store, facts)
    if worth is None:
        verdict, reasons = "", [*reasons, unknown()]
    return explained(action, lines, verdict, reasons, tr("With its losses, wear and pumps"))


def _resting_verdict(could_charge: bool, could_discharge: bool) -> str:
    if could_charge and could_discharge:
        return tr("Neither charging nor discharging would gain anything.")
    if could_charge:
        return tr("Charging would gain nothing.")
    return tr("Discharging would gain nothing.") if could_discharge else ""


def _worth_lines(at: Moment, worth: Range | None) -> list[Line]:
    if worth is None:
        return []
    if compare(*worth) == 0:
        return [at.line(tr("Worth of a stored kWh"), worth[1], is_total=True)]
    labels = (tr("Worth of a stored kWh, at least"), tr("Worth of a stored kWh, at most"))
    return [at.line(label, end, is_total=True) for label, end in zip(labels, worth, strict=True) if math.isfinite(end)]


def _limits(at: Moment, store: Storage, facts: _Store, way: str) -> list[Reason]:
    """What bars more of it in this step."""
    step, reasons = at.step, []
    if facts.flat_out[way][step]:
        reasons.append(at.capacity_reason(float(facts.limits[way][step])))
    if way == "charge" and facts.full[step]:
        reasons.append(
            ("full", tr("It is full: its highest level is {percent} %.", percent=number_text(100 * store.soc_max)))
        )
    if way == "discharge" and facts.empty[step]:
        reasons.append(
            ("empty", tr("It is empty: its lowest level is {percent} %.", percent=number_text(100 * store.soc_min)))
        )
    if way == "discharge" and facts.cycled[step]:
        reasons.append(
            (
                "cycles",
                tr("The plan uses all its {count} cycles of this day.", count=number_text(store.cycles_per_day or 0)),
            )
        )
    return reasons


def _later_use(at: Moment, store: Storage, facts: _Store) -> list[Reason]:
    use = next((step for step in facts.others(1) if facts.runs["discharge"][step]), None)
    if use is not None:
        price = at.price_text(at.view.prices[store.bus][use])
        when = {"time": at.timeline.moment_text(use), "price": price}
        if use > at.step:
            return [("price", tr("It next discharges at {time}, when the marginal price is {price}.", **when))]
        text = tr("The run is a cycle: it ends with the energy that it discharges at {time}, at {price}.", **when)
        return [("price", text)]
    shares = (None if at.timeline.typical else store.soc_end, store.soc_start, store.soc_now)
    if (end := next((share for share in shares if share is not None), None)) and not at.timeline.typical:
        return [("price", tr("It has to end the run at {percent} %.", percent=number_text(100 * end)))]
    return []
