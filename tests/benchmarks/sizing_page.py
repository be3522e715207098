"""The longest pause in each action on the Sizing page: `python -m tests.benchmarks.sizing_page FILE [DAYS]`."""

import sys
import tempfile
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from gui.document import Document
from projects.files import open_project
from tests.benchmarks.pauses import Loop, click_at
from tests.gui.driver import Operator


def actions(user, days):
    yield "open the page", partial(user.page, "sizing")
    page = user.page("sizing")
    box = next(row.box for row in page.setup.rows.values() if row.box.isEnabled() and not row.box.isChecked())
    yield "tick a device", box.click
    yield "undo", partial(user.press, "Ctrl+Z")
    if days:
        page.setup.time.choose_days(days)
    yield "run", partial(user.run, "sizing")
    bar = page.tabs.tabBar()
    for at in filter(bar.isTabVisible, reversed(range(bar.count()))):
        yield f"tab: {bar.tabText(at)}", partial(click_at, bar, bar.tabRect(at))
    yield "apply", page.apply.click


if __name__ == "__main__":
    app = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        user = Operator(loop := Loop())
        loop.longest_pause(partial(user.window.set_document, Document(open_project(Path(sys.argv[1])))))
        for _ in range(8):  # until the window has warmed up
            loop.longest_pause(lambda: None)
        for name, action in actions(user, int(sys.argv[2]) if sys.argv[2:] else 0):
            print(f"{name:32}{loop.longest_pause(action):6.0f} ms", flush=True)
        user.quit()
