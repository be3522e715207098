import copy
import math

import pytest

from engine.errors import HubError
from engine.hub.parse import draft_of
from engine.hub.review import inputs_of, review
from projects.extras import Extras
from tests.projects.samples import EVERY_KEY, data_of

SOUND = {key: value for key, value in data_of(EVERY_KEY).items() if key not in ("drawing", *Extras.declared())}
GONE = object()


def edited(edits):
    data = copy.deepcopy(SOUND)
    for place, value in edits.items():
        *path, key = place.split("/")
        table = data
        for part in path:
            table = table[part]
        if value is GONE:
            del table[key]
        else:
            table[key] = value
    return data


def faults(edits):
    with pytest.raises(HubError) as caught:
        inputs_of(draft_of(edited(edits)).finished())
    return [("/".join(problem.place), problem.text) for problem in caught.value.problems]


def test_the_sample_is_sound():
    assert review(draft_of(SOUND).finished()).problems == []


@pytest.mark.parametrize(
    ("place", "value", "text"),
    [
        ("colour", 1, "not known"),
        ("devices/site/colour", 1, "not known"),
        ("devices/wind/size/mx", 1, "Did you mean “max”?"),
        ("format", "1", "whole number"),
        ("format", True, "whole number"),
        ("buses", [], "must be a table"),
        ("series", 5, "must be a table"),
        ("time", "today", "must be a table"),
        ("time/start", "soon", "date and time"),
        ("time/steps", 2.5, "whole number"),
        ("time/steps", 0, "from 1 to"),
        ("time/step_minutes", 7, "5, 10, 15"),
        ("time/timezone", "Mars/Base", "not a time zone"),
        ("buses/heat", "heat", "must be a table"),
        ("buses/heat/carrier", GONE, "missing"),
        ("buses/heat/carrier", " ", "Name what flows"),
        ("devices/battery", 5, "must be a table"),
        ("devices/battery/type", "batery", "not a type of device"),
        ("devices/battery/type", GONE, "missing"),
        ("devices/battery/type", 5, "text in quotes"),
        ("devices/battery/bus", 5, "text in quotes"),
        ("devices/battery/bus", "powr", "Did you mean “power”?"),
        ("devices/battery/capacity", "100", "must be a number"),
        ("devices/battery/capacity", True, "must be a number"),
        ("devices/battery/capacity", -1, "0 or more"),
        ("devices/battery/capacity", math.nan, "out of range"),
        ("devices/battery/capacity", math.inf, "finite"),
        ("devices/battery/soc_min", 20, "write 0.2"),
        ("devices/battery/soc_start", "half", "must be a number"),
        ("devices/chp/input", GONE, "missing"),
        ("devices/chp/curve", 5, "must be a table"),
        ("devices/roof/forecast", True, "number or the name of a series"),
        ("devices/grid/buy", "", "no series “”"),
        ("devices/grid/buy", -math.inf, "finite"),
        ("devices/grid/import_limit", math.nan, "out of range"),
        ("devices/grid/billing", "both", "one of"),
        ("devices/chiller/shares_capacity_with", "pump", "no device “pump”"),
        ("payback/new", ["tank"], "no device “tank”"),
        ("series/breeze/values", [1, "x"], "Value 2"),
        ("series/feed-in/of", "feed-in", "based on itself"),
        ("series/tariff/periods", 0.5, "list"),
        ("series/metered/clock_changes", [[2, 10**6]], "more than a day"),
        ("series/metered/step_minutes", 10**8, "out of range"),
    ],
)
def test_one_mistake_is_one_fault_at_its_key(place, value, text):
    [(where, what)] = faults({place: value})
    assert where == place
    assert text in what


@pytest.mark.parametrize(
    "place", ["time/steps", "devices/wind/life", "devices/wind/capacity", "devices/site/demand", "format"]
)
@pytest.mark.parametrize("huge", [10**400, -(16**5000)], ids=["long", "too long to print"])
def test_huge_integers(place, huge):
    assert faults({place: huge}) == [(place, "This number is too large.")]


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("buses", "busses"),
        ("devices", "device"),
        ("time", "times"),
        ("time/steps", "time/stpes"),
        ("devices/roof/forecast", "devices/roof/forcast"),
        ("devices/site/bus", "devices/site/buss"),
        ("series/cop/values", "series/cop/value"),
    ],
)
def test_a_misspelt_key_is_not_missed_as_well(right, wrong):
    value = SOUND
    for key in right.split("/"):
        value = value[key]
    assert faults({right: GONE, wrong: value}) == [(wrong, f"This key is not known. Did you mean “{key}”?")]


@pytest.mark.parametrize(
    ("section", "table"),
    [("buses", {"carrier": "heat"}), ("series", {"of": "cop"}), ("devices", SOUND["devices"]["radiators"])],
)
@pytest.mark.parametrize("name", ["", " "])
def test_empty_names(section, table, name):
    assert faults({f"{section}/{name}": table}) == [(section, "One of these has an empty name. Give it a name.")]


def test_all_faults_come_together():
    edits = {
        "carbon_price": -1,
        "devices/battery/bus": 5,
        "devices/battery/charge_efficiency": 95,
        "devices/site/shed_cots": 1,
        "devices/site/price": "nothing",
        "devices/feeder/to": "风场",
        "devices/feeder/colour": "red",
        "devices/main/type": "gas",
        "series/tariff/periods": [{"price": 1, "hours": ["8-11"]}],
    }
    expected = set(edits) - {"series/tariff/periods"} | {"series/tariff/periods/1/hours"}
    assert sorted(place for place, _ in faults(edits)) == sorted(expected)


def test_a_series_out_of_range_names_the_key_and_the_time():
    [(place, text)] = faults({"series/breeze/values": [0, 0, -1, 0]})
    assert place == "devices/wind/profile"
    assert "“breeze” is -1 at 03:00" in text  # the clocks skip 02:00


def test_a_series_that_still_names_a_sheet_is_a_fault():
    assert [place for place, _ in faults({"series/cop": {"file": "", "column": "COP"}})] == ["series/cop/file"]


def test_an_unused_series_that_does_not_fit_is_only_a_warning():
    found = review(draft_of(edited({"series/spare": {"values": [1]}})).finished())
    assert (found.faults, [problem.place for problem in found.problems]) == ([], [("series", "spare")])
