"""Where a dropped, moved or pasted thing comes to rest: as near as can be, and on top of nothing."""

from collections.abc import Collection
from itertools import count

import numpy as np

from engine.hub.model import Hub
from engine.hub.wiring import Addition
from gui.canvas.layout import (
    CLEAR_OF_BAR,
    COLUMN,
    GRID,
    LANE,
    Places,
    Point,
    buses_of,
    left_edge,
    positions,
    snapped,
)
from projects.project import Node

REACH = 60  # grid steps that are searched, each way
CARDS_APART = (COLUMN, 100)  # between centres; leaves room for a wire to pass, and to turn
BARS_APART = 40
MAGNET = 30


def shifted(places: Places, nodes: Collection[Node], dx: float, dy: float) -> Places:
    return places | {node: (places[node][0] + dx, places[node][1] + dy) for node in nodes}


def settled(places: Places, moved: Collection[Node], onward: Point | None = None) -> Places:
    """Shift what was moved to the nearest free place; with `onward`, only in that direction.

    A bus has its whole row to itself, since it grows to reach its wires.
    """
    fixed = [node for node in places if node not in moved]
    if not fixed or not moved:
        return places
    apart = np.array([places[node] for node in fixed])[:, None] - np.array([places[node] for node in moved])
    bars = np.add.outer([int(node[0] == "buses") for node in fixed], [int(node[0] == "buses") for node in moved])
    dx, dy = np.where(bars, 0, apart[..., 0] // GRID), apart[..., 1] // GRID
    wide = np.where(bars, REACH + 1, CARDS_APART[0] // GRID)
    high = np.choose(bars, [CARDS_APART[1], CLEAR_OF_BAR, BARS_APART]) // GRID
    if not ((abs(dx) < wide) & (abs(dy) < high)).any():
        return places
    near = (abs(dx) < REACH + wide) & (abs(dy) < REACH + high)
    edges = np.stack([dy - high + 1, dy + high, dx - wide + 1, dx + wide], axis=-1)[near] + REACH
    ys, xs = np.mgrid[-REACH : REACH + 1, -REACH : REACH + 1]
    distance = np.hypot(xs, ys)
    for top, bottom, left, right in np.unique(edges.clip(0).astype(int), axis=0).tolist():
        distance[top:bottom, left:right] = np.inf
    if onward:
        distance[(np.sign(xs) != np.sign(onward[0])) | (np.sign(ys) != np.sign(onward[1]))] = np.inf
    best = np.unravel_index(distance.argmin(), distance.shape)
    if np.isfinite(distance[best]):
        return shifted(places, moved, int(xs[best]) * GRID, int(ys[best]) * GRID)
    return _beyond(places, moved, fixed, onward or (0, 1))


def _beyond(places: Places, moved: Collection[Node], fixed: list[Node], onward: Point) -> Places:
    """Past everything else."""
    axis = 0 if onward[0] else 1
    sign = 1 if onward[axis] > 0 else -1
    gap = max(sign * places[node][axis] for node in fixed) - min(sign * places[node][axis] for node in moved)
    step = sign * (gap + COLUMN)
    return shifted(places, moved, *((0, step) if axis else (step, 0)))


def nearest_buses(places: Places, y: float) -> list[str]:
    bars = {name: abs(at[1] - y) for (section, name), at in places.items() if section == "buses"}
    return sorted(bars, key=bars.__getitem__)


def _aligned(places: Places, at: Point) -> Point:
    """Drawn to the lane beside a bus, and to the columns of the cards nearby."""
    cards = [point for (section, _), point in places.items() if section == "devices"]
    bars = [y for (section, _), (_, y) in places.items() if section == "buses"]
    columns = [x + side * COLUMN for x, _ in cards for side in (0, -1, 1)]
    lanes = [y + side * LANE / 2 for y in bars for side in (-1, 1)] + [y for _, y in cards]

    def drawn(value: float, lines: list[float]) -> float:
        nearest = min(lines, key=lambda line: abs(line - value), default=value)
        return nearest if abs(nearest - value) <= MAGNET else value

    return snapped(drawn(at[0], columns), drawn(at[1], lanes))


def landing(hub: Hub, places: Places, at: Point) -> Point:
    """Where a card dropped at a point comes to rest. It steps aside from a wire, if there is room nearby."""
    card, uprights = ("devices", ""), []
    x, y = settled(places | {card: _aligned(places, at)}, [card])[card]
    for name in hub.devices:
        column, row = places["devices", name]
        rows = [row, *(places["buses", bus][1] for bus in buses_of(hub, name))]
        if min(rows) < y < max(rows) or abs(row - y) < CARDS_APART[1]:
            uprights.append(column)
    nearby = sorted(range(-COLUMN, COLUMN + 1, GRID), key=abs)
    return x + next((dx for dx in nearby if all(abs(x + dx - used) >= COLUMN for used in uprights)), 0), y


def dropped(before: Places, added: Addition, at: Point) -> Places:
    """The first new card goes `at` its landing, and the buses that it made go above and below it."""
    hub, devices, new_buses = added.hub, added.added("devices"), added.added("buses")
    if not devices:
        bare = ("buses", new_buses[0])
        return settled(before | {bare: snapped(left_edge(before) if before else at[0], at[1])}, [bare])
    card = ("devices", devices[0])
    places = before | {card: at}
    for name in devices:
        for bus in buses_of(hub, name):
            if ("buses", bus) not in places:
                y = _free_row(places, places[card][1], -1 if _hangs_from(hub, name, bus) else 1)
                places["buses", bus] = (left_edge(places), y)
    for index, name in enumerate(devices[1:], 1):
        if hub.machine_of(name) == hub.machine_of(devices[0]):
            places["devices", name] = (places[card][0] + index * COLUMN, places[card][1])
            places = settled(places, [("devices", name)])
    return positions(hub, places)


def _hangs_from(hub: Hub, device: str, bus: str) -> bool:
    """Energy flows down the page."""
    drawn = any(port.bus == bus and port.direction != "supplies" for port in hub.devices[device].ports())
    return drawn and hub.devices[device].type != "connection"


def _free_row(places: Places, y: float, side: int) -> float:
    """A lane away from the other buses. It is on the other `side` of the card only where that is much nearer."""
    needs = {(at[1], LANE if node[0] == "buses" else LANE / 2) for node, at in places.items()}

    def distance(way: int) -> int:
        steps = count(LANE // 2, GRID)
        return next(d for d in steps if all(abs(y + way * d - other) >= room for other, room in needs))

    usual, other = distance(side), distance(-side)
    return y - side * other if other + LANE < usual else y + side * usual
