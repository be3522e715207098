"""The definitions of a flexibility study. They need no solver, so the window can use them."""

import datetime as dt
import math

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.devices import Connection
from engine.devices.connection import Quota
from engine.devices.device import NEARLY
from engine.errors import InputError
from engine.hub.edit import with_fields
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import suggestion
from engine.plan import Plan
from engine.studies.flexibility_result import Question
from engine.studies.trading_terms import neighbours_of
from engine.time.clock import DAY, clock_text, minutes_covered, parse_span
from engine.time.timeline import Timeline
from resources.translations import tr

POWER, GAS = "electricity", "gas"
MOST_RISE = 10


def suppliers(hub: Hub, carrier: str | None = None) -> dict[str, Connection]:
    """The connections that can buy."""
    return {
        name: meter
        for name, meter in hub.switched_on().devices.items()
        if isinstance(meter, Connection) and meter.buy is not None and meter.import_limit != 0
        if meter.bus in hub.buses and carrier in (None, hub.buses[meter.bus].carrier)
    }


def bought_carriers(hub: Hub) -> list[str]:
    return [carrier for carrier in hub.carriers() if suppliers(hub, carrier)]


def purchases(inputs: Inputs, plan: Plan, steps: Mask | bool = True) -> dict[str, float]:
    """In kWh by carrier."""
    energy, hub = inputs.timeline.energy, inputs.hub
    return {
        carrier: sum(energy(plan.states[name]["import"] * steps) for name in suppliers(hub, carrier))
        for carrier in bought_carriers(hub)
    }


def substitution_rate(power_change: float, gas_change: float) -> float | None:
    return abs(power_change / gas_change) if abs(gas_change) > 100 * NEARLY else None


def elasticity(before: float, after: float, rise: float) -> float | None:
    """Both changes are taken from their midpoints. None where nothing is bought at either price."""
    if before + after <= NEARLY:
        return None
    return (after - before) / ((after + before) / 2) / (rise / (1 + rise / 2))


def has_price(inputs: Inputs, carrier: str, steps: Mask) -> bool:
    """Whether a rise by a share means anything: it leaves a price of 0 as it is, and lowers a negative one."""
    prices = np.array([inputs.values(meter.buy or 0)[steps] for meter in suppliers(inputs.hub, carrier).values()])
    return bool((prices >= 0).all() and prices.any())


def touched(timeline: Timeline, hours: str) -> Mask:
    """The steps, of every day, that have a minute in those hours."""
    return np.asarray(minutes_covered([hours])[timeline.minutes % DAY].any(axis=1))


def dates_of(timeline: Timeline) -> list[dt.date]:
    return [timeline.moment(day.start).date() for day in timeline.days]


def cut_steps(timeline: Timeline, hours: str, date: dt.date | None) -> Ints:
    """Every step that the hours touch, from their start on that day. A typical day wraps round to its own morning."""
    start, end = parse_span(hours)
    for day, its_date in zip(timeline.days, dates_of(timeline), strict=True):
        if date not in (None, its_date):
            continue
        if timeline.typical:
            return day.start + np.flatnonzero(touched(timeline, hours)[day.start : day.stop])
        since = timeline.minutes - timeline.starts[day.start] // DAY * DAY
        if len(steps := np.flatnonzero(((since >= start) & (since < end + DAY * (end <= start))).any(axis=1))):
            return steps
    raise InputError(_not_in_plan(f"{date or ''} {hours}".strip()))


def _not_in_plan(hours: str) -> str:
    return tr("The plan has no step in {hours}. Choose other hours.", hours=hours)


def check_question(inputs: Inputs, question: Question) -> None:
    if question.cut_kw is not None and not 0 < question.cut_kw < math.inf:
        raise InputError(tr("The cut must be above 0."))
    if not 0 < question.rise <= MOST_RISE:
        raise InputError(tr("The price rise must be above 0 % and at most {most} %.", most=100 * MOST_RISE))
    if question.meter not in (None, *(meters := suppliers(inputs.hub, POWER))):
        text = tr("“{name}” is not a connection that buys electricity.", name=question.meter)
        raise InputError(text + suggestion(question.meter or "", meters))
    cut_steps(inputs.timeline, question.hours, question.day)
    if not touched(inputs.timeline, question.price_hours).any():
        raise InputError(_not_in_plan(question.price_hours))


def quotas_can_hold(timeline: Timeline, steps: Ints) -> bool:
    """A quota names hours of every day, so each step's time of day must occur only once."""
    clock = timeline.starts % DAY
    return not timeline.typical and int(np.isin(clock, clock[steps]).sum()) == len(steps)


def with_import_caps(hub: Hub, meter: str, timeline: Timeline, steps: Ints, caps: Floats) -> Hub:
    """With a quota for each of the steps, which holds its import to so many kW."""
    starts = (timeline.starts[steps] % DAY).tolist()
    spans = [(f"{clock_text(start)}-{clock_text(start + timeline.step_minutes)}",) for start in starts]
    kwh = [math.ceil(max(cap, 0) * timeline.step_hours * 1e6 - 1e-3) / 1e6 for cap in caps]
    quotas = tuple(Quota(hours=span, import_kwh=most) for span, most in zip(spans, kwh, strict=True))
    return with_fields(hub, "devices", meter, quotas=(*hub.devices[meter].get("quotas"), *quotas))


def _is_cap(quota: Quota, step_minutes: int) -> bool:
    """Whether it is like those of `with_import_caps`."""
    if quota.months or quota.import_kwh is None or quota.export_kwh is not None or any(quota.problems()):
        return False
    return int(minutes_covered(quota.hours).sum()) == step_minutes


def without_import_caps(hub: Hub) -> Hub:
    """The same hub if it has none. A neighbour's quotas are its terms of trade, and stay."""
    for name, meter in suppliers(hub, POWER).items():
        kept = tuple(quota for quota in meter.quotas if not _is_cap(quota, hub.time.step_minutes))
        if kept != meter.quotas and name not in neighbours_of(hub):
            hub = with_fields(hub, "devices", name, quotas=kept or None)
    return hub
