"""The places of a Sankey diagram's nodes and ribbons, in pixels. Each node has room for its label on its right."""

from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from itertools import pairwise

from engine.reports.sankey import Node, Sankey, Stream

GAP = 6  # between neighbours in a column
FILL = 0.86  # of the height, for the fullest column; the rest lets ribbons run straight
LEAST_FOR_RIBBONS = 40  # of the height, beyond what the labels of the fullest column take
SWEEPS = 6


@dataclass(eq=False)
class Box:
    """A node or, with none, a ribbon's way through a column."""

    node: Node | None
    column: int
    kwh: float
    top: float = 0
    height: float = 0
    room: float = 0  # its height, or its label's if that is more
    ins: list["Piece"] = field(default_factory=list)
    outs: list["Piece"] = field(default_factory=list)

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


@dataclass(eq=False)
class Piece:
    """A ribbon from one column to the next. It leaves and arrives so far below its boxes' tops."""

    source: Box
    target: Box
    width: float = 0
    leaves: float = 0
    arrives: float = 0

    @property
    def start(self) -> float:
        return self.source.top + self.leaves

    @property
    def end(self) -> float:
        return self.target.top + self.arrives


@dataclass(frozen=True)
class Layout:
    columns: list[list[Box]]
    ribbons: dict[Stream, list[Piece]]
    height: float


def lay_out(sankey: Sankey, height: float, label_height: float, *, arranged: bool = True) -> Layout:
    """It is taller than `height` where the labels need that. Unless `arranged`, only its size is of use."""
    places = _columns_of(sankey)
    boxes = {node: Box(node, places[node], kwh) for node, kwh in sankey.nodes().items()}
    columns: list[list[Box]] = [[] for _ in range(max(places.values(), default=-1) + 1)]
    for box in boxes.values():
        columns[box.column].append(box)
    ribbons = {
        stream: _ribbon(boxes[stream.source], boxes[stream.target], stream, columns) for stream in sankey.streams
    }
    labels = max((_needed(column, 0, label_height) for column in columns), default=0)
    height = max(height, labels + LEAST_FOR_RIBBONS)
    scale = _scale(columns, max(height * FILL, labels + LEAST_FOR_RIBBONS), label_height)
    for stream, pieces in ribbons.items():
        for piece in pieces:
            piece.width = stream.kwh * scale
    for column in columns:
        for box in column:
            box.height = box.kwh * scale
            box.room = max(box.height, label_height if box.node else 0)
        _settle(column, [height / 2] * len(column), height)
    if arranged:
        _arrange(columns, height)
    return Layout(columns, ribbons, height)


def _columns_of(sankey: Sankey) -> dict[Node, int]:
    """Each node is right of all that feed it, and no further from those that it feeds than it must be."""
    feeders: dict[Node, list[Node]] = {node: [] for node in sankey.nodes()}
    fed: dict[Node, list[Node]] = {node: [] for node in feeders}
    for stream in sankey.streams:
        feeders[stream.target].append(stream.source)
        fed[stream.source].append(stream.target)
    order = list(TopologicalSorter(feeders).static_order())
    places: dict[Node, int] = {}
    for node in order:
        places[node] = max((places[feeder] + 1 for feeder in feeders[node]), default=0)
    ends = {node for node in order if not fed[node] and len(feeders[node]) == 1}
    for node in reversed(order):
        if onward := [places[other] for other in fed[node] if other not in ends]:
            places[node] = min(onward) - 1
    return places | {node: places[feeders[node][0]] + 1 for node in ends}


def _ribbon(source: Box, target: Box, stream: Stream, columns: list[list[Box]]) -> list[Piece]:
    ways = [Box(None, column, stream.kwh) for column in range(source.column + 1, target.column)]
    for way in ways:
        columns[way.column].append(way)
    pieces = [Piece(left, right) for left, right in pairwise([source, *ways, target])]
    for piece in pieces:
        piece.source.outs.append(piece)
        piece.target.ins.append(piece)
    return pieces


def _needed(column: list[Box], scale: float, label_height: float) -> float:
    return sum(max(box.kwh * scale, label_height if box.node else 0) + GAP for box in column)


def _scale(columns: list[list[Box]], height: float, label_height: float) -> float:
    """The most pixels for a kWh at which every column fits."""
    low, high = 0.0, height / max((box.kwh for column in columns for box in column), default=1)
    for _ in range(16):
        middle = (low + high) / 2
        fits = all(_needed(column, middle, label_height) <= height for column in columns)
        low, high = (middle, high) if fits else (low, middle)
    return low


def _arrange(columns: list[list[Box]], height: float) -> None:
    """Sweep right and left, moving each box to where its ribbons would run level."""
    for sweep in range(2 * SWEEPS + 1):
        rightward = sweep % 2 == 0
        for column in columns if rightward else reversed(columns):
            for box in column:
                for neighbour in [box, *(piece.source for piece in box.ins), *(piece.target for piece in box.outs)]:
                    _stack_ends(neighbour)
            wishes = {box: _wish(box, rightward) for box in column}
            column.sort(key=wishes.__getitem__)
            _settle(column, [wishes[box] for box in column], height)
    for column in columns:
        for box in column:
            _stack_ends(box)


def _stack_ends(box: Box) -> None:
    """In the order of their other ends, so that the ribbons of one box do not cross."""
    offset = 0.0
    for piece in sorted(box.outs, key=lambda piece: piece.target.middle):
        piece.leaves, offset = offset, offset + piece.width
    offset = 0.0
    for piece in sorted(box.ins, key=lambda piece: piece.source.middle):
        piece.arrives, offset = offset, offset + piece.width


def _wish(box: Box, rightward: bool) -> float:
    if box.ins and (rightward or not box.outs):
        pulls = [(piece.start - piece.end, piece.width) for piece in box.ins]
    else:
        pulls = [(piece.end - piece.start, piece.width) for piece in box.outs]
    return box.middle + sum(pull * width for pull, width in pulls) / (sum(width for _, width in pulls) or 1)


def _settle(column: list[Box], middles: list[float], height: float) -> None:
    """As near these middles as the boxes can be, in this order. Those that would overlap move as one block."""
    blocks: list[tuple[float, float, int]] = []  # the shift that it wishes for, its weight, and its count of boxes
    above = []
    used = 0.0
    for box, middle in zip(column, middles, strict=True):
        above.append(used + (box.room - box.height) / 2)
        shift, weight, count = middle - box.room / 2 - used, box.height + 1, 1
        used += box.room + GAP
        while blocks and blocks[-1][0] > shift:
            other, heft, number = blocks.pop()
            shift, weight, count = (shift * weight + other * heft) / (weight + heft), weight + heft, count + number
        blocks.append((shift, weight, count))
    shifts = [min(max(shift, 0), height - used + GAP) for shift, _, count in blocks for _ in range(count)]
    for box, top, shift in zip(column, above, shifts, strict=True):
        box.top = top + shift
