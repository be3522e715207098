from datetime import date, datetime, time
from pathlib import Path

import pytest

from engine.errors import InputError
from engine.sheets import describe, find_column, read_pasted, read_sheet, to_hub_units
from tests.engine.sheets.files import read_book, read_text, table, values, warned

HOURS = list(range(24))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a;b\n1.234,5;-\n2,5;３\n", {"a": [1234.5, 2.5], "b": [None, 3]}),
        ("a;b\n1.234;0,5\n2.345;1\n", {"a": [1234, 2345], "b": [0.5, 1]}),
        ('a,b\n"1,234.5",(2)\n7,N/A\n', {"a": [1234.5, 7], "b": [-2, None]}),
        ("a\n1,5\n2,25\n", {"a": [1.5, 2.25]}),
        ("a\n1 234,5\n2 000,25\n", {"a": [1234.5, 2000.25]}),
        ("a\n1\n\n3\n\n", {"a": [1, None, 3]}),
        ("a,b\n1,2\n3\n5,6\n", {"a": [1, 3, 5], "b": [2, None, 6]}),
        ("a,b\n5,2\n3,4\nTotal,6\nSource: meter\n", {"a": [5, 3], "b": [2, 4]}),
        ("Height:,12\n\na,b\n5,2\n3,4\n", {"a": [5, 3], "b": [2, 4]}),
        ("a,b\n5,2\n3,4\na,b\n7,8\n", {"a": [5, 3, 7], "b": [2, 4, 8]}),
        ("time a b\n2025-01-01 00:00 1.5 2\n2025-01-01 01:00 3 4\n", {"a": [1.5, 3], "b": [2, 4]}),
        ("date time a\n2025-01-01 00:00 1.5\n2025-01-01 01:00 3\n", {"a": [1.5, 3]}),
        ("time,2023,2024\n0:00,1,2\n1:00,3,4\n", {"2023": [1, 3], "2024": [2, 4]}),
        (",A,,B\ntime,x,y,x\n0:00,1,2,3\n1:00,4,5,6\n", {"A x": [1, 4], "A y": [2, 5], "B x": [3, 6]}),
        ("t,a,t,b\n0:00,1,0:00,2\n1:00,3,0:30,4\n,,1:00,5\n", {"a": [1, 3], "b": [2, 4, 5]}),
        ("t,a\n0:00,1\n1:00,2\n\nt,b\n0:00,3\n1:00,4\n", {"a": [1, 2], "b": [3, 4]}),
        ("t,m,v\n0:00,x,1\n0:00,y,2\n1:00,x,3\n1:00,y,4\n2:00,x,5\n2:00,y,6\n", {"x v": [1, 3, 5], "y v": [2, 4, 6]}),
        ("a,b\n1,2\n3,4\nerr,bad\n5,6\n", {"a": [1, 3, None, 5], "b": [2, 4, None, 6]}),
        ("a\n1\n3\n7\nerr\n", {"a": [1, 3, 7, None]}),
        ("t,meter,v\n" + "".join(f"{h}:00,7,1\n{h}:00,8,2\n" for h in range(3)), {"7 v": [1] * 3, "8 v": [2] * 3}),
        ("t,Real time load\n0:00,41000\n1:00,39500\n", {"Real time load": [41000, 39500]}),
        ("t,a\n1-13 0:00,1\n1-13 1:00,2\n", {"a": [1, 2]}),
        ("load" + ",5" * 24, {"load": [5] * 24}),
        ("<table><tr><th>t<th>a<tr><td>0:00<td>1<tr><td>1:00<td>2</table>", {"a": [1, 2]}),
    ],
)
def test_text_layouts(tmp_path, text, expected):
    assert table(read_text(tmp_path, text)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t;a\n0:00;1.234\n1:00;2.345\n", "B2.*thousands"),
        ("t,a\n0:00,999.5\n1:00,1,234.5\n", "C3.*more cells"),
        ("12,5\n17,3\n", "one number or two"),
        ("t,a\n2025-02-28 0:00,1\n2025-02-30 1:00,2\n", "A3.*not a valid date"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path, text)


@pytest.mark.parametrize(
    ("name", "encoding"), [("负荷", "gbk"), ("负荷", "utf-16"), ("Load", "utf-16-le"), ("Wärme [€]", "cp1252")]
)
def test_encodings(tmp_path, name, encoding):
    assert table(read_text(tmp_path, f"t\t{name}\r\n0:00\t1\r\n1:00\t2\r\n", encoding)) == {name: [1, 2]}


def test_text_among_numbers_is_named():
    reading = read_pasted("t\ta\n0:00\t1\n1:00\tfault\n2:00\t3\n", "Pasted")
    assert warned(reading, "B3", "fault")
    assert describe(reading)["series"] == [
        {"sheet": "Pasted", "name": "a", "unit": None, "start": None, "step_minutes": 60, "values": [1, None, 3]}
    ]


def test_merged_headers_under_a_title_with_the_unit(tmp_path):
    head = [["出力表 单位：MW"], ["时间", "甲", None, "乙"], [None, "风电", "光伏(kW)", "风电"]]
    rows = [*head, [time(0), 1, 2, 3], [time(1), 4, 5, 6], ["合计", 5, 7, 9]]
    reading = read_book(tmp_path, rows, merges=["A1:D1", "A2:A3", "B2:C2"], cover=True)
    assert to_hub_units(find_column(reading, "甲风电")).tolist() == [1000, 4000]
    assert to_hub_units(find_column(reading, " 光伏（kW）", "data")).tolist() == [2, 5]
    with pytest.raises(InputError, match="ambiguous"):
        find_column(reading, "风电")
    with pytest.raises(InputError, match="乙 风电"):
        find_column(reading, "水电")


def test_excels_percent_format_is_not_divided_again(tmp_path):
    with pytest.raises(InputError, match="unclear"):
        to_hub_units(read_book(tmp_path, [["PV (%)"], [0.45], [0.5]]).columns[0])


def test_two_series_with_a_row_for_each_day(tmp_path):
    rows = [[date(2025, 1, day), name, *[day * n] * 24] for day in (1, 2) for n, name in enumerate(("PV", "Wind"), 1)]
    reading = read_book(tmp_path, [["Date", "Kind", *(f"H{hour + 1}" for hour in HOURS)], *rows])
    assert table(reading) == {"PV": [1] * 24 + [2] * 24, "Wind": [2] * 24 + [4] * 24}


def test_a_column_for_each_day(tmp_path):
    rows = [["Time", date(2025, 1, 1), date(2025, 1, 2)], *([time(hour), hour, 24 + hour] for hour in HOURS)]
    [load] = read_book(tmp_path, rows).columns
    assert (load.start, values(load)) == (datetime(2025, 1, 1), list(range(48)))


def test_weather_file(tmp_path):
    head = "LOCATION,Town\n" + "COMMENTS\n" * 6 + "DATA PERIODS,1\n"
    rows = "".join(f"2005,1,1,{hour + 1},60,?,{hour or 99.9}" + ",0" * 28 + "\n" for hour in HOURS)
    air = find_column(read_text(tmp_path, head + rows, name="town.epw"), "Dry-bulb temperature")
    assert (air.start, values(air)) == (datetime(2005, 1, 1), [None, *HOURS[1:]])


@pytest.mark.parametrize(
    "rows",
    [
        [["时段", "电价"], ["峰（8:00-22:00）", 0.9], ["谷（22:00-次日8:00）", 0.3]],
        [["From", "To", "Price"], [time(8), time(22), 0.9], [time(22), time(8), 0.3]],
        [["时段", "8时至22时", "22时至8时"], ["电价", 0.9, 0.3]],
        [["峰段 8:00-22:00 0.9元/kWh"], ["谷段 22:00-8:00 0.3元/kWh"]],
    ],
)
def test_tariffs(tmp_path, rows):
    [price] = read_book(tmp_path, rows).columns
    assert values(price) == [0.3] * 8 + [0.9] * 14 + [0.3] * 2
    assert [band[:2] for band in price.periods] == [(0.9, ("08:00-22:00",)), (0.3, ("22:00-08:00",))]


def test_a_tariff_with_half_hours_and_a_remainder(tmp_path):
    [price] = read_book(tmp_path, [["时段", "电价"], ["峰 8:30-11:00", 0.9], ["其余时段", 0.3]]).columns
    assert (price.step_minutes, values(price)) == (30, [0.3] * 17 + [0.9] * 5 + [0.3] * 26)


@pytest.mark.parametrize(
    ("hours", "cause"), [("21:00-8:00", "two prices for 21:00"), ("23:00-8:00", "no price for 22")]
)
def test_a_tariff_must_cover_the_day_once(tmp_path, hours, cause):
    with pytest.raises(InputError, match=cause):
        read_book(tmp_path, [["时段", "电价"], ["8:00-22:00", 0.9], [hours, 0.3]])


def test_reading_again_sees_edits_to_the_file_but_not_to_the_result(tmp_path):
    read_text(tmp_path, "a\n1\n2\n").columns[0].values[0] = 9
    assert table(read_text(tmp_path, "a\n1\n2\n")) == {"a": [1, 2]}
    assert table(read_text(tmp_path, "a\n1\n3\n")) == {"a": [1, 3]}


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("时间,电负荷,热负荷\n某园区负荷报表\n,kW,GJ/h", ["电负荷 kW", "热负荷 GJ/h"]),
        ("时间,A区,B区\n注：预测值\n,电,电", ["A区 电", "B区 电"]),
        ("Time,Load,Heat\nNote one\nNote two", ["Load", "Heat"]),
        ("Time,Load,Heat\n\n,MW,MW", ["Load MW", "Heat MW"]),
        ("Site,North,East\nReport\nTime,Load,Heat", ["Load", "Heat"]),
    ],
)
def test_notes_among_the_header_rows(header, names):
    assert list(table(read_pasted(header + "\n00:00,1,2\n01:00,3,4\n", "data"))) == names


