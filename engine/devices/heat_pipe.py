"""A supply pipe and its return pipe, with a fixed mass flow."""

import math
from collections.abc import Iterator

import numpy as np

from engine.devices.device import AT_LIMIT, NEARLY, Port, State
from engine.devices.equations import Equations, Setting
from engine.devices.network import Link
from engine.errors import Problem
from engine.fields import NOT_NEGATIVE, POSITIVE, REQUIRED, Number, declare, fault
from engine.units import Unit
from resources.translations import later, tr

WATER = 4.186  # kJ/(kg·K)
CLOSE_KELVIN = 1e-4
TEMPERATURES = later("Temperatures")


class HeatPipe(Link):
    """Its states are the heat `sent` and the `flow` that arrives, and the water's temperature in and out, each way."""

    kind_label = later("Heat pipe")
    rules = {
        "supply_min": later("keep its supply warm enough"),
        "supply_max": later("keep its supply cool enough"),
        "return_min": later("keep its return warm enough"),
        "return_max": later("keep its return cool enough"),
    }

    mass_flow: Number = declare(
        REQUIRED, "Mass flow", "Hot water runs to the far end, and as much comes back.", Unit.KG_PER_S, POSITIVE
    )
    length: Number = declare(0, "Pipe length", "One way.", Unit.METRES, NOT_NEGATIVE)
    heat_loss: Number = declare(
        0, "Heat loss", "For each metre of one pipe, and each degree above the ground.", Unit.W_PER_MK, NOT_NEGATIVE
    )
    ground: Number = declare(10, "Ground", "The temperature around the pipe.", Unit.CELSIUS, group=TEMPERATURES)
    supply_min: Number = declare(65, "Lowest supply", "At both its ends.", Unit.CELSIUS, group=TEMPERATURES)
    supply_max: Number = declare(95, "Highest supply", "At both its ends.", Unit.CELSIUS, group=TEMPERATURES)
    return_min: Number = declare(40, "Lowest return", "At both its ends.", Unit.CELSIUS, group=TEMPERATURES)
    return_max: Number = declare(70, "Highest return", "At both its ends.", Unit.CELSIUS, group=TEMPERATURES)

    def ports(self) -> list[Port]:
        return [Port("from", self.from_bus, "draws"), Port("to", self.to_bus, "supplies")]

    def missing_capacity(self) -> Iterator[Problem]:
        """Its mass flow and temperatures limit it anyway."""
        return iter(())

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        for side in ("supply", "return"):
            if self.get(f"{side}_min") > self.get(f"{side}_max"):
                yield fault(f"{side}_max", tr("The highest temperature is below the lowest."))
        if self.supply_max <= self.return_min:
            yield fault("supply_max", tr("The supply must be able to be warmer than the return."))

    def equations(self, model: Equations, setting: Setting) -> None:
        running, per_kelvin = setting.service > 0, WATER * self.mass_flow
        limit = np.where(running, setting.capacity, 0) * setting.service
        sent = model.flow("sent", limit, {self.from_bus: -1})
        arrives = model.flow("flow", np.where(running, np.inf, 0), {self.to_bus: 1})
        model.within_size(sent, setting.service)
        model.expect(per_kelvin * (self.supply_max - self.return_min))
        kept = math.exp(-self.heat_loss * self.length / (1000 * per_kelvin))
        water = {}
        for side, start in (("supply", self.from_bus), ("return", self.to_bus)):
            inlet, outlet = (model.variable(f"{side}_{end}", lower=-np.inf)[running] for end in ("in", "out"))
            model.equal(None, inlet, model.at_bus(side, start)[running])
            model.equal(None, outlet, inlet * kept + self.ground * (1 - kept))
            for end in (inlet, outlet):
                model.at_most(f"{side}_min", self.get(f"{side}_min"), end)
                model.at_most(f"{side}_max", end, self.get(f"{side}_max"))
            water[side] = inlet, outlet
        model.equal(None, sent[running], (water["supply"][0] - water["return"][1]) * per_kelvin)
        model.equal(None, arrives[running], (water["supply"][1] - water["return"][0]) * per_kelvin)

    def why_no_more(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        return self._most(step, state, setting) if bus == self.to_bus else self._least(step, state)

    def why_no_less(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        return self._least(step, state) if bus == self.to_bus else self._most(step, state, setting)

    def _most(self, step: int, state: State, setting: Setting) -> str | None:
        if state["sent"][step] >= setting.capacity * setting.service[step] - NEARLY:
            return AT_LIMIT
        room = max(self.supply_max - state["supply_in"][step], state["return_out"][step] - self.return_min)
        return later("{name} carries all that its mass flow and temperatures allow") if room <= CLOSE_KELVIN else None

    def _least(self, step: int, state: State) -> str | None:
        room = max(state["supply_out"][step] - self.supply_min, self.return_max - state["return_in"][step])
        return later("{name} cannot carry less at its mass flow and temperatures") if room <= CLOSE_KELVIN else None
