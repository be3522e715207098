"""What a file leaves open: the questions, and the user's answers."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal, NamedTuple

from engine.errors import InputError


@dataclass(frozen=True)
class SheetHints:
    """Rows and columns count from 0. None lets the file decide; () says that there are none."""

    sheet: str
    header_rows: tuple[int, ...] | None = None
    time_columns: tuple[int, ...] | None = None
    across: bool | None = None  # time runs across the columns


@dataclass(frozen=True)
class Hints:
    """None lets the file decide. Scripts use this class, so new fields go last."""

    day_first: bool | None = None
    decimal: Literal[".", ","] | None = None
    stamps_end: bool | None = None  # a stamp names the end of its interval
    date: dt.date | None = None  # the first day, where the file has no dates
    year: int | None = None  # of the first day, where the dates have none
    step_minutes: int | None = None  # where the file has no times, or only numbers its steps
    timezone: str | None = None  # stamps in UTC or with an offset are moved into it
    sort: bool = False  # put rows in order of time
    duplicates: Literal["first", "last", "mean"] | None = None  # what counts where a time occurs twice
    snap: bool = False  # move each stamp to the nearest step
    overnight: bool | None = None  # times after midnight are the next day's, though the date stays
    readings: bool | None = None  # columns that only rise are a meter's register, and give their differences
    sheets: tuple[SheetHints, ...] = ()
    year_first: bool | None = None  # where it has two digits, as in 25-03-14
    title_date: bool | None = None  # the first day is the date in the sheet's title

    def for_sheet(self, name: str) -> SheetHints:
        """Those with an empty name serve every sheet that has none of its own."""
        known = {hints.sheet: hints for hints in self.sheets}
        return replace(known.get(name) or known.get("") or SheetHints(name), sheet=name)

    def with_sheet(self, name: str, **changes: Any) -> "Hints":
        others = [hints for hints in self.sheets if hints.sheet != name]
        return replace(self, sheets=(*others, replace(self.for_sheet(name), **changes)))

    def written(self) -> dict[str, Any]:
        """Those that are given, as values that JSON can hold."""
        silent = asdict(Hints())
        given = {key: value for key, value in asdict(self).items() if value != silent[key]}
        return given | ({"date": self.date.isoformat()} if self.date else {})

    @classmethod
    def from_written(cls, written: Mapping[str, Any]) -> "Hints":
        def frozen(value: Any) -> Any:
            return tuple(value) if isinstance(value, list) else value

        sheets = tuple(
            SheetHints(**{key: frozen(value) for key, value in sheet.items()}) for sheet in written.get("sheets", ())
        )
        date = dt.date.fromisoformat(written["date"]) if written.get("date") else None
        return cls(**{**written, "sheets": sheets, "date": date})


class Answer(NamedTuple):
    label: str
    hints: Hints  # complete: read the file again with these


class Question(InputError):
    """The file can be read in several ways. `guess` is the answer that was assumed, if reading went on."""

    def __init__(self, cause: str, question: str, answers: Sequence[Answer], guess: int | None = None) -> None:
        super().__init__(cause)
        self.question, self.answers, self.guess = question, tuple(answers), guess
