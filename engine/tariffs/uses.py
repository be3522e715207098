"""Which series are prices, and which fields pay by them."""

from engine.devices import Connection, Load
from engine.hub.edit import Slot, all_slots
from engine.hub.model import Hub
from engine.units import Unit


def chain(hub: Hub, name: str | None) -> list[str]:
    """A series, the one that it is based on, and so on. It ends at a name that is unknown or comes round again."""
    names: list[str] = []
    while name in hub.series and name not in names:
        names.append(name)
        name = hub.series[name].of
    return names


def rescaling(hub: Hub, name: str) -> tuple[float, float]:
    """The one scale and offset that lead from the last of its chain, as written, to this series."""
    scale, offset = 1.0, 0.0
    for link in reversed(chain(hub, name)):
        series = hub.series[link]
        scale, offset = scale * series.scale, offset * series.scale + series.offset
    return scale, offset


def units_by_series(hub: Hub) -> dict[str, set[Unit]]:
    """The units of the fields that follow each series, directly or through others."""
    units: dict[str, set[Unit]] = {name: set() for name in hub.series}
    for slot in all_slots(hub):
        if isinstance(value := slot.value(hub), str):
            for name in chain(hub, value):
                units[name].add(slot.about.unit)
    return units


def price_series(hub: Hub) -> list[str]:
    """Those that are prices or may become one, since nothing follows them."""
    return [name for name, units in units_by_series(hub).items() if not units or Unit.PER_KWH in units]


def tariff_names(hub: Hub) -> list[str]:
    """The series that the Tariffs page edits: prices by time of use, and fees on another price."""
    units = units_by_series(hub)

    def counts(name: str) -> bool:
        series = hub.series[name]
        if units[name]:
            return Unit.PER_KWH in units[name] and (series.periods is not None or series.of is not None)
        if series.of is None:
            return series.periods is not None
        root = chain(hub, name)[-1]
        return Unit.PER_KWH in units[root] or (not units[root] and hub.series[root].periods is not None)

    return [name for name in hub.series if counts(name)]


def is_tariff(hub: Hub, name: str) -> bool:
    """Periods that only shape a load or a wind farm are no tariff, and nor is a list of spot prices."""
    return name in tariff_names(hub)


def price_slots(hub: Hub, device: str) -> list[Slot]:
    """A connection's buy and sell prices, or what a load pays."""
    record = hub.devices[device]
    keys = ("buy", "sell") if isinstance(record, Connection) else ("price",) if isinstance(record, Load) else ()
    return [Slot(device, key, record.declared()[key]) for key in keys]


def payers(hub: Hub, *, idle: bool = False) -> list[str]:
    """The connections, then the loads that pay; with `idle`, also the loads that do not."""
    meters = [name for name, device in hub.devices.items() if isinstance(device, Connection)]
    return meters + [
        name for name, device in hub.devices.items() if isinstance(device, Load) and (idle or device.price)
    ]
