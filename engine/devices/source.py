"""Wind, sun, or any other supply that is offered and may be curtailed."""

from collections.abc import Iterator

from engine.arrays import Floats
from engine.devices.device import COSTS, MARKET_KEYS, NEARLY, WIRING, Device, Port, State
from engine.devices.equations import Account, Equations, Setting
from engine.errors import Problem
from engine.fields import NOT_NEGATIVE, REQUIRED, Number, Signal, declare, fault
from engine.units import Unit
from resources.translations import later, tr


class Source(Device):
    kind_label = later("Source")
    unused = MARKET_KEYS | {"shares_capacity_with"}
    set_points = {"output": later("output")}

    bus: str = declare(REQUIRED, "Bus", "The bus that it is connected to.", group=WIRING, names="bus")
    profile: Signal | None = declare(
        None, "Profile", "What it offers, as a share of its capacity.", Unit.PER_UNIT, NOT_NEGATIVE, signal=True
    )
    forecast: Signal | None = declare(
        None, "Forecast", "What it offers in kW, instead of a profile.", Unit.KW, NOT_NEGATIVE, signal=True
    )
    cost: Number = declare(0, "Running cost", "For each kWh used.", Unit.PER_KWH, group=COSTS)
    subsidy: Number = declare(0, "Subsidy", "Earned for each kWh used.", Unit.PER_KWH, group=COSTS)
    curtail_cost: Number = declare(
        0, "Curtailment penalty", "For each kWh that is offered and not used.", Unit.PER_KWH, group=COSTS
    )

    def ports(self) -> list[Port]:
        return [Port("bus", self.bus, "supplies")]

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.forecast is None and self.profile is None:
            yield fault("profile", tr("It offers nothing. Give a profile, or a forecast in kW."))
        elif self.forecast is not None and self.profile is not None:
            yield fault("forecast", tr("Give either a forecast or a profile, not both."))
        elif self.profile is not None:
            yield from self.missing_capacity()

    def offer(self, setting: Setting) -> Floats:
        if self.profile is not None:
            return setting.values(self.profile) * setting.capacity * setting.service * setting.caution
        return setting.values(self.forecast or 0) * setting.service * setting.caution

    def equations(self, model: Equations, setting: Setting) -> None:
        offer, hours = self.offer(setting), setting.timeline.hours_counted
        output = model.flow("output", offer, {self.bus: 1})
        model.cost(Account.RUNNING, self.cost * hours, output)
        model.cost(Account.SUBSIDY, -self.subsidy * hours, output)
        if (size := model.chosen()) is None:
            model.cost(Account.CURTAILMENT, self.curtail_cost * hours * offer)
        else:
            per_kw = setting.values(self.profile or 0) * setting.service * setting.caution
            model.within_size(output, per_kw)
            model.cost(Account.CURTAILMENT, self.curtail_cost * float(hours @ per_kw), size)
        model.cost(Account.CURTAILMENT, -self.curtail_cost * hours, output)

    def why_no_more(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        if state["output"][step] < self.offer(setting)[step] - NEARLY:
            return None
        return later("{name} gives all that it has")
