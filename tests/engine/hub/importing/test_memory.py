"""Tomorrow's file goes straight in, unless anything about it is unexpected."""

import datetime as dt

import pytest

from engine.hub.edit import slots, starting_on, with_entry, with_fields
from engine.hub.series import Series
from projects.files import open_project, save_project
from tests.engine.hub.importing.desk import DAY, clock_rows, park, rows
from tests.hubs import load

LATER = [value + 5 for value in DAY]


def next_day(desk):
    desk.hub = starting_on(desk.hub, desk.hub.time.start.date() + dt.timedelta(days=1))
    return desk


def pick(desk, device, index=0):
    wanted = next(slot for slot in slots(desk.hub) if (slot.device, slot.key) == (device, "demand"))
    return desk.change(desk.draft.with_target(index, wanted))


@pytest.fixture
def taught(desk):
    desk.read([f"{line},3" for line in rows()], "time,load (kW),air (°C)", "forecast 2026-01-15.csv")
    assert not desk.routine
    return next_day(desk.commit())


def tomorrow(desk, values=LATER, header="time,load (kW),air (°C)", day=16, more=",3"):
    return desk.read([line + more for line in rows(values, day)], header, "明日预测.csv")


def test_tomorrows_file_extends_the_series(taught):
    assert tomorrow(taught).routine
    assert taught.commit().planned() == LATER
    assert taught.series().values.array.tolist() == DAY + LATER
    assert [mapping.file for mapping in taught.project.imports] == ["明日预测.csv"]


def test_replacing_is_remembered_too(taught):
    tomorrow(taught).change(extend=False).commit()
    assert tomorrow(next_day(taught), day=17).routine
    assert taught.commit().series().start == dt.datetime(2026, 1, 17)


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"header": "time,load (MW),air (°C)"}, "from kW to MW"),
        ({"header": "time,load,air (°C)"}, "from kW to no unit"),
        ({"header": "time,load (kW)", "more": ""}, "missing this time: “air”"),
        ({"header": "time,load (kW),air (°C),wind (kW)", "more": ",3,4"}, "new this time: “wind (kW)”"),
        ({"values": [value / 1000 for value in DAY]}, "Check its unit"),
    ],
)
def test_a_changed_file_is_shown_with_the_reason(taught, change, told):
    assert not tomorrow(taught, **change).routine
    assert told in " ".join(taught.draft.surprises)


@pytest.mark.parametrize(
    "change",
    [{"day": 17}, {"day": 15}, {"values": LATER[:20]}, {"values": ["", *LATER[1:]]}, {"values": [*LATER, 9000, *DAY]}],
    ids=["later", "earlier", "short", "blank", "spike outside the plan"],
)
def test_other_dates_and_faults_are_shown(taught, change):
    assert not tomorrow(taught, **change).routine


def test_a_file_for_another_day_is_shown_although_the_plan_is_covered(taught):
    tomorrow(taught).commit()
    assert not tomorrow(taught, day=17).routine


def test_a_file_that_has_lost_its_dates_does_not_wipe_the_series_unseen(taught):
    assert not taught.read([f"{line},3" for line in clock_rows()], "time,load (kW),air (°C)").routine


def test_answers_and_units_are_remembered_but_repairs_are_not(desk):
    def lines(day, values):
        return [f"{day:02}/02/2026 {line}" for line in clock_rows(values)]

    desk.read(lines(3, [0.3] * 5 + [""] + [0.3] * 18), "time,load").answer("The day").answer("MW").answer("Interpolate")
    next_day(desk.commit()).read(lines(4, [0.4] * 24), "time,load", "b.csv")
    assert desk.routine
    assert desk.commit().planned() == [400] * 24
    assert len(desk.series().repairs) == 1
    assert "Empty cells" in next_day(desk).read(lines(5, [0.4] * 5 + [""] + [0.4] * 18), "time,load").question


def test_a_file_without_dates_is_shown_if_its_name_is_for_another_day(desk):
    desk.read(clock_rows(), name="made 20260114.csv").commit()
    assert not desk.read(clock_rows(LATER), name="made 20260115.csv").routine
    assert "date in its name" in desk.draft.surprises[0]
    assert next_day(desk).read(clock_rows(LATER), name="made 20260115.csv").routine


def test_sorting_is_not_remembered(desk):
    desk.read(rows()[6:12] + rows()[:6] + rows()[12:]).answer("Sort the rows by time").commit()
    assert "backwards" in desk.read(rows()[6:12] + rows()[:6] + rows()[12:]).question


def test_a_date_that_was_given_follows_the_plan(desk):
    desk.read(map(str, DAY * 2), "load (kW)").answer("60 min (48 h in all)").answer("The plan's day, 2026-01-15")
    assert next_day(desk.commit()).read(map(str, LATER + DAY), "load (kW)", "b.csv").routine
    assert desk.commit().planned() == LATER


