"""The sizes that sizing may choose from, and what each costs."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from engine.devices import Connection, Converter, Device, Load, Source, Storage
from engine.devices.device import Size
from engine.errors import HubError, Problem
from engine.fields import caution, fault
from engine.finance.purchases import Terms, yearly_share
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.yearly import billing_problems
from engine.units import Unit
from resources.translations import tr

RANGE_KEYS = {"capacity": "size", "power": "power_size"}
# A range with no greatest size ends this many times above the largest load, in kW and in kWh.
OPEN_POWER, OPEN_ENERGY = 1e3, 1e4
HALVINGS = 20

Sizes = Mapping[str, float]  # by `SizeRange.name`


@dataclass(frozen=True)
class SizeRange:
    device: str
    key: str  # the field that it chooses
    unit: Unit
    low: float
    high: float
    existing: float
    step: float | None = None
    choices: tuple[float, ...] | None = None  # rising
    open_ended: bool = False
    price: float = 0  # for each unit that is bought
    fixed_price: float = 0  # once for its device
    share: float = 0  # of both prices, each year
    upkeep: float = 0  # for each unit and year, bought or standing
    capacity_rate: float = 0  # likewise

    @property
    def name(self) -> str:
        return self.device if self.key == "capacity" else f"{self.device}.{self.key}"

    @property
    def yearly_price(self) -> float:
        """Of one more unit."""
        return self.price * self.share + self.upkeep + self.capacity_rate

    @property
    def is_whole(self) -> bool:
        return bool(self.step or self.choices)

    def nearest(self, size: float) -> float:
        if self.choices:
            return min(self.choices, key=lambda choice: abs(choice - size))
        if self.step:
            size = self.existing + round((size - self.existing) / self.step) * self.step
        return min(max(size, self.low), self.high) + 0.0

    def between(self, low: float, high: float) -> float | None:
        """An allowed size about midway between two others, if there is any."""
        inside = [choice for choice in self.choices or () if low < choice < high]
        size = inside[len(inside) // 2] if inside else self.nearest((low + high) / 2)
        return size if low < size < high else None

    def smallest(self, size: float, serves: Callable[[float], bool]) -> float:
        """The least size that `serves` as well as this one. Most cannot shrink at all, and take one try."""
        below = [choice for choice in self.choices or () if choice < size]
        trial: float | None = below[-1] if below else self.nearest(size - (self.step or 1e-3 * size))
        too_small = -1.0
        for _ in range(HALVINGS):
            if trial is None or trial >= size:
                break
            if serves(trial):
                size = trial
            else:
                too_small = trial
            trial = self.low if too_small < self.low else self.between(too_small, size)
            if not self.is_whole and size - too_small < 2e-3 * size:
                break
        return size

    def pinned(self, size: float) -> "SizeRange":
        return replace(self, low=size, high=size, step=None, choices=None, open_ended=False)


@dataclass(frozen=True)
class Spending:
    """What a set of sizes costs. All but the investment are yearly."""

    investment: float
    purchases: float
    upkeep: float
    capacity_charges: float

    @property
    def yearly(self) -> float:
        return self.purchases + self.upkeep + self.capacity_charges


def spending(ranges: list[SizeRange], sizes: Sizes) -> Spending:
    bought = {one: max(sizes[one.name] - one.existing, 0) for one in ranges}
    built = {one.device: one for one in ranges if bought[one] > 1e-9}.values()
    paid = [(one, one.price * amount) for one, amount in bought.items()] + [(one, one.fixed_price) for one in built]
    return Spending(
        investment=sum(price for _, price in paid),
        purchases=sum(price * one.share for one, price in paid),
        upkeep=sum(one.upkeep * sizes[one.name] for one in ranges),
        capacity_charges=sum(one.capacity_rate * sizes[one.name] for one in ranges),
    )


def with_sizes(hub: Hub, sizes: Sizes) -> Hub:
    """The ranges stay, so that the hub can be sized again. A size that names no device is left out."""
    devices = dict(hub.devices)
    for name, key in sized_fields(hub):
        if (size := sizes.get(name if key == "capacity" else f"{name}.{key}")) is not None:
            devices[name] = devices[name].changed(**{key: size})
    return hub.changed(devices=devices)


def at_sizes(inputs: Inputs, sizes: Sizes) -> Inputs:
    return replace(inputs, hub=with_sizes(inputs.hub, sizes))


def sized_fields(hub: Hub) -> Iterator[tuple[str, str]]:
    for name, device in hub.devices.items():
        for key, range_key in RANGE_KEYS.items():
            if getattr(device, range_key, None) is not None and range_key not in device.unused:
                yield name, key


def why_not_sizable(device: Device) -> str | None:
    if isinstance(device, Load):
        return tr("A load has no size.")
    if device.shares_capacity_with:
        return tr("It is a mode of “{name}”, which has the size.", name=device.shares_capacity_with)
    if isinstance(device, Converter) and device.curve:
        return tr("Its part-load curve fixes its size.")
    if isinstance(device, Source) and device.profile is None:
        return tr("Its forecast in kW does not grow with its size. Give it a profile instead.")
    return None


def size_problems(hub: Hub) -> list[Problem]:
    """What keeps a hub from being sized, or would make the answer useless. Dispatch is not troubled by these."""
    hub = hub.switched_on()
    fields = list(sized_fields(hub))
    problems = [problem.under("devices", name) for name, key in fields for problem in _problems(hub.devices[name], key)]
    problems += billing_problems(hub)
    if not fields:
        problems.append(Problem(("devices",), tr("No device has a size range. Choose at least one to be sized.")))
    try:
        Terms.of(hub)
    except HubError as error:
        problems += error.problems
    return problems


def _problems(device: Device, key: str) -> Iterator[Problem]:
    range_key, price_key = RANGE_KEYS[key], "capex" if key == "capacity" else "power_capex"
    size = device.get(range_key)
    if reason := key == "capacity" and why_not_sizable(device):
        yield fault(range_key, reason)
    elif not any(size.problems()) and (limits := _limits(size))[0] > limits[1]:
        text = tr("No size fits this range. Widen it, or change its step, its standard sizes or what stands already.")
        yield fault(range_key, text)
    is_charged = isinstance(device, Connection) and device.capacity_charge
    if not (device.get(price_key) or device.capex_fixed or is_charged):
        yield caution(price_key, tr("It has no price, so buying it would be free."))


def _limits(size: Size) -> tuple[float, float]:
    if size.choices is not None:
        allowed = [choice for choice in size.choices if choice >= size.existing]
        return min(allowed, default=math.inf), max(allowed, default=0)
    low, high = max(size.min or 0, size.existing), math.inf if size.max is None else size.max
    if size.step:
        low = size.existing + size.step * math.ceil(round((low - size.existing) / size.step, 9))
        if high < math.inf:
            high = size.existing + size.step * math.floor(round((high - size.existing) / size.step, 9))
    return low, high


def ranges_of(inputs: Inputs) -> list[SizeRange]:
    """Raises all that keeps the hub from being sized."""
    if faults := [problem for problem in size_problems(inputs.hub) if problem.blocks]:
        raise HubError(faults)
    return [_range(inputs, name, key) for name, key in sized_fields(inputs.hub)]


def _range(inputs: Inputs, name: str, key: str) -> SizeRange:
    device = inputs.hub.devices[name]
    size: Size = device.get(RANGE_KEYS[key])
    low, high = _limits(size)
    if open_ended := math.isinf(high):
        loads = [inputs.values(d.demand or 0).max() for d in inputs.hub.devices.values() if isinstance(d, Load)]
        is_energy = isinstance(device, Storage) and key == "capacity"
        room = max([100, *loads]) * (OPEN_ENERGY if is_energy else OPEN_POWER)
        high = low + (math.ceil(room / size.step) * size.step if size.step else room)
    return SizeRange(
        name,
        key,
        device.size_unit if key == "capacity" else Unit.KW,
        low,
        high,
        size.existing,
        size.step,
        size.choices and tuple(sorted({choice for choice in size.choices if choice >= low})),
        open_ended,
        price=device.capex if key == "capacity" else device.get("power_capex"),
        fixed_price=device.capex_fixed,
        share=yearly_share(device, Terms.of(inputs.hub)),
        upkeep=device.fixed_om if key == "capacity" else 0,
        capacity_rate=device.yearly_capacity_rate if isinstance(device, Connection) else 0,
    )
