"""The cards of the set-up. Each edits the hub, so Undo takes it back."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from engine.devices import Load, Source
from engine.fields import Record
from engine.forms.context import Context
from engine.forms.words import field_of
from engine.hub.edit import Slot, market_slots, with_fields
from engine.hub.model import Hub
from engine.market.known import traders
from engine.market.settings import MarketSettings
from engine.market.tariffs import outside_loads
from engine.tariffs import retail
from engine.tariffs.uses import units_by_series
from engine.units import Unit, title
from gui.document import Document
from gui.inspector.editors import FlagEditor
from gui.inspector.form import editor_for
from gui.inspector.signals import SignalEditor
from gui.market.rows import Bound, Rows
from resources.translations import tr


def settings_of(hub: Hub) -> MarketSettings:
    return hub.market or MarketSettings()


def with_setting(key: str, hub: Hub, value: Any) -> Hub:
    settings = settings_of(hub).changed(**{key: value})
    return hub.changed(market=settings if settings.written() else None)


def _with_outside(name: str, hub: Hub, is_outside: bool) -> Hub:
    others = [other for other in outside_loads(hub) if other != name]
    return with_setting("outside", hub, (*others, *[name] * is_outside))


def _with_field(name: str, key: str, hub: Hub, value: Any) -> Hub:
    return with_fields(hub, "devices", name, **{key: value})


def _with_term(slot: Slot, key: str, hub: Hub, value: Any) -> Hub:
    if key == "base":
        return retail.with_base(hub, slot, 0 if value is None and slot.key == "price" else value)
    if key == "fee":
        return retail.with_fee(hub, slot, value or 0)
    return retail.with_terms(hub, slot, retail.terms_of(hub, slot).changed(share=value))


class Cards:
    """While it stays equal, the cards that it made need only new values."""

    def __init__(self, document: Document) -> None:
        self._document, hub, units = document, document.hub, document.project.units
        measures = tuple(name for name, found in units_by_series(hub).items() if Unit.PER_KWH not in found)
        on = hub.switched_on().devices
        self._plain = replace(Context.of(hub, units=units), series=())
        self._contexts = {name: replace(Context.around(hub, one, units), series=measures) for name, one in on.items()}
        priced = {*traders(hub.switched_on()), *(name for name in on if self._contexts[name].carrier == "electricity")}
        priced |= {name for name in on if isinstance(on[name], Load)}  # a gas main is no market
        self._bases, self._prices = retail.bases(hub), [one for one in retail.retail_slots(hub) if one.device in priced]
        self._actuals = [slot for slot in market_slots(hub) if slot.key == "actual" and slot.device in on]
        self._loads, self._sources = ([name for name in on if isinstance(on[name], kind)] for kind in (Load, Source))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cards) and vars(self) == vars(other)

    def _setting(self, card: Rows, key: str) -> None:
        field = field_of(MarketSettings, key, self._plain)
        editor, read = editor_for(MarketSettings, key, self._plain), lambda hub: settings_of(hub).get(key)
        card.add(field.label, Bound(("market", key), editor, field, read, partial(with_setting, key)))

    def _field(self, name: str, key: str) -> Bound:
        kind: type[Record] = type(self._document.hub.devices[name])
        context, write = self._contexts[name], partial(_with_field, name, key)
        editor, field = editor_for(kind, key, context), field_of(kind, key, context)
        if isinstance(editor, SignalEditor):
            editor.line.setPlaceholderText(tr("drawn with the error below"))
        return Bound(("devices", name, key), editor, field, lambda hub: hub.devices[name].get(key), write)

    def actuals(self, assume: QWidget) -> Iterator[Rows]:
        """Each of these yields its card whenever that has grown by a row."""
        note = tr("Pick the series that was measured. Without one, the forecast is given a random error.")
        card = Rows(self._document, tr("What really happened"), note, assume)
        for slot in self._actuals:
            card.add(title(slot.device), self._field(slot.device, slot.key))
            yield card
        for key in ("error", "seed"):
            self._setting(card, key)
        yield card

    def subsidies(self) -> Iterator[Rows]:
        if self._sources:
            card = Rows(self._document, tr("Generation subsidy"), tr("For each kWh that is generated."))
            for name in self._sources:
                card.add(title(name), self._field(name, "subsidy"))
                yield card

    def _term(self, slot: Slot, key: str) -> Bound:
        context = replace(self._contexts[slot.device], series=self._bases)
        return Bound(
            ("devices", slot.device, slot.key, *[key] * (key != "base")),
            editor_for(retail.PriceTerms, key, context),
            field_of(retail.PriceTerms, key, context),
            lambda hub: retail.terms_of(hub, slot).get(key),
            partial(_with_term, slot, key),
            lambda hub: key == "base" or slot.value(hub) is not None,
        )

    def prices(self) -> Iterator[Rows]:
        note = tr("A wheeling fee is added to what is bought, and taken from what is sold.")
        card, keys = Rows(self._document, tr("Prices and wheeling fees"), note), retail.PriceTerms.declared()
        card.add_headings(*(tr(about.label) for about in keys.values()))
        for slot in self._prices:
            what = tr("Price") if slot.device in self._loads else tr(slot.about.label)
            name = tr("{name}: {what}", name=title(slot.device), what=what)
            card.add(name, *(self._term(slot, key) for key in keys))
            yield card
        yield card

    def customers(self) -> Iterator[Rows]:
        note = tr("Tick the loads that you sell to, and say how many customers they are now.")
        card, field = (
            Rows(self._document, tr("Outside customers"), note),
            field_of(MarketSettings, "outside", self._plain),
        )
        for name in self._loads:
            read = partial(lambda name, hub: name in outside_loads(hub), name)
            card.add(
                title(name), Bound(("market", "outside", name), FlagEditor(), field, read, partial(_with_outside, name))
            )
        self._setting(card, "customers")
        yield card

    def premium(self, assume: QWidget) -> Iterator[Rows]:
        note = tr("They can be assumed to be worse than day-ahead prices by a premium.")
        card = Rows(self._document, tr("If real-time prices are missing"), note, assume)
        for key in ("premium", "price_error"):
            self._setting(card, key)
        yield card
