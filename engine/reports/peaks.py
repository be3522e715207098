"""Fewer points to draw, with every peak kept."""

import math

import numpy as np

from engine.arrays import Floats, Ints


def bucket_edges(first: int, stop: int, steps: int, most: int) -> Ints:
    """About `most` buckets at most, that cover `first` to `stop`. They keep their places while the view is panned."""
    size = max(math.ceil((stop - first) / most), 1)
    first, stop = max(first, 0) // size * size, min(math.ceil(stop / size) * size, steps)
    return np.append(np.arange(first, stop, size), stop)


def extremes(values: Floats, edges: Ints) -> tuple[Floats, Floats]:
    """The lowest and the highest of each bucket; NaN where it has no number."""
    shown = values[: edges[-1]]
    return np.fmin.reduceat(shown, edges[:-1]), np.fmax.reduceat(shown, edges[:-1])
