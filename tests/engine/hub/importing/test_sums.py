"""Sub-meters that make one load."""

from datetime import date

from engine.hub.edit import starting_on
from tests.engine.hub.importing.desk import DAY, clock_rows, rows

HEADER = "time,load A (kW),load B (MW)"


def meters(second, day=15):
    return [f"{line},{value}" for line, value in zip(rows(day=day), second, strict=True)]


def test_each_meter_is_converted_and_repaired_before_the_sum(desk):
    desk.read(meters([0.1] * 5 + [""] + [0.1] * 18), HEADER).answer("Their sum")
    assert "load!C7" in desk.question
    desk.answer("Interpolate").commit()
    assert desk.planned() == [value + 100 for value in DAY]
    assert (desk.series().origin, len(desk.series().repairs)) == ("load.csv: load A (kW) + load B (MW)", 1)


def test_the_sum_is_remembered_and_a_missing_meter_is_not_routine(desk):
    desk.read(meters([0.1] * 24), HEADER).answer("Their sum").commit()
    desk.hub = starting_on(desk.hub, date(2026, 1, 16))
    assert desk.read(meters([0.2] * 24, day=16), HEADER).routine
    assert desk.commit().series().values.array.tolist() == [value + more for more in (100, 200) for value in DAY]
    assert not desk.read(rows(day=17), "time,load A (kW)").routine


def test_picking_one_column_ends_the_sum(desk):
    desk.read(meters([0.1] * 24), HEADER).answer("Their sum")
    assert desk.change(desk.draft.with_target(1, desk.draft.uses[1].target)).commit().planned() == [100] * 24


def test_a_name_with_only_month_and_day_must_go_with_the_plan(desk):
    desk.read(clock_rows(), name="负荷.csv").commit()
    names = ("负荷0115.csv", "负荷0116.csv", "负荷1月16日.csv")
    assert [desk.read(clock_rows(), name=name).routine for name in names] == [True, False, False]
