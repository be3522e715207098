"""What a policy planned and did, written down as it goes."""

import numpy as np

from engine.arrays import Floats
from engine.hub.model import Hub
from engine.market.easing import must_be_served, stand_in
from engine.plan import Plan


class Sheet:
    """A plan that is filled in piece by piece, of the hub with its stand-ins."""

    def __init__(self, hub: Hub, steps: int) -> None:
        self._steps = steps
        self.plan = Plan({name: {} for name in hub.devices}, {name: {} for name in hub.devices}, {}, {}, ())
        for bus in hub.buses:
            self.plan.prices[bus] = np.zeros(steps)  # no marginal price holds for both markets
            self.plan.flows[stand_in(bus)] = {bus: np.zeros(steps)}
            self.plan.states[stand_in(bus)] = {"import": np.zeros(steps), "export": np.zeros(steps)}
        for name, device in hub.devices.items():
            if must_be_served(device):
                self.plan.states[name]["shed"] = np.zeros(steps)

    def write(self, first: int, plan: Plan, count: int) -> None:
        """The plan's first `count` steps, from step `first` on."""
        for name in self.plan.flows:
            self._copy(self.plan.flows[name], plan.flows.get(name, {}), first, count)
            self._copy(self.plan.states[name], plan.states.get(name, {}), first, count)
        self._copy(self.plan.spill, plan.spill, first, count)

    def _copy(self, ours: dict[str, Floats], theirs: dict[str, Floats], first: int, count: int) -> None:
        for key in ours | theirs:
            if key not in ours:
                ours[key] = np.zeros(self._steps)
            ours[key][first : first + count] = theirs[key][:count] if key in theirs else 0


class Diary:
    def __init__(self, hub: Hub, steps: int) -> None:
        self.planned, self.happened = Sheet(hub, steps), Sheet(hub, steps)
        self.days = 0  # that are done
        self.free_ends: set[str] = set()  # the stores that missed a day's end level
        self.loose: set[str] = set()  # the devices whose own rules could not all be kept
        self.gap = 0.0  # the greatest of any solve
