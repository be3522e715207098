"""Stamps that are missing, repeated, out of order or off the steps, and the repairs that hints ask for."""

from typing import NamedTuple

import numpy as np

from engine.arrays import runs_of
from engine.sheets.column import MOST_FAULTS, Fault, FaultKind
from engine.sheets.grid import Grid, Indices
from engine.sheets.hints import Answer
from engine.sheets.moments import Moments
from engine.sheets.stamps import DAY
from resources.translations import tr

_MOST_STEPS_ADDED = 110_000  # a year of 5-minute steps
_MOST_RIVALS = 10


class TimeFault(NamedTuple):
    fault: Fault
    rivals: list[int]  # the indices of the values that claim one time


def repaired(
    grid: Grid, moments: Moments, rows: Indices, wall: Indices, step: int
) -> tuple[Indices, Indices, list[str]]:
    """Sorting goes by days here; the order within a day must wait until a doubled hour has been found."""
    repairs = []

    def names(found: np.typing.NDArray[np.bool_]) -> dict[str, object]:
        return {"place": grid.place(*moments.position(int(rows[found.argmax()]))), "count": int(found.sum())}

    if grid.hints.snap:
        phase = np.bincount(wall % step).argmax()
        nearest = (wall - phase + step // 2) // step * step + phase
        if (moved := nearest != wall).any():
            repairs.append(tr("{place}: times were moved to the nearest step ({count} in all).", **names(moved)))
        wall = nearest
    if grid.hints.sort and (backwards := np.diff(wall, prepend=wall[0]) < 0).any():
        repairs.append(tr("{place}: the rows were sorted by time.", **names(backwards)))
        order = np.argsort(wall // DAY, kind="stable")
        rows, wall = rows[order], wall[order]
    return rows, wall, repairs


def time_faults(grid: Grid, moments: Moments, rows: Indices, real: Indices, step: int) -> list[TimeFault]:
    """Those that keep the rows from being placed in time."""
    differences = np.diff(real, prepend=real[0] - step)
    order = np.argsort(real, kind="stable")
    in_order = real[order]
    repeated = np.zeros(len(rows), dtype=bool)
    repeated[order[1:]] = (np.diff(in_order) == 0) & (grid.hints.duplicates is None)
    found: dict[FaultKind, np.typing.NDArray[np.bool_]] = {
        "backwards": differences < 0,
        "duplicate": repeated,
        "off-step": real % step != np.bincount(real % step).argmax(),
    }
    if not any(mask.any() for mask in found.values()) and np.ptp(real) // step > 4 * len(rows) + _MOST_STEPS_ADDED:
        found["far"] = differences == differences.max()
    faults = []
    for kind, mask in found.items():
        answers = _answers(grid, kind) if mask.any() else ()
        for index in np.flatnonzero(mask)[:MOST_FAULTS].tolist():
            cell = moments.position(int(rows[index]))
            text = _describe(kind, place=grid.place(*cell), text=grid.text(*cell), step=step)
            first, stop = np.searchsorted(in_order, [real[index], real[index] + 1])
            rivals = order[first:stop][:_MOST_RIVALS].tolist() if kind == "duplicate" else []
            fault = Fault(kind, grid.sheet, grid.address(*cell), text, range(index, index + 1), answers=answers)
            faults.append(TimeFault(fault, rivals))
    return faults


def gap_faults(grid: Grid, moments: Moments, sources: Indices) -> list[TimeFault]:
    def describe(gap: range, count: int) -> str:
        place = grid.place(*moments.position(int(sources[gap.stop])))
        return tr("{place}: steps before this are missing, and are blank ({count} in all).", place=place, count=count)

    gaps = runs_of(sources < 0)
    if gaps:
        grid.warn_of_faults(describe(gaps[0], sum(map(len, gaps))))
    cells = [(gap, grid.address(*moments.position(int(sources[gap.stop])))) for gap in gaps[:MOST_FAULTS]]
    return [TimeFault(Fault("gap", grid.sheet, cell, describe(gap, len(gap)), gap), []) for gap, cell in cells]


def _describe(kind: FaultKind, **names: object) -> str:
    if kind == "backwards":
        return tr('{place}: time runs backwards at "{text}". Sort the rows by time.', **names)
    if kind == "duplicate":
        return tr('{place}: the time "{text}" occurs twice. Keep one of the rows.', **names)
    if kind == "off-step":
        return tr('{place}: "{text}" is off the {step}-minute steps.', **names)
    return tr('{place}: "{text}" is far from the time before it.', **names)


def _answers(grid: Grid, kind: FaultKind) -> tuple[Answer, ...]:
    if kind == "backwards":
        return grid.answers({tr("Sort the rows by time"): {"sort": True}})
    if kind == "off-step":
        return grid.answers({tr("Move each time to the nearest step"): {"snap": True}})
    rules = {tr("Keep the first value"): "first", tr("Keep the last value"): "last", tr("Average the values"): "mean"}
    return grid.answers({label: {"duplicates": rule} for label, rule in rules.items()}) if kind == "duplicate" else ()
