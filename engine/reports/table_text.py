"""Tables as text that Excel pastes into cells."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from engine.reports.view import Trace
from engine.reports.wording import with_unit
from engine.time.timeline import Timeline
from resources.translations import tr

FORMULA_MARKS = ("=", "+", "-", "@")


def _cell(value: str | float) -> str:
    if not isinstance(value, str):
        return f"{round(value, 6) + 0.0:.15g}" if math.isfinite(value) else ""
    text = " ".join(value.split())
    return f" {text}" if text.startswith((*FORMULA_MARKS, '"')) else text  # or Excel would work a name out


def rows_text(rows: Iterable[Iterable[str | float]]) -> str:
    return "".join("\t".join(map(_cell, row)) + "\n" for row in rows)


def steps_text(timeline: Timeline, traces: Sequence[Trace], steps: Sequence[int] | None = None) -> str:
    """A header, then a row for each of the `steps`, or for all: its date and time, and plain numbers."""
    chosen = np.arange(len(timeline)) if steps is None else np.array(steps, dtype=int)
    times = [time.replace("T", " ") for time in timeline.starts[chosen].astype("datetime64[m]").astype(str).tolist()]
    header = [tr("Start of step"), *(with_unit(trace.label, trace.unit) for trace in traces)]
    columns = [(np.round(trace.values[chosen], 6) + 0.0).tolist() for trace in traces]
    line = "%s" + "\t%.15g" * len(traces) + "\n"  # one format for a whole row is several times faster for a year
    body = "".join(line % row for row in zip(times, *columns, strict=True))
    return rows_text([header]) + body.replace("nan", "")
