"""A hub that is too large is refused from its counts, and still opens."""

import tracemalloc

import pytest

from engine.errors import InputError
from engine.hub import limits
from engine.hub.review import review
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.rolling import rolling
from main import main
from projects.files import open_project, save_project
from projects.project import Project
from tests.hubs import connection, day, hub, load


@pytest.fixture(autouse=True)
def small_computer(monkeypatch):
    monkeypatch.setattr(limits, "_memory", lambda: 0)


def with_loads(count, steps=1, **keys):
    return hub(steps, grid=connection(1), **{f"load {number}": load(1) for number in range(count)}, **keys)


@pytest.mark.parametrize(
    ("plant", "cause"),
    [
        (lambda: with_loads(5000), "devices: The hub has 5,001 devices switched on, and at most 5,000"),
        (lambda: hub(grid=connection(1), spill=dict.fromkeys(map(str, range(5000)), 0)), "buses: The hub has 5,001"),
        (lambda: with_loads(248, 200_001), "time.steps: With 250 devices, buses and series, a plan can have at most"),
        (lambda: with_loads(498, minutes=5, days=[day("2026-01-15")] * 365), "100,000 steps, and this has 105,120"),
        (lambda: with_loads(1, 250_001), "time.steps: "),
    ],
)
def test_too_large_a_hub_is_refused_before_anything_large_is_made(plant, cause):
    plant = plant()
    tracemalloc.start()
    found = review(plant)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [cause in str(fault) for fault in found.faults] == [True]
    assert peak < 1e6


def test_devices_that_are_switched_off_do_not_count(monkeypatch):
    monkeypatch.setattr(limits, "PARTS", limits.Limit(3, 1))
    assert review(with_loads(2, spare=load(1))).faults
    assert not review(with_loads(2, spare=load(1, enabled=False))).faults


@pytest.mark.parametrize("name", ["large.hub", "large.toml"])
def test_such_a_file_opens_whole_but_is_not_solved(name, tmp_path, capsys):
    plant = with_loads(248, 200_001)
    save_project(Project(plant), path := tmp_path / name)
    assert open_project(path).hub == plant
    assert main(["dispatch", str(path)]) == 2
    assert "at most 200,000 steps" in capsys.readouterr().err


def test_what_is_too_large_for_one_model_can_be_rolled(monkeypatch):
    monkeypatch.setattr(limits, "VALUES_AT_ONCE", limits.Limit(48, 1))
    plant = with_loads(1, 48)
    with pytest.raises(InputError, match="With 2 buses and devices to control, at most 24 steps can be solved at once"):
        dispatch(plant, Options("highs"))
    assert rolling(plant, Options("highs"), hours=24).cost == pytest.approx(48)


def test_loads_that_decide_nothing_do_not_count_against_a_model(monkeypatch):
    monkeypatch.setattr(limits, "VALUES_AT_ONCE", limits.Limit(48, 1))
    assert dispatch(with_loads(9, 24), Options("highs")).cost == pytest.approx(9 * 24)
    with pytest.raises(InputError, match="With 3 buses and devices"):
        dispatch(with_loads(9, 24, shop=load(1, shed_cost=5)), Options("highs"))


def test_more_is_admitted_where_the_memory_can_hold_it(monkeypatch):
    monkeypatch.setattr(limits, "_memory", lambda: 5100 * limits.PARTS.least_bytes)
    assert not review(with_loads(5099)).faults
    assert "at most 5,100" in str(review(with_loads(5100)).faults[0])
