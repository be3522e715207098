"""Faults are named by cell, and repaired only as the user says."""

import random
from pathlib import Path

import numpy as np
import pytest

from engine.hub.edit import starting_on
from engine.hub.importing.draft import header_of
from engine.hub.importing.session import summary
from engine.hub.proposals import topic_of
from engine.hub.repairs import spikes
from engine.sheets import read_sheet
from tests.engine.hub.importing.desk import DAY, clock_rows, park, rows
from tests.hubs import hub, load

SHEETS = Path(__file__).parents[5] / "shared" / "sheets"


def but(**changes):
    return [changes.get(f"h{hour}", value) for hour, value in enumerate(DAY)]


FAULTY = {
    "gap": (rows(leave_out=[5]), "load!B7"),
    "blank": (rows(but(h5="")), "load!B7"),
    "text": (rows(but(h5="err")), "load!B7"),
    "code": (rows(but(h5=-9999)), "load!B7"),
    "spike": (rows(but(h5=3500)), "load!B7"),
    "negative": (rows(but(h5=-2)), "load!B7"),
}


@pytest.mark.parametrize("kind", FAULTY)
@pytest.mark.parametrize(("repair", "value"), [("Interpolate", 350), ("Set to zero", 0)])
def test_a_fault_is_named_asked_about_repaired_and_recorded(desk, kind, repair, value):
    lines, cell = FAULTY[kind]
    assert desk.read(lines).flaws() == {kind: [cell]}
    assert not desk.outcome.ready
    assert cell in desk.question
    assert desk.answer(repair).commit().planned() == but(h5=value)
    (record,) = desk.series().repairs
    assert all(part in record for part in ("load.csv", cell, "2026-01-15 05:00 – 06:00", repair))


def test_what_is_left_as_it_is_stays_and_is_not_recorded(desk):
    desk.read(rows(but(h5=3500))).answer("Leave as is").commit()
    assert (desk.planned(), desk.series().repairs) == (but(h5=3500), ())
    desk.hub = park()
    assert "no value from 05:00 to 06:00" in desk.read(rows(but(h5=""))).answer("Leave as is").outcome.problems[0]


def test_one_fault_can_be_spared_and_none_feeds_the_repair_of_another(desk):
    desk.read(rows(but(h4="", h5=9000, h15=8000))).answer("Interpolate").answer("Interpolate")
    desk.change(desk.draft.with_use(0, spared=frozenset({("spike", 15)}))).commit()
    assert desk.planned() == but(h15=8000)
    assert "B17" not in " ".join(desk.series().repairs)


def test_a_fault_outside_the_plan_is_listed_but_needs_no_answer(desk):
    assert desk.read(rows(DAY + but(h5=""))).flaws() == {"blank": ["load!B31"]}
    assert np.isnan(desk.commit().series().values.array[29])


def test_a_like_day_for_a_load_is_the_same_weekday(desk):
    values = [100 + day for day in range(8, 17) for _ in range(24)]
    desk.read(rows(values, day=8, leave_out=range(7 * 24 + 3, 7 * 24 + 6))).answer("Copy a like day").commit()
    assert desk.planned() == [115] * 3 + [108] * 3 + [115] * 18


def test_a_like_day_may_come_from_earlier_files_but_not_from_nowhere(desk):
    assert "Copy a like day" not in desk.read(rows(but(h5=""))).outcome.asks[0].answers
    desk.read(rows([400] * 24, day=14)).commit()
    desk.read(rows(but(h5=""))).answer("Copy a like day").commit()
    assert desk.planned() == but(h5=400)


@pytest.mark.parametrize(
    ("repair", "value"), [("Keep the first value", 350), ("Keep the last value", 450), ("Average the values", 400)]
)
def test_a_repeated_time(desk, repair, value):
    desk.read([*rows()[:6], "2026-01-15 05:00,450", *rows()[6:]])
    assert "Repeated times, at load!A8" in desk.question
    assert desk.answer(repair).commit().planned() == but(h5=value)
    assert "A8" in desk.series().repairs[0]


