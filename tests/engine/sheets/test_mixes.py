"""Known series must come back exactly from random mixes of calendars, headers, cell styles and kinds of file."""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from engine.sheets import read_pasted, read_sheet
from tests.engine.sheets.files import read_text, rewrite, values, with_macros, write_book, write_ods
from tests.engine.sheets.test_round_trip import as_text, clock

BERLIN = ZoneInfo("Europe/Berlin")
FIRST_DAYS = {"plain": (2025, 6, 13), "leap": (2024, 2, 28), "spring": (2025, 3, 29), "autumn": (2025, 10, 25)}
FULL_WIDTH = str.maketrans("0123456789.-", "０１２３４５６７８９．－")
CONTAINERS = ["xlsx", "xlsm", "ods", "claimed range", "formulas", "pasted", "utf-16-le", "gb18030", "cp1252"]


def minute(moment):
    return moment.hour * 60 + moment.minute


# For each way to write the time: its headers, its cells, and whether it tells the year.
TIMES = {
    "stamp": (["Time"], lambda m, step: [f"{m:%Y-%m-%d %H:%M}"], True),
    "day first": (["Time"], lambda m, step: [f"{m:%d/%m/%Y %H:%M}"], True),
    "month first": (["Time"], lambda m, step: [f"{m:%m/%d/%Y %I:%M %p}"], True),
    "offset": (["Time"], lambda m, step: [m.isoformat()], True),
    "parts": (["Year", "Month", "Day", "Hour", "Minute"], lambda m, step: list(m.timetuple()[:5]), True),
    "ending": (["Date", "Interval ending"], lambda m, step: [f"{m:%Y%m%d}", clock(minute(m) + step)], True),
    "hour range": (["Date", "Hours"], lambda m, step: [f"{m:%d.%m.%Y}", f"{m:%H} - {(m.hour + 1) % 24:02}"], True),
    "no year": (["Time"], lambda m, step: [f"{m.day} {m:%b %H:%M}"], False),
    "no date": (["Time"], lambda m, step: [f"{m:%H:%M}"], False),
    "no time": ([], lambda m, step: [], False),
}


def moments_of(calendar, step):
    start = datetime(*FIRST_DAYS[calendar], tzinfo=BERLIN)
    first, end = start.astimezone(UTC), (start + timedelta(days=2 + (calendar == "leap"))).astimezone(UTC)
    return [
        (first + timedelta(minutes=n * step)).astimezone(BERLIN)
        for n in range((end - first) // timedelta(minutes=step))
    ]


def header_rows(style, leads, group):
    """The rows, their merged cells as (row, first column, last column), and the names that they give."""
    blank, at = [None] * len(leads), len(leads)
    if style == "one row":
        return [[*leads, "Load (kW)", "Heat (MW)"]], [], ["Load (kW)", "Heat (MW)"]
    if style == "three rows":
        rows = [[*leads, group, None], [*blank, "Load", "Heat"], [*blank, "kW", "MW"]]
        prefix = f"{group} " if leads else ""  # a cell that spans the whole table is its title
        return rows, [(0, at, at + 1)], [f"{prefix}Load kW", f"{prefix}Heat MW"]
    between = [["Provisional values"]] if style == "title between" else []
    return [[*leads, "Load", "Heat"], *between, [*blank, "kW", "MW"]], [], ["Load kW", "Heat MW"]


def read(folder, container, rows, merges, pick):
    if container == "ods":
        return read_sheet(write_ods(folder, rows))
    if container == "pasted":
        return read_pasted(as_text(rows, "\t", False, False), "cells")
    if container in ("utf-16-le", "gb18030", "cp1252"):
        return read_text(folder, as_text(rows, pick([",", ";", "\t"]), pick([False, True]), False), container)
    ranges = [f"{chr(65 + first)}{row + 1}:{chr(65 + last)}{row + 1}" for row, first, last in merges]
    path = write_book(folder, rows, ranges, cover=pick([False, True]))
    if container == "claimed range":
        path = rewrite(path, "wide.xlsx", (rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"'))
    if container == "formulas":
        path = rewrite(path, "sums.xlsx", (rb't="n"><v>([^<]*)</v>', rb't="n"><f>\1+0</f><v>\1</v>'))
    return read_sheet(with_macros(path) if container == "xlsm" else path)


@pytest.mark.parametrize("seed", range(90))
def test_a_random_mix_reads_back(tmp_path, seed):
    dice = random.Random(seed)
    pick = dice.choice
    time, container = list(TIMES)[seed % len(TIMES)], CONTAINERS[seed // len(TIMES) % len(CONTAINERS)]
    leads, time_cells, dated = TIMES[time]
    calendar, step = (
        pick(list(FIRST_DAYS)[: 4 if dated else 2]),
        60 if time == "hour range" else pick([5, 10, 20, 30, 60]),
    )
    moments = moments_of(calendar, step)
    series = [[dice.randint(-9999, 999_999) / 100 for _ in moments] for _ in range(2)]
    write = pick([float, str] + [lambda value: str(value).translate(FULL_WIDTH)] * (container != "cp1252"))
    body = [[*time_cells(moment, step), write(a), write(b)] for moment, a, b in zip(moments, *series, strict=True)]
    for index in dice.sample(range(1, len(body) - 1), 3):
        series[1][index] = None
        body[index][-1:] = pick([["-"], ["N/A"], [None], []])  # the last makes the row ragged
    if calendar == "spring" and time == "stamp" and pick([False, True]):
        body[26 * 60 // step : 26 * 60 // step] = [[f"2025-03-30 {clock(120 + m)}"] for m in range(0, 60, step)]
    if leads and pick([False, True]):
        body.insert(dice.randrange(1, len(body)), [])
    style = pick(["one row", "units row", "title between", "three rows"])
    header, merges, names = header_rows(style, leads, "Süd" if container == "cp1252" else "南区")
    above = pick([[], [["Load report"], []]])
    rows = [*above, *header, *body, *pick([[], [[], ["Source: meter 7"]]])]
    merges = [(row + len(above), first, last) for row, first, last in merges]
    if leads and not merges and pick([False, True]):
        rows = [[*row[: len(leads)], None, *row[len(leads) :]] if row else row for row in rows]  # an empty column

    columns = read(tmp_path, container, rows, merges, pick).columns

    assert [values(column) for column in columns] == series
    assert [(column.name, column.unit) for column in columns] == list(zip(names, ("kW", "MW"), strict=True))
    start, jumps = (
        datetime(*FIRST_DAYS[calendar]) if dated else None,
        {"spring": [60], "autumn": [-60]}.get(calendar, []),
    )
    for column in columns:
        assert (column.start, column.step_minutes, column.fault) == (start, step if leads else None, None)
        assert [jump for _, jump in column.clock_changes] == jumps
