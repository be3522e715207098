"""What a file leaves open can be answered, and what it gets wrong can be repaired."""

import argparse
import json
from datetime import date, datetime

import pytest

from engine.errors import InputError
from engine.sheets import Hints, Question, inspect_pasted, read_pasted
from engine.sheets.options import add_options, hints_from
from tests.engine.sheets.files import table, values, warned


def read(text, hints=None, **given):
    return read_pasted(text, "data", hints or Hints(**given))


def hours(*rows):
    return "time,load\n" + "".join(f"2025-05-01 {clock},{value}\n" for clock, value in rows)


def roles(sheet):
    return [[sheet.role(row, column) for column in range(sheet.width)] for row in range(sheet.height)]


@pytest.mark.parametrize(
    ("text", "seen", "outcomes"),
    [
        ("t,a\n03/04/2025 00:00,1\n03/04/2025 01:00,2\n", lambda column: column.start.month, [4, 3]),
        ("a;b\n1,234;2\n2,345;3\n", lambda column: column.values[0], [1234, 1.234]),
        ("12,5\n17,25\n11,5\n", lambda column: column.values[0], [12.5, 12]),
        (hours(("01:00", 1), ("02:00", 2), ("03:00", 3)), lambda column: column.start.hour, [1, 0]),
    ],
)
def test_each_answer_gives_its_reading_and_ends_the_question(text, seen, outcomes):
    try:
        [question] = read(text).questions
    except Question as error:
        question = error
    readings = [read(text, answer.hints) for answer in question.answers]
    assert [seen(reading.columns[0]) for reading in readings] == outcomes
    assert not any(reading.questions for reading in readings)


def test_a_guess_names_the_answer_that_it_took():
    reading = read("day,a\n03/01/2025,1\n03/02/2025,2\n03/03/2025,3\n")
    [question] = reading.questions
    assert question.answers[question.guess].hints == Hints(day_first=False)
    assert (reading.warnings, reading.notes) == ([str(question)], [])


def test_cells_show_their_roles():
    [sheet] = read("Report\ntime,load,note\n00:00,1,\n01:00,2,\nTotal,3,\n").sheets
    assert roles(sheet) == [
        ["title", "empty", "empty"],
        ["header", "header", "skipped"],
        ["time", "values", "empty"],
        ["time", "values", "empty"],
        ["skipped", "skipped", "empty"],
    ]
    assert (sheet.header_rows, sheet.time_columns, sheet.text(4, 0)) == ((1,), (0,), "Total")


def test_addresses_are_the_files_own_where_time_runs_across():
    reading = read("time," + ",".join(f"{hour}:00" for hour in range(24)) + "\nload," + ",".join(map(str, range(24))))
    assert [reading.columns[0].address(index) for index in (0, 23)] == ["B2", "Y2"]
    assert [row[:2] for row in roles(reading.sheets[0])] == [["header", "time"], ["header", "values"]]


def test_a_file_without_series_still_shows_its_cells():
    reading = inspect_pasted("a,b\nx,y\n", "data")
    assert (reading.columns, reading.sheets[0].text(1, 1)) == ([], "y")
    assert warned(reading, "no series")


def test_the_header_can_be_chosen():
    text = "time,101,102\n00:00,1,2\n01:00,3,4\n"
    assert table(read(text, Hints().with_sheet("data", header_rows=(0,)))) == {"101": [1, 3], "102": [2, 4]}
    assert list(table(read("a,b\n1,2\n3,4\n", Hints().with_sheet("data", header_rows=())))) == ["A", "B"]
    with pytest.raises(InputError, match="below the chosen header"):
        read(text, Hints().with_sheet("data", header_rows=(7,)))


