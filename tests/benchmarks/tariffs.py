"""The processor time of each action on the Tariffs page, with its drawing: `python -m tests.benchmarks.tariffs`."""

import time
from collections import defaultdict
from statistics import median

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStackedWidget

from gui import theme
from gui.document import Document
from gui.tariffs.page import TariffsPage
from projects.examples import EXAMPLES
from tests.gui.tariffs.hands import select, stroke, turn_to


def main():
    app, times = QApplication([]), defaultdict(list)
    theme.apply(app, "light")
    theme.icon("plus")  # the window has loaded the icon font by then

    def timed(name, action, *arguments):
        start = time.thread_time()
        action(*arguments)
        app.processEvents()
        times[name].append(1000 * (time.thread_time() - start))
        QTest.qWait(300)

    for example in EXAMPLES:
        stack, page = QStackedWidget(), TariffsPage(Document(example.open()), None)
        stack.resize(1230, 650)
        stack.show()
        timed("open", stack.addWidget, page)
        if tariff := getattr(page.pane.editor, "tariff", None):
            timed("paint", stroke, tariff.painter.grid, (2, 4), (1, 5))
        for tab in (1, 2, 0):
            timed("turn a tab", turn_to, page, tab)
        for name in [name for node, name, *_ in reversed(page.list.entries) if node and node[0] == "devices"]:
            timed("select", select, page, name)
    for name, each in times.items():
        print(f"{name}: {median(each):.0f} ms, at most {max(each):.0f} ms")


if __name__ == "__main__":
    main()
