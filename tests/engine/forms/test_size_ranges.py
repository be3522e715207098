"""The first range of a device that is ticked, and its other forms."""

import pytest

from engine.devices.device import Size
from engine.display import DisplayUnits
from engine.forms.size_ranges import in_way, ticked, unticked, way_of
from engine.hub.edit import with_entry
from engine.hub.review import review
from engine.hub.sizes import size_problems
from tests.hubs import connection, hub, load, storage

PLANT = hub(2, grid=connection(1), site=load([100, 300]), store=storage(200, charge_rate=0.5, discharge_rate=0.25))


def tick(name, key="capacity"):
    return ticked(PLANT, review(PLANT), DisplayUnits(), name, key)


def test_a_first_range_follows_the_load_and_unticking_restores_the_device():
    assert tick("store").size == Size(max=5000)
    assert tick("grid").size.choices == (100, 125, 160, 200, 250, 315, 400, 500)
    for name, key in (("store", "capacity"), ("store", "power"), ("grid", "capacity")):
        assert unticked(tick(name, key), key) == PLANT.devices[name]


def test_ticking_the_power_leaves_dispatch_its_power():
    assert tick("store", "power").power == 100


def test_a_device_with_only_a_range_keeps_what_stands():
    store = PLANT.devices["store"].changed(capacity=None, size={"existing": 30})
    assert unticked(store, "capacity").capacity == 30


@pytest.mark.parametrize("way", ["any", "steps", "choices"])
@pytest.mark.parametrize(
    "size", [Size(), Size(min=130, max=900, existing=70), Size(choices=(250, 630)), Size(max=100, step=30)]
)
def test_a_range_in_another_form_can_be_sized(size, way):
    other = in_way(size, way)
    plant = with_entry(PLANT, "devices", "store", PLANT.devices["store"].changed(size=other, capex=1))
    assert (way_of(other), other.existing) == (way, size.existing)
    assert review(plant).faults + size_problems(plant.changed(finance={"years": 1, "discount_rate": 0})) == []
