"""What stands in place of a form while several things are selected."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from engine.units import listed, title
from gui.widgets.basics import column, label, row
from projects.project import Node
from resources.translations import tr

MOST_NAMED = 30


class Several(QWidget):
    def __init__(self, actions: Sequence[QAction]) -> None:
        super().__init__()
        self.heading, self.names = label(role="heading"), label(wrap=True)
        self.buttons = [QToolButton() for _ in actions]
        for each, action in zip(self.buttons, actions, strict=True):
            each.setDefaultAction(action)
            each.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        advice = label(tr("Drag one to move them all. Click a single one to see its settings."), "muted", wrap=True)
        self.setLayout(column(self.heading, self.names, row(*self.buttons, None), advice, None, margin=12))

    def show_nodes(self, nodes: Sequence[Node]) -> None:
        names = [title(name) for _, name in nodes[:MOST_NAMED]]
        rest = [tr("{count} more", count=len(nodes) - MOST_NAMED)] * (len(nodes) > MOST_NAMED)
        self.heading.setText(tr("{count} selected", count=len(nodes)))
        self.names.setText(listed(names + rest))
