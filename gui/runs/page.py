"""The Runs page: every run that the project keeps, and any of them side by side."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget

from engine.errors import InputError
from engine.studies.kinds import KINDS, is_plan
from gui import dialogs
from gui.background import in_background
from gui.document import Document
from gui.runs.export import comparison_report
from gui.runs.listing import NAME, RunsTable
from gui.runs.side_by_side import Prepared, SideBySide
from gui.widgets.actions import button_for, command
from gui.widgets.basics import Scroller, button, column, hint, label, panel, row
from gui.widgets.page import Host, Page, Report
from gui.widgets.table import copy_rows
from gui.widgets.turns import Stepwise
from resources.translations import tr

EMPTY, LIST, COMPARISON = range(3)
MOST_COMPARED = 16  # there are no more colours to tell them apart


class RunsPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.table = table = RunsTable(document)
        self.side_by_side: SideBySide | None = None
        self.open_button = button(tr("Show"), self._open, "chart-areaspline", primary=True)
        self.compare_button = button(tr("Compare"), self._compare, "compare-horizontal", primary=True)
        self.rename = command(table, tr("Rename"), "pencil-outline", self._rename, tr("Give the run a name"), "F2")
        restoring = tr("Put the hub back as this run solved it. Undo takes that back.")
        self.restore = command(table, tr("Restore inputs"), "backup-restore", self._restore, restoring)
        self.remove = command(table, tr("Remove"), "trash-can-outline", self._remove, tr("Remove these runs"), "Del")
        self.advice = label(role="muted")
        tools = row(self.open_button, self.compare_button, *map(button_for, table.actions()), None, self.advice)
        self._body = QStackedWidget()
        run = button(tr("Run"), host.run, "play", primary=True)
        self._body.addWidget(hint(tr("No runs yet"), tr("Each run is kept here, with the hub that it solved."), run))
        self._body.addWidget(panel(column(tools, table)))
        self._scroller, self._comparing = Scroller(), Stepwise(self)
        self.back_button = button(tr("All runs"), self._back, "arrow-left")
        self.back_button.setShortcut("Esc")
        self.copy_button = button(tr("Copy for Excel"), self._copy, "content-copy")
        self._body.addWidget(panel(column(row(self.back_button, None, self.copy_button), self._scroller)))
        self.setLayout(column(self._body, margin=14))
        table.activated.connect(lambda: self._open() if len(table.selected()) == 1 else self._compare())
        table.selectionModel().selectionChanged.connect(self._offer)
        document.runs_changed.connect(self.invalidate)

    def refresh(self) -> None:
        self.building.run(map(self.document.standing, [None, *self.document.project.schemes]), self._list)
        if self._body.currentIndex() != COMPARISON:
            self._body.setCurrentIndex(LIST if self.document.project.runs else EMPTY)
        self._offer()

    def _list(self) -> None:
        self.table.reload(self.document.chosen_run or next(reversed(self.document.project.runs), None))
        self._offer()

    def menu_actions(self) -> dict[str, list[QAction]]:
        return {"edit": self.table.actions()} if self._body.currentIndex() == LIST else {}

    def _offer(self) -> None:
        count = len(self.table.selected())
        for control in (self.open_button, self.rename, self.restore):
            control.setEnabled(count == 1)
        self.remove.setEnabled(count > 0)
        are_plans = all(is_plan(run.study) for run in self.table.selected())
        self.compare_button.setEnabled(are_plans and 2 <= count <= MOST_COMPARED)
        if count > 1 and not are_plans:
            self.advice.setText(tr("Only dispatch runs can be compared."))
        elif count > MOST_COMPARED:
            self.advice.setText(tr("At most {count} runs can be compared at once.", count=MOST_COMPARED))
        else:
            self.advice.setText(tr("To compare runs, hold Ctrl or Shift and click them.") * (count < 2))

    def _open(self) -> None:
        self.document.choose_run(run := self.table.selected()[0])
        self.host.turn_to(KINDS[run.study].page)

    def _rename(self) -> None:
        self.table.select(self.table.selected())
        self.table.edit(self.table.currentIndex().siblingAtColumn(NAME))

    def _restore(self) -> None:
        (run,) = self.table.selected()
        try:
            hub = run.hub.changed(name=self.document.hub.name or None)
        except InputError as error:
            dialogs.tell(self, str(error))
            return
        self.document.adopt(tr("Restore inputs"), hub, run.scheme)
        self.host.tell(tr("The hub is now as “{name}” solved it. Undo takes that back.", name=run.title))

    def _remove(self) -> None:
        runs, answers = self.table.selected(), dialogs.Button.Yes | dialogs.Button.No
        if len(runs) == 1:
            question = tr("Remove “{name}”? This cannot be undone.", name=runs[0].title)
        else:
            question = tr("Remove these {count} runs? This cannot be undone.", count=len(runs))
        if dialogs.ask(self, question, answers, dialogs.Button.No) == dialogs.Button.Yes:
            gone = {run.content for run in runs}
            self.document.set_runs(tuple(run for run in self.document.project.runs if run.content not in gone))

    def _compare(self) -> None:
        if self.compare_button.isEnabled():
            work = partial(Prepared.of, self.table.selected(), self.document.project.units)
            in_background(self, work, self._show_comparison, partial(dialogs.tell, self))

    def _show_comparison(self, prepared: Prepared) -> None:
        self._scroller.show_widget(made := SideBySide(prepared))
        self._comparing.run(made.building(), partial(self._turn_to, made))

    def _turn_to(self, made: SideBySide) -> None:
        self.side_by_side = made
        self._body.setCurrentIndex(COMPARISON)
        self.back_button.setFocus()
        self.host.refresh_actions()

    def _back(self) -> None:
        self._body.setCurrentIndex(LIST)
        self.table.setFocus()
        self.host.refresh_actions()

    def _copy(self) -> None:
        assert self.side_by_side
        copy_rows(self.side_by_side.texts())
        self.host.tell(tr("Copied. Paste it into Excel."))

    def report(self) -> Report | None:
        if self._body.currentIndex() != COMPARISON or self.side_by_side is None:
            return None
        return comparison_report(self.side_by_side.comparison, self.document.name)