def test_time_running_backwards(desk):
    desk.read(rows()[6:12] + rows()[:6] + rows()[12:])
    assert "Time runs backwards, at load!A8" in desk.question
    assert desk.answer("Sort the rows by time").commit().planned() == DAY
    assert "sorted" in desk.series().repairs[0]


def test_a_file_that_is_too_short_at_both_ends(desk):
    desk.read(rows(leave_out=[0, 1, 22, 23]))
    assert "too short" in desk.question
    assert desk.answer("Interpolate").commit().planned() == but(h0=320, h1=320, h22=510, h23=510)


def test_an_update_for_the_rest_of_the_day_is_not_too_short(desk):
    desk.read(rows()).commit()
    assert desk.read(rows([500] * 24, leave_out=range(12))).routine
    assert desk.commit().planned() == DAY[:12] + [500] * 12


def test_a_day_without_dates_can_be_repeated_over_a_longer_plan(desk):
    desk.hub = park(72)
    assert desk.read(clock_rows()).answer("Copy a like day").commit().planned() == DAY * 3


def test_padding_keeps_a_clock_change_in_its_place(desk):
    desk.hub = hub(23, start="2026-03-29T00:00", timezone="Europe/Berlin", park=load(1))
    desk.read([f"2026-03-29 {hour:02}:00,{100 + hour}" for hour in range(1, 24) if hour != 2])
    desk.answer("Its start").answer("Set to zero").commit()
    assert desk.planned() == [0, 101, *range(103, 124)]


def test_random_damage_to_a_straight_line_is_all_found_and_undone(desk):
    for seed in range(12):
        chance, line = random.Random(seed), [500.0 + at for at in range(72)]
        desk.hub = starting_on(park(72), desk.hub.time.start.date())
        damaged, missing = list(line), []
        for at in chance.sample(range(2, 70, 4), 6):
            damaged[at] = chance.choice(["", "n/a", "err", -999, -5, None])
            missing += [at] * (damaged[at] is None)
        desk.read(rows(damaged, leave_out=missing))
        assert sum(map(len, desk.flaws().values())) == 6
        while desk.outcome.asks:
            desk.answer("Interpolate")
        assert desk.commit().planned() == pytest.approx(line)


@pytest.mark.parametrize(
    ("values", "nature", "found"),
    [
        (but(h0=5000), "load", [0]),
        (but(h9=4000, h10=4100), "load", [9, 10]),
        (but(h9=0), "load", [9]),
        ([0] * 10 + [900] + [0] * 13, "load", []),  # a batch process
        ([100] * 8 + [900] * 9 + [100] * 7, "load", []),  # a shift
        (but(h9=0), "weather", []),
        (but(h18=4000), "price", []),
        (but(h18=400_000), "price", [18]),
    ],
)
def test_spikes(values, nature, found):
    assert np.flatnonzero(spikes(np.array(values, dtype=float), nature)).tolist() == found


@pytest.mark.skipif(not SHEETS.exists(), reason="the real sheets are not part of the project")
@pytest.mark.parametrize("name", ["four-loads-year.xlsx", "smard-2024.csv", "光伏-gbk.csv", "现货价格.xlsx"])
def test_real_columns_have_no_spikes_whole_or_day_by_day(name):
    reading = read_sheet(SHEETS / name)
    topics = {at: topic for at in range(len(reading.columns)) if (topic := topic_of(header_of(reading, at)))}
    assert topics
    for at, topic in topics.items():
        column, nature = reading.columns[at], {"load": "load", "buy": "price"}.get(topic.kind, "weather")
        days = column.values.reshape(-1, 1440 // column.step_minutes)
        assert not any(spikes(values, nature).any() for values in (column.values, *days)), column.name


@pytest.mark.parametrize(
    ("repair", "days"), [("Leave as is", "2026-01-15"), ("Set to zero", "2026-01-15 – 2026-01-17")]
)
def test_the_summary_names_the_days_that_get_values(desk, repair, days):
    desk.hub = park(72)
    assert f" for {days}, from" in summary(desk.read(rows()).answer(repair).state)
