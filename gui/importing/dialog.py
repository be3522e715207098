"""The import view. Nothing changes until Import is pressed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QCheckBox, QDialog, QPushButton, QTabBar, QWidget

from engine.hub.importing.asks import Ask
from engine.hub.importing.draft import Draft, FileDraft, Origin, plan_start
from engine.hub.importing.session import State, evaluated, summary, with_files
from engine.series.weather_data import is_weather
from gui import dialogs
from gui.background import in_background
from gui.document import Document
from gui.importing.file_view import FileView
from gui.importing.mappings_dialog import MappingsDialog
from gui.importing.messages import Messages
from gui.importing.origins import chosen_files, origins_in
from gui.importing.question import QuestionBar
from gui.manual import topics
from gui.theme import icon, shades
from gui.widgets.basics import button, column, commit_typing, label, row, say, tool
from resources.translations import tr


class ImportDialog(QDialog):
    """Each change makes a new draft, which is read and judged off the window's thread."""

    def __init__(self, parent: QWidget, document: Document, state: State, view: FileView) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import sheets"))
        self.setAcceptDrops(True)
        self._document, self.state, self._draft = document, state, state.draft
        self._earlier: list[Draft] = []
        self._errand = 0  # the latest, whose result is the one to show
        self.busy = False
        self.files = QTabBar(expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideMiddle)
        self.files.currentChanged.connect(lambda: self._show_file(None))
        self.files.tabCloseRequested.connect(lambda at: self._try(self._draft.with_file(at, None)))
        self.question = QuestionBar(QDate(plan_start(document.hub).date()))
        self.question.answered.connect(self._answer)
        self.view, self.messages = view, Messages()
        self.view.edited.connect(self._edit_file)
        self.move_date, self.move_step, self.extend = map(self._option, ("move_date", "move_step", "extend"))
        self.extend.setText(tr("Keep the series' other days"))
        self.remember = QCheckBox(tr("Remember for the next file"))
        self.remember.setChecked(True)
        self.remember.setToolTip(tr("The next file with these headers is then imported without this view."))
        self.back = tool("undo", tr("Take back the last choice"), self._go_back)
        self.confirm = button(tr("Import columns"), self.accept, primary=True)
        self.cancel = button(tr("Cancel"), self.reject)
        self._activity = label(role="muted")
        self._lay_out()
        QShortcut(QKeySequence.StandardKey.Undo, self, self._go_back)
        QShortcut(QKeySequence.StandardKey.Paste, self, self._paste)
        QShortcut(QKeySequence("F1"), self, lambda: topics.show(self, topics.IMPORT_VIEW))
        room = self.screen().availableGeometry().size()
        self.setMinimumWidth(1000)
        self.resize(min(room.width() - 40, 1500), min(room.height() - 70, 900))
        self._show(state)

    def _lay_out(self) -> None:
        self.add_files = button(tr("Add files…"), lambda: self.add(chosen_files(self)), "file-plus-outline")
        self.paste = button(tr("Paste cells"), self._paste, "content-paste")
        self.review = button(tr("Remembered files…"), self._review, "history")
        top = row(self.files, self._activity, self.back, self.add_files, self.paste, self.review)
        top.setStretchFactor(self.files, 1)
        bottom = row(
            self.move_date, self.move_step, self.extend, None, self.remember, self.cancel, self.confirm, spacing=12
        )
        layout = column(top, self.question, self.view, self.messages, bottom, margin=10, spacing=6)
        layout.setStretchFactor(self.view, 1)
        self.setLayout(layout)

    def _option(self, key: str) -> QCheckBox:
        box = QCheckBox()
        box.clicked.connect(lambda on: self._try(replace(self._draft, **{key: on})))
        return box

    def add(self, origins: list[Origin]) -> None:
        if origins:
            project = self._document.project
            self._earlier.append(self._draft)
            self._work(partial(with_files, project.hub, project.units, project.imports, self._draft, origins))

    def _paste(self) -> None:
        self.add(origins_in(QApplication.clipboard().mimeData(), self))

    def _review(self) -> None:
        MappingsDialog(self, self._document).open()

    def _answer(self, at: int, file: FileDraft) -> None:
        if not self.busy:  # or it would be the answer to a question that is out of date
            self._try(self._draft.with_file(at, file))

    def _edit_file(self, change: Callable[[FileDraft], FileDraft]) -> None:
        shown = self.state.draft.files[self.files.currentIndex()].origin
        files = tuple(change(file) if file.origin == shown else file for file in self._draft.files)
        self._try(replace(self._draft, files=files))

    def _go_back(self) -> None:
        if self._earlier:
            self._try(self._earlier.pop(), again=True)

    def _try(self, draft: Draft, *, again: bool = False) -> None:
        if draft.files:
            self._earlier += [] if again else [self._draft]
            self._draft = draft
            self._work(partial(evaluated, self._document.hub, self._document.project.units, draft))

    def _work(self, work: Callable[[], State]) -> None:
        self._errand = errand = self._errand + 1
        self.busy = True
        say(self._activity, tr("Reading…"))

        def show(state: State) -> None:
            if errand == self._errand:
                self._show(state)

        def refuse(message: str) -> None:
            if errand == self._errand and self.isVisible():
                self._show(self.state)
                dialogs.tell(self, message)

        in_background(self, work, show, refuse)

    def _show(self, state: State) -> None:
        before, self.state, self._draft, self.busy = self.state, state, state.draft, False
        outcome, answering = state.outcome, self.question.isAncestorOf(self.focusWidget()) or not self.isVisible()
        say(self._activity, "")
        ask = self._show_question()
        added = len(state.draft.files) > len(before.draft.files)
        turn = ask if answering else None
        self._list_files(turn.file if turn else len(state.draft.files) - 1 if added else self.files.currentIndex())
        self._show_file(turn.column if turn else None)
        if turn:
            self.view.faults.turn_to(turn.fault, turn.column)
        for box, offer, on in (
            (self.move_date, outcome.date_offer, outcome.moves_date),
            (self.move_step, outcome.step_offer, state.draft.move_step),
            (self.extend, outcome.can_extend, state.draft.extend),
        ):
            box.setVisible(bool(offer))
            box.setChecked(on)
        self.move_date.setText(tr("Move the plan to {date}", date=outcome.date_offer))
        self.move_step.setText(tr("Plan in the data's {minutes}-minute steps", minutes=outcome.step_offer))
        self.remember.setVisible(not all(file.origin.measured for file in state.draft.files))
        self.back.setEnabled(bool(self._earlier))
        self.confirm.setEnabled(outcome.ready)
        if answering and (outcome.ready or not self.question.take_focus()):
            (self.confirm if outcome.ready else self.view.columns).setFocus()

    def _show_question(self) -> Ask | None:
        outcome, files = self.state.outcome, self.state.draft.files
        if ask := next(iter(outcome.asks or self.state.offers), None):
            text = tr("{name}: {what}", name=files[ask.file].origin.name, what=ask.text) if files[1:] else ask.text
            self.question.show_ask(replace(ask, text=text), len(outcome.asks[1:]), blocking=bool(outcome.asks))
        elif outcome.errors:
            self.question.show_status(tr("It cannot be imported like this."), tr("See the cause below."), trouble=True)
        elif outcome.ready and outcome.problems:
            heading = tr("It can be imported, but see the problems below first.")
            self.question.show_status(heading, summary(self.state), trouble=True)
        elif outcome.ready:
            self.question.show_status(tr("Ready. Check the plot, then import."), summary(self.state))
        elif any(file.columns for file in files):
            advice = tr("Open its list under “Use for”.")
            if any(is_weather(found.name) for file in files for found in file.columns):
                advice += " " + tr("To turn weather into PV or wind output, use “Weather to power” on the Data page.")
            self.question.show_status(tr("Choose what each column is for."), advice)
        else:
            advice = tr("Set the header rows and the time columns, or choose another file.")
            self.question.show_status(tr("No series of numbers was found."), advice, trouble=True)
        return ask

    def _list_files(self, current: int) -> None:
        self.files.blockSignals(True)
        while self.files.count():
            self.files.removeTab(0)
        asking = {ask.file for ask in self.state.outcome.asks}
        for at, file in enumerate(self.state.draft.files):
            sign = icon("help-circle-outline", shades().warning) if at in asking else icon("file-table-outline")
            self.files.addTab(sign, file.origin.name.replace("&", "&&"))
        self.files.setTabsClosable(self.files.count() > 1)
        self.files.setCurrentIndex(min(max(current, 0), self.files.count() - 1))
        self.files.blockSignals(False)

    def _show_file(self, wanted: int | None) -> None:
        at = self.files.currentIndex()
        self.view.show_file(self.state.draft.files[at], at, self.state.outcome, wanted)
        self.messages.show_state(self.state, at)

    def accept(self) -> None:
        commit_typing()
        if not self.busy and self.state.outcome.ready:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the focus. In a field it only ends the typing."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(focused := self.focusWidget(), QPushButton):
            focused.click()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.add(origins_in(event.mimeData(), self))
