"""A table with a row for each step and a column for each trace."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats
from engine.reports.console import display_width
from engine.reports.excel.book import LEAD, NOTE, Page, Style
from engine.reports.view import Trace
from engine.time.timeline import Timeline
from engine.units import Unit, number_text
from resources.translations import tr

HEAD_ROWS = 3  # title, note, header
TIME = Style("yyyy-mm-dd hh:mm", align="center")
WEIGHT = Style(align="center")
DAY_RULE = "1F3A5F"
PORTRAIT_WIDTH = 100  # characters that an upright A4 page takes at nearly full size


@dataclass(frozen=True)
class StepTable:
    page: Page
    rows: range
    first_column: int  # that of the first trace


def write_steps(
    page: Page, timeline: Timeline, traces: Sequence[Trace], title: str, note: str, *, landscape: bool = False
) -> StepTable:
    labels = [tr("Start of step")]
    columns: list[list[object]] = [timeline.starts.astype("datetime64[m]").tolist()]
    styles, widths = [TIME], [17.5]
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
        styles.append(Style(number_format(decimals)))
        widths.append(_width(labels[-1], trace.values, decimals))
    # A narrow table is spread, so that its title and note take few lines.
    spread = max(1, 60 / sum(widths))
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


def cell_values(values: Floats) -> list[object]:
    """Without the solver's noise, which would show as -0.0."""
    return [value if math.isfinite(value) else None for value in (np.round(values, 7) + 0.0).tolist()]


def decimals_of(trace: Trace) -> int:
    if trace.unit in ("kW", "kWh"):
        return 1 if not 0 < np.abs(trace.values).max() < 10 else 2
    if not trace.unit and (trace.values == np.round(trace.values)).all():
        return 0
    return 4 if np.abs(trace.values).max() < 100 else 2


def number_format(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"


def _width(label: str, values: Floats, decimals: int) -> float:
    """Room for the numbers, for each word of the header, and for all of it in about three lines."""
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0))
    word = max((len(word) for word in label.split() if word.isascii()), default=0)
    return max(
        9.5, len(number_text(-largest, decimals)) + 1.5, min(max(word * 1.1, display_width(label) / 3) + 1.5, 24)
    )
