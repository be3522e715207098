"""Fewer points to draw, with every peak kept."""

import math

import numpy as np

from engine.arrays import Floats, Ints


def bucket_edges(first: int, stop: int, steps: int, most: int, day: int = 1) -> Ints:
    """About `most` buckets at most, that cover `first` to `stop`. They keep their places while the view is panned.

    They divide a `day` of so many steps, or are whole days, so that a daily rhythm draws no false pattern.
    """
    least = max(math.ceil((stop - first) / most), 1)
    size = next((size for size in range(least, day) if day % size == 0), math.ceil(least / day) * day)
    first, stop = max(first, 0) // size * size, min(math.ceil(stop / size) * size, steps)
    return np.append(np.arange(first, stop, size), stop)


def extremes(values: Floats, edges: Ints) -> tuple[Floats, Floats]:
    """The lowest and the highest of each bucket; NaN where it has no number."""
    shown = values[: edges[-1]]
    return np.fmin.reduceat(shown, edges[:-1]), np.fmax.reduceat(shown, edges[:-1])


def stack_edges(layers: list[Floats], edges: Ints) -> list[Floats]:
    """`layers` are the outer edges of a stack on one side of zero, the outermost last.

    Each bucket reaches the stack's peak, and is shared by the layers' energies. Each layer's own peak would hide those
    after it: the grid at night would cover the sun by day.
    """
    if not layers:
        return []
    sums = [np.add.reduceat(layer[: edges[-1]], edges[:-1]) for layer in layers]
    peaks = np.maximum.reduceat(np.abs(layers[-1][: edges[-1]]), edges[:-1])
    scale = peaks / np.where(sums[-1] == 0, 1, np.abs(sums[-1]))
    return [total * scale for total in sums]
