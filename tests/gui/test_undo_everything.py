"""Edits of every kind in a random order, undone and redone step by step."""

import copy
import random

import pytest

from tests.engine.hub.test_equipment import built
from tests.gui.every_edit import EDITS

PAGES = ("hub", "data", "tariffs", "day", "schemes")


def snapshot(project):
    """A copy, so that a change made in place shows. Equal dicts may differ in order, which the user sees."""
    hub = project.hub
    return copy.deepcopy(project), [list(names) for names in (hub.devices, hub.buses, hub.series, project.schemes)]


@pytest.mark.parametrize("seed", [1])
def test_each_undo_restores_the_project_exactly_and_redo_gives_it_back(operator, seed):
    chance = random.Random(seed)
    operator.open_hub(built("grid", "wind", "electricity_load"))
    document, stack = operator.document, operator.document.undo_stack
    states = [snapshot(document.project)]

    def record():
        states.append(snapshot(document.project))

    stack.indexChanged.connect(record)
    for edit in chance.sample(EDITS, len(EDITS)):
        steps = stack.count()
        edit(operator, chance)
        assert stack.count() > steps, edit.__name__
        assert snapshot(document.project) == states[stack.count()], edit.__name__
    stack.indexChanged.disconnect(record)

    def step(keys, index):
        """From any page, with the focus wherever the edits left it."""
        if chance.random() < 0.2:
            operator.page(chance.choice(PAGES))
        operator.press(keys)
        assert (stack.index(), stack.count()) == (index, len(states) - 1), stack.undoText()
        assert snapshot(document.project) == states[index], stack.redoText()

    for index in reversed(range(len(states) - 1)):
        step("Ctrl+Z", index)
    assert not document.modified
    assert {name for _, name in operator.page("hub").scene.nodes} == {*document.hub.devices, *document.hub.buses}
    for index in range(1, len(states)):
        step("Ctrl+Y", index)
