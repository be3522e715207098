"""Months, days, prices and charges in words."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import runs_of
from engine.devices import Connection
from engine.display import Shown
from engine.hub.edit import Slot, all_slots
from engine.hub.model import Hub
from engine.hub.review import Review
from engine.reports.bill import capacity_charge
from engine.series.uses import slot_text
from engine.tariffs.bands import band_text, price_text
from engine.tariffs.prices import Fees
from engine.tariffs.schedule import GAP, MONTHS, WEEK, Days, Schedule, spans_of, stretches
from engine.tariffs.uses import chain, price_slots
from engine.time.clock import clock_text
from engine.units import listed, money_label, number_text, title
from resources.translations import tr

MOST_PARTS = 4


def month_name(month: int) -> str:
    """From 1 to 12."""
    return tr("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()[month - 1]


def _runs_text(names: list[str], chosen: Sequence[int]) -> str:
    runs = runs_of(np.isin(np.arange(1, len(names) + 1), chosen))
    return tr(", ").join(names[run[0]] if len(run) == 1 else f"{names[run[0]]}–{names[run[-1]]}" for run in runs)


def days_text(days: Days) -> str:
    """Such as "Mon–Fri"."""
    return tr("Every day") if days == WEEK else _runs_text(tr("Mon Tue Wed Thu Fri Sat Sun").split(), days)


def area_text(dates: list[tuple[int, Days]], minutes: range) -> str:
    months: dict[Days, list[int]] = {}
    for month, days in dates:
        months.setdefault(days, []).append(month)
    names = list(map(month_name, MONTHS))
    parts = [f"{_runs_text(names, each)} · {days_text(days)}" for days, each in months.items()]
    return f"{tr('; ').join(parts)} · {clock_text(minutes.start)}–{clock_text(minutes.stop)}"


def cell_text(schedule: Schedule, month: int, days: Days, minutes: range, unit: Shown) -> str:
    """Its band and price; or each of them, with its days and minutes, where it holds several."""
    patterns = schedule.patterns(month, days, minutes)
    parts = []
    for same, bands in patterns:
        runs = stretches(bands)
        for run, index in runs:
            clock = f"{clock_text(minutes.start + run.start)}–{clock_text(minutes.start + run.stop)}"
            band = None if index == GAP else schedule.bands[index]
            what = f"{band_text(band)} {price_text(band.price * unit.factor)} {unit.label}" if band else tr("no price")
            parts.append(" ".join([*[days_text(same)] * (len(patterns) > 1), *[clock] * (len(runs) > 1), what]))
    return tr("; ").join([*parts[:MOST_PARTS], *["…"] * (len(parts) > MOST_PARTS)])


def gap_text(schedule: Schedule) -> str:
    """The first hours that have no price, if there are any."""
    for month in MONTHS:
        for days, bands in schedule.patterns(month, WEEK):
            if (bands == GAP).any():
                spans = tr(", ").join(spans_of(bands == GAP) or ("00:00-24:00",))
                when = f"{month_name(month)} · {days_text(days)} · {spans}"
                return tr("The hatched hours have no price, such as {when}. Paint them with a band.", when=when)
    return ""


def users_text(hub: Hub, series: str, besides: Slot | None = None) -> str:
    """The fields that follow a series, directly or through others."""
    named = (slot for slot in all_slots(hub) if isinstance(slot.value(hub), str) and slot != besides)
    return listed([slot_text(slot) for slot in named if series in chain(hub, str(slot.value(hub)))])


def price_summary(hub: Hub, found: Review, device: str, unit: Shown) -> str:
    """The range of its first price over the plan."""
    if not hub.is_on(device):
        return tr("Switched off")
    price = next((value for slot in price_slots(hub, device) if (value := slot.value(hub)) is not None), None)
    if price is None:
        return tr("no price")
    if not isinstance(price, str):
        return unit.text(price)
    if price not in found.series:
        return title(price)
    low, high = (number_text(end * unit.factor) for end in (found.series[price].min(), found.series[price].max()))
    return f"{low} {unit.label}" if low == high else f"{low} – {high} {unit.label}"


def fees_text(fees: Fees, unit: Shown) -> str:
    """The sum that gives the price."""
    text = title(fees.base or "")
    if fees.markup:
        text += f" × {price_text(1 + fees.markup)}"
    if fees.fee:
        text += f" {'+' if fees.fee > 0 else '−'} {price_text(abs(fees.fee) * unit.factor)} {unit.label}"
    if fees.tax:
        text = f"{f'({text})' if fees.fee else text} × {price_text(1 + fees.tax)}"
    return f"{tr('Price')} = {text}"


def charges_text(meter: Connection, currency: str) -> str:
    """What its monthly charges come to."""
    money, sentences = money_label(currency), []
    rate = meter.demand_charge * meter.demand_margin
    if meter.bills_demand:
        each = f"{number_text(rate)} {money}"
        sentences.append(tr("Each kW of a month's highest import costs {amount}; the plan weighs that.", amount=each))
    if charge := capacity_charge(meter):
        amount = f"{number_text(charge.amount, 2)} {money}"
        sentences.append(tr("The capacity charge is {amount} a month, whatever the plan.", amount=amount))
    if meter.capacity_charge and meter.capacity is None and meter.size is None:
        sentences.append(tr("Give the capacity that the capacity charge is paid on."))
    elif meter.capacity_charge and rate > 0:
        even = number_text(meter.own_capacity() * meter.capacity_charge / rate)
        sentences.append(tr("Billing by demand is the cheaper while the month's peak stays below {kw} kW.", kw=even))
    return " ".join(sentences) or tr("No monthly charge is billed: only energy is paid for.")
