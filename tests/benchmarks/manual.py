"""How long the manual holds up the window: `python -m tests.benchmarks.manual [en|zh]`. `turns.py` has the method."""

import sys
from functools import partial

from PySide6.QtWidgets import QApplication

from resources.translations import language
from tests.benchmarks.turns import LIMIT_MS, real_window


def actions(user):
    yield "F1", partial(user.press, "F1")
    from gui.manual.library import Place, pages  # not sooner, as F1 has to load it

    manual = QApplication.activeWindow()
    yield "search", partial(manual.search.setText, "e")
    manual.search.clear()
    for page in pages(language()):
        yield page.name, partial(manual.go, Place(page))


def main():
    with real_window() as (user, _):
        user.wait_until(lambda: user.session.is_warm)
        for code in sys.argv[1:]:
            user.qtbot.longest_pause(partial(user.window.restyled.emit, "language", code))
        user.focus_window()
        pauses = {name: user.qtbot.longest_pause(action) for name, action in actions(user)}
    print("\n".join(f"{ms:5.0f} ms  {name}" for name, ms in pauses.items()))
    return max(pauses.values()) > LIMIT_MS


if __name__ == "__main__":
    sys.exit(main())
