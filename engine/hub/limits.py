"""How large a hub may be. One that is larger still opens and saves, so that it can be cut down, but is not solved."""

from collections.abc import Iterator

from engine.errors import InputError, Problem
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.time.clock import DAY
from engine.time.horizon import MOST_STEPS, Horizon
from resources.translations import later, tr

MOST_PARTS = 5000  # of devices, and of buses
MOST_VALUES = 50_000_000  # steps × devices, buses and series; each takes some 30 bytes in a plan
MOST_VALUES_AT_ONCE = 5_000_000  # steps × devices and buses in one model, where each takes some 2,500 bytes

_TOO_MANY = {
    "devices": later("The hub has {count} devices switched on, and at most {most} can be planned. Merge some."),
    "buses": later("The hub has {count} buses, and at most {most} can be planned. Merge some."),
}


def excess_problems(hub: Hub) -> Iterator[Problem]:
    """From counts alone, so they are known before anything is sampled."""
    for section, text in _TOO_MANY.items():
        if (count := len(hub.get(section))) > MOST_PARTS:
            yield Problem((section,), tr(text, count=f"{count:,}", most=f"{MOST_PARTS:,}"))
    steps, parts = _steps(hub.time), len(hub.devices) + len(hub.buses) + len(hub.series)
    if steps <= MOST_STEPS and steps * parts > MOST_VALUES:  # the horizon tells of more steps itself
        text = tr(
            "With {parts} devices, buses and series, a plan can have at most {most} steps, and this has {steps}. "
            "Plan a shorter time, or in longer steps.",
            **_counts(parts, steps, MOST_VALUES),
        )
        yield Problem(("time", "days" if hub.time.days else "steps"), text)


def refuse_too_large_a_model(inputs: Inputs) -> None:
    steps, parts = len(inputs.timeline), len(inputs.hub.devices) + len(inputs.hub.buses)
    if steps * parts > MOST_VALUES_AT_ONCE:
        text = tr(
            "With {parts} devices and buses, at most {most} steps can be solved at once, and these are {steps}. "
            "Plan a shorter time, in longer steps, or window by window.",
            **_counts(parts, steps, MOST_VALUES_AT_ONCE),
        )
        raise InputError(text)


def _steps(time: Horizon) -> int:
    return len(time.days) * DAY // max(time.step_minutes, 1) if time.days else time.steps or 0


def _counts(parts: int, steps: int, most_values: int) -> dict[str, str]:
    return {"parts": f"{parts:,}", "steps": f"{steps:,}", "most": f"{most_values // parts:,}"}
