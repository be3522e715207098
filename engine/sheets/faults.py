"""The faults of one series, each with its cell."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats, runs_of
from engine.sheets.axis import Axis
from engine.sheets.column import MOST_FAULTS, Fault, FaultKind
from engine.sheets.grid import BLANK, Cells, Grid
from resources.translations import tr

_CODES_FOR_MISSING = (-999, -9999, -99999)


def faults_in(grid: Grid, name: str, cells: Cells, values: Floats, axis: Axis) -> tuple[Fault, ...]:
    """The first of each kind also becomes a warning."""

    def cell(step: int) -> tuple[int, int]:
        return cells.position(int(axis.sources[step]))

    def describe(kind: FaultKind, step: int, count: int) -> str:
        names = {"place": grid.place(*cell(step)), "text": grid.text(*cell(step))[:40], "name": name, "count": count}
        if kind == "blank":
            return tr('{place}: "{name}" has no value ({count} in all).', **names)
        if kind == "code":
            return tr('{place}: {text} in "{name}" may mean "no value".', **names)
        return tr(
            '{place}: "{text}" in "{name}" is not a number like the others, and was left blank ({count} in all).',
            **names,
        )

    faults = [
        replace(fault, rivals=tuple((grid.address(*cell(step)), float(values[step])) for step in rivals))
        for fault, rivals in axis.faults
    ]
    holes = np.isnan(values) & (axis.sources >= 0)
    written = cells.kinds[axis.sources] > BLANK
    kinds: dict[FaultKind, np.typing.NDArray[np.bool_]] = {
        "text": holes & written,
        "blank": holes & ~written,
        "code": np.isin(values, _CODES_FOR_MISSING),
    }
    for kind, found in kinds.items():
        if found.any():
            grid.warn_of_faults(describe(kind, int(found.argmax()), len(np.unique(axis.sources[found]))))
            for run in runs_of(found)[:MOST_FAULTS]:
                text = describe(kind, run.start, len(run))
                faults.append(Fault(kind, grid.sheet, grid.address(*cell(run.start)), text, run))
    return tuple(sorted(faults, key=lambda fault: fault.steps.start))
