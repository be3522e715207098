from datetime import date, datetime, time, timedelta

import pytest

from engine.errors import InputError
from engine.sheets import Hints, read_sheet, to_hub_units
from tests.engine.sheets.files import read_book, read_text, values, warned


def stamped(folder, stamps, header="time"):
    return read_text(folder, f"{header},load\n" + "".join(f"{stamp},{n}.5\n" for n, stamp in enumerate(stamps)))


@pytest.mark.parametrize(
    "form",
    [
        "2025-03-14T{h:02}:00:00+08:00",
        "2025-03-14 {h:02}:00:00-05:00",
        "2025年3月14日 {h}时",
        "2025年03月14日{h:02}:00",
        "14.03.2025 {h:02}:00 - 14.03.2025 {next:02}:00",
        "3/14/2025 {twelve}:00 {half}",
        "14-Mar-25 {h}:00",
        "20250314:{h:02}00",
        "20250314{h:02}",
        "2025/3/14 {next}:00",
        "２０２５－０３－１４　{h}：００",
    ],
)
def test_ways_to_write_a_stamp(tmp_path, form):
    stamps = [form.format(h=h, next=h + 1, twelve=h % 12 or 12, half="AP"[h // 12] + "M") for h in range(24)]
    [load] = stamped(tmp_path, stamps).columns
    assert (load.start, load.step_minutes, load.fault) == (datetime(2025, 3, 14), 60, None)
    assert values(load) == [n + 0.5 for n in range(24)]


@pytest.mark.parametrize("form", ["{h:02} - {wrapped:02}", "{h}:00~{next}:00", "{next}", "{h}时", "3月14日 {h}:00"])
def test_hours_without_a_year(tmp_path, form):
    [load] = stamped(tmp_path, [form.format(h=h, next=h + 1, wrapped=(h + 1) % 24) for h in range(24)]).columns
    assert (load.start, load.step_minutes, len(load.values), load.fault) == (None, 60, 24, None)


def test_year_month_day_and_hour_apart(tmp_path):
    stamps = [f"2024,2,{day},{hour}" for day in (28, 29) for hour in range(1, 25)]
    [load] = stamped(tmp_path, stamps, "年,月,日,时").columns
    assert (load.start, load.step_minutes, len(load.values)) == (datetime(2024, 2, 28), 60, 48)


def test_a_date_written_once_and_excels_midnight(tmp_path):
    clocks = [*(time(hour) for hour in range(1, 24)), timedelta(days=1)]
    rows = [[None if n else date(2025, 1, day), clock, n] for day in (5, 6) for n, clock in enumerate(clocks)]
    [load] = read_book(tmp_path, [["Date", "Time", "Load"], *rows]).columns
    assert (load.start, values(load)) == (datetime(2025, 1, 5), [*range(24)] * 2)


def test_day_and_month_are_told_apart_by_the_column(tmp_path):
    days = [f"{day:02}/02/2025 {hour}:00" for day in (3, 4) for hour in range(24)]
    assert stamped(tmp_path, days).columns[0].start == datetime(2025, 2, 3)
    with pytest.raises(InputError, match=r"A2: day and month"):
        stamped(tmp_path, days[:24])
    assert read_sheet(tmp_path / "data.csv", Hints(day_first=False)).columns[0].start == datetime(2025, 3, 2)


@pytest.mark.parametrize(
    ("day", "hours", "change"), [("03-30", [0, 1, 3, 4], (2, 60)), ("10-26", [0, 1, 2, 2, 3, 4], (3, -60))]
)
def test_clock_changes(tmp_path, day, hours, change):
    [load] = stamped(tmp_path, [f"2025-{day} {hour}:00" for hour in hours]).columns
    assert (load.clock_changes, len(to_hub_units(load))) == ((change,), len(hours))


def test_an_empty_spring_hour_is_no_gap(tmp_path):
    text = "t,load\n2025-03-30 00:00,1\n2025-03-30 01:00,2\n2025-03-30 02:00,\n2025-03-30 03:00,3\n"
    [load] = read_text(tmp_path, text).columns
    assert (values(load), load.clock_changes) == ([1, 2, 3], ((2, 60),))


def test_a_day_of_25_numbered_hours(tmp_path):
    stamps = [f"2025-10-{day},{hour + 1}" for day, count in ((25, 24), (26, 25), (27, 24)) for hour in range(count)]
    [load] = stamped(tmp_path, stamps, "date,hour").columns
    assert (len(to_hub_units(load)), load.clock_changes) == (73, ((27, -60),))


def test_missing_rows_are_blank(tmp_path):
    reading = stamped(tmp_path, [f"2025-03-12 {hour}:00" for hour in (0, 1, 3, 4)])
    assert values(reading.columns[0]) == [0.5, 1.5, None, 2.5, 3.5]
    assert warned(reading, "A4", "missing")


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ("2025-03-12 1:00", "backwards"),
        ("2025-03-12 3:00", "twice"),
        ("2025-03-12 4:10", "off"),
        ("2205-03-12 4:00", "far"),
    ],
)
def test_a_faulty_axis_cannot_be_used(tmp_path, last, cause):
    reading = stamped(tmp_path, [*(f"2025-03-12 {hour}:00" for hour in range(4)), last])
    assert warned(reading, "A6", cause)
    with pytest.raises(InputError, match=f"A6.*{cause}"):
        to_hub_units(reading.columns[0])


def test_newest_first(tmp_path):
    [load] = stamped(tmp_path, [f"2025-03-12 {hour}:00" for hour in (3, 2, 1, 0)]).columns
    assert (load.start, values(load)) == (datetime(2025, 3, 12), [3.5, 2.5, 1.5, 0.5])


def test_a_closing_midnight_is_no_interval(tmp_path):
    reading = stamped(tmp_path, [f"{hour}:00" for hour in range(25)])
    assert len(reading.columns[0].values) == 24
    assert warned(reading, "A26")


def test_a_repeated_date_that_lacks_a_row(tmp_path):
    with pytest.raises(InputError, match="23 rows"):
        to_hub_units(stamped(tmp_path, ["2025-01-01"] * 24 + ["2025-01-02"] * 23 + ["2025-01-03"] * 24).columns[0])
