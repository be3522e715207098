"""How large a hub may be. One that is larger still opens and saves, so that it can be cut down, but is not solved."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.devices import Device, Load
from engine.errors import InputError, Problem
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.time.clock import DAY
from engine.time.horizon import MOST_STEPS, Horizon
from resources.translations import later, tr


class Limit(NamedTuple):
    always: int  # admitted on any computer
    least_bytes: int  # that each takes, so that more is refused only where the memory cannot hold it

    def most(self, wanted: int) -> int:
        return self.always if wanted <= self.always else max(self.always, _memory() // self.least_bytes)


PARTS = Limit(5000, 2000)  # devices, and buses
VALUES = Limit(50_000_000, 30)  # steps × devices, buses and series
VALUES_AT_ONCE = Limit(5_000_000, 1200)  # steps × buses and devices that decide something, in one model

_TOO_MANY = {
    "devices": later("The hub has {count} devices switched on, and at most {most} can be planned. Merge some."),
    "buses": later("The hub has {count} buses, and at most {most} can be planned. Merge some."),
}


def excess_problems(hub: Hub) -> Iterator[Problem]:
    """From counts alone, so they are known before anything is sampled."""
    for section, text in _TOO_MANY.items():
        if (count := len(hub.get(section))) > (most := PARTS.most(count)):
            yield Problem((section,), tr(text, count=f"{count:,}", most=f"{most:,}"))
    steps, parts = _steps(hub.time), len(hub.devices) + len(hub.buses) + len(hub.series)
    most = VALUES.most(steps * parts)
    if steps <= MOST_STEPS and steps * parts > most:  # the horizon tells of more steps itself
        text = tr(
            "With {parts} devices, buses and series, a plan can have at most {most} steps, and this has {steps}. "
            "Plan a shorter time, or in longer steps.",
            **_counts(parts, steps, most),
        )
        yield Problem(("time", "days" if hub.time.days else "steps"), text)


def refuse_too_large_a_model(inputs: Inputs) -> None:
    steps, parts = len(inputs.timeline), sum(map(_decides, inputs.hub.devices.values())) + len(inputs.hub.buses)
    if steps * parts > (most := VALUES_AT_ONCE.most(steps * parts)):
        text = tr(
            "With {parts} buses and devices to control, at most {most} steps can be solved at once, "
            "and these are {steps}. Plan a shorter time, in longer steps, or window by window.",
            **_counts(parts, steps, most),
        )
        raise InputError(text)


def _decides(device: Device) -> bool:
    return not isinstance(device, Load) or bool(device.shift_share) or device.shed_cost is not None


def _memory() -> int:
    import psutil  # only so large a hub needs it

    return int(psutil.virtual_memory().total)


def _steps(time: Horizon) -> int:
    return len(time.days) * DAY // max(time.step_minutes, 1) if time.days else time.steps or 0


def _counts(parts: int, steps: int, most_values: int) -> dict[str, str]:
    return {"parts": f"{parts:,}", "steps": f"{steps:,}", "most": f"{most_values // parts:,}"}
