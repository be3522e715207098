"""Schemes as a grid: a row for each thing that is changed, with its values as people read and type them."""

from collections.abc import Iterable
from dataclasses import dataclass

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.forms.quantities import plain, read_number, write_number, write_quantity
from engine.forms.words import Field
from engine.hub.differences import value_text
from engine.hub.model import Hub
from engine.hub.places import Place, Setting, field_at, owner_of, owners, place_label, setting_at
from engine.hub.schemes import EMPTY, Value
from engine.units import quoted
from resources.translations import tr

_SWITCH_WORDS = {"1": True, "on": True, "yes": True, "是": True, "0": False, "off": False, "no": False, "否": False}


@dataclass(frozen=True)
class Row:
    place: Place
    label: str
    setting: Setting | None  # None where the hub no longer has it
    field: Field | None
    series: tuple[str, ...]  # those that it can follow

    @property
    def is_switch(self) -> bool:
        return self.place[2:] == ("enabled",)

    @property
    def own(self) -> Value | None:
        """The hub's value."""
        return None if self.setting is None else EMPTY if self.setting.value is None else self.setting.value

    def text(self, value: Value | None) -> str:
        if value is None:
            return tr("Not in the hub")
        if isinstance(value, bool):
            return tr("Switched on") if value else tr("Switched off")
        if not (self.setting and self.field):
            return str(value)
        if isinstance(value, int | float):
            return write_quantity(self.field, value)
        return value_text(self.setting, value, self.field)

    def typed(self, value: Value | None) -> str:
        """What an editor starts with."""
        if isinstance(value, str) or value is None or self.field is None:
            return quoted(str(value)) if value else ""
        return write_number(self.field, value)

    def read(self, text: str) -> Value | None:
        """None, for no text, leaves it as the hub has it. Raises InputError."""
        if not (text := text.strip()):
            return None
        if self.setting is None or self.field is None:
            raise InputError(tr("Not in the hub"))
        if self.is_switch:
            words = _SWITCH_WORDS | {self.text(state).lower(): state for state in (True, False)}
            if (state := words.get(plain(text).lower())) is None:
                raise InputError(tr("Write 1 to switch it on, or 0 to switch it off."))
            return state
        if self.setting.optional and plain(text).lower() in ("-", self.text(EMPTY).lower()):
            return EMPTY
        spellings = {spelt: name for name in self.series for spelt in (quoted(name), self.text(name))}
        try:
            return spellings.get(text) or read_number(self.field, text)
        except InputError:
            if text in self.series:
                return text
            raise


def rows_of(hub: Hub, places: Iterable[Place], units: DisplayUnits) -> list[Row]:
    """Switches first, then values, each in the hub's order."""
    order = {owner: at for at, owner in enumerate(owners(hub))}
    rows = [_row(hub, place, units) for place in dict.fromkeys(places)]
    return sorted(rows, key=lambda row: (not row.is_switch, order.get(owner_of(row.place), len(order)), row.place))


def _row(hub: Hub, place: Place, units: DisplayUnits) -> Row:
    setting = setting_at(hub, place)
    series = tuple(hub.series) if setting and setting.about.signal else ()
    return Row(place, place_label(hub, place, units), setting, field_at(hub, place, units) if setting else None, series)
