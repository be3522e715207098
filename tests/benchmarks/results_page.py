"""How long the Dispatch page holds the window, in processor time: `python -m tests.benchmarks.results_page`."""

import os
import statistics
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
from PySide6.QtWidgets import QApplication

from engine.hub.review import inputs_of
from engine.reports.view import Trace
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from gui import theme
from gui.document import Document
from gui.results.page import DispatchPage
from gui.widgets.basics import column, panel
from gui.widgets.chart import TimeChart
from gui.widgets.time_link import TimeLink
from projects.examples import EXAMPLES
from resources.colours import device_colours
from tests.hubs import connection, hub, load

YEAR = 35040


def milliseconds(action):
    began = time.thread_time()
    action()
    return (time.thread_time() - began) * 1000


def longest_turn(action):
    turns = [milliseconds(action)]
    for _ in range(12):
        turns.append(milliseconds(QApplication.processEvents))
        time.sleep(0.002)
    return round(max(turns))


def show_run(project, result):
    document = Document(project)
    page = DispatchPage(document, host=None)
    document.add_run(project.hub, result)
    page.resize(1234, 650)
    turns = {"show": longest_turn(page.show)}
    bar = page.tabs.widget(0).verticalScrollBar()
    turns["scroll"] = longest_turn(lambda: bar.setValue(bar.maximum()))
    for index in range(1, page.tabs.count()):
        turns[page.tabs.tabText(index)] = longest_turn(lambda index=index: page.tabs.setCurrentIndex(index))
    page.hide()
    return turns


def pan_a_year():
    """Two charts of noisy traces: the median frame at three zooms."""
    timeline = inputs_of(hub(YEAR, minutes=15, grid=connection(1), site=load(1))).timeline
    noise, link = np.random.default_rng(1), TimeLink()
    traces = [Trace(name, "kW", noise.normal(0, 99, YEAR), tint) for name, tint in device_colours("abcdefgh").items()]
    upper, lower = TimeChart("Areas", link=link), TimeChart("Lines", link=link)
    upper.show_traces(timeline, "kW", areas=traces)
    lower.show_traces(timeline, "kW", lines=traces[:3], dashes=traces[3:4], levels=traces[4:6])
    window = panel(column(upper, lower))
    window.resize(1234, 650)
    window.show()

    def frame(start, hours):
        link.zoom_to((start, start + hours))
        QApplication.processEvents()

    for hours in (8000, 720, 110):
        frames = [milliseconds(lambda n=n, hours=hours: frame(n * hours / 400, hours)) for n in range(30)]
        print(f"panning {hours} h of a year: {statistics.median(frames):.0f} ms a frame")
    print(f"new values: {longest_turn(lambda: upper.show_traces(timeline, 'kW', areas=traces))} ms")


if __name__ == "__main__":
    app = QApplication([])
    theme.apply(app, "light")
    theme.icon("play")  # loads the icon fonts, as the window has by then
    for example in EXAMPLES:
        opened = example.open()
        print(example.file, show_run(opened, dispatch(opened.hub, Options(), baseline=True)), "ms")
    pan_a_year()
