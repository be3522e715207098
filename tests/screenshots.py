"""Takes the pictures of the real window: `python -m tests.screenshots [manual|readme]`."""

import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QComboBox, QTabWidget

from engine.folders import HOME_VARIABLE
from gui import settings
from gui.manual.library import folder
from projects.examples import EXAMPLES
from resources.translations import LANGUAGES
from tests.gui.driver import Operator
from tests.gui.manual.first_plan import first_plan

MANUAL_SIZE = (1260, 690)  # no larger than the pages need, since the manual scales it down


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


def started(language, scheme="light"):
    settings.remember("language", language)
    settings.remember("scheme", scheme)
    return Operator(Waiter())


def opened(file, language="en", scheme="light"):
    user = started(language, scheme)
    user.window.resize(1366, 768)
    user.open_example([example.file for example in EXAMPLES].index(file))
    pause(0.5)
    return user


def take(window, name, language="en"):
    """In 256 colours, which makes the file a third of the size."""
    pause(1.5)
    picture = window.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    indexed = picture.convertToFormat(QImage.Format.Format_Indexed8, palette_of(picture))
    assert indexed.save(str(folder(language) / "images" / f"{name}.png"), quality=0)


def palette_of(picture):
    """Each next colour is the one that the palette so far serves worst."""
    colours, counts = np.unique(np.frombuffer(picture.constBits(), np.uint32), return_counts=True)
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    errors, chosen = np.full(len(colours), 1e6), []
    for _ in range(256):
        chosen.append(np.argmax(errors * counts))
        errors = np.minimum(errors, ((channels - channels[chosen[-1]]) ** 2).sum(axis=1))
    return colours[chosen].tolist()


def manual():
    for language in LANGUAGES:
        user = started(language)
        user.window.resize(*MANUAL_SIZE)
        with TemporaryDirectory() as work:
            for name, window in first_plan(user, Path(work)):
                window.resize(*MANUAL_SIZE)
                take(window, name, language)
            user.quit()


def readme():
    user = opened("town-chp.toml")
    user.select("chp")
    take(user.window, "hub")
    user.run()
    take(user.window, "dispatch")
    user.quit()

    user = opened("energy-service.toml", "zh", "dark")
    tabs = user.run().findChild(QTabWidget)
    tabs.setCurrentIndex(next(index for index in range(tabs.count()) if "桑基" in tabs.tabText(index)))
    take(user.window, "sankey")
    user.quit()

    user = opened("factory-year.toml")
    curve = next(box for box in user.page("tariffs").findChildren(QComboBox) if box.count() > 12 and box.isVisible())
    user.pick(curve, curve.itemText(7))
    take(user.window, "tariffs")
    for page in ("sizing", "payback"):
        user.page(page)
        user.run(page)
        take(user.window, page)
    user.quit()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app = QApplication([])
    with TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
        for pictures in (manual, readme):
            if sys.argv[1:] in ([], [pictures.__name__]):
                pictures()
