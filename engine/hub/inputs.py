"""A hub as numbers: its timeline, and each series sampled on it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.devices.emitter import POLLUTANTS
from engine.hub.model import Hub
from engine.time.timeline import Timeline


@dataclass(frozen=True, eq=False)
class Inputs:
    hub: Hub  # without the devices that are switched off
    timeline: Timeline
    series: Mapping[str, Floats]
    all_devices: tuple[str, ...] = ()  # with those that are switched off, which keep their colours

    def values(self, signal: float | str) -> Floats:
        return self.series[signal] if isinstance(signal, str) else np.full(len(self.timeline), float(signal))

    def part(self, steps: range) -> "Inputs":
        series = {name: values[steps.start : steps.stop] for name, values in self.series.items()}
        return replace(self, timeline=self.timeline.part(steps), series=series)

    def setting(self, name: str) -> "DeviceSetting":
        return DeviceSetting(self, name)


class DeviceSetting:
    """What a device's equations see of the hub."""

    def __init__(self, inputs: Inputs, name: str) -> None:
        hub, device = inputs.hub, inputs.hub.devices[name]
        self._inputs = inputs
        self.timeline = inputs.timeline
        self.carbon_price = hub.carbon_price
        self.pollutant_prices: Mapping[str, float] = {key: hub.get(f"{key}_price") for key in POLLUTANTS}
        self.caution = hub.caution(name)
        self.capacity = hub.devices[hub.machine_of(name)].own_capacity()
        self.service: Floats = inputs.values(device.available) * inputs.timeline.in_months(device.months)
        for outage in device.outages:
            self.service[outage.steps(inputs.timeline)] = 0

    def values(self, signal: float | str) -> Floats:
        return self._inputs.values(signal)
