"""A warning whose figures can be told in any units."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.display import DisplayUnits, shown_unit
from engine.errors import Problem
from engine.units import Unit
from resources.translations import later, tr

RIGHT_UNIT = later("Is it in the right unit?")


@dataclass(frozen=True)
class Figure:
    value: float
    unit: Unit
    carrier: str | None = None
    currency: str = ""

    def text(self, units: DisplayUnits) -> str:
        shown = shown_unit(self.unit, self.carrier, self.currency, units)
        if 0 < abs(small := self.value * shown.factor) < 0.01:  # the very figures that a slip is about
            return f"{float(f'{small:.2g}'):.12f}".rstrip("0") + f" {shown.label}"
        return shown.text(self.value)


@dataclass(frozen=True)
class Slip(Problem):
    template: str = ""
    question: str = ""  # about a mix-up with kW or kWh, so it is put only while those are shown
    parts: Mapping[str, Figure | str] = field(default_factory=dict, compare=False)

    def text_in(self, units: DisplayUnits) -> str:
        return _text(self.template, self.question, self.parts, units)


def slip(place: tuple[str, ...], template: str, question: str = "", **parts: Figure | str) -> Slip:
    return Slip(place, _text(template, question, parts, DisplayUnits()), False, template, question, parts)


def _text(template: str, question: str, parts: Mapping[str, Figure | str], units: DisplayUnits) -> str:
    figures = {key: part for key, part in parts.items() if isinstance(part, Figure)}
    text = tr(template, **{**parts, **{key: figure.text(units) for key, figure in figures.items()}})
    if not question:
        return text
    as_stored = all(figure.text(units) == figure.text(DisplayUnits()) for figure in figures.values())
    return f"{text} {tr(question if as_stored else RIGHT_UNIT)}"
