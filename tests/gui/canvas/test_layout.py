"""Nothing in the diagram lies on anything else."""

import random
from itertools import combinations, pairwise

import pytest

from engine.hub.equipment import presets
from gui.canvas.edits import adding
from gui.canvas.layout import CARD_HEIGHT, CARD_WIDTH, positions
from gui.canvas.placing import settled, shifted
from gui.canvas.routing import bar_spans, routes
from projects.examples import EXAMPLES
from projects.project import Project
from tests.engine.hub.test_equipment import EMPTY, built


def box(one, other):
    return min(one[0], other[0]), min(one[1], other[1]), max(one[0], other[0]), max(one[1], other[1])


def touch(one, other):
    return one[0] <= other[2] and other[0] <= one[2] and one[1] <= other[3] and other[1] <= one[3]


def assert_tidy(hub, places):
    cards = {
        name: (x - CARD_WIDTH / 2, y - CARD_HEIGHT / 2, x + CARD_WIDTH / 2, y + CARD_HEIGHT / 2)
        for (section, name), (x, y) in places.items()
        if section == "devices"
    }
    wires = routes(hub, places)
    rows = {bus: places["buses", bus][1] for bus in hub.buses}
    bars = {
        bus: (left, rows[bus] - 12, right, rows[bus] + 12) for bus, (left, right) in bar_spans(places, wires).items()
    }
    assert {(w.device, w.bus) for w in wires} == {(n, p.bus) for n, d in hub.devices.items() for p in d.ports()}
    assert not [pair for pair in combinations([*cards.values(), *bars.values()], 2) if touch(*pair)]
    legs = []
    for wire in wires:
        assert wire.points[-1][1] == rows[wire.bus] and touch(bars[wire.bus], wire.points[-1] * 2)
        for index, (start, end) in enumerate(pairwise(wire.points)):
            assert (start[0] == end[0]) != (start[1] == end[1]), wire
            met = [name for name, card in cards.items() if touch(card, box(start, end))]
            assert met == [wire.device] * (index == 0), wire
            legs.append(box(start, end))
    for one, other in combinations(legs, 2):
        shared = [min(one[axis + 2], other[axis + 2]) - max(one[axis], other[axis]) for axis in (0, 1)]
        assert not (touch(one, other) and max(shared) > 0), (one, other)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.file)
def test_the_examples_are_laid_out_with_straight_wires(example):
    hub = example.open().hub
    assert_tidy(hub, places := positions(hub, {}))
    assert all(len(wire.points) == 2 for wire in routes(hub, places))


def test_all_the_presets_are_laid_out():
    hub = built(*presets())
    assert_tidy(hub, positions(hub, {}))


def test_what_is_added_leaves_the_rest_in_place():
    before = positions(hub := built("grid", "heat_load"), {})
    more = built("cchp", "battery", "line", hub=hub)
    assert_tidy(more, after := positions(more, before))
    assert before.items() < after.items()


@pytest.mark.parametrize("seed", range(20))
def test_drops_and_moves_anywhere_stay_tidy(seed):
    chance, project = random.Random(seed), Project(EMPTY)
    for preset in chance.choices(list(presets().values()), k=10):
        at = chance.choice([None, *[(chance.uniform(0, 800), chance.uniform(0, 600))] * 3])
        project = adding(project, preset, at, [])[0]
    assert_tidy(project.hub, places := positions(project.hub, project.drawing))
    for _ in range(5):
        moved = chance.sample(sorted(places), 2)
        way = [chance.randrange(-300, 300, 10) for _ in "xy"]
        assert_tidy(project.hub, places := settled(shifted(places, moved, *way), moved))


def test_a_wire_passes_between_cards_that_are_pushed_together():
    hub = built(*["pv"] * 5)
    first, *others = (("devices", name) for name in hub.devices)
    places = {("buses", next(iter(hub.buses))): (-400, 160), first: (0, 0)}
    for index, card in enumerate(others):
        places = settled(places | {card: (130 * index - 190, 100)}, [card])
    assert_tidy(hub, places)
    assert max(abs(x) for x, _ in routes(hub, places)[0].points) < CARD_WIDTH


def test_few_wires_are_shut_in_among_thirty_devices_dropped_at_random():
    wires = []
    for seed in range(10):
        chance, project = random.Random(seed), Project(EMPTY)
        for preset in chance.choices(list(presets().values()), k=30):
            project = adding(project, preset, (chance.uniform(0, 800), chance.uniform(0, 600)), [])[0]
        wires += routes(project.hub, positions(project.hub, project.drawing))
    assert sum(wire.is_shut_in for wire in wires) < 0.03 * len(wires)
