"""A demand for energy."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats
from engine.devices.device import COSTS, INVESTMENT_KEYS, MARKET_KEYS, WIRING, Device, Port
from engine.devices.equations import Account, Equations, Setting, Terms, totals
from engine.errors import Problem
from engine.fields import NOT_NEGATIVE, REQUIRED, SHARE, Number, Signal, caution, declare, fault
from engine.units import Unit
from resources.translations import later, tr

SHIFTING = later("Shifting")


class Load(Device):
    kind_label = later("Load")
    unused = INVESTMENT_KEYS | MARKET_KEYS | {"capacity", "shares_capacity_with"}
    rules = {"shift": later("make up, within the day, the load that was moved earlier")}
    set_points = {"shed": later("load shed"), "shift": later("load taken on (+) or moved away (−)")}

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
    shift_share: Number = declare(
        0,
        "May be moved",
        "The share of each step's demand that may move to other steps of the same day.",
        Unit.SHARE,
        SHARE,
        group=SHIFTING,
    )
    shift_limit: Number | None = declare(
        None,
        "A step may take on",
        "The most that is added to a step's demand. If empty, as much as that step may give away.",
        Unit.KW,
        NOT_NEGATIVE,
        group=SHIFTING,
    )
    shift_cost: Number = declare(0, "Cost of moving", "For each kWh moved.", Unit.PER_KWH, NOT_NEGATIVE, group=SHIFTING)
    shift_owed: Number = declare(
        0,
        "Still to make up",
        "Moved away on the plan's first day, before it starts. Negative if it was served in advance.",
        Unit.KWH,
        group=SHIFTING,
    )

    def ports(self) -> list[Port]:
        return [Port("bus", self.bus, "draws")]

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.demand is None:
            yield fault("demand", tr("It has no demand. Type a number or choose a series."))
        if not self.shift_share and (self.shift_limit or self.shift_cost or self.shift_owed):
            yield caution("shift_share", tr("No load is moved or made up while the share that may be moved is 0."))

    def equations(self, model: Equations, setting: Setting) -> None:
        forecast = setting.values(self.demand or 0) * setting.service
        demand, hours = forecast * setting.caution, setting.timeline.hours_counted
        revenue = setting.values(self.price) * hours
        model.draw(self.bus, demand)
        model.cost(Account.LOAD_REVENUE, -revenue * forecast)  # the margin is a reserve, which nobody pays for
        paid = revenue / (setting.caution or 1)
        shift = self._shift(model, setting, demand) if self.shift_share else None
        if shift is not None:
            model.cost(Account.LOAD_REVENUE, -paid, shift)  # it pays the price of the step in which it is served
        if self.shed_cost is not None:
            shed = model.flow("shed", demand, {self.bus: 1})
            model.cost(Account.LOST_LOAD, self.shed_cost * hours, shed)
            model.cost(Account.LOAD_REVENUE, paid, shed)
            if shift is not None:
                model.at_most(None, shed - shift, demand)  # what has moved away cannot be shed as well

    def _shift(self, model: Equations, setting: Setting, demand: Floats) -> Terms:
        """The kW that each step takes on, negative where load is moved away. One flow, so never both at once."""
        timeline, away = setting.timeline, self.shift_share * demand
        room = away if self.shift_limit is None else self.shift_limit * setting.service
        shift = model.flow("shift", np.maximum(away, room), {self.bus: -1}, both_ways=True)
        model.at_most(None, shift, room)
        model.at_most(None, -shift, away)
        owed = np.zeros(len(timeline.days))
        owed[0] = 0 if timeline.typical else self.shift_owed / timeline.step_hours
        days = [slice(day.start, day.stop) for day in timeline.days]
        model.equal("shift" if owed[0] else None, totals(shift, days), owed)
        if self.shift_cost:
            moved = model.variable(None, away)
            model.at_most(None, -shift, moved)
            model.cost(Account.RUNNING, self.shift_cost * timeline.hours_counted, moved)
        return shift
