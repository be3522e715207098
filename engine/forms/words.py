"""A declared field in an operator's words and units, which depend on what the device is wired to."""

from dataclasses import dataclass, replace
from itertools import product

from engine.devices import Connection, Converter, Source
from engine.devices.connection import BILLING
from engine.devices.device import Device
from engine.display import DisplayUnits, Shown, large_money
from engine.fields import Range, Record
from engine.forms.context import Context
from engine.hub.model import Hub, carrier_label
from engine.time.spans import Span
from engine.units import Unit, money_label, title
from resources.translations import later, tr

_RATINGS = {"electricity": later("Electrical output"), "heat": later("Heat output"), "cold": later("Cooling output")}
_EFFICIENCIES = {
    "electricity": later("Electrical efficiency"),
    "heat": later("Heat efficiency"),
    "cold": later("Cooling efficiency"),
}
_COPS = {"heat": later("Heating COP"), "cold": later("Cooling COP")}
_IF_EMPTY = dict.fromkeys(
    ("import_limit", "ramp_up", "ramp_down", "cycles_per_day", "import_kwh", "export_kwh"), later("no limit")
) | {
    "soc_start": later("the plan chooses"),
    "soc_end": later("as at the start"),
    "shed_cost": later("all is served"),
    "power": later("by its rates"),
    "rated": later("The first output"),
    "spill_cost": later("no dumping"),
}
_HUB_GROUPS = dict.fromkeys(("carbon_price", "nox_price", "so2_price"), later("Emission prices")) | {
    "finance": later("Finance"),
    "payback": later("Payback"),
    "market": later("Two markets"),
}
_SWITCHED = {Unit.KW, Unit.KWH, Unit.KVA, Unit.RAMP, Unit.SIZE, Unit.MONEY, Unit.CO2, Unit.GRAMS}
_SWITCHED |= {Unit.PER_KWH, Unit.PER_KG, Unit.PER_KW, Unit.PER_SIZE, Unit.PER_SIZE_YEAR}
_CHOICES = {
    "demand": later("Maximum demand"),
    "capacity": later("Transformer capacity"),
    "cheaper": later("The cheaper"),
}


@dataclass(frozen=True)
class Field:
    """Its texts are translated, but for `group`."""

    label: str
    help: str
    unit: Unit
    range: Range
    context: Context
    group: str = ""
    if_empty: str = ""
    fixed_unit: bool = False
    note: str = ""  # always shown under it

    @property
    def shown(self) -> Shown:
        return self.context.shown(self.unit)

    def has_other_units(self) -> bool:
        return not self.fixed_unit and self.unit in _SWITCHED and len(self.other_units()) > 1

    def other_units(self) -> dict[str, DisplayUnits]:
        """Each unit that it can be shown in, with the least change of the project's units that gives it."""
        units = self.context.units
        found: dict[str, tuple[int, DisplayUnits]] = {}
        options = _switches(self.unit, self.context)
        for values in product(*options.values()):
            candidate = units.changed(**{k: v for k, v in zip(options, values, strict=True) if v != units.get(k)})
            label = replace(self.context, units=candidate).shown(self.unit).label
            changes = sum(candidate.get(key) != units.get(key) for key in options)
            if label not in found or changes < found[label][0]:
                found[label] = changes, candidate
        return {label: candidate for label, (_, candidate) in found.items()}


def _switches(unit: Unit, context: Context) -> dict[str, tuple[str, ...]]:
    if unit is Unit.MONEY:
        return {"money": ("plain", "large")}
    if unit is Unit.PER_KG:
        return {"mass": ("kg", "t")}
    priced = unit in (Unit.PER_KWH, Unit.CO2, Unit.GRAMS)
    switches: dict[str, tuple[str, ...]] = {"tank": ("kWh", "m3")} if context.tank else {}
    if context.carrier in ("heat", "cold"):
        switches["heat"] = ("kWh", "GJ")
    elif context.carrier in ("gas", "hydrogen"):
        switches[context.carrier] = ("kWh", "m3")
    return switches | ({"price": ("kWh", "MWh")} if priced else {"power": ("kW", "MW")})


