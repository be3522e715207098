"""The tools of the check: comparisons with a tolerance, and a second ledger."""

from collections import defaultdict
from copy import copy

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices.equations import Account
from engine.hub.inputs import Inputs
from engine.plan import Plan
from engine.time.spans import Span
from resources.translations import later, tr

ABSOLUTE = 1e-4  # kW or kWh
RELATIVE = 1e-6

Amount = float | Floats


class Audit:
    """Findings are shared with the audits of single devices and buses that are made from it."""

    def __init__(self, inputs: Inputs, plan: Plan) -> None:
        self.inputs, self.plan = inputs, plan
        self.steps = len(inputs.timeline)
        self.hours = inputs.timeline.step_minutes / 60
        self.weights = inputs.timeline.weights
        self.clock = inputs.timeline.starts.astype("datetime64[m]")
        self.month = self.clock.astype("datetime64[M]").astype(int) % 12 + 1
        self.day = self._day_numbers()
        self.found: list[str] = []
        self.costs: dict[tuple[str, Account], float] = defaultdict(float)
        self._rounding: list[float] = []
        self.name = ""
        self.state: dict[str, Floats] = {}
        self.in_season = np.full(self.steps, True)
        self.available = np.ones(self.steps)

    def _day_numbers(self) -> np.ndarray:
        if self.inputs.timeline.typical:
            return np.arange(self.steps) // round(24 / self.hours)
        dates = self.clock.astype("datetime64[D]")
        return np.asarray((dates - dates.min()).astype(int))

    def of_bus(self, name: str) -> "Audit":
        part = copy(self)
        part.name = name
        return part

    def of_device(self, name: str) -> "Audit":
        part, device = self.of_bus(name), self.inputs.hub.devices[name]
        part.state = self.plan.states[name]
        part.in_season = np.isin(self.month, range(1, 13) if device.months is None else device.months)
        part.available = np.where(part.in_season, self.inputs.values(device.available), 0)
        for outage in device.outages:
            part.available[self.touched(outage)] = 0
        return part

    def touched(self, span: Span) -> Mask:
        ends = self.clock + np.timedelta64(self.inputs.timeline.step_minutes, "m")
        inside: Mask = (ends > np.datetime64(span.start)) & (self.clock < np.datetime64(span.end))
        return inside & (not self.inputs.timeline.typical)

    @property
    def capacity(self) -> float:
        hub = self.inputs.hub
        return hub.devices[hub.devices[self.name].shares_capacity_with or self.name].own_capacity()

    @property
    def rounding(self) -> float:
        """How far the cost may be off because the plan's numbers are rounded."""
        return sum(self._rounding)

    def require(self, rule: str, holds: Mask) -> None:
        """`holds` has one value for each step."""
        if not holds.all():
            when = self.inputs.timeline.moment_text(int(np.argmin(holds)))
            self.found.append(tr("“{name}”: {rule} at {when}", name=self.name, rule=tr(rule), when=when))

    def within(self, rule: str, values: Floats, low: Amount, high: Amount, where: Mask | bool = True) -> None:
        slack = ABSOLUTE + RELATIVE * np.abs(values)
        self.require(
            rule, (np.isfinite(values) & (values >= low - slack) & (values <= high + slack)) | ~np.array(where)
        )

    def equal(self, rule: str, values: Floats, expected: Amount, where: Mask | bool = True) -> None:
        self.within(rule, values, expected, expected, where)

    def never_together(self, rule: str, *flows: Floats) -> None:
        self.require(rule, (np.array(flows) > ABSOLUTE).sum(axis=0) <= 1)

    def daily_at_most(self, rule: str, kwh: Floats, limit: float, used_today: float) -> None:
        today = (self.day == 0) & (not self.inputs.timeline.typical)
        self.within(rule, np.bincount(self.day, kwh)[self.day], -np.inf, np.maximum(limit - today * used_today, 0))

    def flows_are(self, *parts: tuple[str, Floats]) -> None:
        """The device's flows in the plan are these, added up by bus, and no others."""
        claimed = self.plan.flows[self.name]
        for bus in {*claimed, *(bus for bus, _ in parts)}:
            self.equal(later("flow"), claimed[bus], sum((kw for at, kw in parts if at == bus), np.zeros(self.steps)))

    def book(self, account: Account, price: float | str | Floats, kw: Floats) -> None:
        """Energy at a price for each kWh."""
        per_kw = (self.inputs.values(price) if isinstance(price, str) else price) * self.hours * self.weights
        self.charge(account, float(np.sum(per_kw * kw)))
        self._rounding.append(float(np.abs(per_kw).sum()) * 1e-9)

    def book_pollutants(self, nox: float, so2: float, kw: Floats) -> None:
        """In grams for each kWh."""
        hub = self.inputs.hub
        self.book(Account.POLLUTANTS, (nox * hub.nox_price + so2 * hub.so2_price) / 1000, kw)

    def charge(self, account: Account, amount: float) -> None:
        self.costs[self.name, account] += amount
