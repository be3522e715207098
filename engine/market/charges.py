"""Demand charges month by month."""

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection
from engine.hub.state import RATCHET_MONTHS
from engine.time.timeline import Timeline


def _peaks_and_floors(meter: Connection, timeline: Timeline, bought: Floats) -> tuple[Floats, Floats]:
    """For each billing month, its highest import, and the kW that it is billed whatever that is."""
    months = np.array(list(timeline.billing_months))
    peaks = np.array([bought[steps].max() for steps in timeline.billing_months.values()])
    earlier = np.array([*meter.earlier_peaks[::-1], max(peaks[0], meter.peak_so_far), *peaks[1:]])
    ago = months[:, None] - np.r_[months[0] - np.arange(len(meter.earlier_peaks), 0, -1), months]
    floors = meter.ratchet * (earlier * ((ago > 0) & (ago <= RATCHET_MONTHS))).max(axis=1)
    floors[0] = max(floors[0], meter.peak_so_far)
    return peaks, floors


def demand_charges(meter: Connection, timeline: Timeline, bought: Floats) -> dict[int, float]:
    """By billing month. As in a dispatch, what the first month owed already is left out."""
    peaks, floors = _peaks_and_floors(meter, timeline, bought)
    billed = np.maximum(peaks, floors)
    billed[0] -= floors[0]
    return dict(
        zip(timeline.billing_months, (billed * meter.demand_charge * meter.demand_margin).tolist(), strict=True)
    )


def planned_demand_charge(meter: Connection, timeline: Timeline, planned: Floats, bought: Floats) -> float:
    """What the days' plans reckoned with, each starting from the peak that the days before had really set."""
    if timeline.typical:
        return sum(demand_charges(meter, timeline, planned).values())
    floors = _peaks_and_floors(meter, timeline, bought)[1]
    kw = floors[1:].sum()
    for floor, steps in zip(floors, timeline.billing_months.values(), strict=True):
        firsts = [day.start - steps[0] for day in timeline.days if steps[0] <= day.start <= steps[-1]]
        hoped, real = (np.maximum.reduceat(flow[steps], firsts) for flow in (planned, bought))
        kw += np.maximum(hoped - np.maximum.accumulate(np.r_[floor, real[:-1]]), 0).sum()
    return float(kw * meter.demand_charge * meter.demand_margin)
