"""Which connections are a neighbour's, and their quotas as one table of blocks."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from engine.devices import Connection
from engine.devices.connection import Quota
from engine.errors import InputError
from engine.hub.edit import free_name, with_entry, with_fields
from engine.hub.model import Hub
from engine.hub.review import suggestion
from engine.time.clock import DAY, clock_text, hours_problems, minutes_covered
from resources.translations import tr

NEIGHBOUR = "neighbour"  # the preset
WAYS = ("import", "export")


def neighbours_of(hub: Hub) -> dict[str, Connection]:
    """Those of the preset. Of a file that names no presets, those that are called so or have a quota on export."""

    def is_one(name: str, meter: Connection) -> bool:
        if meter.equipment:
            return meter.equipment == NEIGHBOUR
        return "neighbo" in name.lower() or any(quota.export_kwh is not None for quota in meter.quotas)

    meters = {name: one for name, one in hub.devices.items() if isinstance(one, Connection) and one.bus in hub.buses}
    return {name: meter for name, meter in meters.items() if is_one(name, meter)}


def trading_names(hub: Hub, named: tuple[str, ...] = ()) -> tuple[str, ...]:
    """Those that are named, or else the neighbour's connections that are switched on."""
    meters = [name for name, device in hub.devices.items() if isinstance(device, Connection)]
    for name in named:
        if name not in meters:
            raise InputError(tr("There is no connection “{name}”.", name=name) + suggestion(name, meters))
    if names := tuple(dict.fromkeys(named)) or tuple(filter(hub.is_on, neighbours_of(hub))):
        return names
    if off := list(neighbours_of(hub)):
        raise InputError(tr("The neighbour is switched off. Switch on or name: {names}.", names=", ".join(off)))
    raise InputError(tr("The hub has no neighbour. Add a connection to one on the Trading page."))


def switched(hub: Hub, names: Iterable[str], *, on: bool) -> Hub:
    for name in names:
        if hub.devices[name].enabled != on:
            hub = with_fields(hub, "devices", name, enabled=None if on else False)
    return hub


def by_carrier(hub: Hub, names: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    carriers = {name: hub.buses[hub.devices[name].get("bus")].carrier for name in names}
    return {one: its for one in hub.carriers() if (its := tuple(name for name in names if carriers[name] == one))}


def with_neighbour(hub: Hub, bus: str) -> Hub:
    """It has no prices and its limits are 0, so it trades nothing until the real terms are typed."""
    name = free_name(tr("Neighbour: {carrier}", carrier=hub.bus_label(bus)), hub.devices)
    return with_entry(hub, "devices", name, Connection(type="connection", equipment=NEIGHBOUR, bus=bus, import_limit=0))


@dataclass(frozen=True)
class Block:
    """A row of the table."""

    hours: tuple[str, ...] | None
    months: tuple[int, ...] | None
    repeat: int = 0  # tells apart a connection's quotas for the same hours and months


def quotas_of(meter: Connection) -> dict[Block, Quota]:
    seen: Counter[Block] = Counter()
    quotas = {}
    for quota in meter.quotas:
        block = Block(quota.hours, quota.months)
        quotas[replace(block, repeat=seen[block])] = quota
        seen[block] += 1
    return quotas


def blocks_of(hub: Hub) -> list[Block]:
    return list(dict.fromkeys(block for meter in neighbours_of(hub).values() for block in quotas_of(meter)))


def _with_quotas(hub: Hub, name: str, quotas: Iterable[Quota]) -> Hub:
    return with_fields(hub, "devices", name, quotas=tuple(quotas) or None)


def with_amount(hub: Hub, block: Block, name: str, way: str, kwh: float | None) -> Hub:
    quotas = quotas_of(neighbours_of(hub)[name])
    quota = quotas.get(block) or Quota().changed(hours=block.hours, months=block.months)
    return _with_quotas(hub, name, (quotas | {block: quota.changed(**{f"{way}_kwh": kwh})}).values())


def with_block(hub: Hub) -> Hub:
    """A new row with no limits, for the first hours that no block of the last row's months covers."""
    blocks = [block for block in blocks_of(hub) if not any(hours_problems(block.hours))]
    months = blocks[-1].months if blocks else None
    taken = [span for block in blocks if block.months == months for span in block.hours or ("00:00-24:00",)]
    covered = [*minutes_covered(taken).tolist(), True]
    start = covered.index(False) if False in covered else 0
    end = min(covered.index(True, start), start + DAY // 3) if False in covered else DAY
    quota = Quota().changed(hours=(f"{clock_text(start)}-{clock_text(end)}",), months=months)
    for name, meter in neighbours_of(hub).items():
        hub = _with_quotas(hub, name, (*meter.quotas, quota))
    return hub


def with_block_changed(hub: Hub, old: Block, new: Block | None) -> Hub:
    """For every connection of the neighbour. None removes the row."""
    for name, meter in neighbours_of(hub).items():
        quotas = quotas_of(meter)
        if old in quotas and new:
            quotas[old] = quotas[old].changed(hours=new.hours, months=new.months)
        elif old in quotas:
            del quotas[old]
        hub = _with_quotas(hub, name, quotas.values())
    return hub
