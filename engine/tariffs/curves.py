"""A price over the days of any month, whether or not the plan reaches it."""

import datetime as dt
import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats
from engine.hub.model import Hub
from engine.hub.review import Review
from engine.tariffs.schedule import WEEK, WEEKENDS_APART, Days, schedule_of
from engine.tariffs.uses import chain, rescaling
from engine.tariffs.wording import days_text
from engine.time.clock import DAY
from engine.time.timeline import Timeline, minute_of, month_numbers
from resources.translations import tr


def longest_step(curves: Sequence[Floats]) -> int:
    """In minutes, up to an hour, such that none of these changes within a step."""
    return math.gcd(60, *(int(minute) + 1 for curve in curves for minute in np.flatnonzero(np.diff(curve))))


def one_day(month: int, year: int, step: int) -> Timeline:
    minutes = minute_of(dt.datetime(year, month, 1)) + np.arange(DAY)
    return Timeline(minutes.reshape(-1, step), np.ones(DAY // step), (range(DAY // step),))


def plan_curve(found: Review, price: float | str) -> Floats | None:
    """None where the plan's time or the series has a fault."""
    if isinstance(price, str):
        return found.series.get(price)
    return None if found.timeline is None else np.full(len(found.timeline), price)


def day_curves(hub: Hub, found: Review, price: float | str, month: int) -> dict[str, Floats]:
    """For each kind of day, by its name, the price of every minute. A kind with an unpriced minute is left out."""
    if not isinstance(price, str):
        return {days_text(WEEK): np.full(DAY, price)}
    root = hub.series.get(chain(hub, price)[-1]) if price in hub.series else None
    if root and root.periods is not None and not any(root.problems()):
        schedule, (scale, offset) = schedule_of(root.periods), rescaling(hub, price)
        prices = np.array([*(band.price for band in schedule.bands), np.nan]) * scale + offset
        curves = {days_text(days): prices[bands] for days, bands in schedule.patterns(month, WEEK)}
    elif found.timeline and price in found.series:
        curves = {
            tr("{days}, mean in the plan", days=days_text(days)): _mean_day(
                found.timeline, found.series[price], month, days
            )
            for days in WEEKENDS_APART
        }
    else:
        return {}
    return {name: curve for name, curve in curves.items() if np.isfinite(curve).all()}


def _mean_day(timeline: Timeline, values: Floats, month: int, weekdays: Days) -> Floats:
    days = timeline.starts // DAY
    steps = np.flatnonzero((month_numbers(timeline.starts) % 12 + 1 == month) & np.isin((days + 3) % 7 + 1, weekdays))
    clock, length = (timeline.minutes[steps] % DAY).ravel(), timeline.step_minutes
    weights = np.repeat(timeline.weights[steps], length)
    with np.errstate(invalid="ignore"):
        return np.bincount(clock, np.repeat(values[steps], length) * weights, DAY) / np.bincount(clock, weights, DAY)
