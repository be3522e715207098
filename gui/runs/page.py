"""The Runs page: every run that the project keeps."""

from PySide6.QtWidgets import QStackedWidget

from engine.units import money_label, number_text
from gui import dialogs
from gui.document import Document
from gui.widgets.basics import button, column, hint, panel, row
from gui.widgets.page import Host, Page
from gui.widgets.table import ListTable
from projects.project import Run
from resources.translations import later, tr

STATUS = {
    "optimal": later("Optimal"),
    "feasible": later("Best found"),
    "infeasible": later("No feasible plan"),
    "stopped": later("Stopped with no plan"),
}


class RunsPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.table = ListTable([tr("Run no."), tr("Solved"), tr("Outcome"), tr("Cost")], stretch=2, numbers=(3,))
        self.table.activated.connect(self._open)
        self.open_button = button(tr("Show"), self._open, "chart-areaspline", primary=True)
        tools = row(self.open_button, None, button(tr("Remove"), self._remove, "trash-can-outline"))
        self._body = QStackedWidget()
        self._body.addWidget(hint(tr("No runs yet"), tr("Each run is kept here, with the hub that it solved.")))
        self._body.addWidget(panel(column(tools, self.table)))
        self.setLayout(column(self._body, margin=14))
        document.runs_changed.connect(self.invalidate)

    def _runs(self) -> list[Run]:
        return list(reversed(self.document.project.runs))

    def refresh(self) -> None:
        runs, chosen = self._runs(), self.document.chosen_run
        self._body.setCurrentIndex(bool(runs))
        self.table.show_rows([self._texts(run) for run in runs], runs.index(chosen) if chosen else 0)

    def _texts(self, run: Run) -> list[str]:
        cost = "" if run.cost is None else f"{number_text(run.cost, 2)} {money_label(self.document.hub.currency)}"
        return [str(run.number), f"{run.created:%Y-%m-%d %H:%M:%S}", tr(STATUS.get(run.status, "")), cost]

    def _open(self) -> None:
        self.document.choose_run(self._runs()[self.table.currentRow()])
        self.host.show_page("dispatch")

    def _remove(self) -> None:
        run, answers = self._runs()[self.table.currentRow()], dialogs.Button.Yes | dialogs.Button.No
        question = tr("Remove run {number}? This cannot be undone.", number=run.number)
        if dialogs.ask(self, question, answers, dialogs.Button.No) == dialogs.Button.Yes:
            self.document.set_runs(tuple(other for other in self.document.project.runs if other is not run))
