"""Known series, written in random layouts, must come back exactly."""

import csv
import io
from datetime import date, datetime, timedelta

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.engine.sheets.files import read_book, read_text, values

DATES = ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%Y年%m月%d日", "%d %b %Y"]
NAMES = ["电负荷(kW)", "Heat [MW]"]
SWAP_MARKS = str.maketrans(",.", ".,")


def clock(minute):
    return f"{minute // 60:02}:{minute % 60:02}"


CLOCKS = {
    "start": lambda n, step: clock(n * step),
    "end": lambda n, step: clock((n + 1) * step),
    "range": lambda n, step: f"{clock(n * step)}-{clock((n + 1) * step)}",
    "number": lambda n, step: n + 1,
}


def lay_out(layout, days, form, clocks, series):
    """The header and the rows."""
    slots = len(clocks)
    if layout == "day by day":
        rows = [series[0][n * slots : (n + 1) * slots] for n in range(len(days))]
        return ["日期", *clocks, "最大值"], [[d.strftime(form), *r, max(r)] for d, r in zip(days, rows, strict=True)]
    if layout == "serial":
        times = [[(day - date(1899, 12, 30)).days + n / slots] for day in days for n in range(slots)]
    elif layout == "repeated date":
        times = [[day.strftime(form)] for day in days for _ in clocks]
    elif layout == "two columns" or clocks[0] == 1:
        times = [[day.strftime(form), slot] for day in days for slot in clocks]
    else:
        times = [[f"{day.strftime(form)} {slot}"] for day in days for slot in clocks]
    header = [*["Date", "时段"][: len(times[0])], *NAMES]
    rows = [[*time, *numbers] for time, *numbers in zip(times, *series, strict=True)]
    if layout == "across" and len(times[0]) == 1:
        header, *rows = map(list, zip(header, *rows, strict=True))
    return header, rows


def as_text(rows, separator, comma, grouped):
    def write(cell):
        if not isinstance(cell, float):
            return cell
        text = f"{cell:,}" if grouped else str(cell)
        return text.translate(SWAP_MARKS) if comma else text

    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(map(write, row) for row in rows)
    return stream.getvalue()


@settings(derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck))
@given(data=st.data(), random=st.randoms(use_true_random=True))
def test_round_trip(tmp_path, data, random):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    first, step = data.draw(st.dates(date(2015, 1, 1), date(2035, 1, 1))), pick(60, 30, 15)
    days = [first + timedelta(n) for n in range(pick(1, 2, 3))]
    series = [[random.randint(-9999, 999_999) / 100 for _ in range(len(days) * 1440 // step)] for _ in NAMES]
    write_clock = CLOCKS[pick(*CLOCKS)]
    clocks = [write_clock(n, step) for n in range(1440 // step)]
    layout = pick("one column", "two columns", "serial", "repeated date", "across", "day by day")
    header, rows = lay_out(layout, days, pick(*DATES), clocks, series)
    above = pick([], [["Load report"]], [["Site:", "North"], ["Exported:", "2024-06-30"], []])
    below = pick([], [[], ["Source: meter 7"]], [] if layout == "across" else [["合计", *[12.5] * (len(header) - 1)]])
    margin = pick([], [None])
    rows = [margin + row for row in [*above, header, *rows, *below]]
    if pick("text", "text", "workbook") == "workbook":
        reading = read_book(tmp_path, rows, cover=pick(False, True))
    else:
        text = as_text(rows, pick(",", ";", "\t", "|"), pick(False, True), pick(False, True))
        reading = read_text(tmp_path, text, pick("utf-8", "utf-8-sig", "utf-16", "gbk"))

    assert [values(column) for column in reading.columns] == (series[:1] if layout == "day by day" else series)
    for column, name in zip(reading.columns, NAMES, strict=False):
        assert (column.start, column.step_minutes, column.fault) == (datetime(*first.timetuple()[:3]), step, None)
        assert layout == "day by day" or column.name == name
