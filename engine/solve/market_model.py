"""A hub whose exchange is committed: only what it takes beyond that, or short of it, is bought and sold."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.devices.equations import Account, Terms
from engine.hub.inputs import Inputs
from engine.solve.either import Either
from engine.solve.model import HubModel
from engine.solve.program import Products, stepwise_totals, total

# On each kW through a meter or off the commitment, so that of equal plans the quietest wins.
TIE_BREAK = 1e-6


@dataclass(frozen=True, eq=False)
class Settlement:
    """Of one connection. With nothing committed, it is the day-ahead market."""

    fixed: Floats
    buy: Floats
    sell: Floats


@dataclass(frozen=True, eq=False)
class Deviation:
    more: Terms
    less: Terms
    rows: Ints  # the exchange, less `more`, plus `less`, is the commitment


Ends = Mapping[str, tuple[float, float]]  # [store]: the least and the most kWh after the last step


class MarketModel(HubModel):
    """With a `missing` price for each kWh, stores may miss their `ends`. Its plan's ledger is a dispatch's."""

    def __init__(
        self,
        inputs: Inputs,
        headroom: float,
        settlements: Mapping[str, Settlement],
        ends: Ends,
        missing: float | None = None,
        gaps: Collection[str] = (),
    ) -> None:
        super().__init__(inputs, headroom, gaps)
        traded = {(name, account) for name in settlements for account in (Account.PURCHASES, Account.SALES)}
        bookings = [booking for key, booking in self.ledger.items() if key not in traded]
        self._costs: Products = [product for booking in bookings for product in booking.products]
        self.deviations = {name: self._settle(name, settlement) for name, settlement in settlements.items()}
        for name, (least, most) in ends.items():
            level = self.states[name]["level"][-1:]
            if missing is not None:
                short, over = self.program.variables(1), self.program.variables(1)
                self._costs += [(missing, short), (missing, over)]
                level = level + short - over
            self.program.rows(level, least, most)
        self.program.minimise(total(self._costs, sum(booking.constant for booking in bookings)))

    def _settle(self, name: str, settlement: Settlement) -> Deviation:
        ways = [
            (sign, self.states[name][way]) for sign, way in ((1, "import"), (-1, "export")) if way in self.states[name]
        ]
        most = sum((self.flows[id(flow)].limit for _, flow in ways), np.abs(settlement.fixed))
        more, less = (self.program.variables(self.steps, 0, most) for _ in range(2))
        rows = self.program.rows(stepwise_totals([*ways, (-1, more), (1, less)]), settlement.fixed, settlement.fixed)
        self.eithers.append(Either([more, less], [most, most], np.full(self.steps, False)))
        self._costs += [(TIE_BREAK, flow) for _, flow in ways]
        self._costs += zip(self.deviation_costs(settlement), (more, less), strict=True)
        return Deviation(more, less, rows)

    def deviation_costs(self, settlement: Settlement) -> tuple[Floats, Floats]:
        """For each kW more, and each kW less."""
        hours = self.inputs.timeline.hours_counted
        return settlement.buy * hours + TIE_BREAK, TIE_BREAK - settlement.sell * hours
