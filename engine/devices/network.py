"""Links between two buses of one carrier."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats
from engine.devices.device import AT_LIMIT, FORECAST_KEYS, MARKET_KEYS, NEARLY, WIRING, Device, Port, State
from engine.devices.equations import Amount, Equations, Setting, Terms
from engine.errors import Problem
from engine.fields import POSITIVE, REQUIRED, Number, declare, fault
from engine.units import Unit
from resources.translations import later, tr


class Link(Device):
    unused = FORECAST_KEYS | MARKET_KEYS | {"shares_capacity_with"}

    from_bus: str = declare(REQUIRED, "From", "Flow from this bus is positive.", group=WIRING, names="bus", key="from")
    to_bus: str = declare(REQUIRED, "To", "The bus at its other end.", group=WIRING, names="bus", key="to")

    def ports(self) -> list[Port]:
        return [Port("from", self.from_bus, "both"), Port("to", self.to_bus, "both")]

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.missing_capacity()
        if self.from_bus == self.to_bus:
            yield fault("to", tr("Both its ends are on the same bus."))


class TwoWayLink(Link):
    """Lossless, and up to its capacity in either direction."""

    def carried(self, model: Equations, setting: Setting) -> Terms:
        limit = setting.capacity * setting.service
        flow = model.flow("flow", limit, {self.from_bus: -1, self.to_bus: 1}, both_ways=True)
        for way in (flow, -flow):
            model.within_size(way, setting.service)
        return flow

    def why_no_more(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        return AT_LIMIT if np.abs(state["flow"][step]) >= setting.capacity * setting.service[step] - NEARLY else None

    why_no_less = why_no_more


class Line(TwoWayLink):
    kind_label = later("Line")

    reactance: Number | None = declare(
        None, "Reactance", "With it the line obeys DC power flow; without, its flow is free.", within=POSITIVE
    )

    def equations(self, model: Equations, setting: Setting) -> None:
        flow = self.carried(model, setting)
        if self.reactance is not None:
            closed = setting.service > 0
            model.equal(
                None,
                (flow * self.reactance)[closed],
                (model.at_bus("angle", self.from_bus) - model.at_bus("angle", self.to_bus))[closed],
            )


class GasPipe(TwoWayLink):
    """Its pressures belong to the whole network, which `engine.solve.gas` adds to the model where they bind."""

    kind_label = later("Gas pipe")
    rules = {"pressure": later("keep the pressures of its buses")}

    k: Number = declare(REQUIRED, "Weymouth constant", "Flow² = k² × the fall in pressure².", Unit.KW_PER_BAR, POSITIVE)

    def equations(self, model: Equations, setting: Setting) -> None:
        self.carried(model, setting)

    def driven(self, state: State) -> Floats:
        return driven(state["pressure_from"] ** 2 - state["pressure_to"] ** 2, self.k)


def driven(drops: Floats, k: Amount) -> Floats:
    """The flows that these falls in squared pressure drive."""
    return np.asarray(k * np.sign(drops) * np.sqrt(np.abs(drops)))
