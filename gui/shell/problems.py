"""The live list of what is wrong with the hub."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from engine.errors import Problem
from engine.fields import Record
from engine.hub.model import Hub
from engine.units import title
from gui.document import Document
from gui.theme import icon, shades
from gui.widgets.basics import tip, with_titles
from resources.translations import tr

MOST_ROWS = 4


def problem_text(hub: Hub, problem: Problem) -> str:
    """With its place in the forms' words instead of the file's keys."""
    place, where = list(problem.place), []
    record: Record = hub
    if place[:1] == ["time"]:
        record = hub.get(place.pop(0))
    elif len(place) > 1 and place[0] in ("buses", "devices", "series"):
        record = hub.get(place.pop(0))[place[0]]
        where.append(title(place.pop(0)))
    if place and place[0] in record.declared() and place != ["devices"]:
        where.append(tr(record.declared()[place[0]].label))
    text = with_titles(problem.text, [*hub.devices, *hub.buses, *hub.series])
    return tr("{name}: {what}", name=" › ".join(where), what=text) if where else text


class ProblemList(QListWidget):
    """It takes no room while there are no problems."""

    picked = Signal(tuple)  # the problem's place

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._problems: list[Problem] = []
        self.setAccessibleName(tr("Problems"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(self._pick)
        self.activated.connect(self._pick)
        document.changed.connect(self.refresh)

    def _pick(self) -> None:
        if self.currentRow() >= 0:
            self.picked.emit(self._problems[self.currentRow()].place)

    def refresh(self) -> None:
        self._problems = sorted(self._document.review.problems, key=lambda problem: not problem.blocks)
        self.clear()
        for problem in self._problems:
            mark = icon("alert-circle", shades().error) if problem.blocks else icon("alert-outline", shades().warning)
            item = QListWidgetItem(mark, problem_text(self._document.hub, problem), self)
            item.setToolTip(tip(item.text()))
        self.setFixedHeight(min(self.count(), MOST_ROWS) * max(self.sizeHintForRow(0), 0) + 8)
        self.setVisible(bool(self._problems))
