"""A retailer's prices, each as a share of another price with a wheeling fee, read from a hub and written back."""

from engine.devices import Connection, Load
from engine.fields import NOT_NEGATIVE, Number, Record, Signal, declare
from engine.hub.edit import Slot, all_slots, free_name, users_of, with_entry
from engine.hub.model import Hub
from engine.hub.series import Series
from engine.tariffs.prices import constant, is_constant, tidy
from engine.tariffs.uses import chain, price_series, rescaling
from engine.units import Unit, title
from resources.translations import tr

DAY_AHEAD_KEYS = {"realtime_buy": "buy", "realtime_sell": "sell"}


class PriceTerms(Record):
    base: Signal | None = declare(
        None, "Follows", "A number, a tariff, or a series of market prices.", Unit.PER_KWH, signal=True
    )
    share: Number = declare(1, "Share of it", "At 90 %, the price is a tenth lower.", Unit.SHARE, NOT_NEGATIVE)
    fee: Number = declare(0, "Wheeling fee", "What the grid company takes for each kWh, bought or sold.", Unit.PER_KWH)


def retail_slots(hub: Hub) -> list[Slot]:
    """The prices of the connections, a day ahead and in real time, then what the loads pay."""
    priced = [slot for slot in all_slots(hub) if slot.about.unit is Unit.PER_KWH and hub.is_on(slot.device)]
    names = [name for kind in (Connection, Load) for name, device in hub.devices.items() if isinstance(device, kind)]
    return [slot for name in names for slot in priced if slot.device == name]


def sibling(hub: Hub, slot: Slot, key: str) -> Slot:
    return Slot(slot.device, key, hub.devices[slot.device].declared()[key])


def _sign(slot: Slot) -> int:
    """A fee makes what is bought dearer, and takes from what is sold."""
    return 1 if slot.key in ("buy", "realtime_buy") else -1


def terms_of(hub: Hub, slot: Slot) -> PriceTerms:
    value = slot.value(hub)
    if not isinstance(value, str) or value not in hub.series:
        return PriceTerms(base=value)
    series = hub.series[value]
    name, share = (value, 1) if series.of is None else (series.of, series.scale)
    base = hub.series.get(name)
    flat = base.periods[0].price if base and base.periods and is_constant(base) else name
    return PriceTerms(base=flat, share=share, fee=tidy(_sign(slot) * rescaling(hub, value)[1]) + 0.0)


def _own_series(hub: Hub, slot: Slot) -> list[str]:
    """Those that hold nothing but its terms, and that nothing else follows; outermost first."""
    own: list[str] = []
    value = slot.value(hub)
    for name in chain(hub, value)[:2] if isinstance(value, str) else ():
        holds_terms = is_constant(hub.series[name]) or (not own and hub.series[name].of is not None)
        if not holds_terms or len(users_of(hub, name)) > 1:
            break
        own.append(name)
    return own


def bases(hub: Hub) -> tuple[str, ...]:
    """The series that a price may follow."""
    own = {name for slot in retail_slots(hub) for name in _own_series(hub, slot)}
    return tuple(name for name in price_series(hub) if name not in own and not is_constant(hub.series[name]))


def with_terms(hub: Hub, slot: Slot, terms: PriceTerms) -> Hub:
    own, base = _own_series(hub, slot), terms.base
    name = own[0] if own else tr("{name}: {what}", name=title(slot.device), what=tr(slot.about.label))
    carried = rescaling(hub, base)[1] if isinstance(base, str) else 0
    offset = tidy(_sign(slot) * terms.fee - terms.share * carried)
    is_plain = base is None or (terms.share, offset) == (1, 0)
    for spare in own if is_plain else own[1:]:
        hub = with_entry(hub, "series", spare, None)
    if is_plain or base is None:
        return slot.set(hub, base)
    if not isinstance(base, str):
        flat = free_name(tr("{name} before fees", name=title(name)), hub.series)
        hub, base = with_entry(hub, "series", flat, constant(base)), flat
    name = name if own else free_name(name, hub.series)
    return slot.set(with_entry(hub, "series", name, Series(of=base, scale=terms.share, offset=offset)), name)


def with_base(hub: Hub, slot: Slot, base: float | str | None) -> Hub:
    """Its share and fee stay. A real-time price that is new takes the fee of its day-ahead price."""
    terms = terms_of(hub, slot)
    if terms.base is None and slot.key in DAY_AHEAD_KEYS:
        terms = PriceTerms(fee=terms_of(hub, sibling(hub, slot, DAY_AHEAD_KEYS[slot.key])).fee)
    return with_terms(hub, slot, terms.changed(base=base))


def with_fee(hub: Hub, slot: Slot, fee: float) -> Hub:
    """The grid company does not care in which market a kWh was traded, so a price's twin with the same fee follows."""
    twins = DAY_AHEAD_KEYS | {ahead: now for now, ahead in DAY_AHEAD_KEYS.items()}
    old = terms_of(hub, slot).fee
    for one in [slot, *([sibling(hub, slot, twins[slot.key])] if slot.key in twins else [])]:
        if (terms := terms_of(hub, one)).base is not None and terms.fee == old:
            hub = with_terms(hub, one, terms.changed(fee=fee))
    return hub


def with_realtime_prices(hub: Hub, slot: Slot, name: str) -> Hub:
    """An exchange publishes one price, so selling follows buying to the new series unless it has one of its own."""
    old, sell = terms_of(hub, slot).base, sibling(hub, slot, "realtime_sell")
    if slot.key == "realtime_buy" and terms_of(hub, sell).base in (None, old):
        hub = with_base(hub, sell, name)
    hub = with_base(hub, slot, name)
    if isinstance(old, str) and old in hub.series and hub.series[old].values and not users_of(hub, old):
        hub = with_entry(hub, "series", old, None)
    return hub
