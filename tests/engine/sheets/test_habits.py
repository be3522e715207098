"""Sheets as meters, logbooks and market portals write them."""

from datetime import datetime, time, timedelta

import pytest

from engine.errors import InputError
from engine.sheets import Hints, limits, read_pasted, read_sheet
from tests.engine.sheets.files import read_book, rewrite, table, values, warned, write_book

DAY = [100.0 + hour * 37 % 50 for hour in range(24)]
HOURS = [f"{hour:02}:00" for hour in range(24)]
MARCH = datetime(2025, 3, 14)


def read(rows, **hints):
    return read_pasted("\n".join("\t".join(map(str, row)) for row in rows), "data", Hints(**hints))


def only(reading):
    [column] = reading.columns
    return values(column), column.start, column.step_minutes


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("times", [HOURS, [*HOURS[1:], "24:00"], range(1, 25)])
def test_a_day_printed_in_two_blocks_is_one_series(times, turned):
    rows = [["时段", "负荷(kW)"] * 2] + [[times[at], DAY[at], times[at + 12], DAY[at + 12]] for at in range(12)]
    reading = read(zip(*rows, strict=True) if turned else rows)
    assert only(reading) == (DAY, None, 60)
    assert [reading.columns[0].address(at) for at in (11, 12)] == (["M2", "B4"] if turned else ["B13", "D2"])


def test_blocks_of_the_same_hours_stay_apart():
    rows = [["time", "kW"] * 2] + [[hour, value, hour, 7] for hour, value in zip(HOURS, DAY, strict=True)]
    assert [values(column) for column in read(rows).columns] == [DAY, [7] * 24]


@pytest.mark.parametrize("header", ["created_at", "发布时间", "入库时间"])
def test_the_time_of_writing_is_not_the_time_of_the_values(header):
    moments = [MARCH + timedelta(hours=hour) for hour in range(24)]
    rows = [[at - timedelta(days=1), at, value] for at, value in zip(moments, DAY, strict=True)]
    assert only(read([[header, "time", "kW"], *rows])) == (DAY, MARCH, 60)
    assert warned(read([["time 1", "time 2", "kW"], *rows]), '"time 1", not from "time 2"')


