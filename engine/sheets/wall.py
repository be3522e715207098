"""Habits of loggers and logbooks, by which a stamp is not quite the time that is meant."""

from dataclasses import replace

import numpy as np

from engine.sheets.grid import Grid
from engine.sheets.moments import Moments
from engine.sheets.stamps import DAY
from resources.translations import tr

_MOST_LAG = 14  # minutes after the hour


def as_meant(grid: Grid, moments: Moments) -> Moments:
    if len(moments.minutes) < 3:
        return moments
    return _past_midnight(grid, _on_the_hour(grid, _last_minutes(moments)))


def _last_minutes(moments: Moments) -> Moments:
    """23:59 stands for 24:00, and 00:59, 01:59 and so on for the ends of their hours."""
    minutes = moments.minutes
    late = minutes % 5 == 4
    if late.all() and (minutes % 60 == 59).any():
        return replace(moments, minutes=minutes + 1, ends=moments.ends is not False)
    if late.any() and ((minutes % 5 == 0) | (minutes == DAY - 1)).all():
        return replace(moments, minutes=minutes + late)
    return moments


def _on_the_hour(grid: Grid, moments: Moments) -> Moments:
    """Satellites give one sample for each hour, at such a time as 00:10."""
    lag = int(moments.minutes[0] % 60)
    if not 0 < lag <= _MOST_LAG or (moments.minutes % 60 != lag).any() or not np.ptp(moments.minutes):
        return moments
    place = grid.place(*moments.position(0))
    text = tr("{place}: times {lag} minutes past the hour were read as on the hour.", place=place, lag=lag)
    grid.warnings.append(text)
    return replace(moments, minutes=moments.minutes - lag)


def _past_midnight(grid: Grid, moments: Moments) -> Moments:
    """A shift's log or a gas day may run from 08:00 to 07:00 under one date."""
    days, minutes = moments.days, moments.minutes
    if days is None:
        return moments
    rises, step = np.diff(minutes), int(minutes[1] - minutes[0])
    later = minutes < minutes[0]
    wall = (days + later) * DAY + minutes
    goes_on = (minutes[later] > 0).any() and (rises[np.diff(days) == 0] == step - DAY).any()
    if step <= 0 or not goes_on or (np.diff(wall) != step).any():
        return moments
    place = grid.place(*moments.position(int(later.argmax())))
    if grid.hints.overnight is None:
        cause = tr("{place}: the times pass midnight, but the date stays the same.", place=place)
        choices = {tr("The next day's"): {"overnight": True}, tr("The same day's"): {"overnight": False}}
        grid.ask(cause, tr("Which day's are the times after midnight?"), grid.answers(choices), 1)
    return replace(moments, days=days + later) if grid.hints.overnight else moments
