"""Workbooks of one sheet, for the numbers behind a chart."""

from collections.abc import Sequence
from pathlib import Path

from engine.files import replacing
from engine.reports.excel.book import LEAD, MONEY, TEXT, Book
from engine.reports.excel.steps import write_steps
from engine.reports.excel.text import column_width
from engine.reports.view import Trace
from engine.time.timeline import Timeline
from resources.translations import tr


def write_traces(path: Path, heading: str, timeline: Timeline, traces: Sequence[Trace]) -> None:
    with replacing(path) as draft, Book() as book:
        note = tr(
            "Steps of {minutes} min, from {start}.", minutes=timeline.step_minutes, start=timeline.moment(0).date()
        )
        write_steps(book.page(tr("Chart data")), timeline, traces, heading, note)
        book.save(draft)


def write_rows(path: Path, heading: str, rows: Sequence[Sequence[str | float]]) -> None:
    """The first row is the header."""
    with replacing(path) as draft, Book() as book:
        page = book.page(tr("Chart data"))
        columns = zip(*rows, strict=True)
        page.lay_out([column_width((cell for cell in cells if isinstance(cell, str)), 18) for cells in columns])
        page.paragraph(heading, LEAD)
        page.header(map(str, rows[0]))
        for row in rows[1:]:
            page.row([(cell, TEXT if isinstance(cell, str) else MONEY) for cell in row])
        book.save(draft)
