"""A schedule for a hub, with what it costs."""

from dataclasses import dataclass

from engine.arrays import Floats
from engine.devices.equations import Account


@dataclass(frozen=True)
class Entry:
    """A line of the ledger. Its owner is a device, or for spill a bus."""

    owner: str
    account: Account
    amount: float


@dataclass(frozen=True, eq=False)
class Plan:
    flows: dict[str, dict[str, Floats]]  # [device][bus]: kW into the bus
    states: dict[str, dict[str, Floats]]  # [device][variable], such as charge, level or on
    spill: dict[str, Floats]  # [bus]: kW dumped, where that is allowed
    prices: dict[str, Floats]  # [bus]: the cost of one more kWh
    ledger: tuple[Entry, ...]

    @property
    def cost(self) -> float:
        return sum(entry.amount for entry in self.ledger)

    @property
    def costs(self) -> dict[Account, float]:
        """By kind, leaving out the kinds that are not booked."""
        booked = {entry.account for entry in self.ledger}
        return {kind: sum(e.amount for e in self.ledger if e.account == kind) for kind in Account if kind in booked}

    @property
    def levels(self) -> dict[str, Floats]:
        """[store]: kWh at each step's end."""
        return {name: state["level"] for name, state in self.states.items() if "level" in state}

    def flows_by_bus(self) -> dict[str, list[Floats]]:
        """[bus]: the kW of each device on it."""
        found: dict[str, list[Floats]] = {bus: [] for bus in self.prices}
        for buses in self.flows.values():
            for bus, kw in buses.items():
                found[bus].append(kw)
        return found


@dataclass(frozen=True)
class Shortfall:
    """Power that a bus lacks in a step; negative for a surplus with nowhere to go."""

    bus: str
    step: int
    kw: float
