"""The days that are simulated."""

from PySide6.QtWidgets import QSpinBox, QWidget

from engine.errors import InputError
from engine.hub.edit import lasting, over_all_data
from gui.document import Document
from gui.widgets.basics import button, label, row, tip
from gui.widgets.page import Host
from resources.translations import tr

MOST_DAYS = 366


class Period(QWidget):
    """It edits the length of the hub's plan. Typical days have none, and then it is hidden."""

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__()
        self._document, self._host = document, host
        self.days, self.dates = QSpinBox(minimum=1, maximum=MOST_DAYS), label(role="muted")
        self.days.setKeyboardTracking(False)
        self.days.setAccessibleName(tr("Days to simulate"))
        self.days.setToolTip(tip(tr("From the date in the toolbar.")))
        self.days.valueChanged.connect(self._set_length)
        self.fit = button(tr("Fit to the data"), self._fit, "arrow-expand-horizontal")
        self.fit.setToolTip(tip(tr("Simulates the days that all dated series in use have in common.")))
        self.setLayout(row(label(self.days.accessibleName()), self.days, self.fit, self.dates, None))

    def refresh(self) -> None:
        timeline = self._document.review.timeline
        self.setVisible(timeline is not None and not timeline.typical)
        if timeline is not None:
            first, last = (timeline.moment(step).date() for step in (0, len(timeline) - 1))
            self.dates.setText(str(first) if first == last else tr("{first} to {last}", first=first, last=last))
            self.days.blockSignals(True)
            self.days.setMaximum(max(MOST_DAYS, len(timeline.days)))
            self.days.setValue(len(timeline.days))
            self.days.blockSignals(False)

    def _set_length(self, days: int) -> None:
        self._document.edit(tr("Change the time"), hub=lasting(self._document.hub, days))

    def _fit(self) -> None:
        hub = self._document.hub
        if not any(series.start for series in hub.series.values()):
            self._host.tell(tr("No series has dates. Import a sheet of the days that you want to simulate."))
            return
        try:
            self._document.edit(tr("Change the time"), hub=over_all_data(hub))
        except InputError as error:
            self._host.tell(str(error))
