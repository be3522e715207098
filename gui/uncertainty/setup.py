"""What each study of uncertainty asks before it runs."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QFrame

from engine.devices.device import CONFIDENCE
from engine.fields import SHARE
from engine.hub.sizes import size_problems
from engine.studies.caution_result import fuzzy_names
from engine.studies.cost_range_corners import uncertain_names
from engine.studies.risk_result import WEIGHTS
from gui.document import Document
from gui.inspector.editors import first_mistyped
from gui.uncertainty.inputs import InputGrid, ShapeGrid, SpreadGrid
from gui.uncertainty.percent import editor, percent, percents
from gui.widgets.basics import Item, button, column, label, row, say, with_titles
from gui.widgets.page import Host
from resources.translations import tr


class Setup(QFrame):
    grid: InputGrid

    def __init__(self, document: Document, host: Host) -> None:
        super().__init__()
        self.document, self.host = document, host
        self.setProperty("role", "card")
        self.complaint = label(role="error", wrap=True)
        self.complaint.hide()
        self.run_button = button(tr("Run"), host.run, "play", primary=True)

    def lay_out(self, width: int, heading: str, about: str, *more: Item) -> None:
        head = [label(heading, "heading", wrap=True), label(about, "muted", wrap=True)]
        self.setLayout(column(*head, self.grid, *more, self.complaint, row(self.run_button, None), margin=12))
        self.setFixedWidth(width)

    @property
    def mistyped(self) -> str:
        cell = first_mistyped(self)
        return tr("{name}: {what}", name=cell.line.accessibleName(), what=cell.refusal) if cell else ""

    def refuse(self) -> None:
        say(self.complaint, self.mistyped)

    def follow(self) -> None:
        self.grid.follow()
        say(self.complaint, self.mistyped)

    def lack(self) -> str:
        """What keeps its study from running."""
        raise NotImplementedError

    def settings(self) -> dict[str, Any]:
        return {}


class CautionSetup(Setup):
    def __init__(self, document: Document, host: Host, set_level: Callable[[float | None], None]) -> None:
        super().__init__(document, host)
        self.grid = ShapeGrid(document, self.refuse)
        name = tr("Confidence of every plan")
        self.level = editor(percent(CONFIDENCE), name, set_level, self.refuse, unit="%", empty=tr("not set"))
        self.level.setFixedWidth(110)
        about = tr("Tick those that may be off, and type over the made-up figures. All are in % of the forecast.")
        self.lay_out(460, tr("How far may the forecasts be off?"), about, row(label(name), None, self.level))

    def follow(self) -> None:
        super().follow()
        self.level.show_value(self.document.hub.confidence)

    def lack(self) -> str:
        if fuzzy_names(self.document.hub):
            return ""
        return tr("Tick a load or a source whose forecast may be off.")


class RangeSetup(Setup):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.grid = SpreadGrid(document, self.refuse)
        about = tr("Each may be this much lower or higher over the whole plan. Leave empty what is certain.")
        self.lay_out(340, tr("How far may forecasts and prices be off?"), about, *self.more())

    def more(self) -> list[Item]:
        return []

    def lack(self) -> str:
        if uncertain_names(self.document.hub):
            return ""
        return tr("Nothing is uncertain yet. Give a load, a source or a connection a spread.")


class RiskSetup(RangeSetup):
    def more(self) -> list[Item]:
        name = tr("Risk weights to try")
        self.weights = editor(percents(SHARE), name, self.show_weights, self.refuse, unit="%", required=True)
        self.show_weights(WEIGHTS)
        about = tr("100 % minds only the mean cost, and 0 % only its range. Below 50 % the search is slower.")
        sizing = button(tr("Choose what is sized…"), lambda: self.host.show_page("sizing"))
        return [label(name, "heading"), self.weights, label(about, "muted", wrap=True), row(sizing, None)]

    def show_weights(self, weights: tuple[float, ...]) -> None:
        self._weights = weights
        self.weights.show_value(weights)

    def lack(self) -> str:
        faults = [str(problem) for problem in size_problems(self.document.hub) if problem.blocks]
        return super().lack() or with_titles("\n".join(faults[:3]), list(self.document.hub.devices))

    def settings(self) -> dict[str, Any]:
        return {"gammas": self._weights}
