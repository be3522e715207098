"""Times the diagram with 200 devices: python -m tests.benchmarks.canvas

The times are the processor's, so other work on the machine disturbs them little.
"""

import datetime as dt
import os
import random
import statistics
import time
from itertools import cycle
from types import SimpleNamespace

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.hub.edit import new_hub
from engine.hub.equipment import presets, with_preset
from gui import theme
from gui.canvas.page import HubPage
from gui.document import Document
from projects.project import Project

DEVICES = 200
LEFT = Qt.MouseButton.LeftButton


def large_hub():
    chance, hub = random.Random(1), new_hub("", dt.date(2026, 1, 1))
    for key in [f"{carrier}_bus" for carrier in ("electricity", "heat", "gas")] * 3:
        hub = with_preset(hub, presets()[key]).hub
    equipment = [preset for preset in presets().values() if preset.piece().devices]
    while len(hub.devices) < DEVICES:
        hub = with_preset(hub, chance.choice(equipment), chance.sample(list(hub.buses), len(hub.buses))).hub
    return hub


def measure(name, act, times=9):
    spent = []
    for _ in range(times):
        began = time.process_time()
        act()
        QApplication.processEvents()
        spent.append((time.process_time() - began) * 1000)
    print(f"{name:32} median {statistics.median(spent):5.0f} ms   worst {max(spent):5.0f} ms")


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    theme.apply(QApplication([]), "light")
    document = Document(Project(large_hub()))
    page = HubPage(document, SimpleNamespace(tell=print))
    page.resize(1234, 650)
    view, viewport = page.view, page.view.viewport()
    print(f"{len(document.hub.devices)} devices on {len(document.hub.buses)} buses")
    measure("Lay out and show", page.show, 1)
    for sight in ("whole", "at 100 %"):
        factors, ways = cycle([1.1, 1 / 1.1]), cycle([40, 40, -40, -40])
        measure(f"Zoom, {sight}", lambda factors=factors: view.zoom(next(factors)), 8)
        measure(f"Pan, {sight}", lambda ways=ways: view.pan(QPointF(next(ways), 0)), 8)
        card = page.scene.nodes["devices", list(document.hub.devices)[100]]
        view.centerOn(card)
        start = view.mapFromScene(card.pos())
        spots = iter(start + QPoint(12 * step, 0) for step in range(1, 10))
        QTest.mousePress(viewport, LEFT, pos=start)
        measure(f"Drag a card, {sight}", lambda spots=spots: QTest.mouseMove(viewport, next(spots)))
        measure(f"Let it go, {sight}", lambda at=start: QTest.mouseRelease(viewport, LEFT, pos=at + QPoint(108, 0)), 1)
        view.zoom(1 / view.magnification)
    measure("Move by an arrow key", lambda: QTest.keyClick(view, Qt.Key.Key_Right))
    measure("Add a device", lambda: page.commands.add(presets()["battery"]))
    measure("Tidy up", page.commands.tidy, 1)


if __name__ == "__main__":
    main()
