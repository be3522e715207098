"""The Schemes page: named variants of the hub, edited in a grid and run together."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget

from engine.hub.edit import free_name
from engine.hub.schemes import Scheme
from gui import dialogs
from gui.document import Document
from gui.runs.export import comparison_report
from gui.schemes.batch import Batch
from gui.schemes.grid import SchemeGrid
from gui.schemes.picker import ChangePicker
from gui.schemes.results import SchemeResults
from gui.widgets.actions import button_for, command
from gui.widgets.basics import Scroller, button, column, commit_typing, hint, label, panel, row, say
from gui.widgets.page import Host, Page, Report
from resources.translations import tr


class SchemesPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.batch, self.grid, self.results = Batch.of(document, host.runner), SchemeGrid(document), SchemeResults()
        self._in_grid: tuple[object, ...] = ()
        self.complaint, self._advice = label(role="error", wrap=True), label(role="muted", wrap=True)
        self.start_button = button(tr("Add scheme"), self._add_first, "plus", primary=True)
        self.run_button = button(tr("Run all schemes"), self.start, "play", primary=True)
        self._can_export = False
        self._make_commands()
        shown = (self.add_scheme, self.add_change, self.duplicate, self.apply, self.remove_scheme, self.remove_change)
        tools = row(self.run_button, *map(button_for, shown), None, spacing=4)
        scroller, scrolled = Scroller(), column(spacing=10)
        scroller.setWidget(panel(scrolled))
        about = tr(
            "A scheme is this hub with some devices off or some values changed. Run them together to see which pays."
        )
        self._body = QStackedWidget()
        self._body.addWidget(hint(tr("No schemes yet"), about, self.start_button))
        self._body.addWidget(panel(column(tools, scroller)))
        self.setLayout(column(self._body, margin=14))
        # The tables go in last, since each change of parent styles them again.
        scrolled.addLayout(column(self.grid, self.complaint, self._advice, self.results, None, spacing=10))
        self.results.hide()
        self.grid.complained.connect(lambda text: say(self.complaint, text))
        self.grid.itemSelectionChanged.connect(self._offer)
        self.results.opened.connect(self._open)
        self.batch.moved.connect(self.invalidate)
        document.runs_changed.connect(self.invalidate)

    def _make_commands(self) -> None:
        grid = self.grid
        self.reset = command(
            grid, tr("As in the hub"), "undo-variant", lambda: grid.enter_selected(""), tr("As in the hub"), "Del"
        )
        self.add_scheme = command(grid, tr("Add scheme"), "table-column-plus-after", self._add, tr("A new column"))
        adding = tr("A new row: a device to switch, or a value to change")
        self.add_change = command(grid, tr("Add change"), "table-row-plus-after", self._pick, adding, "Ins")
        copying = tr("A new scheme that starts as the selected one")
        self.duplicate = command(grid, tr("Duplicate"), "content-duplicate", self._duplicate, copying)
        leading = tr("Savings are counted against the first scheme")
        self.put_first = command(grid, tr("Put first"), "page-first", self._put_first, leading)
        applying = tr("Make the selected scheme's changes in the hub itself")
        self.apply = command(grid, tr("Apply to hub"), "check-circle-outline", self._apply, applying)
        self.remove_scheme = command(
            grid, tr("Remove scheme"), "table-column-remove", self._remove, tr("Its runs are kept")
        )
        self.remove_change = command(
            grid,
            tr("Remove change"),
            "table-row-remove",
            lambda: grid.remove_rows(grid.selected_places()),
            tr("Take the selected rows out of every scheme"),
        )

    def menu_actions(self) -> dict[str, list[QAction]]:
        return {"edit": self.grid.actions()} if self.document.project.schemes else {}

    def refresh(self) -> None:
        project = self.document.project
        self._body.setCurrentIndex(bool(project.schemes))
        if self._in_grid != (inputs := (project.hub, list(project.schemes.items()), project.units)):
            self._in_grid = inputs  # a result that comes in must not disturb what is being typed
            self.grid.reload()
        self.building.run(map(self.batch.entrant, project.schemes), self._show_results)
        self.run_button.setEnabled(self.host.runner.job is None)
        self._offer()

    def _show_results(self) -> None:
        hub, comparison, waiting = self.document.hub, self.batch.comparison(), self.batch.waiting
        if comparison.entrants:
            self.results.show_comparison(comparison, waiting[0] if waiting else None, [*hub.devices, *hub.buses])
        self.results.setVisible(bool(comparison.entrants and (self.grid.rows or comparison.figures or waiting)))
        self._can_export = bool(comparison.figures) and not waiting
        self.host.refresh_actions()

    def _offer(self) -> None:
        for action in (self.duplicate, self.put_first, self.apply, self.remove_scheme):
            action.setEnabled(self.grid.current_scheme() is not None)
        for action in (self.reset, self.remove_change):
            action.setEnabled(bool(self.grid.selected_places()))
        say(self._advice, tr("Press “Add change” to choose what differs between the schemes.") * (not self.grid.rows))

    def _add_first(self) -> None:
        """One scheme alone would have nothing to be compared with."""
        names = [tr("As it is"), tr("Scheme {number}", number=1)]
        self.document.edit(tr("Add scheme"), schemes=dict.fromkeys(names, Scheme()))
        self.grid.go_to(names[-1])

    def _add(self) -> None:
        schemes = self.document.project.schemes
        names = (tr("Scheme {number}", number=number) for number in range(1, len(schemes) + 2))
        self._append(next(name for name in names if name not in schemes), Scheme())

    def _append(self, name: str, scheme: Scheme) -> None:
        self.document.edit(tr("Add scheme"), schemes=self.document.project.schemes | {name: scheme})
        self.grid.go_to(name)

    def _current(self) -> str:
        name = self.grid.current_scheme()
        assert name is not None  # the commands that need one are disabled without
        return name

    def _duplicate(self) -> None:
        schemes = self.document.project.schemes
        self._append(free_name(tr("{name} (copy)", name=self._current()), schemes), schemes[self._current()])

    def _put_first(self) -> None:
        name, schemes = self._current(), self.document.project.schemes
        self.document.edit(tr("Put first"), schemes={name: schemes[name]} | schemes)
        self.grid.go_to(name)

    def _remove(self) -> None:
        others = {name: scheme for name, scheme in self.document.project.schemes.items() if name != self._current()}
        self.document.edit(tr("Remove scheme"), schemes=others)

    def _pick(self) -> None:
        self.picker = picker = ChangePicker(self, self.document.project)
        picker.accepted.connect(lambda: self._add_rows(picker))
        picker.open()

    def _add_rows(self, picker: ChangePicker) -> None:
        if places := picker.places():
            self.grid.add_rows(places)
            self.refresh()

    def _apply(self) -> None:
        name = self._current()
        variant = self.document.standing(name).variant
        if variant.misfits:
            dialogs.tell(self, "\n".join([tr("“{name}” was not applied.", name=name), *variant.misfits]))
        else:
            self.document.adopt(tr("Apply to hub"), variant.hub, name)
            self.host.tell(tr("The hub is now as in “{name}”. Undo takes that back.", name=name))

    def start(self) -> None:
        commit_typing()
        self.batch.start()

    def _open(self, name: str) -> None:
        if run := self.document.latest_run(name):
            self.document.choose_run(run)
            self.host.turn_to("dispatch")

    def report(self) -> Report | None:
        if not self.document.project.schemes:
            return None
        return comparison_report(self.batch.comparison() if self._can_export else None, self.document.name)
