"""The ways to give a price, read from a hub's series and written back to them."""

from enum import Enum

from engine.fields import NOT_NEGATIVE, Number, Range, Record, declare
from engine.hub.edit import Slot, free_name, users_of, with_entry
from engine.hub.model import Hub
from engine.hub.series import Period, Series
from engine.tariffs.bands import FLAT
from engine.tariffs.uses import chain, price_series, price_slots
from engine.units import Unit, title
from resources.translations import later, tr


class Mode(Enum):
    NONE = later("Nothing is sold")
    FLAT = later("Flat price")
    TIME_OF_USE = later("Time of use")
    FEES = later("Series with fees")
    SHARE = later("Share of the buy price")


class Fees(Record):
    """(base × (1 + markup) + fee) × (1 + tax). The tax is a second series, so that it can be read back."""

    base: str | None = declare(None, "Based on", "A spot price from the Data page, or a tariff.", names="series")
    markup: Number = declare(0, "Markup", "On the series' price; below 0, a discount.", Unit.SHARE, Range(-1))
    fee: Number = declare(0, "Fees", "Network charges and levies on each kWh; below 0, a deduction.", Unit.PER_KWH)
    tax: Number = declare(0, "Tax", "On the price with its markup and fees.", Unit.SHARE, Range(-1))


class Share(Record):
    share: Number = declare(1, "Share", "Of the buy price at the same moment.", Unit.SHARE, NOT_NEGATIVE)
    fee: Number = declare(0, "Then add", "A premium on each kWh sold; below 0, a deduction.", Unit.PER_KWH)


def mode_of(hub: Hub, slot: Slot) -> Mode:
    value = slot.value(hub)
    if not isinstance(value, str):
        return Mode.NONE if value is None and slot.key == "sell" else Mode.FLAT
    if (series := hub.series.get(value)) is None:
        return Mode.FEES
    # Two prices on one list of spot prices are each other's equals: fees on the one must not reach the other.
    buy = hub.devices[slot.device].get("buy") if slot.key == "sell" else None
    if buy in hub.series and buy in (value, series.of) and hub.series[buy].values is None:
        return Mode.SHARE
    return Mode.FEES if series.periods is None else Mode.FLAT if is_constant(series) else Mode.TIME_OF_USE


def is_constant(series: Series) -> bool:
    """A flat price is a series only so that a share can be taken of it."""
    return bool(series.periods) and series == constant((series.periods or ())[0].price)


def constant(price: float) -> Series:
    return Series(periods=(Period(price=price),))


def flat_of(hub: Hub, slot: Slot) -> float | None:
    value = slot.value(hub)
    return (hub.series[value].periods or ())[0].price if isinstance(value, str) else value


def share_of(hub: Hub, slot: Slot) -> Share:
    name = str(slot.value(hub))
    series = hub.series[name]
    return Share() if name == hub.devices[slot.device].get("buy") else Share(share=series.scale, fee=series.offset)


def fees_of(hub: Hub, slot: Slot) -> Fees:
    if not (layers := _fee_layers(hub, slot)):
        return Fees(base=str(slot.value(hub)))
    outer, inner = hub.series[layers[0]], hub.series[layers[-1]]
    tax = tidy(outer.scale - 1) if len(layers) == 2 else 0
    return Fees(base=inner.of, markup=tidy(inner.scale - 1), fee=inner.offset, tax=tax)


def tidy(number: float) -> float:
    """Without the noise of floating point, which would show in a form."""
    return round(number, 12)


def _fee_layers(hub: Hub, slot: Slot) -> list[str]:
    """The series that hold its tax and its fees, outermost first."""
    value = slot.value(hub)
    if mode_of(hub, slot) is not Mode.FEES or not isinstance(value, str):
        return []
    layers = [name for name in chain(hub, value)[:2] if hub.series[name].of is not None]
    taxed = len(layers) == 2 and not hub.series[value].offset and len(users_of(hub, layers[1])) == 1
    return layers if taxed else layers[:1]


def bases_for(hub: Hub, slot: Slot) -> list[str]:
    """The series that fees can be put on: not those that follow this price, nor the other way round."""
    own = set(_fee_layers(hub, slot))
    sell = price_slots(hub, slot.device)[-1]
    if mode_of(hub, sell) is Mode.SHARE and sell.value(hub) != price_slots(hub, slot.device)[0].value(hub):
        own.add(str(sell.value(hub)))
    return [n for n in price_series(hub) if not own & set(chain(hub, n)) and not is_constant(hub.series[n])]


