"""A demand for energy."""

from collections.abc import Iterator

from engine.devices.device import COSTS, INVESTMENT_KEYS, MARKET_KEYS, WIRING, Device, Port
from engine.devices.equations import Account, Equations, Setting
from engine.errors import Problem
from engine.fields import NOT_NEGATIVE, REQUIRED, Number, Signal, declare, fault
from engine.units import Unit
from resources.translations import later, tr


class Load(Device):
    kind_label = later("Load")
    unused = INVESTMENT_KEYS | MARKET_KEYS | {"capacity", "shares_capacity_with"}
    set_points = {"shed": later("load shed")}

    bus: str = declare(REQUIRED, "Bus", "The bus that it is connected to.", group=WIRING, names="bus")
    demand: Signal | None = declare(None, "Demand", "The power that it needs.", Unit.KW, NOT_NEGATIVE, signal=True)
    price: Signal = declare(0, "It pays", "Revenue for each kWh served.", Unit.PER_KWH, group=COSTS, signal=True)
    shed_cost: Number | None = declare(
        None,
        "Cost of lost load",
        "For each kWh not served. If empty, all must be served.",
        Unit.PER_KWH,
        NOT_NEGATIVE,
        group=COSTS,
    )

    def ports(self) -> list[Port]:
        return [Port("bus", self.bus, "draws")]

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.demand is None:
            yield fault("demand", tr("It has no demand. Type a number or choose a series."))

    def equations(self, model: Equations, setting: Setting) -> None:
        forecast = setting.values(self.demand or 0) * setting.service
        demand, hours = forecast * setting.caution, setting.timeline.hours_counted
        revenue = setting.values(self.price) * hours
        model.draw(self.bus, demand)
        model.cost(Account.LOAD_REVENUE, -revenue * forecast)  # the margin is a reserve, which nobody pays for
        if self.shed_cost is not None:
            shed = model.flow("shed", demand, {self.bus: 1})
            model.cost(Account.LOST_LOAD, self.shed_cost * hours, shed)
            model.cost(Account.LOAD_REVENUE, revenue / (setting.caution or 1), shed)
