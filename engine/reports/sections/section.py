"""An answer as sections of sentences, figures, charts and tables."""

from dataclasses import dataclass, field

from engine.display import DisplayUnits, Shown, shown_unit
from engine.hub.inputs import Inputs
from engine.reports.payback.tables import Figure, Table
from engine.reports.view import Trace
from engine.studies.flexibility_result import Flexibility
from engine.studies.trading_result import Trading
from engine.time.timeline import Timeline
from engine.units import Unit, number_text
from resources.translations import tr


@dataclass(frozen=True)
class StepChart:
    heading: str
    timeline: Timeline
    areas: list[Trace]
    lines: list[Trace] = field(default_factory=list)


@dataclass(frozen=True)
class Section:
    """A tab of the page, and a sheet of the report."""

    name: str
    headline: str
    remarks: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    tables: list[tuple[Table, str]] = field(default_factory=list)  # each with its note
    charts: list[StepChart] = field(default_factory=list)
    curve: Table | None = None  # its second column is drawn against its first
    marked: int | None = None  # a row of the curve


class Units:
    """Those that the project shows."""

    def __init__(self, inputs: Inputs, units: DisplayUnits) -> None:
        self._currency, self._units = inputs.hub.currency, units
        self.money = self.of(Unit.MONEY, None)

    def of(self, unit: Unit, carrier: str | None) -> Shown:
        return shown_unit(unit, carrier, self._currency, self._units)

    def money_text(self, amount: float) -> str:
        return f"{number_text(amount * self.money.factor, 2)} {self.money.label}"


def decimals(shown: Shown) -> int:
    return 1 if shown.factor >= 0.05 else 3


def figure(label: str, value: float | None, shown: Shown, digits: int | None = None) -> Figure:
    if value is None:
        return Figure(label, "–")
    return Figure(label, value * shown.factor, shown.label, digits or decimals(shown))


def unfinished(result: Flexibility | Trading) -> list[str]:
    stopped = tr("The study was stopped before its end. This is what it had found.")
    return [*[stopped] * (result.plan is not None and not result.complete), *result.notices]
