"""The cases of interval forecasts: each uncertain input wholly low or wholly high."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from engine.devices import Connection, Source
from engine.errors import InputError
from engine.hub.edit import free_name
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.units import listed, number_text, quoted
from resources.translations import tr

SCALED = {"load": ("demand",), "source": ("forecast", "profile"), "connection": ("buy", "sell")}

Corner = tuple[int, ...]  # for each uncertain input: -1 low, 0 as forecast, 1 high


def uncertain_names(hub: Hub) -> tuple[str, ...]:
    return tuple(name for name, one in hub.switched_on().devices.items() if one.type in SCALED and one.spread)


def dearer_side(inputs: Inputs, name: str) -> int:
    """The side that never costs less, at any sizes and whatever the other inputs do. 0 where there is no proof.

    Prices change no limit, so if every plan costs more on one side, the best plan does. And a source that may be
    curtailed for nothing can still follow any plan when it offers more.
    """
    device = inputs.hub.devices[name]
    if isinstance(device, Source):
        return -1 if device.curtail_cost <= 0 else 0
    if isinstance(device, Connection):
        paid = [inputs.values(device.buy or 0), -inputs.values(device.sell or 0) * bool(device.export_limit)]
        return next((side for side in (1, -1) if all((side * price >= 0).all() for price in paid)), 0)
    return 0


@dataclass(frozen=True)
class Corners:
    names: tuple[str, ...]
    dearer: tuple[int, ...]

    @classmethod
    def of(cls, inputs: Inputs, most: int) -> "Corners":
        """`most` inputs may have to be tried on both sides, each of which doubles the work."""
        if not (names := uncertain_names(inputs.hub)):
            raise InputError(tr("Nothing is uncertain yet. Give a load, a source or a connection a spread."))
        dearer = tuple(dearer_side(inputs, name) for name in names)
        if len(either := [quoted(name) for name, side in zip(names, dearer, strict=True) if not side]) > most:
            text = tr(
                "{count} inputs must be tried both low and high, and this study takes at most {most}: {names}. "
                "Join loads that move together, or clear the spreads that matter least.",
                count=len(either),
                most=most,
                names=listed(either),
            )
            raise InputError(text)
        return cls(names, dearer)

    @property
    def forecast(self) -> Corner:
        return (0,) * len(self.names)

    def toward(self, end: int) -> list[Corner]:
        """The cases that may give the worst (1) or the best (-1) cost."""
        return [*product(*((side * end,) if side else (-1, 1) for side in self.dearer)), self.forecast]

    @property
    def needed(self) -> list[Corner]:
        return list(dict.fromkeys([self.forecast, *self.toward(1), *self.toward(-1)]))

    @property
    def alone(self) -> list[Corner]:
        """One input off its forecast. These show its effect, and are no part of the range."""
        return [tuple(side * (other == name) for other in self.names) for name in self.names for side in (-1, 1)]

    def named(self, corner: Corner) -> dict[str, int]:
        return {name: side for name, side in zip(self.names, corner, strict=True) if side}


def at_corner(inputs: Inputs, sides: Mapping[str, int]) -> Inputs:
    """A series may serve several devices, so each gets a scaled copy of its own."""
    devices, series = dict(inputs.hub.devices), dict(inputs.series)
    for name, side in sides.items():
        device = devices[name]
        changes: dict[str, Any] = {}
        for key in SCALED[device.type]:
            if (signal := device.get(key)) is not None:
                copy = changes[key] = free_name(f"{name} {key}", series)
                series[copy] = inputs.values(signal) * (1 + side * (device.spread or 0))
        devices[name] = device.changed(**changes)
    return replace(inputs, hub=inputs.hub.changed(devices=devices), series=series)


def corner_text(hub: Hub, sides: Mapping[str, int]) -> str:
    """Such as: “grid” +20 %, “site” −10 %."""
    parts = [f"{quoted(name)} {shift_text(hub, name, side)}" for name, side in sides.items()]
    return tr(", ").join(parts) or tr("As forecast")


def shift_text(hub: Hub, name: str, side: int) -> str:
    return f"{'+' if side > 0 else '−'}{number_text((hub.devices[name].spread or 0) * 100)} %"
