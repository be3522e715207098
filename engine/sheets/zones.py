"""Stamps in UTC, or with an offset from it."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np

from engine.errors import InputError
from engine.sheets.grid import Grid, Indices
from engine.sheets.stamps import DAY
from resources.translations import later, tr

_MINUTE = dt.timedelta(minutes=1)
_OFFERED = {
    "UTC": later("UTC, as written"),
    "Asia/Shanghai": later("Beijing time"),
    "Europe/Berlin": later("Central European time"),
    "Europe/London": later("British time"),
}


def zone_offsets(utc: Indices, name: str) -> Indices:
    """The zone's minutes ahead of UTC at each moment. Moments count minutes, with days as ordinals."""
    zone = _zone(name)

    def offset(minute: int) -> int:
        moment = dt.datetime.min.replace(tzinfo=dt.UTC) + (minute - DAY) * _MINUTE
        return (moment.astimezone(zone).utcoffset() or dt.timedelta()) // _MINUTE

    days, which = np.unique(utc // DAY, return_inverse=True)
    early, late = (np.array([offset(day * DAY) for day in edges.tolist()]) for edges in (days, days + 1))
    offsets: Indices = early[which]
    changing = (early != late)[which]
    offsets[changing] = [offset(minute) for minute in utc[changing].tolist()]
    return offsets


def standard_offset(name: str) -> int:
    """Without summer time."""
    moments = [dt.datetime(2025, month, 1, tzinfo=_zone(name)) for month in (1, 7)]
    return min(moment.utcoffset() or dt.timedelta() for moment in moments) // _MINUTE


def ask_zone(grid: Grid, place: str, offset: int) -> None:
    """An offset other than 0 is as a rule the plant's own, so it only gets a warning."""
    if offset:
        written = "UTC{}{:02}:{:02}".format("+" if offset > 0 else "-", *divmod(abs(offset), 60))
        grid.warnings.append(
            tr("{place}: the times are at {zone}, and were taken as local.", place=place, zone=written)
        )
        return
    cause = tr("{place}: the times are in UTC, and were not moved to local time.", place=place)
    if grid.hints.timezone:
        grid.warnings.append(cause)
        return
    answers = grid.answers({tr(label): {"timezone": name} for name, label in _OFFERED.items()})
    grid.ask(cause, tr("The times are in UTC. Which time does the plant keep?"), answers, 0)


def _zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(tr("“{name}” is not a time zone. Write it like Asia/Shanghai.", name=name)) from None
