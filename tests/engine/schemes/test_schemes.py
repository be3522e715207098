import json
from pathlib import Path

import pytest

from engine.display import DisplayUnits
from engine.errors import HubError, InputError
from engine.hub.edit import with_entry, with_fields
from engine.hub.fingerprint import fingerprint
from engine.hub.places import owners, place_label
from engine.hub.schemes import EMPTY, Scheme, Variant, applied, changeable, rebased, switch
from engine.studies.options import Options
from engine.studies.schemes import compare_schemes
from projects.examples import EXAMPLES
from projects.files import open_project
from projects.project import Project
from resources.translations import set_language
from tests import hubs
from tests.projects.samples import EVERY_KEY, TYPICAL_DAYS

EXPECTED = Path(__file__).parents[2] / "cases" / "expected.json"
BUY, LIMIT = ("devices", "grid", "buy"), ("devices", "grid", "import_limit")


def site():
    """It buys 100 kWh at 1 and 60 kWh at 2."""
    wind = hubs.source(profile=[0, 0.4], capacity=100)
    return hubs.hub(2, grid=hubs.connection([1, 2]), wind=wind, site=hubs.load(100))


def compare(hub, **changes):
    schemes = {name: Scheme.of(each) for name, each in changes.items()}
    return compare_schemes(hub, schemes, DisplayUnits(), Options("highs", gap=0))


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_example_s_schemes_cost_what_the_four_cases_do(language):
    set_language(language)
    project = next(example for example in EXAMPLES if example.file == "wind-microgrid.toml").open()
    cases = [case for case in json.loads(EXPECTED.read_text()) if case["hub"].startswith("plants/wind-microgrid-")]
    comparison = compare_schemes(project.hub, project.schemes, project.units, Options(gap=0))
    assert comparison.cost.values == pytest.approx([case["expect"]["cost"] for case in cases], abs=1e-3)
    assert comparison.best == [3]
    assert [name.isascii() for name in project.schemes] == [language == "en"] * 4


def test_each_kind_of_change_gives_the_cost_worked_out_by_hand():
    hub = with_fields(site(), "devices", "grid", co2=0.5)
    comparison = compare(
        hub,
        same={},
        calm={switch("wind"): False},
        flat={BUY: 3},
        dear={("series", "grid buy", "scale"): 2},
        other={("devices", "wind", "forecast"): "grid buy"},
        carbon={("carbon_price",): 1},
    )
    assert comparison.cost.values == pytest.approx([220, 300, 480, 440, 99 + 2 * 98, 220 + 80])
    assert comparison.headline() == "“same” is best: it costs 220.00 CNY, and beats “other” by 75.00 CNY (25.4 %)."


def test_a_scheme_with_no_plan_says_why_and_the_rest_go_on():
    comparison = compare(
        site(),
        short={LIMIT: 70},
        gone={switch("battery"): False},
        wrong={("devices", "wind", "capacity"): -1},
        endless={BUY: -1, ("buses", "power", "spill_cost"): 0},
        fine={},
    )
    assert comparison.cost.values == (None, None, None, None, pytest.approx(220))
    short, gone, wrong, endless = comparison.failures()
    assert short.startswith("short: Electricity is 30 kW short from 00:00 to 01:00")
    assert gone == "gone: Battery is not in the hub. Remove this change, or bring it back."
    assert wrong == "wrong: Wind › Installed capacity: -1 kW is out of range. It must be 0 or more."
    assert "buys at -1" in endless
    assert comparison.headline() == "“fine” costs 220.00 CNY."