def test_a_time_of_day_with_an_idle_date(tmp_path):
    rows = [[MARCH.date() + timedelta(at // 24), datetime(2020, 1, 1, at % 24), at * 7 % 11] for at in range(48)]
    assert only(read_book(tmp_path, [["日期", "时间", "kW"], *rows])) == ([row[2] for row in rows], MARCH, 60)


@pytest.mark.parametrize(
    "times",
    [
        [f"{hour:02}:59" for hour in range(24)],
        [*HOURS[1:], "23:59"],
        [f"{hour:02}:10" for hour in range(24)],
        [f"HE{hour:02}" for hour in range(1, 25)],
        [f"第{hour}时段" for hour in range(1, 25)],
    ],
)
def test_ways_to_name_the_hours_of_two_days(times):
    rows = [[f"2025-03-{day}", at, value] for day in (14, 15) for at, value in zip(times, DAY, strict=True)]
    assert only(read([["date", "hour", "kW"], *rows])) == (DAY * 2, MARCH, 60)


def test_a_point_between_hour_and_minute():
    rows = [["14.03.2025", time, 5] for time in ("06.00", "06.30", "07.00", "07.30")]
    assert only(read([["Datum", "Uhrzeit", "kW"], *rows])) == ([5] * 4, MARCH.replace(hour=6), 30)


@pytest.mark.parametrize(
    "times",
    [[1, 2, "3A", "3B", *range(4, 25)], [1, 2, "02X", *range(3, 25)], [*HOURS[:2], "2A:00", "2B:00", *HOURS[3:]]],
)
def test_a_letter_marks_the_doubled_hour(times):
    rows = [["2023-10-29", at, value] for at, value in zip(times, [*DAY, 5], strict=True)]
    assert only(read([["date", "hour", "kW"], *rows])) == ([*DAY, 5], datetime(2023, 10, 29), 60)


def test_a_column_for_the_doubled_hour():
    header = ["Date", *(f"Hour {hour}" for hour in (1, 2, "3A", "3B", *range(4, 25)))]
    rows = [[f"2023-10-{day}", *DAY[:3], extra, *DAY[3:]] for day, extra in ((28, ""), (29, 5))]
    assert only(read([header, *rows])) == ([*DAY, *DAY[:3], 5, *DAY[3:]], datetime(2023, 10, 28), 60)


def test_a_shift_runs_past_midnight_under_one_date():
    rows = [["2025-03-14", time((8 + at) % 24), value] for at, value in enumerate(DAY)]
    [question] = read([["日期", "时间", "kW"], *rows]).questions
    assert question.answers[0].hints == Hints(overnight=True)
    reading = read([["日期", "时间", "kW"], *rows], overnight=True)
    assert (only(reading), reading.columns[0].fault) == ((DAY, MARCH.replace(hour=8), 60), None)


def test_totals_below_times_that_run_across():
    rows = [["hour", *HOURS], ["Heat", *DAY], ["Total load", *DAY], ["Total (kW)", *DAY], ["平均", *DAY]]
    assert list(table(read(rows))) == ["Heat", "Total load"]
    days = [[f"2025-03-{14 + at}", name, *DAY] for at, name in enumerate("五六日")]
    assert only(read([["日期", "星期", *HOURS], *days, ["", "平均", *[1] * 24]])) == (DAY * 3, MARCH, 60)


def test_a_power_of_ten_in_a_row_of_units():
    reading = read([["时间", "电负荷"], ["(h)", "(10⁴kW)"], *enumerate(DAY, 1)])
    assert (only(reading), reading.columns[0].unit) == ((DAY, None, 60), "10^4kW")


def test_meter_readings_are_asked_about():
    readings = [5e4 + sum(DAY[:at]) for at in range(25)]
    rows = [["时间", "正向有功总(kWh)"], *zip([*HOURS, "24:00"], readings, strict=True)]
    [question] = read(rows).questions
    assert (question.answers[0].hints, values(read(rows).columns[0])) == (Hints(readings=True), readings[:24])
    assert only(read(rows, readings=True)) == (DAY, None, 60)
    assert only(read([rows[0], *rows[2:]], readings=True)) == ([None, *DAY[1:]], None, 60)
    rows[4] = ("03:00", 0)
    assert values(read(rows, readings=True).columns[0]) == [*DAY[:2], None, None, *DAY[4:]]


def test_a_rising_load_is_no_register_and_a_multiplier_is_told():
    reading = read([["time", "load (kWh)", "倍率"], *([hour, 300 + 10 * at, 80] for at, hour in enumerate(HOURS))])
    assert (reading.questions, warned(reading, "C2", "multiplier 80")) == ([], True)


@pytest.mark.parametrize(
    ("peak", "valley"),
    [
        ("上午10点至下午1点，晚上6点至9点", "晚上11点至次日早上7点"),
        ("上午10:00-1:00、下午6:00-9:00", "夜间11点-次日7点"),
        ("10am to noon, 12-1pm and 6-9pm", "11pm to midnight, midnight-7am"),
    ],
)
def test_a_tariff_in_halves_of_the_day(peak, valley):
    rows = [["band", "hours", "price (元/kWh)"], ["峰", peak, 3], ["平", "其余时段", 2], ["谷", valley, 1]]
    assert values(read(rows).columns[0]) == [1] * 7 + [2] * 3 + [3] * 3 + [2] * 5 + [3] * 3 + [2] * 2 + [1]


def test_cells_without_addresses_are_counted_before_loading(tmp_path, monkeypatch):
    path = rewrite(write_book(tmp_path, [DAY] * 10), "bare.xlsx", (rb' r="[A-Z]*\d+"', b""))
    monkeypatch.setattr(limits, "MAX_CELLS", 200)
    monkeypatch.delattr("engine.sheets.workbook._grids")
    with pytest.raises(InputError, match="more than 200 cells"):
        read_sheet(path)