def field_of(kind: type[Record], key: str, context: Context, bus: str | None = None) -> Field:
    """With `bus`, its value for that bus."""
    about = kind.declared()[key]
    empty = tr(_IF_EMPTY[key]) if key in _IF_EMPTY else ""
    field = Field(tr(about.label), tr(about.help), about.unit, about.range, context, about.group, empty)
    if about.unit in (Unit.PER_KWH, Unit.CO2, Unit.GRAMS):
        field = replace(field, help=field.help.replace("kWh", field.shown.label.rpartition("/")[2]))
    if bus is not None:
        if key == "outputs":
            return efficiency_field(bus, context)
        return replace(field, label=title(bus), context=context.on_bus(bus))
    if issubclass(kind, Device):
        return _of_device(kind, key, field)
    if kind is DisplayUnits:
        note = tr("Set it before typing in m³: the project keeps kWh, so figures in m³ change with it.")
        return replace(field, group=later("Units"), note=note if key == "gas_kwh_per_m3" else "")
    if kind is Hub:
        return replace(field, group=_HUB_GROUPS.get(key, ""))
    if issubclass(kind, Span) and key == "start":
        return replace(field, label=tr("Start"))
    return field


def _of_device(kind: type[Device], key: str, field: Field) -> Field:
    context = field.context
    if key == "enabled":
        return replace(field, group="")
    if key == "start_cost":  # never a large sum
        return replace(field, context=replace(context, units=DisplayUnits()), fixed_unit=True)
    if key == "actual":
        return replace(field, unit=Unit.PER_UNIT if context.has_profile else Unit.KW)
    if key == "capacity" and kind is Source:
        return replace(field, label=tr("Installed capacity"))
    if kind is Converter and context.machine:
        if key == "capacity":
            rated_on_input = context.machine.rated == context.machine.input
            name = (
                later("Rated input") if rated_on_input else _RATINGS.get(context.carrier or "", later("Rated output"))
            )
            return replace(field, label=tr(name))
        if key == "curve":
            return replace(field, group="")
    if kind is Connection and context.carrier not in (None, "electricity") and field.group == BILLING:
        field = replace(field, group=later("Capacity and monthly charges"))
        if key == "capacity":
            return replace(field, label=tr("Capacity"))
        if key == "capacity_charge":
            return replace(field, unit=Unit.PER_KW_MONTH)
    return field


def efficiency_field(bus: str, context: Context) -> Field:
    about, machine = Converter.declared()["outputs"], context.machine
    carrier = context.carrier_of(bus) or ""
    outputs = machine.outputs if machine else ()
    if machine and bus in machine.with_cop:
        label, unit = tr(_COPS[carrier]), Unit.NONE
        text = tr("The kW of heat or cold for each kW of input, such as 3.5.")
    else:
        unit, text = Unit.SHARE, tr("Its output as a share of its input. For a fuel, use the lower heating value.")
        if len(outputs) == 1:
            label = tr("Efficiency")
        elif carrier in _EFFICIENCIES:
            label = tr(_EFFICIENCIES[carrier])
        else:
            label = tr("{carrier} yield", carrier=carrier_label(carrier) if carrier else title(bus))
    if not machine or sum(context.carrier_of(other) == carrier for other in outputs) > 1:
        label = f"{label} ({title(bus)})"
    return Field(label, text, unit, about.range, context.on_bus(bus))


def choice_label(word: str, context: Context) -> str:
    """Of one of the words that a field allows."""
    sums = {"plain": money_label(context.currency), "large": large_money(context.currency).label, "m3": "m³"}
    return tr(_CHOICES[word]) if word in _CHOICES else sums.get(word, word)


def flow_field(bus: str, context: Context) -> Field:
    """One bus's power in a part-load curve."""
    field, carrier = field_of(Converter, "curve", context, bus), context.carrier_of(bus)
    if context.machine and bus == context.machine.input:
        return replace(field, label=tr("{carrier} input", carrier=carrier_label(carrier or bus)))
    alone = context.machine and [context.carrier_of(other) for other in context.machine.outputs].count(carrier) == 1
    return replace(field, label=tr(_RATINGS[carrier])) if alone and carrier in _RATINGS else field
