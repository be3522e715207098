"""Positions for what has none.

Buses are bars, one under another, with lanes between them. A device takes a column from its card to its farthest
bus, so no wire meets a card or runs along another wire.
"""

from collections import Counter
from functools import lru_cache
from itertools import count, permutations

from engine.hub.model import Hub
from projects.project import Drawing, Node

Point = tuple[float, float]
Places = dict[Node, Point]  # the centre of each card, and the left end of each bus
Links = tuple[tuple[tuple[str, ...], int], ...]  # the buses of devices that have several, and how many have those

GRID = 10
CARD_WIDTH, CARD_HEIGHT = 120, 60
COLUMN, LANE = 140, 120
FIRST_COLUMN = 160  # leaves room for the buses' names
CLEAR_OF_BAR = LANE // 2  # from a card's centre
MOST_PERMUTED = 5  # buses; with more, a cheaper way finds their order
MOST_EFFORT = 6000  # links weighed in the search for it


def snapped(x: float, y: float) -> Point:
    return round(x / GRID) * GRID, round(y / GRID) * GRID


def buses_of(hub: Hub, name: str) -> list[str]:
    return list(dict.fromkeys(port.bus for port in hub.devices[name].ports() if port.bus in hub.buses))


def positions(hub: Hub, drawing: Drawing) -> Places:
    """What has no position goes clear of what has."""
    nodes = [(section, name) for section in ("buses", "devices") for name in hub.get(section)]
    places = {node: snapped(*drawing[node]) for node in nodes if node in drawing}
    if len(places) < len(nodes):
        wired = {name: buses_of(hub, name) for name in hub.devices}
        _place_buses(hub, wired, places)
        _place_devices(hub, wired, places)
    return places


def left_edge(places: Places) -> float:
    """Where a new bus starts."""
    bars = [x for (section, _), (x, _) in places.items() if section == "buses"]
    return min(bars or [x - FIRST_COLUMN for x, _ in places.values()] or [0])


def _place_buses(hub: Hub, wired: dict[str, list[str]], places: Places) -> None:
    if not (new := [bus for bus in hub.buses if ("buses", bus) not in places]):
        return
    links = Counter(tuple(buses) for buses in wired.values() if len(buses) > 1)
    left = left_edge(places)
    floor = max((y - (LANE / 2 if node[0] == "devices" else 0) for node, (_, y) in places.items()), default=0)
    ceiling = min((y + (LANE / 2 if node[0] == "devices" else 0) for node, (_, y) in places.items()), default=0)
    order = _bus_order(tuple(hub.buses), tuple(links.items()))
    first_placed = next((row for row, bus in enumerate(order) if bus not in new), 0)
    for row, bus in enumerate(reversed(order[:first_placed]), 1):
        places["buses", bus] = (left, ceiling - row * LANE)
    for row, bus in enumerate((bus for bus in order[first_placed:] if bus in new), 1):
        places["buses", bus] = (left, floor + row * LANE)


@lru_cache(maxsize=8)
def _bus_order(buses: tuple[str, ...], links: Links) -> tuple[str, ...]:
    """The order with the shortest wires; of equals, the one where most energy flows downward."""

    def badness(order: tuple[str, ...]) -> tuple[int, int]:
        row_of = {bus: row for row, bus in enumerate(order)}
        spans = [([row_of[bus] for bus in link], times) for link, times in links]
        length = sum((max(rows) - min(rows)) * times for rows, times in spans)
        return length, sum(times for rows, times in spans if rows[0] > rows[1])

    if len(buses) <= MOST_PERMUTED:
        return min(permutations(buses), key=badness)
    order = min(buses, _by_neighbours(buses, links), key=badness)
    for bus in (buses * 2)[: MOST_EFFORT // (len(buses) * (len(buses) + len(links)))]:
        rest = tuple(other for other in order if other != bus)
        order = min(((*rest[:at], bus, *rest[at:]) for at in range(len(order))), key=badness)
    return order


def _by_neighbours(buses: tuple[str, ...], links: Links) -> tuple[str, ...]:
    """Breadth first, which keeps linked buses close."""
    order: list[str] = []
    for index in range(len(buses)):
        if index == len(order):
            order.append(next(bus for bus in buses if bus not in order))
        order += dict.fromkeys(bus for link, _ in links if order[index] in link for bus in link if bus not in order)
    return tuple(order)


def _place_devices(hub: Hub, wired: dict[str, list[str]], places: Places) -> None:
    rows = {name: sorted(places["buses", bus][1] for bus in buses) for name, buses in wired.items()}
    bars = [y for (section, _), (_, y) in places.items() if section == "buses"]
    taken: dict[tuple[float, float], list[float]] = {}  # the columns in use, by the heights that they span

    def span(name: str, y: float) -> tuple[float, float]:
        return min([y - CLEAR_OF_BAR, *rows[name][:1]]), max([y + CLEAR_OF_BAR, *rows[name][-1:]])

    def beside(bar: float, side: int, name: str) -> Point:
        heights = (bar + side * distance for distance in count(CLEAR_OF_BAR, GRID))
        y = next(y for y in heights if all(abs(y - other) >= CLEAR_OF_BAR for other in bars))
        top, bottom = span(name, y)
        x = FIRST_COLUMN + max((places["buses", bus][0] for bus in wired[name]), default=0)
        for used in sorted(each for (a, b), columns in taken.items() if a < bottom and top < b for each in columns):
            if abs(used - x) < COLUMN:
                x = used + COLUMN
        return x, y

    new = [name for name in wired if ("devices", name) not in places]
    for name in wired.keys() - new:
        taken.setdefault(span(name, places["devices", name][1]), []).append(places["devices", name][0])
    for name in sorted(new, key=lambda name: rows[name][0] - rows[name][-1] if rows[name] else 1):
        top = rows[name][0] if rows[name] else min(bars, default=LANE)
        side = -1 if hub.devices[name].type in ("connection", "source") else 1
        x, y = beside(top, side, name)
        if len(rows[name]) == 1 and (other := beside(top, -side, name))[0] + COLUMN < x:
            x, y = other
        places["devices", name] = (x, y)
        taken.setdefault(span(name, y), []).append(x)
