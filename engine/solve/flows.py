"""The flows of a model, and the most that each can really carry."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Floats
from engine.devices.equations import Amount, Terms

BEYOND_ANY_HUB = 1e11  # kW; stands in for infinity, and leaves sums precise to a watt
ROUNDS = 6  # each carries the limits one machine further


@dataclass(eq=False)
class Flow:
    owner: str  # a device; for spill and shortfall, a bus
    name: str
    variables: Terms
    limit: Floats
    into: Mapping[str, Amount]
    both_ways: bool = False
    rivals: list["Flow"] = field(default_factory=list)  # never above 0 together with this one


def by_bus(flows: Iterable[Flow]) -> dict[str, list[Flow]]:
    found = defaultdict(list)
    for flow in flows:
        for bus in flow.into:
            found[bus].append(flow)
    return found


def reach(flows: list[Flow], draws: Mapping[str, Floats]) -> dict[Flow, Floats]:
    """A flow cannot give a bus more than the rest of it can take, nor take more than the rest can give."""
    most = np.minimum([flow.limit for flow in flows], BEYOND_ANY_HUB)
    places, meeting = {flow: place for place, flow in enumerate(flows)}, by_bus(flows)
    sides = [
        _Side(meeting[bus], places, bus, sign, drawn)
        for bus, drawn in draws.items()
        if bus in meeting
        for sign in (1, -1)
    ]
    for _ in range(ROUNDS):
        before = most.copy()
        for side in sides:
            side.tighten(most)
        if np.array_equal(before, most):
            break
    return dict(zip(flows, most, strict=True))


class _Side:
    """What is given to a bus, or with a `sign` of -1 what is taken from it. Arrays have a row for each of its flows."""

    def __init__(self, flows: list[Flow], places: Mapping[Flow, int], bus: str, sign: int, drawn: Floats) -> None:
        self._places, self._drawn = np.array([places[flow] for flow in flows]), sign * drawn
        self._shares = np.array([np.full(len(drawn), sign * flow.into[bus], dtype=float) for flow in flows])
        both_ways = np.array([[flow.both_ways] for flow in flows])
        self._opposing = np.where(both_ways, np.abs(self._shares), np.maximum(-self._shares, 0))
        self._limited = (self._shares > 0) & ~both_ways
        rows = {flow: row for row, flow in enumerate(flows)}
        pairs = [(rows[flow], rows[rival]) for flow in flows for rival in flow.rivals if rival in rows]
        self._flow, self._rival = np.array(pairs, dtype=int).reshape(-1, 2).T

    def tighten(self, most: Floats) -> None:
        own = most[self._places]
        opposing, idle = self._opposing * own, np.zeros_like(own)
        np.add.at(idle, self._flow, opposing[self._rival])
        room = np.maximum(opposing.sum(axis=0) + self._drawn - idle, 0)
        most[self._places] = np.minimum(own, np.divide(room, self._shares, out=own.copy(), where=self._limited))