def test_a_step_that_was_given_holds_only_for_a_file_of_that_length(desk):
    desk.read(map(str, DAY * 4), "load (kW)").answer("15 min (24 h in all)").commit()
    assert desk.read(map(str, LATER * 4), "load (kW)").routine
    assert "How long does each" in desk.read(map(str, DAY * 8), "load (kW)").question


def test_a_corrected_layout_serves_a_sheet_of_another_name(desk):
    desk.read(["x,load (kW)", *rows()], "junk,MW", "a 0115.csv")
    desk.change(desk.draft.with_hints(sheets=desk.draft.hints.with_sheet("a 0115", header_rows=(1,)).sheets)).commit()
    assert next_day(desk).read(["x,load (kW)", *rows(LATER, 16)], "other,MW", "a 0116.csv").routine
    assert desk.commit().planned() == LATER


def test_dates_in_headers_and_columns_in_another_order(desk):
    desk.read([f"{line},7" for line in rows()], "time,2026-01-15 负荷(kW),2026-01-15 风电(kW)").commit()
    lines = [line.replace(",", ",8,") for line in rows(LATER, 16)]
    assert next_day(desk).read(lines, "time,2026-01-16 风电(kW),2026-01-16 负荷(kW)").routine
    assert (desk.commit().planned(), desk.planned("wind", "forecast")) == (LATER, [8] * 24)


def test_a_table_with_a_row_for_each_day_is_known_although_it_is_named_after_its_file(desk):
    header = ",".join(["date", *(f"{hour:02}:00" for hour in range(24))])
    desk.read([",".join(map(str, ["2026-01-15", *DAY]))], header, "负荷0115.csv").answer("kW").commit()
    assert next_day(desk).read([",".join(map(str, ["2026-01-16", *LATER]))], header, "负荷0116.csv").routine
    assert desk.commit().planned() == LATER


def test_two_meters_with_the_same_headers_are_told_apart_by_name(desk):
    desk.hub = park(east=load(1), west=load(2))
    pick(desk.read(rows(), name="meter1_20260115.csv"), "east").commit()
    assert not desk.read(rows(LATER), name="meter2_20260115.csv").routine
    next_day(pick(desk, "west").commit())
    files = [desk.file(rows([300 + n] * 24, 16), name=f"meter{n}_20260116.csv") for n in (2, 1)]
    assert desk.open(*files).routine
    assert (desk.commit().planned("east"), desk.planned("west")) == ([301] * 24, [302] * 24)
    assert not desk.read(rows(day=16), name="meter3_20260116.csv").routine


@pytest.mark.parametrize("name", ["meter {} 2026-01-15.csv", "meter {}.csv"])
def test_meters_with_long_numbers_are_not_mistaken_for_each_other(desk, name):
    desk.hub = park(east=load(1), west=load(2))
    pick(desk.read(rows(), name=name.format(1001)), "east").commit()
    assert not desk.read(rows(LATER), name=name.format(1002)).routine


def test_renames_are_followed(taught):
    taught.project = taught.project.renamed(("devices", "park"), "工厂").renamed(("series", "load"), "用电")
    assert tomorrow(taught).routine
    assert taught.commit().hub.series["用电"].values.array.tolist() == DAY + LATER


def test_a_deleted_device_or_another_use_is_told(taught):
    hub = taught.hub
    taught.hub = with_entry(hub, "devices", "park", None)
    assert "“Park”, which the hub no longer has" in tomorrow(taught).draft.surprises[0]
    assert taught.draft.used == []
    taught.hub = with_entry(with_fields(hub, "devices", "park", demand=5), "series", "load", None)
    assert not tomorrow(taught).routine
    assert taught.commit().planned() == LATER


def test_fees_on_top_of_an_imported_price_stay(desk):
    desk.read(rows([400] * 24), "time,price (元/MWh)").commit()
    desk.hub = with_entry(desk.hub, "series", "with fees", Series(of="price", offset=0.1))
    desk.hub = with_fields(desk.hub, "devices", "grid", buy="with fees")
    assert next_day(desk).read(rows([500] * 24, 16), "time,price (元/MWh)").routine
    assert desk.commit().planned("grid", "buy") == pytest.approx([0.6] * 24)


@pytest.mark.parametrize("name", ["park.hub", "park.toml"])
def test_the_mapping_is_saved(taught, name):
    save_project(taught.project, taught.folder / name)
    before, taught.project = taught.project, open_project(taught.folder / name)
    assert taught.project.imports == before.imports
    assert tomorrow(taught).routine


def test_each_days_file_brings_the_date_in_its_title(desk):
    desk.read(clock_rows(), "2026年1月15日负荷预测\ntime,load (kW)").answer("Yes, of that day").commit()
    assert next_day(desk).read(clock_rows(LATER), "2026年1月16日负荷预测\ntime,load (kW)").routine
    assert desk.commit().series().values.array.tolist() == DAY + LATER
    assert not next_day(desk).read(clock_rows(LATER), "2026年1月16日负荷预测\ntime,load (kW)").routine  # yesterday's
