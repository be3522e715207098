"""Positions for a hub that has none.

Buses are bars, one under another, with lanes between them. A device takes one column in every lane that its wires
cross, so no wire meets a card or runs along another wire.
"""

from itertools import count, permutations

from engine.hub.model import Hub
from projects.project import Drawing, Node

GRID = 10
CARD_WIDTH, CARD_HEIGHT = 120, 60
COLUMN, LANE = 140, 120
FIRST_COLUMN = 160  # leaves room for the buses' names
MOST_ORDERED_BUSES = 5  # up to this many, every order is tried


def positions(hub: Hub, drawing: Drawing) -> dict[Node, tuple[float, float]]:
    """The centre of each device and the left end of each bus. What has no position goes clear of what has."""
    automatic = automatic_layout(hub)
    placed = {node: drawing[node] for node in automatic if node in drawing}
    right = max((x for x, _ in placed.values()), default=0)
    below = max((y for _, y in placed.values()), default=0)
    for node, (x, y) in automatic.items():
        if node not in placed:
            clear = (x, below + LANE + y) if node[0] == "buses" else (right + x, y)
            automatic[node] = clear if placed else (x, y)
    return automatic | placed


def automatic_layout(hub: Hub) -> dict[Node, tuple[float, float]]:
    order = _bus_order(hub)
    found: dict[Node, tuple[float, float]] = {("buses", bus): (0, (row + 1) * LANE) for row, bus in enumerate(order)}
    for name, (column, lane) in _cells(hub, order).items():
        found["devices", name] = (FIRST_COLUMN + column * COLUMN, lane * LANE + LANE / 2)
    return found


def _bus_order(hub: Hub) -> list[str]:
    """The order with the shortest wires; of equals, the one where most energy flows downward."""
    wired = [[port for port in device.ports() if port.bus in hub.buses] for device in hub.devices.values()]
    links = [ports for ports in wired if len(ports) > 1]

    def badness(order: tuple[str, ...]) -> tuple[int, int]:
        rows = [[order.index(port.bus) for port in ports] for ports in links]
        return sum(max(row) - min(row) for row in rows), sum(row[0] > row[1] for row in rows)

    if len(hub.buses) <= MOST_ORDERED_BUSES:
        return list(min(permutations(hub.buses), key=badness))
    order = tuple(hub.buses)
    for bus in list(hub.buses) * (2 if len(order) <= 20 else 0):
        rest = tuple(other for other in order if other != bus)
        order = min(((*rest[:at], bus, *rest[at:]) for at in range(len(order))), key=badness)
    return list(order)


def _cells(hub: Hub, order: list[str]) -> dict[str, tuple[int, int]]:
    """The column and lane of each card. Lane N lies just above bus N."""
    taken: set[tuple[int, int]] = set()
    cells = {}

    def free_column(lanes: range) -> int:
        return next(column for column in count() if not any((column, lane) in taken for lane in lanes))

    rows = {
        name: sorted({order.index(port.bus) for port in device.ports() if port.bus in order}) or [0]
        for name, device in hub.devices.items()
    }
    for name in sorted(rows, key=lambda name: rows[name][0] - rows[name][-1]):
        top, bottom = rows[name][0], rows[name][-1]
        lanes = range(top + 1, bottom + 1)
        if not lanes:
            above, below = range(top, top + 1), range(top + 1, top + 2)
            usual, other = (above, below) if hub.devices[name].type in ("connection", "source") else (below, above)
            lanes = other if free_column(other) + 1 < free_column(usual) else usual
        cells[name] = (free_column(lanes), lanes[0])
        taken |= {(cells[name][0], lane) for lane in lanes}
    return cells
