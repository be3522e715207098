"""The figures of a sweep's points, with their names and in the project's units."""

from collections.abc import Sequence

from engine.display import DisplayUnits, Shown, device_unit, large_money, shown_unit
from engine.hub.model import Hub, carrier_label
from engine.reports.compare import NEGLIGIBLE, Measure
from engine.studies.sweep_result import BOUGHT, SIZE, SOLD, Point, Study
from engine.units import Unit, money_label, title
from resources.translations import later, tr

# In the order that they are shown. A key that ends in a colon stands for one of each size or carrier.
FIGURES = {
    "cost": (later("Operating cost"), Unit.MONEY),
    "npv": (later("Net present value"), Unit.MONEY),
    "simple_payback_years": (later("Simple payback"), Unit.YEARS),
    "discounted_payback_years": (later("Discounted payback"), Unit.YEARS),
    "irr": (later("Internal rate of return"), Unit.SHARE),
    "roi": (later("Return on investment"), Unit.SHARE),
    "annual_saving": (later("Yearly saving"), Unit.MONEY),
    "investment": (later("Investment"), Unit.MONEY),
    SIZE: ("", Unit.SIZE),
    "co2_kg": ("CO₂", Unit.NONE),
    "curtailed_kwh": (later("Curtailed"), Unit.KWH),
    "unserved_kwh": (later("Load not served"), Unit.KWH),
    "renewable_share": (later("Renewable share"), Unit.SHARE),
    "peak_import_kw": (later("Peak import"), Unit.KW),
    BOUGHT: (later("{carrier} bought"), Unit.KWH),
    SOLD: (later("{carrier} sold"), Unit.KWH),
}
MORE_IS_BETTER = ("npv", "irr", "roi", "annual_saving", "renewable_share")
NEVER = ("simple_payback_years", "discounted_payback_years")  # for these, no value means never
_LEFT_OUT_IF_NIL = ("co2_kg", "curtailed_kwh", "unserved_kwh", "renewable_share", "peak_import_kw", BOUGHT, SOLD)


def _split(key: str) -> tuple[str, str]:
    kind, colon, name = key.partition(":")
    return kind + colon, name


def measures_of(hub: Hub, study: Study, points: Sequence[Point | None], units: DisplayUnits) -> list[Measure]:
    keys = dict.fromkeys(_split(key) for point in points if point for key in point.figures)
    found = []
    for kind, name in (key for wanted in FIGURES for key in keys if key[0] == wanted):
        # A scheme that lacks a device or a carrier has none of it.
        values = [point.figures.get(kind + name, 0) if point and point.figures else None for point in points]
        largest = max(abs(value or 0) for value in values)
        if largest > NEGLIGIBLE or kind not in _LEFT_OUT_IF_NIL:
            label, unit = _named(hub, study, kind, name, units)
            shown = tuple(None if value is None else value * unit.factor for value in values)
            found.append(Measure((kind, name), label, unit.label, _decimals(largest * unit.factor, shown), shown))
    return found


def _decimals(largest: float, values: Sequence[float | None]) -> int:
    """Enough for the size of the values, and to tell the ends apart."""
    known = [value for value in values if value is not None] or [0]
    usual = 0 if largest >= 1000 or largest == 0 else 1 if largest >= 100 else 2 if largest >= 1 else 4
    return max(usual, 2) if 0.005 < max(known) - min(known) < 10 else usual


def _named(hub: Hub, study: Study, kind: str, name: str, units: DisplayUnits) -> tuple[str, Shown]:
    text, unit = FIGURES[kind]
    if kind == SIZE:
        device, key = (name, "capacity") if name in hub.devices else (name.removesuffix(".power"), "power")
        text = later("{name} size") if key == "capacity" else later("{name} power")
        return tr(text, name=title(device)), device_unit(hub, units, hub.devices[device], key)
    label = tr("Yearly cost") if (kind, study) == ("cost", "size") else tr(text, carrier=carrier_label(name))
    if kind == "co2_kg":
        return label, Shown("t", 1e-3) if units.mass == "t" else Shown("kg")
    if unit is Unit.MONEY:
        return label, large_money(hub.currency) if units.money == "large" else Shown(money_label(hub.currency))
    return label, shown_unit(unit, name or None, hub.currency, units)
