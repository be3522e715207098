"""Tells of a cut in the import that was taken over from the Flexibility page: it has no date, and never lapses."""

import numpy as np
from PySide6.QtWidgets import QWidget

from engine.hub.model import Hub
from engine.studies.flexibility_terms import without_import_caps
from engine.tariffs.schedule import spans_of
from engine.time.clock import minutes_covered
from engine.units import listed, title
from gui.document import Document
from gui.widgets.basics import button, label, row
from resources.translations import tr


def _sentences(hub: Hub) -> list[str]:
    lines = []
    for name, lifted in without_import_caps(hub).devices.items():
        if lifted != hub.devices[name]:
            caps = [quota for quota in hub.devices[name].get("quotas") if quota not in lifted.get("quotas")]
            spans = spans_of(np.any([minutes_covered(cap.hours) for cap in caps], axis=0)) or ("00:00-24:00",)
            text = tr(
                "The import of “{name}” is capped in {hours}. That holds on every day, until you lift it.",
                name=title(name),
                hours=listed(list(spans)),
            )
            lines.append(text)
    return lines


class CutNotice(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.text, self.lift = label(role="banner", wrap=True), button(tr("Lift the cut"), self._lift, "eraser")
        self.setLayout(layout := row(self.text, self.lift))
        layout.setStretchFactor(self.text, 1)

    def refresh(self) -> None:
        self.text.setText("\n".join(_sentences(self._document.hub)))
        self.setVisible(bool(self.text.text()))

    def _lift(self) -> None:
        self._document.edit(tr("Lift the cut"), hub=without_import_caps(self._document.hub))
