import pytest

from engine.hub.references import SECTIONS, mentions, renamed
from engine.hub.review import review
from projects.files import open_project
from projects.project import Project
from tests.projects.samples import EVERY_KEY, inputs_in

HUB = open_project(EVERY_KEY).hub


@pytest.mark.parametrize("kind", SECTIONS)
def test_renaming_reaches_every_mention_and_can_be_undone(kind):
    names = {name: f"new {name}" for name in HUB.get(SECTIONS[kind])}
    hub = renamed(HUB, kind, names)
    assert list(hub.get(SECTIONS[kind])) == list(names.values())
    assert [m.name for m in mentions(hub)] == [names[m.name] if m.kind == kind else m.name for m in mentions(HUB)]
    assert review(hub).problems == []
    back = renamed(hub, kind, {new: old for old, new in names.items()})
    assert inputs_in(Project(back)) == inputs_in(Project(HUB))


def test_buses_devices_and_series_have_names_of_their_own():
    hub = renamed(renamed(HUB, "series", {"cop": "heat"}), "bus", {"heat": "steam"})
    assert hub.devices["heat pump"].outputs == {"steam": "heat", "cold": 0}
    assert hub.buses["steam"].carrier == "heat"


def test_swapping_two_buses_keeps_the_rated_output():
    pump = HUB.devices["heat pump"].changed(outputs={"heat": 2, "cold": 2})
    hub = renamed(HUB.changed(devices=HUB.devices | {"heat pump": pump}), "bus", {"heat": "cold", "cold": "heat"})
    assert hub.devices["heat pump"].rated_bus == "cold"


def test_what_does_not_name_it_is_left_as_it_is():
    assert renamed(HUB, "bus", {"cold": "chill"}).devices["grid"] is HUB.devices["grid"]
