"""What a plan asks of its lines and pipes. The window, the command line and Excel all show this."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices import GasPipe, HeatPipe
from engine.devices.device import NEARLY
from engine.devices.heat_pipe import WATER
from engine.devices.network import Link
from engine.hub.model import carrier_label
from engine.hub.pipes import of_kind, pressures, spent_pressure
from engine.reports.saving import joined
from engine.reports.view import PlanView, Trace
from engine.units import Unit, number_text, quoted, title
from resources import colours
from resources.translations import later, tr

FULL = 0.999
SIDES = {"supply": later("Supply temperature"), "return": later("Return temperature")}


@dataclass(frozen=True)
class Chart:
    heading: str
    what: str  # of each of its traces
    traces: list[Trace]

    @property
    def unit(self) -> str:
        return self.traces[0].unit


def has_links(view: PlanView) -> bool:
    return bool(of_kind(view.hub, Link))


class NetworkView:
    def __init__(self, view: PlanView) -> None:
        self.view, self._states = view, view.plan.states
        self.links, self._heat_pipes = of_kind(view.hub, Link), of_kind(view.hub, HeatPipe)
        ends = {port.bus for link in self.links.values() for port in link.ports()}
        self.buses = [bus for bus in view.hub.buses if bus in ends]
        # A bare joint of heat pipes has no water to spare, so one more kWh cannot be had there at any price.
        others = [device for name, device in view.hub.devices.items() if name not in self._heat_pipes]
        served = {port.bus for device in others for port in device.ports()}
        self.priced = [bus for bus in self.buses if bus in served]
        self.pressures = pressures(view.hub, self._states)

    @cached_property
    def loading(self) -> dict[str, Floats]:
        """[link]: the share of its limit in each step."""
        return {name: self._loading(name, link) for name, link in self.links.items()}

    def _loading(self, name: str, link: Link) -> Floats:
        setting, state = self.view.inputs.setting(name), self._states[name]
        limit = np.where(setting.service > 0, setting.capacity, 0) * setting.service
        if isinstance(link, HeatPipe):
            limit = np.minimum(limit, WATER * link.mass_flow * (link.supply_max - link.return_min))
        return np.divide(np.abs(state.get("sent", state["flow"])), limit, out=0 * limit, where=limit > NEARLY)

    @property
    def most_loaded(self) -> str:
        return max(self.links, key=lambda name: self.loading[name].max())

    def _hours(self, steps: Mask) -> float:
        return self.view.timeline.energy(steps.astype(float))

    def hours_full(self, name: str) -> float:
        return self._hours(self.loading[name] >= FULL)

    @property
    def congested_hours(self) -> float:
        return self._hours(np.max(list(self.loading.values()), axis=0) >= FULL)

    @property
    def pressure_hours(self) -> float:
        """In which a gas network has no more pressure to spend."""
        return self._hours(spent_pressure(self.view.hub, self._states, len(self.view.timeline)))

    @cached_property
    def linearisation_error(self) -> float | None:
        """The most that a gas flow differs from what the pressures drive, as a share of its pipe's capacity."""
        errors = []
        for name, pipe in of_kind(self.view.hub, GasPipe).items():
            setting, state = self.view.inputs.setting(name), self._states[name]
            off = np.abs(state["flow"] - pipe.driven(state))[setting.capacity * setting.service > NEARLY]
            errors.append(float(off.max(initial=0) / max(setting.capacity, NEARLY)))
        return max(errors, default=None)

    @cached_property
    def heat_lost(self) -> dict[str, Floats]:
        """[pipe]: kW, from supply and return together."""
        return {name: self._states[name]["sent"] - self._states[name]["flow"] for name in self._heat_pipes}

    @property
    def heat_lost_kwh(self) -> float:
        return sum(map(self.view.timeline.energy, self.heat_lost.values()), 0.0)

    def temperatures(self, side: str) -> dict[str, Floats]:
        """[bus]: of the supply or the return water once it has mixed there; NaN where none flows."""
        found = {}
        for bus in self.buses:
            kelvin = np.full(len(self.view.timeline), np.nan)
            for end, key in (("out", "to"), ("in", "from")) if side == "supply" else (("out", "from"), ("in", "to")):
                here = {name: pipe for name, pipe in self._heat_pipes.items() if pipe.get(key) == bus}
                if here:  # what leaves has mixed already, so it comes last and wins
                    kg = np.array([p.mass_flow * (self.view.inputs.setting(n).service > 0) for n, p in here.items()])
                    heat = (kg * np.array([self._states[name][f"{side}_{end}"] for name in here])).sum(axis=0)
                    found[bus] = np.divide(heat, kg.sum(axis=0), out=kelvin, where=kg.any(axis=0))
        return found

    def sentence(self) -> str:
        return joined(list(self._sentences()))

    def _sentences(self) -> Iterator[str]:
        name = self.most_loaded
        loading = self.loading[name]
        yield tr(
            "The most loaded link is {name}, at {percent} % of its limit, first at {time}.",
            name=quoted(title(name)),
            percent=number_text(100 * loading.max(), 0),
            time=self.view.timeline.moment_text(int(np.argmax(loading >= loading.max() - 1e-9))),
        )
        if hours := self.congested_hours:
            yield tr("At least one link is full for {hours} h.", hours=number_text(hours))
        else:
            yield tr("No link is ever full.")
        if hours := self.pressure_hours:
            yield tr("Gas pressures are at their limits for {hours} h.", hours=number_text(hours))
        if (error := self.linearisation_error) is not None:
            text = later("Gas flows agree with their pressures to {percent} % of capacity.")
            yield tr(text, percent=number_text(100 * error, 2))
        if self._heat_pipes:
            yield tr("Heat pipes lose {kwh} kWh.", kwh=number_text(self.heat_lost_kwh))

    def charts(self) -> list[Chart]:
        return [chart for carrier in self.view.hub.carriers() for chart in self.charts_of(carrier)]

    def charts_of(self, carrier: str) -> list[Chart]:
        return [chart for chart in self._charts(carrier) if chart.traces]

    def _charts(self, carrier: str) -> Iterator[Chart]:
        view = self.view
        buses = [bus for bus in self.buses if view.hub.buses[bus].carrier == carrier]
        links = [name for name, link in self.links.items() if link.from_bus in buses]
        # Shades of the carrier's own colour could not be told apart among so many.
        shades = {"buses": colours.device_colours(buses), "links": view.colours}

        def chart(what: str, unit: str, values: dict[str, Floats], of: str = "buses") -> Chart:
            names = [name for name in (buses if of == "buses" else links) if name in values]
            traces = [Trace(title(name), unit, values[name], shades[of][name]) for name in names]
            return Chart(tr("{name}: {what}", name=carrier_label(carrier), what=what), what, traces)

        yield chart(tr("Loading"), "%", {name: 100 * self.loading[name] for name in links}, "links")
        yield chart(tr("Node price"), view.price_unit, {bus: view.prices[bus] for bus in self.priced})
        yield chart(tr("Pressure"), Unit.BAR.value, self.pressures)
        for side, what in SIDES.items():
            yield chart(tr(what), Unit.CELSIUS.value, self.temperatures(side))
        yield chart(tr("Losses"), "kW", self.heat_lost, "links")
