"""The live list of what is wrong with the hub."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from engine.errors import Problem
from engine.forms.messages import problem_text
from gui.document import Document
from gui.theme import icon, shades
from gui.widgets.basics import tip
from resources.translations import tr

MOST_ROWS = 4


class ProblemList(QListWidget):
    """It takes no room while there are no problems."""

    picked = Signal(tuple)  # the problem's place

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._problems: list[Problem] = []
        self.setAccessibleName(tr("Problems"))
        self.setIconSize(QSize(18, 18))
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
            item = QListWidgetItem(mark, problem_text(self._document.hub, problem, self._document.project.units), self)
            item.setToolTip(tip(item.text()))
        self.setFixedHeight(min(self.count(), MOST_ROWS) * max(self.sizeHintForRow(0), 0) + 8)
        self.setVisible(bool(self._problems))
