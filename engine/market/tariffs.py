"""What the make-up of a hub's prices says: wheeling fees are their offsets, and customers pay a share of a tariff."""

from engine.devices import Load
from engine.hub.model import Hub


def offset_of(hub: Hub, price: float | str | None) -> float:
    """All that is added to a price on its way from the series that it is based on."""
    offset, scale = 0.0, 1.0
    for _ in hub.series:  # a chain is no longer, unless it is a ring
        if not isinstance(price, str) or price not in hub.series:
            break
        series = hub.series[price]
        offset, scale, price = offset + scale * series.offset, scale * series.scale, series.of
    return offset


def outside_loads(hub: Hub) -> list[str]:
    loads = {name: load for name, load in hub.devices.items() if isinstance(load, Load)}
    if hub.market and hub.market.outside is not None:
        return [name for name in loads if name in hub.market.outside]
    prices = {name: hub.series[str(load.price)] for name, load in loads.items() if load.price in hub.series}
    return [name for name, price in prices.items() if price.of and (price.scale < 1 or price.offset < 0)]
