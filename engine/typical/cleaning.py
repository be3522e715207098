"""Take out lone spikes, so that a meter's glitch does not become a typical day."""

import numpy as np

from engine.arrays import Floats, Mask

SPANS = 1.0  # an outlier lies this many usual spans beyond the usual values, and beyond its neighbours
USUAL = (0.5, 99.5)  # percentiles


def outliers(values: Floats) -> Mask:
    """A real peak rises over several steps, so only a value far from both of its neighbours counts."""
    low, high = np.percentile(values, USUAL)
    margin = SPANS * (high - low)
    if margin == 0 or len(values) < 3:
        return np.full(len(values), False)
    around = np.pad(values, 1, mode="reflect")
    above = values > np.maximum(np.maximum(around[:-2], around[2:]), high) + margin
    below = values < np.minimum(np.minimum(around[:-2], around[2:]), low) - margin
    return np.asarray(above | below)


def repaired(values: Floats, wrong: Mask) -> Floats:
    steps = np.arange(len(values))
    return np.asarray(np.interp(steps, steps[~wrong], values[~wrong]))
