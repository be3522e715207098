"""A store's level through a year of typical days, so that it can carry energy from one season to the next.

Each real day starts where the one before ended, and moves as its typical day does.
"""

from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import runs_of
from engine.devices.equations import Equations, Terms, previous
from engine.time.timeline import Timeline

if TYPE_CHECKING:
    from engine.devices.storage import Storage


def link_days(store: "Storage", model: Equations, timeline: Timeline, gain: Terms) -> None:
    days, length = len(timeline.cycles), len(timeline.cycles[0])
    kept, capacity = (1 - store.loss_per_hour) ** timeline.step_hours, model.size()
    moved = model.variable("level", lower=-np.inf)  # since the day began
    model.equal(None, moved, previous(moved, timeline.cycles, 0) * kept + gain)
    highest, lowest = (model.variable(None, count=days, lower=-np.inf) for _ in range(2))
    model.at_most(None, moved, np.repeat(highest, length))
    model.at_most(None, np.repeat(lowest, length), moved)

    sequence = np.array(timeline.sequence)
    in_service = timeline.in_months(store.months)[::length][sequence]
    seasons = tuple(runs_of(in_service))
    start = None if store.soc_start is None else store.soc_start * capacity
    ends = model.variable(None, count=len(sequence))
    begins, day_kept = previous(ends, seasons, start), kept**length
    model.equal(None, ends[in_service], (begins * day_kept + moved[length - 1 :: length][sequence])[in_service])
    model.at_most(None, (begins + highest[sequence])[in_service], store.soc_max * capacity)
    model.at_most(None, store.soc_min * capacity, (begins * day_kept + lowest[sequence])[in_service])
    if start is not None:
        model.equal(None, ends[[season[-1] for season in seasons]], start)
