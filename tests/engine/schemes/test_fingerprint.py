import datetime as dt

import pytest

from engine.hub.edit import starting_on, with_entry, with_fields
from engine.hub.fingerprint import fingerprint
from engine.hub.parse import draft_of, to_data
from engine.hub.places import owner_of, owners, record_at, with_value
from engine.hub.references import renamed
from engine.hub.schemes import changeable
from engine.hub.series import Series
from projects.files import open_project
from tests.projects.samples import EVERY_KEY

HUB = open_project(EVERY_KEY).hub

HARMLESS = {
    "name": HUB.changed(name="Other"),
    "finance": HUB.changed(finance=None, payback=None),
    "unused series": with_entry(HUB, "series", "spare", Series(values=[1, 2])),
    "series renamed": renamed(HUB, "series", {"tariff": "prices"}),
    "values beyond the plan": with_fields(HUB, "series", "metered", values=[90, 80, 120, 110, 5, 6]),
    "price of equipment": with_fields(HUB, "devices", "wind", capex=1, size=None, spread=0.5),
    "icon": with_fields(HUB, "devices", "grid", equipment="other"),
    "a default spelt out": with_fields(HUB, "devices", "main", export_limit=0, enabled=True),
    "a device that is off": with_entry(HUB, "devices", "spare", None),
    "order of devices": HUB.changed(devices=dict(reversed(HUB.devices.items()))),
    "saved and read": draft_of(to_data(HUB)).finished(),
}
TELLING = {
    "date": starting_on(HUB, dt.date(2026, 3, 30)),
    "a value": with_fields(HUB, "series", "breeze", values=[0.1, 0.3001, 1, 1e-7]),
    "switched on": with_fields(HUB, "devices", "spare", enabled=True),
    "rated output": with_fields(HUB, "devices", "heat pump", outputs={"cold": 0, "heat": "cop"}),
    "device renamed": renamed(HUB, "device", {"wind": "turbine"}),
    "outage": with_fields(HUB, "devices", "wind", outages=HUB.devices["spare"].outages),
    "a faulty series": with_fields(HUB, "series", "breeze", values=[1]),
}


@pytest.mark.parametrize("change", [*HARMLESS, *TELLING])
def test_only_what_can_alter_the_plan_counts(change):
    assert (fingerprint((HARMLESS | TELLING)[change]) == fingerprint(HUB)) == (change in HARMLESS)


def test_every_number_that_dispatch_reads_counts():
    hub = HUB.switched_on()
    found = [setting for owner in owners(hub) for setting in changeable(hub, owner) if setting.numeric]
    own = fingerprint(hub)
    found = {
        (type(record_at(hub, owner_of(each.place))), each.place[2:] or each.place): each for each in found
    }.values()
    assert [setting.place for setting in found if fingerprint(with_value(hub, setting.place, 0.123)) == own] == []


def test_what_stands_already_counts_where_it_is_the_size():
    sized = [with_fields(HUB, "devices", "wind", capacity=None, size={"existing": kw}) for kw in (40, 50)]
    assert fingerprint(sized[0]) != fingerprint(sized[1])
