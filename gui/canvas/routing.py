"""Right-angled wires from each card to its buses, around the other cards and never along another wire."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from engine.hub.model import Hub
from gui.canvas.layout import CARD_HEIGHT, CARD_WIDTH, FIRST_COLUMN, GRID, Places, Point

Cell = tuple[int, int]
Ends = tuple[str, str]  # a wire's device and bus
Step = tuple[int, int, int]  # a cell, and the way that it was entered: -1 leftward, 1 rightward, 0 toward the bus

HALF_WIDTH, HALF_HEIGHT = CARD_WIDTH // 2 // GRID, CARD_HEIGHT // 2 // GRID
NAME_ROOM, OVERHANG = 120, 40  # of a bar, left and right of its wires
BEND, CROWDING = 4, 0.6  # in cells of length
# Searches end, so that a hopeless tangle stays fluid. A wire that finds no way goes straight, across the cards.
MOST_STEPS, MOST_ATTEMPTS = 10_000, 4
# Each search's greed and its most steps: first for a short way, and if that takes long, for any way.
SEARCHES = ((1.7, 100), (8, 3000))


@dataclass(frozen=True)
class Wire:
    device: str
    bus: str
    to_bus: bool
    to_device: bool
    points: tuple[Point, ...]  # from the card to the bus
    is_shut_in: bool = False  # it found no way round the cards


@dataclass(frozen=True)
class _Errand:
    """A wire that is yet to be laid."""

    card: Cell
    start: Cell  # on the card's top or bottom edge
    side: int  # -1 where the bus is above the card, 1 below
    goal: int  # the bus's row


def routes(hub: Hub, places: Places) -> list[Wire]:
    """Those that can go straight are laid first."""
    board, errands, ways = _Board(places), {}, defaultdict(set)
    for name, device in hub.devices.items():
        card, rows = board.cell(places["devices", name]), {}
        for port in device.ports():
            if port.bus in hub.buses:
                ways[name, port.bus].add(port.direction)
                rows[port.bus] = board.cell(places["buses", port.bus])[1]
        for bus, start, side in _exits(card, rows):
            errands[name, bus] = _Errand(card, start, side, rows[bus])
    paths = min(_attempts(board, places, errands), key=lambda paths: sum(not path for path in paths.values()))
    wires = []
    for key, errand in errands.items():
        points = tuple(map(board.point, paths[key] or [errand.start, (errand.start[0], errand.goal)]))
        wires.append(Wire(*key, ways[key] != {"draws"}, ways[key] != {"supplies"}, points, not paths[key]))
    return wires


def _attempts(board: "_Board", places: Places, errands: dict[Ends, _Errand]) -> Iterator[dict[Ends, list[Cell] | None]]:
    """In each, the wires that were shut in go ahead of the detours that were in their way."""
    for _ in range(MOST_ATTEMPTS):
        yield (paths := board.laid(errands))
        if all(paths.values()) or not board.steps_left:
            return
        errands = {key: errands[key] for key, path in paths.items() if not path} | errands
        board = _Board(places, board.steps_left)


def _exits(card: Cell, rows: dict[str, int]) -> list[tuple[str, Cell, int]]:
    """Where each wire leaves the card, and whether up (-1) or down. The longest is leftmost."""
    found = []
    for side in (-1, 1):
        buses = sorted((bus for bus in rows if (rows[bus] >= card[1]) == (side > 0)), key=lambda b: -side * rows[b])
        gap = 4 if len(buses) <= 3 else 2 if len(buses) <= 6 else 1
        for index, bus in enumerate(buses):
            across = min(max((2 * index + 1 - len(buses)) * gap // 2, 1 - HALF_WIDTH), HALF_WIDTH - 1)
            found.append((bus, (card[0] + across, card[1] + side * HALF_HEIGHT), side))
    return found


def bar_spans(places: Places, wires: list[Wire]) -> dict[str, tuple[float, float]]:
    """Each bar reaches all its wires. Bars that start together are as long as one another."""
    reached: dict[float, list[float]] = defaultdict(list)
    for wire in wires:
        reached[places["buses", wire.bus][0]] += [x for x, _ in wire.points]
    spans = {x: (min(x, min(taps) - NAME_ROOM), max(x + FIRST_COLUMN, *taps) + OVERHANG) for x, taps in reached.items()}
    bars = {name: x for (section, name), (x, _) in places.items() if section == "buses"}
    return {name: spans.get(x, (x, x + FIRST_COLUMN + OVERHANG)) for name, x in bars.items()}


def _rows(one: int, other: int) -> int:
    return ((2 << abs(one - other)) - 1) << min(one, other)


class _Board:
    """What is taken on the grid: for each column, a bit for each row."""

    def __init__(self, places: Places, steps: int = MOST_STEPS) -> None:
        self._top = int(min((y for _, y in places.values()), default=0)) // GRID - 2 * HALF_HEIGHT - 1
        self._cards: dict[int, int] = defaultdict(int)
        self._upright: dict[int, int] = defaultdict(int)
        self._level: dict[int, int] = defaultdict(int)
        self._bars, self.steps_left = 0, steps
        for (section, _), at in places.items():
            x, y = self.cell(at)
            if section == "buses":
                self._bars |= _rows(y - 1, y + 1)
                continue
            rows = _rows(y - HALF_HEIGHT, y + HALF_HEIGHT)
            for column in range(x - HALF_WIDTH, x + HALF_WIDTH + 1):
                self._cards[column] |= rows

    def cell(self, at: Point) -> Cell:
        return int(at[0]) // GRID, int(at[1]) // GRID - self._top

    def point(self, cell: Cell) -> Point:
        return cell[0] * GRID, (cell[1] + self._top) * GRID

    def laid(self, errands: dict[Ends, _Errand]) -> dict[Ends, list[Cell] | None]:
        paths = {key: self.straight(errand) for key, errand in errands.items()}
        return {key: path or self.detour(errands[key]) for key, path in paths.items()}

    def straight(self, errand: _Errand) -> list[Cell] | None:
        """Where that is blocked, the cell by the card is kept for the detour."""
        (x, y), side, goal = errand.start, errand.side, errand.goal
        if abs(goal - y) < 2 or side * (goal - y) < 0:  # the card is being dragged over the bar
            return [(x, y), (x, goal)]
        rows = _rows(y + side, goal - side)
        blocked = (self._cards[x] | self._upright[x]) & rows
        self._upright[x] |= 1 << (y + side) if blocked else rows
        return None if blocked else [(x, y), (x, goal)]

    def detour(self, errand: _Errand) -> list[Cell] | None:
        return next(filter(None, (self._search(errand, *search) for search in SEARCHES)), None)

    def _search(self, errand: _Errand, greed: float, most_steps: int) -> list[Cell] | None:
        """A* with a greedy estimate: the way need not be the shortest, only plain."""
        start, side, goal = errand.start, errand.side, errand.goal
        first: Step = (start[0], start[1] + side, 0)
        came_from: dict[Step, Step | None] = {}
        queue: list[tuple[float, float, Step, Step | None]] = [(0, 0, first, None)]
        for step in self._side_exits(errand.card):
            cost = abs(step[1] - errand.card[1]) * 3.0
            heapq.heappush(queue, (cost + greed * abs(goal - step[1]), cost, step, None))
        while queue and len(came_from) < most_steps and self.steps_left:
            _, cost, step, before = heapq.heappop(queue)
            if step in came_from:
                continue
            came_from[step] = before
            self.steps_left -= 1
            if step[1] == goal:
                return self._taken(step, side, came_from)
            for onward, extra in self._moves(step, side, goal, step == first):
                heapq.heappush(queue, (cost + extra + greed * abs(goal - onward[1]), cost + extra, onward, step))
        return None

    def _side_exits(self, card: Cell) -> list[Step]:
        steps = [(card[0] + way * (HALF_WIDTH + 1), card[1] + down, way) for way in (-1, 1) for down in (-1, 0, 1)]
        return [(x, y, way) for x, y, way in steps if not (self._cards[x] | self._level[x] | self._upright[x]) >> y & 1]

    def _moves(self, step: Step, side: int, goal: int, is_first: bool) -> list[tuple[Step, float]]:
        x, y, way = step
        here, ahead, moves = 1 << y, 1 << (y + side), []
        if y + side == goal or not (self._cards[x] | self._upright[x]) & (ahead | (here if way else 0)):
            crowded = bool((self._upright[x - 1] | self._upright[x + 1]) & ahead)
            moves.append(((x, y + side, 0), 1 + BEND * abs(way) + CROWDING * crowded))
        for turn in (way,) if way else (-1, 1):
            if not (self._bars | self._cards[x + turn] | self._level[x + turn] | self._level[x]) & here:
                moves.append(((x + turn, y, turn), 1 + (0 if way else BEND + 8 * is_first)))
        return moves

    def _taken(self, last: Step, side: int, came_from: dict[Step, Step | None]) -> list[Cell]:
        corners, step = [last[:2]], last
        while before := came_from[step]:
            if before[2] != step[2]:
                corners.append(before[:2])
            step = before
        edge = (step[0] - step[2], step[1] - (0 if step[2] else side))
        path = [edge, *reversed(corners)]
        for (x, y), (next_x, next_y) in pairwise(path):
            if x == next_x:
                self._upright[x] |= _rows(y, next_y)
            for column in range(min(x, next_x), max(x, next_x) + 1) if y == next_y else ():
                self._level[column] |= 1 << y
        return path
