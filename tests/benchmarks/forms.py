"""How long the examples' forms take to show, and their slips to find: `python -m tests.benchmarks.forms`."""

import time
from statistics import median

from PySide6.QtWidgets import QApplication

from engine.hub.inputs import Inputs
from engine.hub.slips import slips
from gui import theme
from gui.document import Document
from gui.inspector.inspector import Inspector
from projects.examples import EXAMPLES


def main():
    app = QApplication([])
    theme.apply(app, "light")
    for example in EXAMPLES:
        document = Document(example.open())
        inspector, review, times = Inspector(document), document.review, []
        inspector.show_node(None)
        inspector.show()
        app.processEvents()
        for name in document.hub.devices:
            start = time.thread_time()
            inspector.show_node(("devices", name))
            app.processEvents()
            times.append(1000 * (time.thread_time() - start))
        start = time.thread_time()
        list(slips(Inputs(document.hub.switched_on(), review.timeline, review.series)))
        found = 1000 * (time.thread_time() - start)
        print(f"{example.file}: a form {median(times):.0f} ms, at most {max(times):.0f} ms; slips {found:.1f} ms")


if __name__ == "__main__":
    main()
