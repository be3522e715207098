"""One price of a device, in whichever way it is given."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from engine.forms.context import Context
from engine.forms.words import field_of
from engine.hub.edit import Slot, with_fields
from engine.hub.model import Hub
from engine.tariffs import prices
from engine.tariffs.prices import Fees, Mode, Share
from engine.tariffs.uses import tariff_names
from engine.tariffs.wording import fees_text, users_text
from engine.units import title
from gui.inspector import notation
from gui.inspector.desk import Desk, unit_widget
from gui.inspector.editors import TextEditor, inside
from gui.inspector.layout import LABEL_WIDTH, Holder, Line, Segments
from gui.tariffs.painter import Easel
from gui.tariffs.parts import FORM_WIDTH, OpenForm, put_in_tab_order
from gui.tariffs.tariff_editor import TariffEditor
from gui.widgets.basics import Choice, button, column, label, panel, row, say
from gui.widgets.menu_button import Offer
from resources.translations import tr


class PriceEditor(QWidget):
    def __init__(self, desk: Desk, slot: Slot, context: Context, easels: dict[str, Easel]) -> None:
        super().__init__()
        self._desk, self._document, self._slot, self._context, self._easels = desk, desk.document, slot, context, easels
        self._kind = type(self._hub.devices[slot.device])
        self._modes = list(Mode) if slot.key == "sell" else [Mode.FLAT, Mode.TIME_OF_USE, Mode.FEES]
        self._built: tuple[Mode, str] | None = None
        self._choosing_base: Hub | None = None  # the hub that has yet to be given a series
        self._left_tariff = ""
        self._update: Callable[[], None] = lambda: None
        self.modes = Segments([tr(mode.value) for mode in self._modes], lambda at: self._switch(self._modes[at]))
        for each in self.modes.buttons:
            each.setMinimumWidth(each.sizeHint().width() + 20)
        self._body, self.message = Holder(), label(role="error", wrap=True)
        self.limit = OpenForm(self._kind, ["export_limit"] * (slot.key == "sell"), context, desk)
        self.limit.changed.connect(self._change_device)
        self.setLayout(column(row(self.modes, None), self.limit, self._body, self.message, spacing=6))

    @property
    def _hub(self) -> Hub:
        return self._document.hub

    def _edit(self, hub: Hub) -> None:
        self._document.edit(tr("Change {name}", name=title(self._slot.device)), hub=hub)

    def _change_device(self, key: str, value: Any) -> None:
        self._edit(with_fields(self._hub, "devices", self._slot.device, **{key: value}))

    def refresh(self) -> None:
        hub, slot = self._hub, self._slot
        mode = Mode.FEES if self._choosing_base is hub else prices.mode_of(hub, slot)
        self.modes.show_choice(self._modes.index(mode))
        if slot.key == "sell":
            self.modes.buttons[-1].setEnabled(hub.devices[slot.device].get("buy") is not None)
        built = mode, str(slot.value(hub)) if mode is Mode.TIME_OF_USE else ""
        rebuild, self._built = built != self._built, built
        if rebuild:
            makers = {Mode.FLAT: self._flat, Mode.TIME_OF_USE: self._tariff, Mode.FEES: self._fees}
            self._body.hold(
                (makers | {Mode.NONE: self._nothing, Mode.SHARE: self._share})[mode](), lambda: self._update()
            )
        else:
            self._update()
        problems = inside(self._document.review.problems, "devices", slot.device)
        self.limit.show_record(hub.devices[slot.device], problems)
        self.limit.setVisible(slot.key == "sell" and (mode is not Mode.NONE or self._exports))
        say(self.message, "\n".join(problem.text for problem in inside(problems, slot.key)))
        if rebuild:
            put_in_tab_order(self)

    @property
    def _exports(self) -> bool:
        return bool(self._hub.devices[self._slot.device].get("export_limit"))

    def _switch(self, mode: Mode) -> None:
        hub, slot, self._choosing_base = self._hub, self._slot, None
        if (now := prices.mode_of(hub, slot)) is Mode.TIME_OF_USE:
            self._left_tariff = str(slot.value(hub))
        if mode is Mode.FEES and now is not mode:
            self._choosing_base = hub
        elif mode is not now:
            self._edit(self._switched(hub, mode))
        self.refresh()

    def _switched(self, hub: Hub, mode: Mode) -> Hub:
        """It starts from the mean of the price that it replaces."""
        slot, value = self._slot, self._slot.value(hub)
        values = self._document.review.series.get(value) if isinstance(value, str) else None
        mean = value if isinstance(value, float) else 0.0 if values is None else float(f"{values.mean():.4g}")
        if mode is Mode.SHARE:
            return prices.with_share(hub, slot, Share())
        if mode is not Mode.TIME_OF_USE:
            return prices.with_price(hub, slot, mean if mode is Mode.FLAT else None)
        if self._left_tariff in self._other_tariffs():
            return prices.with_price(hub, slot, self._left_tariff)
        return prices.with_new_tariff(hub, slot, mean)

    def _nothing(self) -> QWidget:
        note = label(role="muted", wrap=True)
        unpaid, none = tr("What it exports is not paid for."), tr("To sell here, choose above how you are paid.")
        self._update = lambda: note.setText(unpaid if self._exports else none)
        return note

    def _flat(self) -> QWidget:
        field = field_of(self._kind, self._slot.key, self._context)
        self.flat = TextEditor(notation.number(field), unit_widget(field, self._desk), required=True)
        self.flat.edited.connect(lambda price: self._edit(prices.with_price(self._hub, self._slot, price)))
        self._update = lambda: self.flat.show_value(prices.flat_of(self._hub, self._slot))
        line = Line(self._body, field, self.flat)
        line.setMaximumWidth(FORM_WIDTH)
        return line

    def _tariff(self) -> QWidget:
        name = str(self._slot.value(self._hub))
        self.tariff = TariffEditor(self._document, name, self._context, self._easels, self._slot, self._offer_tariffs)
        self._update = self.tariff.refresh
        return self.tariff

    def _other_tariffs(self) -> list[str]:
        hub = self._hub
        return [n for n in tariff_names(hub) if hub.series[n].periods is not None and n != self._slot.value(hub)]

    def _offer_tariffs(self) -> Offer:
        hub, slot = self._hub, self._slot
        offer: dict[str, Callable[[], object] | None] = {
            title(name): partial(self._edit, prices.with_price(hub, slot, name)) for name in self._other_tariffs()
        }
        if users_text(hub, str(slot.value(hub)), slot):
            offer[tr("A copy of its own")] = partial(self._edit, prices.with_own_copy(hub, slot))
        return offer

    def _share(self) -> QWidget:
        self.form = form = OpenForm(Share, list(Share.declared()), self._context, self._desk)

        def change(key: str, value: Any) -> None:
            share = prices.share_of(self._hub, self._slot).changed(**{key: value})
            self._edit(prices.with_share(self._hub, self._slot, share))

        form.changed.connect(change)
        self._update = lambda: form.show_record(prices.share_of(self._hub, self._slot))
        return form

    def _fees(self) -> QWidget:
        self.form = OpenForm(Fees, ["markup", "fee", "tax"], self._context, self._desk)
        self.form.changed.connect(self._change_fees)
        self.base, self.formula = Choice(), label(role="muted", wrap=True)
        self.base.setPlaceholderText(tr("Choose a series"))
        self.base.setAccessibleName(tr("Based on"))
        self.base.setFixedWidth(FORM_WIDTH - LABEL_WIDTH - 4)
        self.base.activated.connect(lambda: self._change_fees("base", self.base.currentData()))
        self.open_base = button(tr("Open it"), lambda: self._desk.go_to("series", self.base.currentData()))
        name = label(tr("Based on"))
        name.setFixedWidth(LABEL_WIDTH)
        self._update = self._show_fees
        return panel(column(row(name, self.base, self.open_base, None, spacing=4), self.form, self.formula, spacing=5))

    def _present_fees(self) -> Fees:
        return Fees() if self._choosing_base is self._hub else prices.fees_of(self._hub, self._slot)

    def _change_fees(self, key: str, value: Any) -> None:
        self._edit(prices.with_fees(self._hub, self._slot, self._present_fees().changed(**{key: value})))

    def _show_fees(self) -> None:
        hub, fees = self._hub, self._present_fees()
        self.base.clear()
        for name in dict.fromkeys([*prices.bases_for(hub, self._slot), *filter(None, [fees.base])]):
            self.base.addItem(title(name), name)
        self.base.setCurrentIndex(self.base.findData(fees.base))
        self.form.show_record(fees)
        self.form.setEnabled(fees.base is not None)
        self.open_base.setEnabled(fees.base in hub.series)
        if fees.base is None:
            self.formula.setText(
                tr("The price stays as it was until you choose one. Import spot prices on the Data page.")
            )
            return
        own = str(self._slot.value(hub))
        users = users_text(hub, own, self._slot) if own != fees.base else ""
        also = tr("A change here also changes: {fields}.", fields=users) * bool(users)
        self.formula.setText(f"{fees_text(fees, self._context.shown(self._slot.about.unit))}\n{also}".strip())
