"""The present state of a plant, as keys of its devices: what one plan hands to the next."""

import datetime as dt
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Converter, Device, Load, Storage
from engine.devices.commitment import Initial
from engine.devices.connection import Quota
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.plan import Plan
from engine.time.clock import DAY
from engine.time.timeline import minute_of, month_numbers

RATCHET_MONTHS = 11
ROUNDING_KWH = 1e-7

Keys = dict[str, Any]


def with_known_start(hub: Hub) -> Hub:
    """For a plan that is no cycle: a store with no level is half full, and a unit with no state is off."""

    def known(device: Device) -> Device:
        if isinstance(device, Storage) and device.soc_start is None:
            halfway = (device.soc_min + device.soc_max) / 2
            return device.changed(soc_start=halfway if device.soc_now is None else device.soc_now)
        if isinstance(device, Converter) and device.initial is None:
            return device.changed(initial=Initial(output=0))
        return device

    return hub.changed(devices={name: known(device) for name, device in hub.devices.items()})


def without_state(hub: Hub) -> Hub:
    def cleared(device: Device) -> Device:
        if isinstance(device, Storage):
            soc_end = None if device.soc_start is None else device.soc_end
            return device.changed(soc_now=None, drawn_so_far=None, soc_end=soc_end)
        if isinstance(device, Connection):
            quotas = tuple(quota.changed(import_so_far=None, export_so_far=None) for quota in device.quotas)
            return device.changed(peak_so_far=None, earlier_peaks=None, quotas=quotas or None)
        if isinstance(device, Load):
            return device.changed(shift_owed=None)
        return device.changed(initial=None) if isinstance(device, Converter) else device

    devices = {name: cleared(device) for name, device in hub.devices.items()}
    return hub.changed(devices=devices, time=hub.time.changed(now=None))


def with_state_from(hub: Hub, inputs: Inputs, plan: Plan, now: dt.datetime) -> Hub:
    """The state at `now` of a plan that covers the step before. Its hub may have been edited since."""
    done = inputs.timeline.steps_before(now)
    handover, devices = Handover(inputs, plan, done, minute_of(now)), dict(hub.devices)
    for name, device in hub.devices.items():
        if type(inputs.hub.devices.get(name)) is type(device):
            capacity = hub.devices.get(hub.machine_of(name), device).own_capacity()
            devices[name] = device.changed(**handover.keys(name, device, capacity))
            is_free = isinstance(device, Storage) and device.soc_start is None
            if is_free and devices[name].get("soc_now") is not None:
                # The rest of a day should still end where that day's plan did.
                end = _share(plan.levels[name][-1], capacity) if done < len(inputs.timeline) else None
                devices[name] = devices[name].changed(soc_end=end)
            elif is_free:
                devices[name] = devices[name].changed(soc_end=None)
    return hub.changed(devices=devices, time=hub.time.changed(now=now))


def _share(kwh: float, capacity: float) -> float:
    return float(np.clip(kwh / capacity, 0, 1)) if capacity else 0.0


class Handover:
    """Where a plan stands after its first `done` steps. `following` is the wall-clock minute that comes next."""

    def __init__(self, inputs: Inputs, plan: Plan, done: int, following: int) -> None:
        timeline = inputs.timeline
        self._inputs, self._plan, self._done = inputs, plan, done
        starts = np.append(timeline.starts[:done], following)
        self._today = starts[:-1] // DAY == following // DAY
        self._months_ago = month_numbers(starts[-1:]) - month_numbers(starts[:-1])

    def keys(self, name: str, device: Device, capacity: float) -> Keys:
        """For `device`, which goes on from the plan's device of that name."""
        before = self._inputs.hub.devices[name]
        state = {key: values[: self._done] for key, values in self._plan.states[name].items()}
        if isinstance(before, Storage):
            return self._store(before, state, capacity)
        if isinstance(before, Converter):
            return {"initial": self._unit(before, state)}
        if isinstance(before, Connection) and isinstance(device, Connection):
            quotas = tuple(self._quota(quota, before, state) for quota in device.quotas)
            return self._peaks(before, state["import"]) | {"quotas": quotas or None}
        if isinstance(before, Load):
            return {"shift_owed": self._owed(before, state["shift"]) if "shift" in state else None}
        return {}

    def _owed(self, load: Load, shift: Floats) -> float | None:
        kwh = float(load.shift_owed * self._today[0] - shift[self._today].sum() * self._step_hours)
        return kwh if abs(kwh) > ROUNDING_KWH else None

    def _so_far_today(self, kw: Floats, before_the_plan: float) -> float | None:
        kwh = float(kw[self._today].sum()) * self._inputs.timeline.step_hours + before_the_plan * self._today[0]
        return float(kwh) if kwh > 0 else None

    def _store(self, store: Storage, state: dict[str, Floats], capacity: float) -> Keys:
        in_service = self._inputs.timeline.in_months(store.months)[self._done - 1]
        drawn = self._so_far_today(state["discharge"] / store.discharge_efficiency, store.drawn_so_far)
        return {
            "soc_now": _share(state["level"][-1], capacity) if in_service else None,
            "drawn_so_far": None if store.cycles_per_day is None else drawn,
        }

    def _unit(self, unit: Converter, state: dict[str, Floats]) -> Initial:
        on = state.get("on", state["output"]) > 0
        output = max(float(state["output"][-1]), 0) if on[-1] else 0
        other = np.flatnonzero(on != on[-1])
        hours: float | None = (self._done - 1 - int(other[-1]) if len(other) else self._done) * self._step_hours
        if not len(other) and (unit.initial is None or unit.initial.is_on == on[-1]):
            earlier = unit.initial.hours if unit.initial else None
            hours = None if earlier is None else earlier + self._done * self._step_hours
        return Initial(output=output).changed(hours=hours, idling=True if on[-1] and not output else None)

    @property
    def _step_hours(self) -> float:
        return self._inputs.timeline.step_hours

    def _peaks(self, meter: Connection, bought: Floats) -> Keys:
        if not meter.bills_demand:
            return {}
        first = int(self._months_ago[0])
        peaks = [float(bought[self._months_ago == ago].max(initial=0)) for ago in range(first + 1)]
        peaks[first] = max(peaks[first], meter.peak_so_far)
        earlier = (*peaks[1:], *meter.earlier_peaks)[:RATCHET_MONTHS] if meter.ratchet else ()
        return {"peak_so_far": peaks[0], "earlier_peaks": earlier or None}

    def _quota(self, quota: Quota, meter: Connection, state: dict[str, Floats]) -> Quota:
        same = [old for old in meter.quotas if (old.hours, old.months) == (quota.hours, quota.months)]
        covered = quota.covers(self._inputs.timeline)[: self._done]
        so_far = {
            f"{way}_so_far": self._so_far_today(state[way] * covered, same[0].get(f"{way}_so_far") if same else 0)
            for way in ("import", "export")
            if way in state
        }
        return quota.changed(**so_far)
