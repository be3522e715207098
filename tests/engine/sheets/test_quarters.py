"""Hours down the rows, and their parts across."""

from datetime import datetime

import pytest

from engine.sheets import Hints, read_pasted
from projects.files import open_project
from tests.engine.sheets.files import table, values, warned


def sheet(header, hours=range(24), stamp="{:02}:00", count=4):
    rows = ([stamp.format(hour), *(str(500 + hour * count + part) for part in range(count))] for hour in hours)
    return "\n".join([header, *map(",".join, rows)])


@pytest.mark.parametrize("stamp", ["{}", "{:02}:00"])
@pytest.mark.parametrize(
    "header",
    [
        "hour,:00,:15,:30,:45",
        "hour,0,15,30,45",
        "时间,15分,30分,45分,60分",
        "time,00:15,00:30,00:45,01:00",
        "hour,0-15,15-30,30-45,45-60",
        "hour,xx:00,xx:30",
        "hour,0 min,10 min,20 min,30 min,40 min,50 min",
    ],
)
def test_the_parts_of_the_hours_are_one_series(header, stamp):
    count = header.count(",")
    [column] = (reading := read_pasted(sheet(header, stamp=stamp, count=count), "load")).columns
    assert (column.name, column.step_minutes) == ("load", 60 // count)
    assert values(column) == list(range(500, 500 + 24 * count))
    assert warned(reading, "B2", "parts of each hour")


def test_a_header_above_names_each_series_and_other_columns_stay():
    header = ",Load (kW),,,,PV (kW),,,,Air\nhour,:00,:15,:30,:45,:00,:15,:30,:45,°C"
    columns = read_pasted(sheet(header, count=9), "data").columns
    assert [(one.name, one.unit, one.step_minutes, one.values[1]) for one in columns] == [
        ("Load (kW)", "kW", 15, 501),
        ("PV (kW)", "kW", 15, 505),
        ("Air °C", "°C", 60, 517),
    ]


def test_hours_that_end_and_an_hour_that_is_missing():
    text = sheet("time,:15,:30,:45,:60", [1, 2, *range(4, 25)], "2025-05-01 {:02}:00")
    [column] = read_pasted(text, "data").columns
    assert (column.start, len(column.values)) == (datetime(2025, 5, 1), 96)
    assert (column.faults[0].steps, column.address(5), column.values[12]) == (range(8, 12), "C3", 516)


def test_an_hour_that_occurs_twice_is_repaired_part_by_part():
    text = "time,:00,:30\n0:00,1,2\n1:00,3,4\n1:00,5,8\n2:00,7,9"
    assert read_pasted(text, "data").columns[0].fault
    assert table(read_pasted(text, "data", Hints(duplicates="mean"))) == {"data": [1, 2, 4, 6, 7, 9]}


@pytest.mark.parametrize("header", ["time,0°,15°,30°,45°", "time,1,2,3,4", "time,0,30", "time,A 0,B 15,C 30,D 45"])
def test_other_numbers_are_names(header):
    assert len(read_pasted(sheet(header, count=header.count(",")), "data").columns) == header.count(",")


def test_the_user_or_a_hub_file_may_say_that_they_are_series(tmp_path):
    (tmp_path / "tilts.csv").write_text(text := sheet("time,0,15,30,45"))
    assert len(read_pasted(text, "data", Hints().with_sheet("", across=False)).columns) == 4
    (tmp_path / "hub.toml").write_text(
        "time = { start = 2026-01-15T00:00:00, steps = 24, step_minutes = 60 }\n"
        'series.sun = { file = "tilts.csv", column = "30" }'
    )
    assert open_project(tmp_path / "hub.toml").hub.series["sun"].values.array.tolist() == list(range(502, 596, 4))
