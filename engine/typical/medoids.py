"""k-medoids, by the build and swap steps of PAM. It draws no random numbers, so a year always gives the same days."""

import numpy as np

from engine.arrays import Floats

MOST_SWAPS = 200


def distances_between(points: Floats) -> Floats:
    squares = (points**2).sum(axis=1)
    return np.asarray(np.sqrt(np.maximum(squares[:, None] + squares - 2 * points @ points.T, 0)))


def medoids(distances: Floats, count: int) -> list[int]:
    """`distances[point, candidate]`. Fewer than `count` where the points are all met exactly before."""
    chosen: list[int] = []
    while len(chosen) < count and (not chosen or distances[:, chosen].min(axis=1).max() > 1e-6):
        chosen.append(_best_addition(distances, chosen)[0])
    spread = distances[:, chosen].min(axis=1).sum()
    for _ in range(MOST_SWAPS):
        rests = [[other for other in chosen if other != dropped] for dropped in chosen]
        (added, after), rest = min(((_best_addition(distances, rest), rest) for rest in rests), key=lambda s: s[0][1])
        if after >= spread * (1 - 1e-9):
            break
        chosen, spread = [*rest, added], after
    return sorted(chosen)


def _best_addition(distances: Floats, chosen: list[int]) -> tuple[int, float]:
    nearest = distances[:, chosen].min(axis=1, initial=np.inf)
    spreads = np.minimum(distances, nearest[:, None]).sum(axis=0)
    return int(spreads.argmin()), float(spreads.min())
