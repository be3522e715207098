"""The welcome page: examples, recent projects, New and Open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QPushButton, QSizePolicy, QWidget

from gui import settings
from gui.shell.files import ProjectFiles
from gui.theme import icon, shades
from gui.widgets.basics import Scroller, button, column, label, panel, row, tip
from projects.examples import EXAMPLES
from resources.translations import tr


class Card(QPushButton):
    def __init__(self, icon_name: str, heading: str, text: str, clicked: Callable[[], object], height: int) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName(heading)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(height)
        picture, side = label(), height // 2 - 4
        picture.setPixmap(icon(icon_name, shades().accent).pixmap(QSize(side, side), self.devicePixelRatio()))
        words = column(None, label(heading, "heading"), label(text, "muted", wrap=height > 60), None, spacing=1)
        layout = row(picture, words, spacing=12)
        layout.setContentsMargins(14, 2, 12, 2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.clicked.connect(lambda: clicked())


def _grid(cards: list[Card], across: int = 2) -> QLayout:
    grid = QGridLayout()
    grid.setSpacing(8)
    for side in range(across):
        grid.setColumnStretch(side, 1)
    for index, card in enumerate(cards):
        grid.addWidget(card, *divmod(index, across))
    return grid


class Welcome(Scroller):
    def __init__(self, files: ProjectFiles) -> None:
        super().__init__()
        self.examples = [
            Card(example.icon, tr(example.title), tr(example.summary), partial(files.open_example, example), 72)
            for example in EXAMPLES
        ]
        cards = list(zip(self.examples, EXAMPLES, strict=True))
        self.recent = [self._recent_card(files, path) for path in settings.recent_files()]
        self.new_button = button(tr("New project"), files.new, "plus", primary=True)
        recent: list[QWidget | QLayout] = [label(tr("Recent projects"), "heading"), _grid(self.recent, 3)]
        content = panel(
            column(
                row(label("Hubwright", "title"), None, self.new_button, button(tr("Open…"), files.choose)),
                label(tr("Plan tomorrow's electricity, heat, cold and gas at the least cost."), "muted"),
                *(recent if self.recent else ()),
                label(tr("Examples: open one and press Run"), "heading"),
                _grid([card for card, example in cards if example.page == "hub"]),
                label(tr("Examples of sizing and payback"), "heading"),
                _grid([card for card, example in cards if example.page != "hub"]),
                None,
                margin=20,
                spacing=10,
            )
        )
        content.setMaximumWidth(1080)
        centred = row(None, content, None)
        centred.setStretch(1, 100)
        self.setWidget(panel(centred))

    def _recent_card(self, files: ProjectFiles, path: Path) -> Card:
        folder = self.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideMiddle, 260)
        card = Card("file-outline", path.name, folder, partial(files.open, path), 52)
        card.setToolTip(tip(str(path)))
        return card
