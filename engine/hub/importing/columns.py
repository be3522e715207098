"""A sheet's column as a series, and how a column is known again in another file."""

import re
import unicodedata
from collections import Counter
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from engine.arrays import Floats, Ints
from engine.hub.series import Period, Series
from engine.sheets import Column, Reading, bands_in_hub_units, to_hub_units
from engine.time.timeline import minute_of

_DATE = re.compile(
    r"(?<!\d)((19|20)\d\d[-/._年]?\d\d?[-/._月]?\d\d?日?|\d\d?[/.]\d\d?[/.](19|20)\d\d|\d\d?月\d\d?日)(?!\d)"
)


def series_from(column: Column, file_name: str, step_minutes: int) -> Series:
    """`step_minutes` is the hub's; it turns energy into power where the sheet has no times."""
    priced = replace(column, periods=tuple(bands_in_hub_units(column))) if column.periods else column
    return series_with(priced, to_hub_units(column, step_minutes), file_name)


def series_with(column: Column, values: Floats, file_name: str) -> Series:
    """`values`, and the prices of a tariff's periods, are in the hub's units."""
    origin = f"{file_name}: {column.name}"
    if column.periods:
        periods = tuple(Period(price=band.price).changed(**band._asdict()) for band in column.periods)
        return Series(periods=periods, origin=origin)
    series = Series(origin=origin).changed(values=values, step_minutes=column.step_minutes, start=column.start)
    return series.changed(clock_changes=column.clock_changes or None)


def wall_minutes(timed: Column | Series, count: int, default_step: int) -> Ints:
    """When each value starts on the wall clock; from 0 where there is no date."""
    minutes = np.arange(count) * (timed.step_minutes or default_step) + (minute_of(timed.start) if timed.start else 0)
    for index, jump in timed.clock_changes:
        minutes[index:] += jump
    return minutes


def bare_name(column: Column) -> str:
    """Its header without the unit, which the series will not be in, and without a date, which it will outlive."""
    name = unicodedata.normalize("NFKC", column.name)
    if column.unit:
        unit = re.escape(unicodedata.normalize("NFKC", column.unit))
        name = re.sub(rf"[(\[【]\s*{unit}\s*[)\]】]|[/_ ]?{unit}$", " ", name)
    return " ".join(re.sub(r"[(\[【]\s*[)\]】]", "", _DATE.sub("", name)).split()).strip("_-")


def header_keys(reading: Reading) -> list[str]:
    """A different key for each column, which stays the same from one day's file to the next."""
    stem = PurePath(reading.file).stem
    names = [_lasting_name(reading, column) for column in reading.columns]
    repeated = {name for name, count in Counter(names).items() if count > 1}
    keys, seen = [], Counter[str]()
    for name, column in zip(names, reading.columns, strict=True):
        key = f"{_DATE.sub('', column.sheet)} › {name}" if name in repeated and column.sheet != stem else name
        seen[key] += 1
        keys.append(key if seen[key] == 1 else f"{key} ({seen[key]})")
    return keys


def _lasting_name(reading: Reading, column: Column) -> str:
    """A table with a row for each day is named after its sheet or its file, and those names change."""
    if column.name != column.sheet:
        return bare_name(column)
    sheet, first = next(sheet for sheet in reading.sheets if sheet.name == column.sheet), column.position(0)
    if first and any(sheet.text(row, first[1]) == column.name for row in sheet.header_rows):
        return bare_name(column)
    return "" if column.name == PurePath(reading.file).stem else re.sub(r"\d+", "#", bare_name(column))


def are_addends(columns: list[Column]) -> bool:
    """Whether they are different series for the very same times."""
    times = {(each.start, each.step_minutes, len(each.values), each.clock_changes) for each in columns}
    return len(times) == 1 and len({each.name for each in columns}) == len(columns)


def instalments(reading: Reading) -> list[list[int]]:
    """For each column, those that carry the same series over other dates, as with a sheet for each day."""
    groups: dict[tuple[str, str | None], list[int]] = {}
    for index, column in enumerate(reading.columns):
        groups.setdefault((column.name, column.unit), []).append(index)
    found = [[index] for index in range(len(reading.columns))]
    for group in groups.values():
        starts = {reading.columns[index].start for index in group}
        if None not in starts and len(starts) == len(group):
            for index in group:
                found[index] = group
    return found
