"""The grid's question and the price rise, as two lines to fill in."""

import datetime as dt
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from engine.errors import InputError
from engine.fields import POSITIVE, Range
from engine.forms.context import Context
from engine.forms.words import Field
from engine.studies.flexibility_result import Question
from engine.studies.flexibility_terms import MOST_RISE, POWER, dates_of, suppliers
from engine.units import Unit, title
from gui.document import Document
from gui.inspector.editors import TextEditor, WideChoice
from gui.inspector.notation import HOURS, Notation, number
from gui.widgets.basics import column, label, row, say
from resources.translations import tr

FIELD_WIDTH = 125


def _one_span(text: str) -> str:
    if len(spans := HOURS.read(text)) != 1:
        raise InputError(tr("“{text}” is not a span of hours. Write it like 08:00-11:00.", text=text))
    return str(spans[0])


class QuestionBar(QFrame):
    changed = Signal()

    def __init__(self, document: Document, question: Question, run_button: QWidget) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._document, self.question, self.units = document, question, document.project.units
        self._refusals: dict[str, str] = {}
        context = Context.of(document.hub, units=self.units, carrier=POWER)
        cut = Field(tr("Cut import by"), "", Unit.KW, POSITIVE, context)
        rise = Field(tr("Raise each price by"), "", Unit.SHARE, Range(0, MOST_RISE, above=True), context)
        self.editors = {
            "cut_kw": TextEditor(number(cut), cut.shown.label, empty=tr("the most")),
            "hours": TextEditor(Notation(_one_span, str), required=True),
            "rise": TextEditor(number(rise), rise.shown.label, required=True),
            "price_hours": TextEditor(Notation(_one_span, str), required=True),
        }
        names = (cut.label, tr("Hours of the cut"), rise.label, tr("Hours of the price rise"))
        for (key, editor), name in zip(self.editors.items(), names, strict=True):
            editor.setFixedWidth(FIELD_WIDTH)
            editor.setAccessibleName(name)
            editor.edited.connect(partial(self._set, key))
            editor.refused.connect(partial(self._refuse, key))
        self.choices = {"day": WideChoice(), "meter": WideChoice()}
        self._offered: dict[str, dict[Any, str]] = {}
        for (key, choice), name in zip(self.choices.items(), (tr("Date"), tr("Connection")), strict=True):
            choice.setAccessibleName(name)
            choice.setMinimumWidth(FIELD_WIDTH + 40 * (key == "meter"))
            choice.activated.connect(lambda index, key=key: self._set(key, list(self._offered[key])[index]))
        self.refusal = label(role="error", wrap=True)
        heads = [label(cut.label, "heading"), label(rise.label, "muted")]
        for head in heads:
            head.setMinimumWidth(max(one.sizeHint().width() for one in heads) + 12)
        fields = list(self.editors.values())
        asking = label(tr("Can we, and at what cost?"), "heading")
        first = row(heads[0], fields[0], label(tr("in the hours")), fields[1], *self.choices.values(), asking, None)
        first.addWidget(run_button)
        purpose = label(tr("for the price elasticities"), "muted")
        second = row(heads[1], fields[2], label(tr("in the hours"), "muted"), fields[3], purpose, None)
        self.setLayout(column(first, second, self.refusal, margin=10, spacing=4))
        self.setFocusProxy(self.editors["cut_kw"].line)
        self.refusal.hide()

    @property
    def is_refused(self) -> bool:
        return any(self._refusals.values())

    def _refuse(self, key: str, text: str) -> None:
        self._refusals[key] = text
        say(self.refusal, "\n".join(filter(None, self._refusals.values())))

    def _set(self, key: str, value: Any) -> None:
        self.question = replace(self.question, **{key: value})
        self.changed.emit()

    def refresh(self) -> None:
        """A choice is shown only where there is one."""
        timeline = self._document.review.timeline
        dates: list[dt.date] = dates_of(timeline) if timeline else []
        meters = {name: title(name) for name in suppliers(self._document.hub, POWER)}
        offers: dict[str, dict[Any, str]] = {
            "day": {None: tr("First day")} | {date: str(date) for date in dates},
            "meter": {None: tr("Main connection")} | meters,
        }
        for key, offer in offers.items():
            choice = self.choices[key]
            if getattr(self.question, key) not in offer:
                self.question = replace(self.question, **dict.fromkeys([key]))  # type: ignore[arg-type]
            if offer != self._offered.get(key):
                choice.clear()
                choice.addItems(list(offer.values()))
            choice.setCurrentIndex(list(offer).index(getattr(self.question, key)))
            choice.setVisible(len(offer) > 2)
        self._offered = offers
        for key, editor in self.editors.items():
            editor.show_value(getattr(self.question, key))
