"""When, and at what rate, a row of yearly cash flows returns its money. Year 0 comes first."""

import numpy as np

from engine.arrays import Floats

CENT = 0.005  # a sum that rounds to nothing is nothing


def crossings(flows: Floats) -> Floats:
    """For each year that gains and ends at zero or more: when in it the running total is there. NaN for the others."""
    totals, gains = np.cumsum(flows), np.where(flows > CENT, flows, np.nan)
    times: Floats = np.arange(len(flows), dtype=float) - 1 + np.clip(1 - totals / gains, 0, 1)
    times[(totals < -CENT) | (np.arange(len(flows)) == 0)] = np.nan
    return times


def payback_years(flows: Floats) -> float | None:
    """Where the running total first reaches zero, linear within the year. None is never."""
    return next((float(time) for time in crossings(flows) if not np.isnan(time)), None)


def relapse_year(flows: Floats) -> int | None:
    """The first year after payback that ends with the running total below zero again."""
    if (paid := payback_years(flows)) is None:
        return None
    return next((year for year, total in enumerate(np.cumsum(flows)) if year > paid and total < -CENT), None)


def rates_of_return(flows: Floats) -> tuple[float, ...]:
    """Every rate above -100 % at which the flows are worth nothing today, rising."""
    flows = np.where(np.abs(flows) > CENT, flows, 0)
    roots = np.roots(flows)  # of the flows' worth in the last year, as a polynomial in 1 + rate
    growths = np.sort(roots.real[(np.abs(roots.imag) <= 1e-6 * np.abs(roots)) & (roots.real > 0)])
    distinct = growths[np.diff(growths, prepend=-1) > 1e-6]  # a double root comes as two that nearly agree
    return tuple(float(growth - 1) for growth in distinct)
