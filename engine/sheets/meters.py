"""A meter's register only counts up. What was used in each step is the rise of its readings."""

import re
from dataclasses import replace

import numpy as np

from engine.sheets.column import Column
from engine.sheets.grid import Grid
from engine.sheets.stamps import plain_text
from engine.sheets.units import meaning
from engine.units import number_text
from resources.translations import tr

_REGISTER = re.compile(
    r"示[数值度]|表[底码]|底[码数度]|读数|累[计积]|[正反]向有功|reading|register|cumul|z[äa]e?hlerstand"
)
_MULTIPLIER = re.compile(r"倍率|multiplier|\bct ratio|wandlerfaktor")
_FEWEST = 6
_BEYOND_CHANCE = 72  # values in a row that never fall
_FAR_ABOVE_ITS_RISE = 100


def with_readings_settled(grid: Grid, columns: list[Column]) -> list[Column]:
    """Until the user says that they are readings, the values stay as written, with a warning."""
    for column in columns:
        _warn_of_multiplier(grid, column)
    registers = [column for column in columns if _is_register(column)]
    if registers and grid.hints.readings is None:
        names = {"place": f"{grid.label}!{registers[0].cell}", "name": registers[0].name}
        cause = tr('{place}: "{name}" only rises, as meter readings do, but was read as written.', **names)
        question = tr('"{name}" only rises. Are these meter readings?', name=registers[0].name)
        choices = {tr("Yes, take their differences"): {"readings": True}, tr("No, as written"): {"readings": False}}
        grid.ask(cause, question, grid.answers(choices), 1)
    return [_rises(grid, column) if grid.hints.readings and column in registers else column for column in columns]


def _is_register(column: Column) -> bool:
    kind = meaning(column.unit).kind if column.unit else None
    if column.fault or kind not in (None, "energy", "volume"):
        return False
    known = column.values[column.values > 0]  # a meter that was not reached reads 0
    rises = np.diff(known)
    if len(known) < _FEWEST or np.mean(rises < 0) > 0.02 or np.mean(rises > 0) < 0.2:
        return False
    if _REGISTER.search(plain_text(" ".join([column.name, *column.aliases]))):
        return True
    is_far_up = known[0] > _FAR_ABOVE_ITS_RISE * np.median(rises[rises > 0])
    is_telling = len(known) >= _BEYOND_CHANCE or (len(known) > 20 and is_far_up)
    return bool(kind and is_telling and (rises >= 0).all())


def _rises(grid: Grid, column: Column) -> Column:
    """A reading is of the instant of its stamp. Where the register falls or reads 0, the use is not known."""
    readings = column.values.copy()
    readings[1:][(readings[1:] == 0) & (np.fmax.accumulate(readings)[:-1] > 0)] = np.nan
    rises = np.diff(readings).round(9)
    rises[rises < 0] = np.nan
    place = f"{grid.label}!{column.cell}"
    told = tr(
        '{place}: the meter readings of "{name}" were turned into their differences.', place=place, name=column.name
    )
    grid.warn_of_faults(told)
    column = replace(column, repairs=(*column.repairs, told))
    if column.stamps_end:
        return replace(column, values=np.append(np.nan, rises))
    return replace(
        column,
        values=rises,
        places=None if column.places is None else column.places[:-1],
        clock_changes=tuple(change for change in column.clock_changes if change[0] < len(rises)),
    )


def _warn_of_multiplier(grid: Grid, column: Column) -> None:
    if _MULTIPLIER.search(plain_text(column.name)) and (factors := column.values[column.values > 1]).size:
        names = {"place": f"{grid.label}!{column.cell}", "factor": number_text(factors[0])}
        text = tr("{place}: the multiplier {factor} was not applied. If the values lack it, scale the series.", **names)
        grid.warnings.append(text)
