"""Find a row of times, which shows that time runs across the columns."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from engine.sheets.counters import NUMBERED
from engine.sheets.grid import NUMBER, STAMP, Grid, Indices
from engine.sheets.stamps import DAY, Stamp, plain_text
from engine.sheets.words import role_of

_ROWS_SEARCHED = 40
_FEWEST_SLOTS = 6
_SLOTS_IN_A_DAY = {24: 60, 25: 60, 48: 30, 50: 30, 96: 15, 100: 15, 144: 10, 288: 5}


@dataclass(frozen=True)
class Slots:
    row: int
    columns: range
    stamps: list[Stamp]
    numbers: Indices | None = None  # where the slots are numbered rather than stamped
    are_hours: bool = False

    @property
    def dated(self) -> bool:
        return any(stamp.day for stamp in self.stamps)

    @property
    def step(self) -> int:
        """Of numbered slots that fill a day."""
        return _SLOTS_IN_A_DAY.get(len(self.columns), 60)


def find_slots(grid: Grid) -> Slots | None:
    if grid.width < _FEWEST_SLOTS:
        return None
    for row in _first_rows(grid) if grid.layout.header_rows is None else grid.layout.header_rows:
        slots = _stamped(grid, row) or _numbered(grid, row)
        if slots and (grid.kinds[slots.columns, row + 1 :] == NUMBER).any():
            return None if _has_times_down(grid, slots) else slots
    return None


def has_dates_across(grid: Grid) -> bool:
    """Whether each column is a day, with its date as the header."""
    for row in _first_rows(grid):
        columns = np.flatnonzero(grid.kinds[:, row] == STAMP).tolist()
        dates = [at for at in columns if (stamp := _stamp(grid, row, at)) and stamp.day and not stamp.minute]
        below = grid.kinds[dates, row + 1 :]
        if dates and dates[0] > 0 and ((below == NUMBER).sum(axis=1) >= 12).all() and not (below == STAMP).any():
            # A lone date may as well be the day of issue, in a note above the header.
            return len(dates) > 1
    return False


def has_bare_rows(grid: Grid) -> bool:
    """Whether the sheet is only a few long rows of numbers, with no times and no header above them."""
    counts = (grid.kinds[:, _first_rows(grid)] == NUMBER).sum(axis=0)
    return 0 < len(counts) < 12 and bool((counts >= 24).all()) and not (grid.kinds == STAMP).any()


def _first_rows(grid: Grid) -> list[int]:
    rows: list[int] = np.flatnonzero(grid.kinds.any(axis=0))[:_ROWS_SEARCHED].tolist()
    return rows


def _stamp(grid: Grid, row: int, column: int) -> Stamp | None:
    return grid.stamps(column, np.array([row]))[0]


def _longest_run(flags: list[bool]) -> range:
    runs = [list(run) for flag, run in groupby(range(len(flags)), flags.__getitem__) if flag]
    longest = max(runs, key=len, default=[])
    return range(longest[0], longest[-1] + 1) if longest else range(0)


def _stamped(grid: Grid, row: int) -> Slots | None:
    columns = _longest_run((grid.kinds[:, row] == STAMP).tolist())
    stamps = [stamp for column in columns if (stamp := _stamp(grid, row, column))]
    if len({stamp.minute for stamp in stamps}) < _FEWEST_SLOTS:
        return None
    return Slots(row, columns, stamps)


def _numbered(grid: Grid, row: int) -> Slots | None:
    found = [NUMBERED.fullmatch(plain_text(grid.text(row, column))) for column in range(grid.width)]
    columns = _longest_run([match is not None for match in found])
    matches = [match for column in columns if (match := found[column])]
    if len(matches) < _FEWEST_SLOTS:
        return None
    numbers = np.array([int(match[2]) for match in matches])
    packed = numbers // 100 * 60 + numbers % 100
    if len(set(np.diff(packed))) == 1 and (packed[1] - packed[0]) * len(packed) == DAY:  # 0000, 0015, ... 2345
        return Slots(row, columns, [Stamp(None, minute) for minute in packed.tolist()])
    if numbers.tolist() in ([*range(1, twice + 1), *range(twice, 25)] for twice in (2, 3)):  # 1, 2, 3A, 3B, 4
        return Slots(row, columns, [Stamp(None, (hour - 1) * 60) for hour in numbers.tolist()])
    if numbers[0] > 1 or (np.diff(numbers) != 1).any():
        return None
    corners = {role_of(grid.text(row, column)) for column in range(columns.start)}
    affix = matches[0][1] or matches[0][3] or ""
    are_hours = "hour" in corners or affix in ("h", "he", "hr", "hour", "stunde", "小时")
    left = grid.kinds[: columns.start, row + 1 :]
    has_dates = bool((left == STAMP).any() or corners & {"time", "day"})
    is_counted_down = bool(left.size) and (left[-1] == NUMBER).mean() > 0.5 and not corners & {"time", "day"}
    fills_day = len(numbers) in _SLOTS_IN_A_DAY and (has_dates or are_hours or (not affix and columns.start > 0))
    is_named = (are_hours or "time" in corners) and not (left == STAMP).any() and not (left == NUMBER).any()
    return Slots(row, columns, [], numbers, are_hours) if (fills_day and not is_counted_down) or is_named else None


def _has_times_down(grid: Grid, slots: Slots) -> bool:
    """Numbered columns beside times of day are meters or days, not hours."""
    rows = np.arange(slots.row + 1, min(grid.height, slots.row + 200))
    return slots.numbers is not None and any(
        len({stamp.minute or 0 for stamp in grid.stamps(column, rows) if stamp}) > 2
        for column in range(slots.columns.start)
    )
