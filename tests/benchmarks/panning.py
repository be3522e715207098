"""The time of a frame while 12 noisy series of 35,040 points are panned."""

import statistics

import numpy as np
from PySide6.QtWidgets import QApplication

from engine.hub.review import inputs_of
from engine.reports.view import Trace
from gui.widgets.chart import TimeChart
from resources.colours import device_colours
from tests.benchmarks.turns import Stopwatch
from tests.hubs import connection, hub, load

STEPS = 35040
FRAMES = 15
SPANS_H = (8000, 720, 110, 24)
KINDS = ("areas", "lines", "levels")


def frames():
    """The median in milliseconds, by the kind of trace and the hours in view. Every frame is painted."""
    timeline = inputs_of(hub(STEPS, minutes=15, grid=connection(1), site=load(1))).timeline
    noise, tints = np.random.default_rng(1), device_colours("abcdefghijkl")
    traces = [Trace(name, "kW", noise.normal(0, 99, STEPS), tint) for name, tint in tints.items()]
    chart = TimeChart("A year")
    chart.resize(1234, 400)
    chart.show()

    def frame(start, hours):
        watch = Stopwatch()
        chart.link.zoom_to((start, start + hours))
        QApplication.processEvents()
        QApplication.processEvents()  # the scene asks for its painting a turn late
        return 1000 * watch.lap()

    for kind in KINDS:
        chart.show_traces(timeline, "kW", **{kind: traces})
        for hours in SPANS_H:
            yield kind, hours, statistics.median(frame(n * hours / 300, hours) for n in range(FRAMES))
    chart.hide()