def test_a_project_with_no_schemes_is_told_so():
    with pytest.raises(InputError, match="no schemes"):
        compare(site())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({("devices", "grid", "bux"): 1}, "Grid has no number “bux”"),
        ({("devices", "grid", "bus"): "power"}, "Grid has no number “bus”"),
        ({("devices", "grid", "enabled"): 0}, "Grid has no number “enabled”"),
        ({("devices", "grid"): 1}, "Grid has no number"),
        ({("devices",): 1}, "Hub has no number “devices”"),
        ({("time", "steps"): 1}, "Hub has no number “time.steps”"),
        ({("series", "gone", "scale"): 1}, "Series “Gone” is not in the hub"),
        ({LIMIT: "grid buy"}, "Grid › Import limit: This must be a number."),
        ({("devices", "grid", "export_limit"): EMPTY}, "Grid › Export limit: This cannot be left empty."),
        ({BUY: "gone"}, "Grid › Buy price: There is no series “gone”."),
        ({("devices", "wind", "profile"): 1, ("devices", "wind", "forecast"): 5}, "Wind › Profile: Another change"),
    ],
)
def test_a_change_that_does_not_fit_is_named(changes, message):
    (fault,) = Variant.of(site(), Scheme.of(changes)).faults(DisplayUnits())
    assert fault.startswith(message)


def test_scaling_a_series_that_nothing_follows_is_a_fault():
    hub, dear = with_fields(site(), "devices", "grid", buy=1), {("series", "grid buy", "scale"): 2}
    assert "Nothing follows this series" in Variant.of(hub, Scheme.of(dear)).misfits[0]
    assert Variant.of(hub, Scheme.of(dear | {BUY: "grid buy"})).misfits == ()


@pytest.mark.parametrize("line", ["values = 3", "values.a = true", "values.a = nan", "values.a = [1]", "of = []"])
def test_a_malformed_scheme_is_refused_by_name(tmp_path, line):
    (tmp_path / "a.toml").write_text(f"{TYPICAL_DAYS.read_text()}\n[schemes.mine]\n{line}\n")
    with pytest.raises(HubError, match=r"schemes\.mine\."):
        open_project(tmp_path / "a.toml")


def test_every_number_on_offer_can_be_changed():
    hub = open_project(EVERY_KEY).hub
    offered = [setting for owner in owners(hub) for setting in changeable(hub, owner) if setting.numeric]
    assert len(offered) > 100
    for setting in offered:
        variant = Variant.of(hub, Scheme.of({setting.place: 0.123}))
        assert "_" not in place_label(hub, setting.place, DisplayUnits())
        assert (variant.misfits, variant.hub != hub) == ((), True), setting.place


def test_nested_values_change_alone():
    project = open_project(EVERY_KEY)
    hub = applied(project.hub, project.schemes["方案 2"])
    assert [period.price for period in hub.series["tariff"].periods] == [0.12, 0.3]
    assert list(hub.devices["heat pump"].outputs.items()) == [("heat", 2.5), ("cold", 0)]
    assert (hub.devices["grid"].capacity, hub.is_on("spare"), hub.is_on("battery")) == (None, True, False)


@pytest.mark.parametrize("section", ["buses", "devices", "series"])
def test_a_scheme_follows_every_rename(section):
    project = open_project(EVERY_KEY)
    variant = Project(applied(project.hub, project.schemes["方案 2"]))
    for name in project.hub.get(section):
        after = project.renamed((section, name), "new")
        assert Variant.of(after.hub, after.schemes["方案 2"]) == Variant(
            variant.renamed((section, name), "new").hub, ()
        )


def test_a_device_that_takes_a_deleted_one_s_name_keeps_its_own_changes():
    schemes = {"a": Scheme.of({BUY: 5, ("devices", "old", "buy"): 7})}
    project = Project(with_entry(site(), "devices", "old", None), schemes=schemes)
    assert project.renamed(("devices", "grid"), "old").schemes["a"].changes == {("devices", "old", "buy"): 5}


def test_adopting_one_scheme_leaves_each_of_the_others_what_it_was():
    hub = site()
    schemes = {
        "same": Scheme(),
        "calm": Scheme.of({switch("wind"): False, LIMIT: 500}),
        "told": Scheme.of({("devices", "wind", "forecast"): 30, BUY: 4}),
        "steady": Scheme.of({("devices", "wind", "profile"): 0.5}),
    }
    for adopted in schemes.values():
        new = applied(hub, adopted)
        for name, scheme in rebased(schemes, adopted, hub, new).items():
            assert Variant.of(new, scheme).misfits == ()
            assert fingerprint(applied(new, scheme)) == fingerprint(applied(hub, schemes[name]))
