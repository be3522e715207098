"""The typical days that were found, and how well they fit: plain data for showing."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from engine.arrays import Floats

Reason = Literal["cluster", "peak", "added"]  # a cluster's middle, a load's peak, or a day that could not be served


@dataclass(frozen=True)
class Outlier:
    series: str
    when: dt.datetime
    value: float
    repaired: float


@dataclass(frozen=True, eq=False)
class Fit:
    """Errors are root mean squares, as shares of the series' span."""

    series: str
    error: float  # step by step
    duration_error: float  # with both sorted
    real: Floats  # the duration curves, highest first, at equal shares of the time
    typical: Floats


@dataclass(frozen=True, eq=False)
class FoundDays:
    asked: int  # how many clusters
    dates: tuple[dt.date, ...]  # of every real day
    sequence: tuple[int, ...]  # for each of them, its typical day
    chosen: tuple[int, ...]  # for each typical day, the real day at its middle
    reasons: tuple[Reason, ...]
    outliers: tuple[Outlier, ...]
    fits: tuple[Fit, ...]
