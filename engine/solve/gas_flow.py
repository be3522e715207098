"""How gas really divides among pipes, for what is fed in and drawn at each bus. Arrays have a row for each step."""

import numpy as np

from engine.arrays import Floats

NEWTON_STEPS = 60


def true_flows(ends: Floats, k: Floats, flows: Floats) -> Floats:
    """The flows with the same balance at each bus whose falls in pressure add up to 0 around each loop.

    They are the least of the convex sum of |flow|³ / k². `ends` is [pipe, bus]: 1 at its start and -1 at its end.
    """
    loops = np.linalg.svd(ends)[0][:, np.linalg.matrix_rank(ends) :]
    if not loops.size:
        return flows
    resistance = (k.min() / k) ** 2
    weighted = loops.T * np.sqrt(resistance)
    flows = flows - (loops @ np.linalg.solve(weighted @ loops, weighted @ flows.T)).T  # as if it were linear
    least = 1e-10 * np.abs(flows).max(axis=1, keepdims=True) + 1e-12
    for _ in range(NEWTON_STEPS):
        slopes = np.einsum("pi,tp,pj->tij", loops, 2 * np.abs(flows) * resistance + least, loops)
        errors = (flows * np.abs(flows) * resistance) @ loops
        change = np.linalg.solve(slopes, errors[..., None])[..., 0] @ loops.T
        flows = flows - change
        if (np.abs(change) <= 10 * least).all():
            break
    return np.asarray(flows)


def fitted_squares(ends: Floats, drops: Floats, low: Floats, high: Floats) -> Floats:
    """Squared pressures within their limits, and as high as those allow. Falls that do not fit are all shrunk alike."""
    solver = np.linalg.pinv(ends)
    squares = drops @ solver.T
    joined = np.abs(np.eye(len(low)) - solver @ ends) > 1e-9  # [bus, bus]: whether pipes lead from one to the other
    for members in np.unique(joined, axis=0):
        part, share = squares[:, members], np.ones(len(squares))
        for square, top in zip(part.T, high[members], strict=True):
            falls = square[:, None] - part
            fits = np.divide(top - low[members], falls, out=np.ones_like(falls), where=falls > 0)
            share = np.minimum(share, fits.min(axis=1))
        part = part * share.clip(min=0)[:, None]
        squares[:, members] = part + (high[members] - part).min(axis=1, keepdims=True)
    return np.asarray(squares.clip(low, high))
