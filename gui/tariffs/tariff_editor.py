"""One series of periods: its name, and its grid or its table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from engine.forms.context import Context
from engine.forms.words import field_of
from engine.hub.edit import Slot, with_entry, with_fields
from engine.hub.equipment_shapes import is_made_up
from engine.hub.series import Period, Series
from engine.tariffs.bands import band_text
from engine.tariffs.prices import without_rescaling
from engine.tariffs.schedule import band_of
from engine.tariffs.templates import templates
from engine.tariffs.wording import users_text
from engine.units import listed, title
from gui.document import Document
from gui.inspector.editors import inside
from gui.inspector.inspector import name_editor
from gui.inspector.layout import Holder, Segments
from gui.tariffs.painter import Easel, Painter
from gui.tariffs.parts import put_in_tab_order
from gui.tariffs.periods import PeriodTable
from gui.widgets.basics import button, column, label, row, say
from gui.widgets.menu_button import Offer, menu_button
from resources.translations import tr


class TariffEditor(QWidget):
    """`slot` is the price that it is shown for, and `others` offers the tariffs that this could follow instead."""

    renamed = Signal(str)

    def __init__(
        self,
        document: Document,
        name: str,
        context: Context,
        easels: dict[str, Easel],
        slot: Slot | None = None,
        others: Callable[[], Offer] = dict,
    ) -> None:
        super().__init__()
        self._document, self._name, self._context, self._easels, self._slot = document, name, context, easels, slot
        self._easel = easels.setdefault(name, Easel())
        self.painter: Painter | None = None
        self.table: PeriodTable | None = None
        self.name = name_editor(document, ("series", name), lambda node: self._follow_rename(node[1]))
        self.name.setFixedWidth(220)
        self.replace_button = menu_button(tr("Replace with"), lambda: {**others(), **self._templates()})
        self.views = Segments([tr("Paint"), tr("Table")], self._choose_view)
        self.views.setFixedWidth(140)
        self.note, self.message = label(role="muted", wrap=True), label(role="error", wrap=True)
        self.made_up = label(role="warning")
        self.made_up.setMinimumWidth(1)
        self.merge_button = button(tr("Show the final prices"), self._merge_rescaling)
        self._body = Holder()
        head = row(self.name, self.replace_button, self.merge_button, self.made_up, None, self.views)
        self.setLayout(column(head, self.note, self._body, self.message, spacing=4))

    def refresh(self) -> None:
        hub = self._document.hub
        series = hub.series[self._name]
        periods, faulty = series.periods or (), any(series.problems())
        as_table = self._easel.as_table or faulty  # periods that cannot be read cannot be drawn
        self.views.show_choice(as_table)
        self.views.buttons[0].setEnabled(not faulty)
        body = (self.table if as_table else self.painter) or self._build(as_table=as_table)
        if body is self._body.widget:
            body.show_periods(periods)
        else:
            self._body.hold(body, partial(body.show_periods, periods))
            put_in_tab_order(self)
        say(self.made_up, self._made_up(series))
        self.merge_button.setVisible((series.scale, series.offset) != (1, 0))
        users = users_text(hub, self._name, self._slot)
        notes = [tr("A change here also changes: {fields}.", fields=users) * bool(users), self._rescaling(series)]
        say(self.note, " ".join(filter(None, notes)))
        problems = inside(self._document.review.problems, "series", self._name) if as_table else []
        say(self.message, "\n".join(problem.text for problem in problems))

    def _rescaling(self, series: Series) -> str:
        if (series.scale, series.offset) == (1, 0):
            return ""
        added = self._context.shown(Period.declared()["price"].unit).text(series.offset)
        return tr(
            "Each price is multiplied by {scale}, and then {offset} is added.", scale=f"{series.scale:g}", offset=added
        )

    def _made_up(self, series: Series) -> str:
        periods = series.periods or ()
        if is_made_up(series) or periods in templates().values():
            self._easel.made_up |= frozenset(map(band_of, periods))
            return tr("These hours and prices are made up. Put in your supplier's.")
        left = dict.fromkeys(band_text(band) for band in map(band_of, periods) if band in self._easel.made_up)
        return tr("Still at made-up prices: {bands}.", bands=listed(list(left))) * bool(left)

    def _build(self, *, as_table: bool) -> Painter | PeriodTable:
        self.painter = self.table = None
        if as_table:
            self.table = PeriodTable(self._context)
            self.table.edited.connect(partial(self._change, tr("Change {name}", name=title(self._name))))
            return self.table
        self.painter = Painter(field_of(Period, "price", self._context), self._easel)
        self.painter.edited.connect(self._change)
        return self.painter

    def _choose_view(self, as_table: int) -> None:
        self._easel.as_table = bool(as_table)
        self.refresh()

    def _merge_rescaling(self) -> None:
        hub = self._document.hub
        hub = with_entry(hub, "series", self._name, without_rescaling(hub.series[self._name]))
        self._document.edit(tr("Change {name}", name=title(self._name)), hub=hub)

    def _change(self, text: str, periods: tuple[Period, ...]) -> None:
        self._document.edit(text, hub=with_fields(self._document.hub, "series", self._name, periods=periods))

    def _templates(self) -> Offer:
        offered = {text: partial(self._start_from, periods) for text, periods in templates().items()}
        return {tr("Templates, with made-up hours and prices"): None, **offered}

    def _start_from(self, periods: tuple[Period, ...]) -> None:
        self._easel.brushes = []
        hub = with_fields(self._document.hub, "series", self._name, periods=periods, scale=None, offset=None)
        self._document.edit(tr("Start from a template"), hub=hub)
        self.refresh()  # for the brushes, also where it was this template already

    def _follow_rename(self, name: str) -> None:
        self._easels[name] = self._easel
        self.renamed.emit(name)