def with_price(hub: Hub, slot: Slot, price: float | str | None) -> Hub:
    """A sell price that is a share follows the new buy price. Fees that nothing uses any more go; tariffs stay."""
    old, sell = slot.value(hub), price_slots(hub, slot.device)[-1]
    spare = _fee_layers(hub, slot)
    if isinstance(old, str) and (_is_own_share(hub, slot) or (old in hub.series and is_constant(hub.series[old]))):
        spare = [old]
    after, follows = slot.set(hub, price), slot.key == "buy" and price is not None and mode_of(hub, sell) is Mode.SHARE
    if follows and _is_own_share(hub, sell):
        spare = [str(sell.value(hub)), *spare]
    after = sell.set(after, None) if follows else after
    for name in spare:
        if not users_of(after, name):
            after = with_entry(after, "series", name, None)
    if not follows:
        return after
    freed = str(sell.value(hub)) if _is_own_share(hub, sell) and sell.value(hub) not in after.series else None
    return _shared(after, sell, share_of(hub, sell), freed)


def with_new_tariff(hub: Hub, slot: Slot, price: float) -> Hub:
    """One band all day, to paint the others on."""
    name = _tariff_name(hub, slot)
    return with_price(with_entry(hub, "series", name, new_tariff(price)), slot, name)


def with_own_copy(hub: Hub, slot: Slot) -> Hub:
    """Of a tariff that others follow too."""
    name = _tariff_name(hub, slot)
    return with_price(with_entry(hub, "series", name, hub.series[str(slot.value(hub))]), slot, name)


def _tariff_name(hub: Hub, slot: Slot) -> str:
    return _free(hub, tr("{name} sell tariff" if slot.key == "sell" else "{name} tariff", name=title(slot.device)))


def new_tariff(price: float) -> Series:
    return Series(periods=(Period(name=FLAT.label, price=price),))


def without_rescaling(tariff: Series) -> Series:
    """The same prices, with the scale and the offset worked into each period."""
    periods = tuple(p.changed(price=tidy(p.price * tariff.scale + tariff.offset)) for p in tariff.periods or ())
    return tariff.changed(periods=periods, scale=None, offset=None)


def with_fees(hub: Hub, slot: Slot, fees: Fees) -> Hub:
    assert fees.base
    layers = _fee_layers(hub, slot)
    if not layers and fees == Fees(base=fees.base) and fees.base in hub.series and hub.series[fees.base].values:
        return with_price(hub, slot, fees.base)
    name = layers[0] if layers else _price_name(hub, slot)
    series, inner = Series(of=fees.base, scale=tidy(1 + fees.markup), offset=fees.fee), next(iter(layers[1:]), None)
    if fees.tax:
        inner = inner or _free(hub, tr("{name} before tax", name=title(name)))
        hub, series = with_entry(hub, "series", inner, series), Series(of=inner, scale=tidy(1 + fees.tax))
    elif inner:
        hub = with_entry(hub, "series", inner, None)
    hub = with_entry(hub, "series", name, series)
    return hub if layers else with_price(hub, slot, name)


def with_share(hub: Hub, sell: Slot, share: Share) -> Hub:
    """The connection must have a buy price."""
    if _is_own_share(hub, sell):
        return _shared(hub, sell, share, str(sell.value(hub)))
    return _shared(with_price(hub, sell, None), sell, share, None)


def _is_own_share(hub: Hub, slot: Slot) -> bool:
    return mode_of(hub, slot) is Mode.SHARE and slot.value(hub) != hub.devices[slot.device].get("buy")


def _shared(hub: Hub, sell: Slot, share: Share, name: str | None) -> Hub:
    """A number or a bare list first becomes a series that is the buy price's own."""
    buy = price_slots(hub, sell.device)[0]
    base = buy.value(hub)
    if not isinstance(base, str) or (base in hub.series and hub.series[base].values is not None):
        own = Series(of=base) if isinstance(base, str) else constant(base or 0)
        hub = buy.set(with_entry(hub, "series", base := _price_name(hub, buy), own), base)
    name = name or _price_name(hub, sell)
    return sell.set(with_entry(hub, "series", name, Series(of=base, scale=share.share, offset=share.fee)), name)


def _price_name(hub: Hub, slot: Slot) -> str:
    return _free(hub, tr("{name} sell price" if slot.key == "sell" else "{name} price", name=title(slot.device)))


def _free(hub: Hub, wanted: str) -> str:
    return free_name(wanted, [*hub.series, *map(title, hub.series)])


def held_series(hub: Hub, slot: Slot) -> list[str]:
    """Those that are edited as this price, and need no place of their own in a list."""
    value = slot.value(hub)
    return _fee_layers(hub, slot) or ([value] if isinstance(value, str) else [])