def test_a_minus_after_the_currency():
    assert table(read_pasted("a\tb\n$-7.5\t-$2.5\n$3.5\t$1\n", "data")) == {"a": [-7.5, 3.5], "b": [-2.5, 1]}


def test_one_damaged_byte_spares_the_other_characters(tmp_path):
    (tmp_path / "a.csv").write_bytes("电负荷(万kW),备注\n1,".encode() + b"\xe0 x\n2,\n")
    reading = read_sheet(tmp_path / "a.csv")
    assert (reading.columns[0].unit, warned(reading, "line 2", "damaged")) == ("万kW", True)


def test_days_whose_hours_run_from_right_to_left():
    rows = [["Date", *(f"{hour}:00" for hour in HOURS[::-1])]]
    rows += [[f"2025-05-1{day}", *(str(24 * day + hour) for hour in HOURS[::-1])] for day in range(3)]
    [column] = read_pasted("\n".join(map(",".join, rows)), "data").columns
    assert (values(column), column.start, column.fault) == (list(range(72)), datetime(2025, 5, 10), None)


def test_an_old_excel_workbook():
    """The file was saved by LibreOffice, with made-up values; its second column is formulas."""
    load, double = read_sheet(Path(__file__).with_name("old.xls")).columns
    assert (values(load), values(double)) == ([1.5, 2.5, 3.5], [3, 5, 7])
    assert (load.name, load.start, load.step_minutes) == ("电负荷(kW)", datetime(2025, 5, 1), 60)
