"""Where the energy of a whole run comes from and goes to, as a graph with no loop.

What enters a bus, a converter or a store equals what leaves it. A flow that would close a loop, as a store's or
power-to-gas may, is cut in two: it ends in "Back to …", and starts again further left as "From …".
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from engine.devices import Connection, Converter, HeatPipe, Source, Storage
from engine.devices.network import Link, TwoWayLink
from engine.hub.model import carrier_label
from engine.hub.pipes import of_kind
from engine.reports.tallies import level_fall
from engine.reports.view import PlanView
from engine.units import title
from resources import colours
from resources.translations import tr

NOISE = 1e-7  # of the largest flow
MOST_LINKS = 3  # of a network that is drawn bus by bus


@dataclass(frozen=True)
class Node:
    kind: str  # bus, device, reverse, export, loss, ambient, curtailed, spilled, start, end, back or again
    owner: str
    label: str
    colour: str


@dataclass(frozen=True)
class Stream:
    source: Node
    target: Node
    kwh: float
    colour: str


@dataclass(frozen=True)
class Sankey:
    streams: list[Stream]
    cuts: dict[Stream, Stream] = field(default_factory=dict)  # each half of a loop's flow, and that flow whole

    def nodes(self) -> dict[Node, float]:
        """With the kWh that pass each."""
        given: dict[Node, float] = defaultdict(float)
        taken: dict[Node, float] = defaultdict(float)
        for stream in self.streams:
            given[stream.source] += stream.kwh
            taken[stream.target] += stream.kwh
        return {node: max(given[node], taken[node]) for node in [*given, *taken]}

    def whole(self, stream: Stream) -> Stream:
        return self.cuts.get(stream, stream)

    def rows(self) -> list[list[str | float]]:
        """A table under its header, with loops uncut."""
        streams = dict.fromkeys(map(self.whole, self.streams))
        body: list[list[str | float]] = [[s.source.label, s.target.label, s.kwh] for s in streams]
        return [[tr("Comes from"), tr("Goes to"), tr("Energy (kWh)")], *body]


def sankey_of(view: PlanView) -> Sankey:
    buses = _bus_nodes(view)
    streams = [stream for name in view.hub.devices for stream in _streams_of(view, name, buses)]
    for bus, kw in view.plan.spill.items():
        spilled = Node("spilled", bus, tr("Spilled"), colours.SPILL)
        streams.append(Stream(buses[bus], spilled, view.timeline.energy(kw), colours.SPILL))
    least = NOISE * max((stream.kwh for stream in streams), default=0) + 1e-6
    return _without_loops([stream for stream in streams if stream.kwh > least], view)


def _bus(view: PlanView, name: str) -> Node:
    carrier = view.hub.buses[name].carrier
    alone = sum(bus.carrier == carrier for bus in view.hub.buses.values()) == 1
    label = carrier_label(carrier) if alone else tr("Bus “{name}”", name=title(name))
    return Node("bus", name, label, colours.carrier_colour(carrier))


def _bus_nodes(view: PlanView) -> dict[str, Node]:
    """The buses of a large network share one node. Each hop would take two columns, and fill several screens."""
    buses, links = view.hub.buses, of_kind(view.hub, TwoWayLink).values()
    networks = {name: frozenset([name]) for name in buses}
    for link in links:
        joined = networks[link.from_bus] | networks[link.to_bus]
        networks |= dict.fromkeys(joined, joined)
    nodes = {name: _bus(view, name) for name in buses}
    for name, network in networks.items():
        if sum(link.from_bus in network for link in links) > MOST_LINKS:
            carrier = buses[name].carrier
            label = carrier_label(carrier)
            if sum(bus.carrier == carrier for bus in buses.values()) > len(network):
                label = tr("{carrier} network", carrier=label)
            nodes[name] = replace(nodes[name], owner=min(network), label=label)
    return nodes


def _streams_of(view: PlanView, name: str, buses: dict[str, Node]) -> list[Stream]:
    device, energy = view.hub.devices[name], view.timeline.energy
    node = taker = Node("device", name, title(name), view.colours[name])
    if isinstance(device, TwoWayLink):
        return _line_streams(view, node, device, buses)
    if isinstance(device, Connection):
        taker = replace(node, kind="export", label=tr("Sold to {name}", name=node.label))
    streams = []
    for bus, kw in view.plan.flows[name].items():
        hub_bus = buses[bus]
        streams.append(Stream(hub_bus, taker, energy(np.maximum(-kw, 0)), hub_bus.colour))
        streams.append(Stream(node, hub_bus, energy(np.maximum(kw, 0)), hub_bus.colour))

    def aside(kind: str, label: str, kwh: float, *, enters: bool = False) -> Stream:
        other = Node(kind, name, label, colours.SPILL)
        return Stream(other, node, kwh, colours.SPILL) if enters else Stream(node, other, kwh, colours.SPILL)

    if isinstance(device, Source):
        streams.append(aside("curtailed", tr("Curtailed"), energy(view.curtailed[name])))
    if isinstance(device, Converter | Storage | HeatPipe):
        fall = level_fall(view.inputs, view.plan, name)
        lost = fall - sum(map(energy, view.plan.flows[name].values()))
        streams += [
            aside("start", tr("Starting charge"), fall, enters=True),
            aside("ambient", tr("Surroundings"), -lost, enters=True),
            aside("end", tr("Left in store"), -fall),
            aside("loss", tr("Losses"), lost),
        ]
    return streams


def _line_streams(view: PlanView, node: Node, line: Link, buses: dict[str, Node]) -> list[Stream]:
    """Each direction has a node of its own, or the line would seem to feed a bus from itself."""
    if buses[line.from_bus] == buses[line.to_bus]:
        return []
    streams = []
    for kind, start, end in (("device", line.from_bus, line.to_bus), ("reverse", line.to_bus, line.from_bus)):
        kwh = view.timeline.energy(np.maximum(view.plan.flows[node.owner][end], 0))
        source, way, target = buses[start], replace(node, kind=kind), buses[end]
        streams += [Stream(source, way, kwh, source.colour), Stream(way, target, kwh, source.colour)]
    return streams


def _without_loops(streams: list[Stream], view: PlanView) -> Sankey:
    """Each device keeps its main input. Of the rest, stores' outputs and then small flows are the first to be cut."""
    main = {stream.target: stream for stream in sorted(streams, key=lambda s: s.kwh) if stream.target.kind != "bus"}

    def rank(stream: Stream) -> tuple[bool, bool, float]:
        from_store = stream.source.kind == "device" and isinstance(view.hub.devices[stream.source.owner], Storage)
        return main.get(stream.target) != stream, from_store, -stream.kwh

    onward: dict[Node, list[Node]] = defaultdict(list)
    sankey = Sankey([])
    for stream in sorted(streams, key=rank):
        source, target = stream.source, stream.target
        if not _reaches(onward, target, source):
            onward[source].append(target)
            sankey.streams.append(stream)
            continue
        owner = repr((source.kind, source.owner, target.owner))
        back = Node("back", owner, tr("Back to {name}", name=target.label), stream.colour)
        again = Node("again", owner, tr("From {name}", name=source.label), source.colour)
        halves = [replace(stream, target=back), replace(stream, source=again)]
        sankey.streams.extend(halves)
        sankey.cuts.update(dict.fromkeys(halves, stream))
    return sankey


def _reaches(onward: dict[Node, list[Node]], start: Node, goal: Node) -> bool:
    seen, waiting = {start}, [start]
    while waiting:
        fresh = set(onward[waiting.pop()]) - seen
        seen |= fresh
        waiting += fresh
    return goal in seen
