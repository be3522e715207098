"""A date that stands only in a sheet's title. It may be the values' own, or that of a typical day, so it is asked."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from engine.sheets.column import Column
from engine.sheets.grid import NUMBER, Grid
from engine.sheets.stamps import days_within
from engine.sheets.words import is_bookkeeping
from resources.translations import tr

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 8, 100


def with_title_date(grid: Grid) -> Grid:
    found = _title_date(grid) if grid.hints.title_date else None
    return replace(grid, title_day=found[0]) if found else grid


def ask_of_title_date(grid: Grid, columns: list[Column]) -> None:
    lacks_dates = any(column.step_minutes and not column.start and not column.periods for column in columns)
    if grid.hints.title_date is not None or not lacks_dates or not (found := _title_date(grid)):
        return
    day, place = found
    cause = tr("{place}: the date in the title, {date}, was not taken for that of the values.", place=place, date=day)
    question = tr("The title has the date {date}. Are the values those of that day?", date=day)
    choices = {tr("Yes, of that day"): {"title_date": True}, tr("No, of any day"): {"title_date": False}}
    grid.ask(cause, question, grid.answers(choices), 1)


def _title_date(grid: Grid) -> tuple[date, str] | None:
    """With its place. There must be just one above the values, apart from any on which the sheet was made."""
    places: dict[date, str] = {}
    for row in range(min(grid.height, _ROWS_SEARCHED)):
        if (grid.kinds[1:, row] == NUMBER).any():
            break
        words = ""
        for column in range(min(grid.width, _COLUMNS_SEARCHED)):
            for before, day in days_within(text := grid.text(row, column)):
                with suppress(ValueError):
                    if not is_bookkeeping(before or words):
                        places.setdefault(date(*day[:3]), grid.place(row, column))
            words = text or words
    return next(iter(places.items())) if len(places) == 1 else None
