"""The flows of a model, and the most that each can really carry."""

from collections.abc import Mapping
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


def reach(flows: list[Flow], draws: Mapping[str, Floats]) -> dict[Flow, Floats]:
    """A flow cannot give a bus more than the rest of it can take, nor take more than the rest can give."""
    most = {flow: np.minimum(flow.limit, BEYOND_ANY_HUB) for flow in flows}
    for _ in range(ROUNDS):
        for bus, drawn in draws.items():
            _tighten([flow for flow in flows if bus in flow.into], bus, drawn, most)
    return most


def _tighten(flows: list[Flow], bus: str, drawn: Floats, most: dict[Flow, Floats]) -> None:
    for sign in (1, -1):
        opposing = {
            flow: (np.abs(flow.into[bus]) if flow.both_ways else np.maximum(-sign * flow.into[bus], 0)) * most[flow]
            for flow in flows
        }
        everything = sum(opposing.values()) + sign * drawn
        for flow in flows:
            share = np.broadcast_to(sign * flow.into[bus], drawn.shape)
            if not flow.both_ways and (share > 0).any():
                room = np.maximum(everything - sum(opposing.get(rival, 0) for rival in flow.rivals), 0)
                most[flow] = np.minimum(most[flow], np.divide(room, share, out=most[flow].copy(), where=share > 0))
