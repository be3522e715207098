"""Problems as the window tells them: in the forms' words and units instead of the file's keys."""

import re
from dataclasses import dataclass, replace

from engine.display import DisplayUnits
from engine.errors import Problem
from engine.fields import Record, leaves
from engine.forms.context import Context
from engine.forms.quantities import demand, write_quantity
from engine.forms.words import Field, field_of
from engine.hub.model import Hub
from engine.hub.references import SECTIONS
from engine.hub.slips.slip import Slip
from engine.units import title
from resources.translations import later, tr

_REWORDED = {
    later("An end level needs a starting level (soc_start)."): later("An end level needs a starting level."),
    later("A series needs exactly one of: values, file, periods, of."): later(
        "A series must be just one of these: a list of values, a tariff, or based on another series."
    ),
}


@dataclass(frozen=True)
class Spot:
    """Where a place in the hub leads."""

    names: tuple[str, ...]  # such as Battery, Size range, Most
    record: Record
    field: Field | None = None
    value: object = None


def spot_of(hub: Hub, units: DisplayUnits, place: tuple[str, ...]) -> Spot:
    spot, rest = Spot((), hub), list(place)
    if place[:1] == ("time",):
        spot, rest = Spot((), hub.time), rest[1:]
    elif place and place[0] in SECTIONS.values():
        if len(place) < 2 or place[1] not in hub.get(place[0]):
            return spot
        spot, rest = Spot((title(place[1]),), hub.get(place[0])[place[1]]), rest[2:]
    context = Context.around(hub, spot.record, units)
    while rest and rest[0] in spot.record.declared():
        key = rest.pop(0)
        value = spot.record.get(key)
        field = field_of(type(spot.record), key, context)
        names = [field.label]
        if isinstance(value, dict) and rest and rest[0] in value:
            field, value = field_of(type(spot.record), key, context, rest[0]), value[rest.pop(0)]
            names = [field.label] if key == "outputs" else [*names, field.label]
        elif isinstance(value, tuple) and rest and rest[0].isdigit() and 0 < int(rest[0]) <= len(value):
            names, value = [f"{field.label} {rest[0]}"], value[int(rest.pop(0)) - 1]
        spot = Spot((*spot.names, *names), value if isinstance(value, Record) else spot.record, field, value)
        if not isinstance(value, Record):
            break
        context = context.inside(field.unit)
    return spot


def worded(hub: Hub, units: DisplayUnits, problem: Problem) -> Problem:
    """The same problem, with the text to show beside its field."""
    if isinstance(problem, Slip):
        text = problem.text_in(units)
    else:
        text = _reworded(problem.text, spot_of(hub, units, problem.place))
    names = {*hub.devices, *hub.buses, *hub.series}
    text = re.sub("“([^”]*)”", lambda found: f"“{title(found[1])}”" if found[1] in names else found[0], text)
    return Problem(problem.place, text, problem.blocks)


def problem_text(hub: Hub, problem: Problem, units: DisplayUnits | None = None) -> str:
    """With its place in front."""
    units = units or DisplayUnits()
    where, text = spot_of(hub, units, problem.place).names, worded(hub, units, problem).text
    return tr("{name}: {what}", name=" › ".join(where), what=text) if where else text


def _reworded(text: str, spot: Spot) -> str:
    for old, new in _REWORDED.items():
        if text == tr(old):
            return tr(new)
    if (field := spot.field) is None:
        return text
    if found := _filled_in(tr("{value} is out of range."), text):
        numbers = [leaf for _, leaf in leaves(spot.value) if isinstance(leaf, int | float)]
        value = next((number for number in numbers if f"{number:g}" == found["value"]), float(found["value"]))
        field = field if value != field.range.high else replace(field, range=type(field.range)())
        return tr("{value} is out of range.", value=write_quantity(field, value)) + " " + demand(field)
    if found := _filled_in(tr("The series “{name}” is {value} at {when}."), text):
        found["value"] = write_quantity(field, float(found["value"]))
        return tr("The series “{name}” is {value} at {when}.", **found) + " " + demand(field)
    if (found := _filled_in(tr("This needs “{key}” beside it."), text)) and found["key"] in spot.record.declared():
        return tr("This needs “{key}” beside it.", key=tr(spot.record.declared()[found["key"]].label))
    return text


def _filled_in(template: str, text: str) -> dict[str, str] | None:
    """The values of the placeholders, if `text` begins with this sentence."""
    pattern = re.escape(template).replace(r"\{value\}", r"(?P<value>-?(?:inf|nan|\d+(?:\.\d+)?(?:e[-+]\d+)?))")
    found = re.match(re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", pattern), text)
    return found.groupdict() if found else None
