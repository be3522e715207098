"""The benchmark's own rules. These tests need neither peer."""

import pytest

from engine.errors import InputError
from projects.files import open_project
from tests.benchmarks.peers.job import handed_on
from tests.benchmarks.peers.plant import plant_of
from tests.benchmarks.peers.processes import Measure
from tests.benchmarks.peers.rows import ROWS, faults, rows_for, verdict
from tests.benchmarks.peers.town import write_hubs
from tests.hubs import connection, converter, hub, line, load, storage


def test_the_made_up_hubs_give_every_row_once(tmp_path):
    hubs = [open_project(path).hub for path in write_hubs(tmp_path)]
    assert [row for one in hubs for row in rows_for(one)] == list(ROWS.values())
    chp = plant_of(hubs[0], "dispatch")["devices"]["chp"]
    assert chp["on_off"] == {"min_load": 0.5, "start_cost": 25, "up": 12, "down": 8, "on": False, "held": 0}


def test_all_that_the_peers_would_leave_out_is_named():
    unit = converter("power", {"heat": 1}, 5, min_load=0.5)
    parts = {"cell": storage(1, 1, soc_min=0.1), "tie": line("power", "far", 1), "unit": unit, "site": load(1)}
    with pytest.raises(InputError, match=r"cover grid.demand_charge, cell.soc_min, tie \(a line\), unit \(on/off"):
        plant_of(hub(grid=connection(1, demand_charge=5), **parts), "dispatch")


@pytest.mark.parametrize(
    ("row", "ours", "peers", "fault"),
    [
        ("day", 1000.09, (1000, None), None),
        ("day", 1000.11, (1000, None), "The costs differ"),
        ("day", 999.8, (1000, 1000), "The costs differ"),
        ("typical", 1009, (1000, 1000), None),
        ("typical", 1011, (1000, 1000), "The costs differ"),
        ("typical", 1001, (1000, 1001), "The costs differ"),
        ("year", None, (1000, 1000), "did not finish"),
    ],
)
def test_costs_that_disagree_void_the_comparison(row, ours, peers, fault):
    theirs = {name: Measure(1, 1, cost) for name, cost in zip("ab", peers, strict=True)}
    found = faults(ROWS[row], {"ours": Measure(1, 1, ours)}, theirs)
    assert [fault in text for text in found] == ([True] if fault else [])


def test_the_better_solver_is_set_against_the_faster_peer_that_finished():
    ours = {"slow": Measure(30, 100, 1), "quick": Measure(10, 600, 1)}
    peers = {"a": Measure(90, 900, 1), "b": Measure(60, 500, 1), "stopped": Measure(20, 100)}
    assert verdict(ROWS["year"], ours, peers) == (
        "6.0 times as fast as b; the target is 4: met. 1.20 of its memory; the target is 1: MISSED"
    )


@pytest.mark.parametrize(("on", "held"), [([0, 0, 0, 1], 2), ([1, 1, 1, 1], 0), ([1, 1, 1, 0], 1), ([0, 0, 0, 0], 1)])
def test_a_unit_owes_the_next_day_the_rest_of_its_run_or_rest(on, held):
    assert handed_on({"up": 3, "down": 2, "on": 0, "held": 5 * (not any(on))}, on)["held"] == held
