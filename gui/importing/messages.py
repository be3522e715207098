"""What the user should know before importing, the gravest first."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QSizePolicy

from engine.hub.importing.session import State
from gui.widgets.basics import Scroller, column, label, panel, say
from resources.translations import tr

_MOST_LINES = 4  # in view; the rest scroll
_MOST_OF_A_KIND = 20


class Messages(Scroller):
    def __init__(self) -> None:
        super().__init__()
        self.errors, self.cautions, self.notes = (label(role=role, wrap=True) for role in ("error", "warning", "muted"))
        self._body = panel(column(self.errors, self.cautions, self.notes, spacing=0))
        self.show_widget(self._body)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_state(self, state: State, at: int) -> None:
        outcome, files = state.outcome, state.draft.files
        surprises = [
            tr("{name}: {what}", name=file.origin.name, what=text) if files[1:] else text
            for file in files
            for text in file.surprises
        ]
        refusals = [tr("Left out: {cause}", cause=cause) for cause in state.draft.refusals]
        texts = {
            self.errors: refusals
            + outcome.errors
            + ([] if outcome.asks else outcome.problems),  # an answer may yet mend them
            self.cautions: surprises + outcome.cautions,
            self.notes: files[at].reading.notes,
        }
        for line, found in texts.items():
            say(line, "\n".join(found[:_MOST_OF_A_KIND] + ["…"] * (len(found) > _MOST_OF_A_KIND)))
        self.setVisible(any(texts.values()))
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        needed = self._body.heightForWidth(self.window().width() - 40)
        return QSize(300, min(needed, _MOST_LINES * self.fontMetrics().lineSpacing()) + 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()
