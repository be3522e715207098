"""The bill of whichever kept run the user picks."""

from PySide6.QtWidgets import QWidget

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.reports.view import PlanView
from gui.document import Document
from gui.inspector.layout import Holder
from gui.tariffs.bill import BillView
from gui.widgets.basics import Choice, button, column, hint, label, row, say
from gui.widgets.page import Host
from projects.runs import Run
from resources.translations import tr


class RunBill(QWidget):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__()
        self._document, self._host = document, host
        self._picked: int | None = None  # a run's number; without one, it follows the run that the other pages show
        self._shown: tuple[Run | None, DisplayUnits] | None = None
        self.runs, self.stale, self.body = Choice(), label(role="banner", wrap=True), Holder()
        self.runs.setMinimumWidth(340)
        self.runs.setAccessibleName(tr("Runs"))
        self.runs.activated.connect(self._pick)
        layout = column(row(label(tr("Bill"), "headline"), self.runs, None, spacing=18), self.stale, self.body)
        layout.setStretchFactor(self.body, 1)
        self.setLayout(layout)

    def _pick(self) -> None:
        self._picked = self.runs.currentData()
        self.refresh()

    def refresh(self) -> None:
        document = self._document
        runs = {run.number: run for run in reversed(document.project.runs) if run.cost is not None}
        wanted = (self._picked, document.chosen_run.number if document.chosen_run else None, *runs)
        run = next((runs[number] for number in wanted if number in runs), None)
        self.runs.clear()
        for number, each in runs.items():
            self.runs.addItem(f"{each.title} · {each.created:%Y-%m-%d %H:%M}", number)
        self.runs.setCurrentIndex(self.runs.findData(run.number) if run else -1)
        self.runs.setVisible(bool(runs))
        try:
            stale = run is not None and document.is_stale(run)
            if self._shown != (run, document.project.units):
                self.body.hold(self._bill_of(run))
        except InputError as error:
            stale = False
            self.body.hold(hint(tr("This run cannot be shown"), str(error)))
        self._shown = run, document.project.units
        say(
            self.stale,
            tr("The hub has changed since this run. Its bill is at the prices that it was run with.") * stale,
        )

    def _bill_of(self, run: Run | None) -> QWidget:
        if run and run.result.plan:
            return BillView(PlanView(inputs_of(run.hub), run.result.plan), self._document.project.units)
        text = tr("Run the hub, and its bill is worked out here, band by band.")
        return hint(tr("No plan yet"), text, button(tr("Run"), self._host.run, "play", primary=True))
