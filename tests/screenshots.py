"""Takes the README's pictures of the real window: `python -m tests.screenshots`."""

import os
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtWidgets import QApplication, QComboBox, QTabWidget

from gui import settings
from projects.examples import EXAMPLES
from tests.gui.driver import Operator

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


class Waiter:
    def waitUntil(self, condition, timeout):
        ends = time.monotonic() + 5 * timeout / 1000
        while not condition():
            assert time.monotonic() < ends
            pause(0.02)


def opened(file, language="en", scheme="light"):
    settings.remember("language", language)
    settings.remember("scheme", scheme)
    user = Operator(Waiter())
    user.window.resize(1366, 768)
    user.open_example([example.file for example in EXAMPLES].index(file))
    pause(0.5)
    return user


def take(user, name):
    pause(1.5)
    user.window.grab().save(str(IMAGES / f"{name}.png"), quality=0)


def main():
    IMAGES.mkdir(exist_ok=True)
    user = opened("town-chp.toml")
    user.select("chp")
    take(user, "hub")
    user.run()
    take(user, "dispatch")
    user.quit()

    user = opened("energy-service.toml", "zh", "dark")
    tabs = user.run().findChild(QTabWidget)
    tabs.setCurrentIndex(next(index for index in range(tabs.count()) if "桑基" in tabs.tabText(index)))
    take(user, "sankey")
    user.quit()

    user = opened("factory-year.toml")
    curve = next(box for box in user.page("tariffs").findChildren(QComboBox) if box.count() > 12 and box.isVisible())
    user.pick(curve, curve.itemText(7))
    take(user, "tariffs")
    for page in ("sizing", "payback"):
        user.page(page)
        user.run(page)
        take(user, page)
    user.quit()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app = QApplication([])
    with TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        main()