def test_the_time_columns_can_be_chosen():
    text = "issued,valid,a\n" + "".join(f"2025-05-01 0{n}:00,2025-05-02 0{n}:00,{n + 5}\n" for n in range(3))
    assert read(text, Hints().with_sheet("", time_columns=(1,))).columns[0].start == datetime(2025, 5, 2)
    assert read(text, Hints().with_sheet("", time_columns=())).columns[0].step_minutes is None
    parts = "w,x,y,z,a\n" + "".join(f"2025,5,1,{hour},{hour * 2}\n" for hour in range(24))
    [column] = read(parts, Hints().with_sheet("", time_columns=(0, 1, 2, 3))).columns
    assert (column.start, column.step_minutes, column.name) == (datetime(2025, 5, 1), 60, "a")
    with pytest.raises(InputError, match="E2: the times cannot be read"):
        read(parts.replace(",4\n", ",-4\n"), Hints().with_sheet("", time_columns=(4,)))


@pytest.mark.parametrize(
    ("text", "hints", "start", "step"),
    [
        ("t,a\n00:00,1\n00:30,2\n", {"date": date(2026, 3, 4)}, datetime(2026, 3, 4), 30),
        ("t,a\n12月31日 23:00,1\n1月1日 00:00,2\n", {"year": 2025}, datetime(2025, 12, 31, 23), 60),
        ("a\n1\n2\n", {"date": date(2026, 3, 4), "step_minutes": 15}, datetime(2026, 3, 4), 15),
        (hours(("00:00", 1), ("01:00", 2)), {"date": date(2026, 3, 4), "step_minutes": 5}, datetime(2025, 5, 1), 60),
    ],
)
def test_hints_fill_in_only_what_the_file_lacks(text, hints, start, step):
    [column] = read(text, **hints).columns
    assert (column.start, column.step_minutes, values(column)) == (start, step, [1, 2])


def test_a_leap_day_needs_a_leap_year():
    with pytest.raises(InputError, match="exist in 2025"):
        read("t,a\n2月28日,1\n2月29日,2\n", year=2025)


def test_utc_is_moved_into_a_zone_with_its_clock_change():
    text = "t,a\n" + "".join(f"2025-03-30T0{hour}:00Z,{hour}\n" for hour in range(4))
    assert (read(text).columns[0].utc_offset, read(text).questions[0].guess) == (0, 0)
    [column] = read(text, timezone="Europe/Berlin").columns
    assert (column.start, column.clock_changes) == (datetime(2025, 3, 30, 1), ((1, 60),))
    assert warned(read(text.replace("Z", "+08:00")), "UTC+08:00")


def test_a_day_in_utc_without_a_date_is_turned_as_a_cycle():
    [column] = read("time (UTC),a\n" + "".join(f"{n}:00,{n}\n" for n in range(24)), timezone="Asia/Shanghai").columns
    assert (values(column)[8], values(column)[0], column.address(8)) == (0, 16, "B2")


def test_faults_name_their_cells_and_steps():
    reading = read(hours(("00:00", 1), ("01:00", "err"), ("02:00", 3), ("05:00", ""), ("06:00", -999), ("07:00", 1)))
    [column] = reading.columns
    assert [(fault.kind, fault.cell, fault.steps) for fault in column.faults] == [
        ("text", "B3", range(1, 2)),
        ("gap", "A5", range(3, 5)),
        ("blank", "B5", range(5, 6)),
        ("code", "B6", range(6, 7)),
    ]
    assert (column.address(3), len(reading.warnings), reading.notes) == (None, 4, [])


def test_a_repeated_time_offers_its_rivals():
    text = hours(("00:00", 1), ("01:00", 2), ("01:00", 6), ("02:00", 3))
    [fault] = read(text).columns[0].faults
    assert (fault.kind, fault.cell, fault.rivals) == ("duplicate", "A4", (("B3", 2), ("B4", 6)))
    repaired = [read(text, answer.hints).columns[0] for answer in fault.answers]
    assert [values(column) for column in repaired] == [[1, 2, 3], [1, 6, 3], [1, 4, 3]]
    assert all(column.repairs and not column.fault for column in repaired)


@pytest.mark.parametrize("clocks", [("00:00", "02:00", "01:00", "03:00"), ("00:00", "02:00", "00:59", "03:00")])
def test_answers_put_disordered_times_right(clocks):
    text = hours(*zip(clocks, (1, 3, 2, 4), strict=True), ("04:00", 5), ("05:00", 6), ("06:00", 7))
    [column] = read(text).columns
    for _ in range(2):
        [column] = read(text, column.faults[0].answers[0].hints).columns if column.fault else [column]
    assert (values(column), column.fault) == ([1, 2, 3, 4, 5, 6, 7], None)


