"""A table with a row for each step and a column for each trace."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.hub.inputs import Inputs
from engine.reports.console import display_width
from engine.reports.excel.book import LEAD, NOTE, Page, Style, Value
from engine.reports.view import Trace
from engine.reports.wording import period_text
from engine.time.timeline import Timeline
from engine.units import Unit, number_text
from resources.translations import tr

HEAD_ROWS = 3  # title, note, header
TIME = Style("yyyy-mm-dd hh:mm", align="center")
CLOCK = Style("hh:mm", align="center")
WEIGHT = Style(align="center")
DAY_RULE = "1F3A5F"
PORTRAIT_WIDTH = 100  # characters that an upright A4 page takes at nearly full size


@dataclass(frozen=True)
class StepTable:
    page: Page
    rows: range
    first_column: int  # that of the first trace


def heading(inputs: Inputs, subject: str) -> str:
    """A printed page may travel alone, so it names the hub and the period."""
    return " · ".join(part for part in (subject, inputs.hub.name, period_text(inputs)) if part)


def write_steps(
    page: Page, timeline: Timeline, traces: Sequence[Trace], title: str, note: str, *, landscape: bool = True
) -> StepTable:
    """The title gives the date, so the steps of a single day show only their time."""
    labels = [tr("Start of step")]
    columns: list[list[Value]] = [timeline.starts.astype("datetime64[m]").tolist()]
    styles, widths = ([TIME], [16.5]) if len(timeline.days) > 1 else ([CLOCK], [9.5])
    if timeline.typical:
        labels.append(f"{tr('Counts as')}\n({Unit.DAYS.label('')})")
        columns.append(timeline.weights.tolist())
        styles.append(WEIGHT)
        widths.append(9)
    first_column = len(labels) + 1
    for trace in traces:
        decimals = decimals_of(trace)
        labels.append(f"{trace.label}\n({trace.unit})" if trace.unit else trace.label)
        columns.append(cell_values(trace.values))
        styles.append(Style(number_format(decimals), align=None if decimals else "center"))
        widths.append(width_of(trace))
    # A narrow table is spread, so that its title and note take few lines.
    spread = max(1, 72 / sum(widths))
    widths = [width * spread for width in widths]
    page.lay_out(widths, frozen=(HEAD_ROWS, 1), landscape=landscape or sum(widths) > PORTRAIT_WIDTH)
    page.paragraph(title, LEAD)
    page.paragraph(note, NOTE)
    page.header(labels)
    closing = [replace(style, rule=DAY_RULE) for style in styles]
    day_ends = {day[-1] for day in timeline.days}
    for step, values in enumerate(zip(*columns, strict=True)):
        page.plain_row(zip(values, closing if step in day_ends else styles, strict=True))
    return StepTable(page, range(HEAD_ROWS + 1, page.rows + 1), first_column)


def cell_values(values: Floats) -> list[Value]:
    """Without the solver's noise, which would show as -0.0."""
    return [value if math.isfinite(value) else None for value in (np.round(values, 7) + 0.0).tolist()]


def decimals_of(trace: Trace) -> int:
    if trace.unit in ("kW", "kWh"):
        return 1 if not 0 < np.abs(trace.values).max() < 10 else 2
    if trace.unit in ("%", "°C", "bar"):
        return 2
    if not trace.unit and (trace.values == np.round(trace.values)).all():
        return 0
    return 4 if np.abs(trace.values).max() < 100 else 2


def number_format(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"


def width_of(trace: Trace) -> float:
    """Room for the numbers, for each word of the header, and for its name in about three lines."""
    largest = float(np.abs(trace.values[np.isfinite(trace.values)]).max(initial=0))
    digits = len(number_text(-largest, decimals_of(trace)))
    # Chinese may break anywhere, but a short term reads badly when it does.
    words = [*trace.label.split(), f"({trace.unit})"]
    word = max(len(word) if word.isascii() else min(display_width(word), 10) for word in words)
    return max(8.5, digits + 1, min(max(word, display_width(trace.label) / 3) + 1.5, 24))
