"""Check links between buses."""

import numpy as np

from engine.check.audit import Audit
from engine.devices import Line
from engine.devices.network import TwoWayLink
from resources.translations import later


def check_line(audit: Audit, line: TwoWayLink) -> None:
    flow, limit = audit.state["flow"], audit.capacity * audit.available
    audit.within(later("limit"), flow, -limit, limit)
    audit.flows_are((line.from_bus, -flow), (line.to_bus, flow))


def check_loops(audit: Audit) -> None:
    """DC power flow holds if some angles explain the flows of all the lines that are closed."""
    hub = audit.inputs.hub
    lines = {name: line for name, line in hub.devices.items() if isinstance(line, Line) and line.reactance}
    if not lines:
        return
    parts = [audit.of_device(name) for name in lines]
    ends = np.array([[(bus == line.from_bus) - (bus == line.to_bus) for bus in hub.buses] for line in lines.values()])
    flow_per_angle = ends / np.array([[line.reactance] for line in lines.values()], dtype=float)
    flows, closed = np.array([p.state["flow"] for p in parts]), np.array([p.available > 0 for p in parts])
    explained = flows.copy()
    for pattern in np.unique(closed, axis=1).T:
        cells = np.ix_(pattern, (pattern == closed.T).all(axis=1))
        angles = np.linalg.lstsq(flow_per_angle[pattern], flows[cells])[0]
        explained[cells] = flow_per_angle[pattern] @ angles
    for part, flow, expected in zip(parts, flows, explained, strict=True):
        part.equal(later("power flow"), flow, expected)
