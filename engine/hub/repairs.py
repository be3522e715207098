"""Finding values that are out of place in a series, and the ways to mend them. All work on plain arrays."""

from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.arrays import Floats, Ints, Mask
from engine.time.clock import DAY

Nature = Literal["load", "weather", "price"]

_WINDOW = 5  # its median ignores up to two odd values in a row
# A spike is so many times the usual peak. Sun breaks through cloud, and markets have real spikes.
_FACTORS = {"load": 3, "weather": 6, "price": 30}
_FEWEST_VALUES = 12


def spikes(values: Floats, nature: Nature) -> Mask:
    """One or two values far beyond all that the series usually reaches, or a steady series that drops to nothing."""
    found = np.zeros(len(values), dtype=bool)
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < _FEWEST_VALUES:
        return found
    plain = values[known]
    usual = np.median(sliding_window_view(np.pad(plain, _WINDOW // 2, mode="reflect"), _WINDOW), axis=1)
    peak = np.abs(usual).max()
    odd = np.abs(plain - usual) > _FACTORS[nature] * peak
    if nature == "load" and usual.min() > 0.3 * peak:
        odd |= plain < 0.02 * usual.min()
    # A series of short pulses, such as a batch process, has no usual level to judge them by.
    if np.count_nonzero(usual) > len(usual) / 4 and odd.sum() <= max(3, len(odd) / 50):
        found[known[odd]] = True
    return found


def interpolated(values: Floats, holes: Mask) -> Floats:
    """On the straight line between the neighbours; at either end, the nearest value."""
    known = np.flatnonzero(np.isfinite(values) & ~holes)
    mended = values.copy()
    mended[holes] = np.interp(np.flatnonzero(holes), known, values[known]) if known.size else np.nan
    return mended


def from_like_days(wanted: Ints, minutes: Ints, values: Floats, step: int, *, weekly: bool) -> Floats:
    """A value for each of the `wanted` wall-clock minutes, from the nearest day that has all that its day lacks.

    With `weekly`, the same day of the week is preferred, then the same kind of day. NaN where no day serves.
    """
    copied, known = np.full(len(wanted), np.nan), np.isfinite(values)
    if DAY % step or not known.any():
        return copied
    days, rows = np.unique(minutes[known] // DAY, return_inverse=True)
    table = np.full((len(days), DAY // step), np.nan)
    table[rows, minutes[known] % DAY // step] = values[known]
    order = np.argsort(wanted // DAY, kind="stable")
    needy, firsts = np.unique(wanted[order] // DAY, return_index=True)
    for day, members in zip(needy.tolist(), np.split(order, firsts[1:]), strict=False):
        distance = np.abs(days - day) + 0.5 * (days > day)
        if weekly:
            distance += 7 * ((days - day) % 7 != 0) + 30 * (_is_weekend(days) != _is_weekend(np.array(day)))
        slots = wanted[members] % DAY // step
        offers = (table[row, slots] for row in np.argsort(distance).tolist() if days[row] != day)
        copied[members] = next((offer for offer in offers if np.isfinite(offer).all()), np.nan)
    return copied


def _is_weekend(days: Ints) -> Mask:
    return np.asarray((days + 3) % 7 >= 5)  # 1970 began on a Thursday
