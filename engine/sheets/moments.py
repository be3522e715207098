"""When each row of a table is, as written."""

from dataclasses import dataclass

from engine.sheets.dates import Position
from engine.sheets.grid import Indices


@dataclass(frozen=True)
class Moments:
    minutes: Indices
    position: Position
    days: Indices | None = None  # ordinals
    dated: bool = False  # the days have a real year
    ends: bool | None = None  # stamps name the ends of their intervals; None where nothing says
    step: int | None = None  # where the file states it
    offsets: Indices | None = None  # from UTC
    fault: str | None = None
