"""The Flexibility page: the grid's question above, and the answers below."""

from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.reports.flexibility.cut import CutView
from engine.reports.flexibility.view import FlexibilityView
from engine.reports.sections.section import Section
from engine.studies.flexibility_result import Flexibility, Question
from engine.studies.flexibility_terms import check_question, without_import_caps
from gui.document import Document
from gui.flexibility.question import QuestionBar
from gui.sections.page import Found, StudyPage
from gui.sections.pane import Pane
from gui.widgets.basics import button, column, commit_typing, label, panel, row, say, tip
from gui.widgets.page import Host
from resources.translations import tr


class FlexibilityPage(StudyPage[Flexibility]):
    key = "flexibility"

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self._cut: CutView | None = None
        self._answered: Question | None = None
        self.run_button = button(tr("Run"), host.run, "play", primary=True)
        self.adopt = button(tr("Make this the day's plan"), self._adopt, "check")
        self.add_pane(tr("Cut in import"), Pane(self.adopt))
        self.add_pane(tr("Substitution rate"), Pane())
        self.add_pane(tr("Price elasticities"), Pane())
        self.bar = self._new_bar(Question())
        self.lift = button(tr("Lift the cut"), self._lift)
        text = tr("Import is held down by quotas for single steps. They hold on every day until they are lifted.")
        self._held = panel(line := row(label(text, "warning", wrap=True), self.lift))
        line.setStretch(0, 1)
        self._layout = column(self.bar, self._held, self.banner, self.tabs, margin=10, spacing=6)
        self._layout.setStretchFactor(self.tabs, 1)
        self.setLayout(self._layout)

    def _new_bar(self, question: Question) -> QuestionBar:
        bar = QuestionBar(self.document, question, self.run_button)
        bar.changed.connect(self.invalidate)
        self.setFocusProxy(bar)
        return bar

    def sections_of(self, found: Found[Flexibility]) -> list[Section]:
        view = FlexibilityView(found.hub, found.result, self.document.project.units)
        self._cut = view.cut
        return view.sections()

    def refresh(self) -> None:
        if self.bar.units != self.document.project.units:
            old, self.bar = self.bar, self._new_bar(self.bar.question)
            self._layout.replaceWidget(old, self.bar)
            old.hide()
            old.deleteLater()
        text = tr("Type the cut that the grid asks for, or leave it empty to find the most. Then press Run (F5).")
        self.show_answer(Section("", tr("What can this hub offer the grid?"), [text]))
        found = self.found
        if found and found.result.question != self._answered:
            self._answered = self.bar.question = found.result.question
        self.bar.refresh()
        if found and found.run and self.bar.question != self._answered and self.banner.isHidden():
            say(self.banner, tr("This answers the question as it was. Press Run (F5) to answer the new one."))
        self.run_button.setEnabled(self.host.runner.job is None)
        self._held.setVisible(without_import_caps(self.document.hub) is not self.document.hub)
        self._offer_adoption()

    def _offer_adoption(self) -> None:
        found, cut = self.found, self._cut
        self.adopt.setVisible(bool(found and found.result.response and found.result.response.asked))
        can_be_held = cut is not None and cut.can_be_held
        is_current = bool(found and found.run and not self.document.is_stale(found.run))
        self.adopt.setEnabled(can_be_held and is_current and self.host.runner.job is None)
        does = tr("Adds a quota for each of those steps to the connection, and plans the day. Undo takes them away.")
        cannot = tr("A quota holds on every day, so this needs a plan of a single day.")
        self.adopt.setToolTip(tip(does if can_be_held else cannot))

    def _adopt(self) -> None:
        assert self._cut
        self.document.edit(tr("Cut the import"), hub=self._cut.held(self.document.hub))
        self.host.turn_to("dispatch")
        self.host.start("dispatch", baseline=True)
        self.host.tell(tr("The cut is now in the connection's quotas. Lift it before you plan another day."))

    def _lift(self) -> None:
        self.document.edit(tr("Lift the cut"), hub=without_import_caps(self.document.hub))

    def start(self) -> None:
        commit_typing()
        if self.bar.is_refused:
            self.host.tell(self.bar.refusal.text())
            return
        try:
            if not self.document.review.faults:
                check_question(inputs_of(self.document.hub), self.bar.question)
        except InputError as error:
            say(self.banner, str(error))
            return
        self.host.start("flexibility", question=self.bar.question)
