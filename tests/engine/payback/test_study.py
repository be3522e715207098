import json
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from engine.errors import InputError
from engine.finance.appraisal import appraise
from engine.finance.drivers import saving_sources, swings
from engine.hub.edit import with_fields
from engine.reports.payback.console import as_json, as_text
from engine.studies import payback as study
from engine.studies.options import Options
from projects.files import open_project, save_project
from projects.project import Project
from projects.runs import Run
from tests.engine.payback.plants import TARIFF, appraised, battery, plant, solved
from tests.hubs import SOLVERS, connection, converter, hub, load, source

CASES = Path(__file__).parents[2] / "cases"
KNOWN = json.loads((CASES / "expected_payback.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def usual():
    return solved(plant())


def sources(appraisal):
    parts = saving_sources(*appraisal.years)
    assert sum(parts.values()) == approx(appraisal.flows.saving, rel=1e-12)
    return {key: amount for key, amount in parts.items() if abs(amount) > 1e-6}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["hub"])
def test_known_answer(case, solver):
    known = open_project(CASES / case["hub"]).hub
    found = as_json(known, study.payback(known, Options(solver)))
    assert (found["status"], found["solver"]) == ("optimal", solver)
    for key, wanted in case["expect"].items():
        assert found[key] is None if wanted is None else found[key] == approx(wanted, rel=2e-4), key


def test_a_battery_earns_the_price_spread(usual):
    appraisal = appraise(plant(), usual)
    assert appraisal.flows.net == approx([-20_000, 8000, 8000, 8000, 8000])
    assert sources(appraisal) == approx({"price_spread": 8000})
    (bought,) = appraisal.purchases
    assert bought.cycles == approx(100)  # though it could cycle five times a day for nothing
    assert bought.levelised_cost() == approx(20_000 * 0.3154708 / 10_000)
    assert bought.levelised_cost(with_energy=True) - bought.levelised_cost() == approx(0.2, abs=1e-4)


def test_the_tornado_moves_each_input_by_a_fifth(usual):
    appraisal = appraise(plant(), usual)
    found = {one.label: (one.high - appraisal.flows.npv, one.holds_operation) for one in swings(appraisal)}
    assert found == {
        "Yearly saving": (approx(1600 * 3.169865), False),
        "Electricity prices": (approx(1600 * 3.169865), True),
        "Investment": (approx(-4000), False),
        "Discount rate": (approx(8000 * (3.037349 - 3.169865), rel=1e-5), False),
    }


def test_power_and_the_fixed_price_are_paid_too(usual):
    flows = appraise(plant(battery=battery(power_capex=10, capex_fixed=700, fixed_om=3)), usual).flows
    assert (flows.investment, flows.upkeep) == approx((21_200, 300))


def test_cycles_fade_the_saving_and_may_end_the_life(usual):
    worn = plant(battery=battery(cycle_life=250, fade=0.25, replacement=0.5))
    assert appraise(worn, usual).flows.savings == approx([0, 7600, 6800, 6000, 5200])
    assert "uses up its cycles in 2.5 years, but is counted as lasting 4" in as_text(worn, usual)
    replaced = with_fields(worn, "devices", "battery", replace_by_cycles=True)
    assert appraise(replaced, usual).flows.net == approx([-20_000, 7600, 6800 - 10_000, 7600, 6800])
    assert "uses up" not in as_text(replaced, usual)


def test_a_total_that_falls_again_and_several_rates_are_said(usual):
    # -10,000, then 8,000 a year, with 25,000 in year 3
    relapsing = plant(battery=battery(capex=100, life=3, replacement=2.5))
    assert "pays back in 1.3 years, but is below zero again in year 3" in as_text(relapsing, usual)
    # -100, 230, -132 in thousands, as the saving falls from 462 to 100 against 232 of upkeep
    fading = plant(years=2, battery=battery(capex=1000, fixed_om=2320, cycle_life=643 / 3.62, fade=1))
    result = replace(usual, before=replace(usual.before, capacity_charges=643_000 - 8000))
    found = as_json(fading, result)
    assert (found["irr"], found["rates_of_return"]) == (None, approx([0.1, 0.2]))
    assert "ambiguous: 10 % and 20 % all fit" in as_text(fading, result)


def test_what_stands_already_stays_in_the_baseline_and_is_not_paid_for():
    standing = {"size": {"existing": 40}, "power_size": {"existing": 20}}
    flows = appraised(plant(battery=battery(fixed_om=1, power_capex=10, **standing))).flows
    assert (flows.investment, flows.upkeep, flows.saving) == approx((12_300, 60, 4800))


def test_a_larger_inverter_does_not_pay_for_the_cells_behind_it():
    flows = appraised(plant(battery=battery(power_capex=10, power_size={"existing": 5}))).flows
    assert (flows.investment, flows.saving) == approx((450, 8000 - 60 * 80))


def test_starting_charge_is_no_saving():
    flat = hub(24, grid=connection(1), site=load(100), battery=battery(soc_start=1, soc_end=0, soc_now=1))
    result = solved(flat.changed(finance=plant().finance, payback=plant().payback))
    assert result.saving == approx(0, abs=1e-6)
    assert "too short to stand for a year" in result.notices[-1]


@pytest.mark.parametrize("named", ["pump", "cooling"])
def test_a_machine_and_its_modes_go_together(named):
    appraisal = appraised(
        plant(
            (named,),
            battery=None,
            site=None,
            grid=connection(1),
            gas=connection(0.5, "heat", co2=0.2),
            cold=connection(0.5, "cold"),
            warmth=load([40] * 12 + [0] * 12, "heat"),
            chill=load([0] * 12 + [40] * 12, "cold"),
            pump=converter("power", {"heat": 4}, 40, capex=100),
            cooling=converter("power", {"cold": 4}, shares_capacity_with="pump"),
            carbon_price=0.1,
        )
    )
    assert (appraisal.flows.investment, appraisal.purchases[0].delivered_kwh) == approx((4000, 96_000))
    assert sources(appraisal) == approx({"fuel": 48_000, "electricity": -24_000, "carbon": 960})


def test_stored_wind_counts_as_less_curtailment():
    wind = source([200] * 12 + [0] * 12, curtail_cost=0.1)
    assert sources(appraised(plant(wind=wind))) == approx({"curtailment": 10_000 * 1.1})


def test_each_year_takes_its_own_cheaper_billing():
    grid = connection(1, capacity=200, billing="cheaper", demand_charge=30, capacity_charge=25)
    appraisal = appraised(plant(grid=grid, site=load([100] * 23 + [200])))
    assert [year.billing["grid"] for year in appraisal.years] == ["capacity", "demand"]
    assert sources(appraisal) == approx({"demand_charge": 12 * (200 * 25 - 150 * 30)})


def test_against_a_scheme_the_investment_is_what_the_hub_has_more_of():
    scheme = plant(battery=battery(25), spare=converter("power", {"heat": 1}, 10))
    result = solved(plant(()), against=scheme, against_name="Small")
    found = as_json(plant(()), result)
    assert (found["investment"], found["annual_saving"], found["against"]) == (approx(15_000), approx(6000), "Small")
    assert found["notices"] == ["The scheme has more of “Spare”. Nothing is credited for its price or upkeep."]


@pytest.mark.parametrize("new", ["battery", "grid"])
def test_a_plant_that_needs_its_new_devices_says_so(new):
    needy = plant((new,), grid=connection(TARIFF, import_limit=120), site=load([100] * 23 + [150]))
    result = solved(needy)
    assert (result.status, result.needs_new, result.saving) == ("infeasible", True, None)
    assert result.message.startswith("The plant cannot run without the new devices. Choose a scheme")
    assert as_json(needy, result)["npv"] is None


def test_a_plant_that_cannot_run_at_all_is_not_said_to_need_them():
    result = solved(plant(grid=connection(1, import_limit=10)))
    assert (result.status, result.needs_new) == ("infeasible", False)


def test_a_saving_of_penalties_for_lost_load_is_pointed_out():
    short = plant(grid=connection(1, import_limit=120), site=load([100] * 23 + [150], shed_cost=9))
    assert "27,000 CNY of the saving is that penalty" in as_text(short, solved(short))


@pytest.mark.parametrize(
    ("faulty", "against", "message"),
    [
        (plant().changed(finance=None), None, "finance.years: Give the project's life"),
        (plant(()), None, "payback.new: No device is marked as new"),
        (plant(battery=battery(enabled=False)), None, "payback.new: No device is marked as new"),
        (plant(battery=battery(None, size={"existing": 9})), None, "battery.capacity: It is new, but has no capacity"),
        (plant(("pv",), pv=source(5, capex=9)), None, "pv.capacity: Its price and upkeep are for each unit"),
        (plant(), plant(), "no more equipment than this scheme"),
        (plant(), with_fields(plant(), "devices", "battery", capacity=-1), "The scheme “B” cannot be the baseline"),
    ],
)
def test_what_is_missing_is_named(faulty, against, message):
    with pytest.raises(InputError, match=message):
        solved(faulty, against=against, against_name="B")


def test_a_device_with_no_price_is_warned_of(usual):
    text = as_text(plant(battery=battery(capex=0)), usual)
    assert "Nothing is invested" in text and "No price is given for “Battery”" in text


@pytest.mark.parametrize(
    ("settings", "sentence"),
    [
        ({"subsidy_share": 0.2}, "The investment of 16,000 CNY after subsidy pays back in 2.0 years."),
        ({"loan_share": 0.8}, "The investment of 4,000 CNY of your own money pays back in 1.0 years."),
        ({"loan_share": 1}, "None of your own money is invested, so judge by the net present value."),
    ],
)
def test_the_sentence_names_the_money_that_is_paid_back(usual, settings, sentence):
    assert as_text(plant(settings=settings), usual).splitlines()[0] == sentence


def test_the_gap_is_narrowed_until_it_is_small_beside_the_saving(monkeypatch):
    asked, exact = [], study.dispatch_inputs

    def lazy(inputs, options, listen):
        asked.append(options.gap)
        return replace(exact(inputs, options, listen), gap=options.gap)

    monkeypatch.setattr(study, "dispatch_inputs", lazy)
    told = []
    big = plant(site=load(100_000))
    result = study.payback(big, Options("highs"), told.append)
    assert asked == approx([1e-4, 1e-4, 0.8 / 144e6, 0.8 / 144e6], rel=1e-3)
    assert (result.doubt, result.gap) == approx((0.8, 1e-4), rel=1e-3)
    (first,) = [event for event in told if isinstance(event, type(result))]
    assert "may be off by 14,400 CNY" in as_text(big, first)


def test_a_run_is_saved_and_reopened(usual, tmp_path):
    save_project(Project(plant(), runs=(Run.of(1, plant(), usual, study="payback"),)), tmp_path / "a.hub")
    (run,) = open_project(tmp_path / "a.hub").runs
    assert as_json(run.hub, run.result) == as_json(plant(), usual)
    assert (run.result.fingerprints, run.result.extents_before) == (usual.fingerprints, usual.extents_before)


def test_the_headline_says_when_the_saving_is_mostly_a_penalty(usual):
    short = plant(grid=connection(TARIFF, import_limit=100), site=load([50] * 23 + [150], shed_cost=1000))
    assert "but mostly by avoiding the penalty for lost load." in as_text(short, solved(short))
    assert "penalty" not in as_text(plant(), usual)
