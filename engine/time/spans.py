"""Some hours on given dates, such as an outage."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Mask
from engine.errors import Problem
from engine.fields import REQUIRED, Record, declare, fault
from engine.time.horizon import LocalTime
from engine.time.timeline import Timeline, minute_of
from resources.translations import tr


class Span(Record):
    start: LocalTime = declare(REQUIRED, "From", "The local time at which it begins.")
    end: LocalTime = declare(REQUIRED, "Until", "The local time at which it is over.")

    def conflicts(self) -> Iterator[Problem]:
        if self.end <= self.start:
            yield fault("end", tr("The end must come after the start."))

    def steps(self, timeline: Timeline) -> Mask:
        """Every step that it touches. Typical days stand for many dates, so none of theirs is."""
        inside = (timeline.minutes >= minute_of(self.start)) & (timeline.minutes < minute_of(self.end))
        return np.asarray(inside.any(axis=1) & (not timeline.typical))