def test_a_midnight_amid_the_rows_of_its_date_begins_that_day():
    text = hours(*((f"{hour % 24:02}:00", hour % 24) for hour in range(12, 36)))
    [fault] = read(text).columns[0].faults
    assert (fault.cell, values(read(text, sort=True).columns[0])) == ("A14", list(range(24)))


def test_sorting_spares_the_doubled_hour_of_autumn():
    night = [f"2025-10-26 {clock}" for clock in ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")]
    [column] = read("t,a\n" + "".join(f"{stamp},{n}\n" for n, stamp in enumerate(night)), sort=True).columns
    assert (values(column), column.clock_changes) == ([0, 1, 2, 3, 4, 5], ((3, -60),))


def test_options_become_hints():
    add_options(parser := argparse.ArgumentParser())
    given = parser.parse_args(["--no-day-first", "--date", "2026-01-02", "--header-rows", "2", "3"])
    assert hints_from(given) == Hints(day_first=False, date=date(2026, 1, 2)).with_sheet("", header_rows=(1, 2))
    assert hints_from(parser.parse_args([])) == Hints()


@pytest.mark.parametrize(
    "form", ["time,load\n|2503{} {}:00", "time,load\n|25-03-{} {}:00", "日期,时间,load\n|2503{},{}:00"]
)
def test_a_year_of_two_digits_may_come_first(form):
    header, stamp = form.split("|")
    text = header + "".join(f"{stamp.format(14 + hour // 24, hour % 24)},{hour}\n" for hour in range(48))
    [column] = read(text).columns
    assert (column.start, values(column)) == (datetime(2025, 3, 14), list(range(48)))


def test_one_such_day_is_asked_about_and_only_six_digits_are_guessed():
    text = "time,load\n25-03-14 00:00,1\n25-03-14 01:00,2\n"
    with pytest.raises(Question, match=r"A2.*year, month and day") as asked:
        read(text)
    starts = {answer.label: read(text, answer.hints).columns[0].start for answer in asked.value.answers}
    assert starts == {"2014-03-25": datetime(2014, 3, 25), "2025-03-14": datetime(2025, 3, 14)}
    packed = read(text.replace("-", ""))
    assert packed.columns[0].start == datetime(2025, 3, 14) and warned(packed, "A2", "read as 2025-03-14")


def titled(title):
    return f"{title}\ntime,load\n0:00,1\n1:00,2\n"


@pytest.mark.parametrize(
    "title",
    [
        "2025年3月14日负荷预测",
        "日期:,2025-03-14",
        "Load on 14 March 2025",
        "20250314负荷",
        "2025/3/14 负荷 制表:2025/3/13",
    ],
)
def test_a_date_in_the_title_counts_once_the_user_says_so(title):
    reading = read(titled(title))
    assert reading.columns[0].start is None and warned(reading, "title, 2025-03-14")
    yes, no = (read(titled(title), answer.hints) for answer in reading.questions[0].answers)
    assert (yes.columns[0].start, no.columns[0].start, yes.warnings, no.warnings) == (
        datetime(2025, 3, 14),
        None,
        [],
        [],
    )


@pytest.mark.parametrize(
    "title", ["制表日期：2025-03-13", "Exported:,2025-03-13", "2025-03-01 to 2025-03-31", "On 03/04/2025"]
)
def test_other_dates_in_a_title_do_not(title):
    assert not read(titled(title)).questions
    assert read(titled(title), title_date=True).columns[0].start is None


def test_a_title_never_overrules_the_rows():
    text = "Load on 2025-03-14\n" + hours(("00:00", 1), ("01:00", 2))
    assert (read(text).questions, read(text, title_date=True).columns[0].start) == ([], datetime(2025, 5, 1))


def test_hints_survive_json():
    hints = Hints(day_first=False, date=date(2026, 1, 2), sort=True).with_sheet("a", header_rows=(1, 2), across=False)
    assert Hints.from_written(json.loads(json.dumps(hints.written()))) == hints
    assert Hints().written() == {}
