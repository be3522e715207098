"""What each study of uncertainty comes to: a sentence, a few figures, charts and tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from engine.display import DisplayUnits, shown_unit
from engine.hub.model import Hub
from engine.reports.sizing.table import Amount, Entry, Table
from engine.reports.view import Figure
from engine.reports.wording import with_unit
from engine.units import Unit
from resources.translations import tr

WHOLE_SUMS = 1000  # from here on, sums lose their decimals


@dataclass(frozen=True)
class Chart:
    """Each further column of its table against the first: lines over numbers, or lying bars beside names."""

    table: Table
    value_title: str
    colours: Sequence[str]
    failed: Sequence[float] = ()  # where on a line there is no plan
    span: tuple[float, float] | None = None  # of a line, once all its points are there

    @property
    def has_bars(self) -> bool:
        return not self.table.holds_numbers(0)


@dataclass(frozen=True)
class Summary:
    heading: str
    headline: str
    remarks: Sequence[str] = ()
    warnings: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()


class Money:
    """A hub that earns in every case is shown by its profit, which spares the reader negative costs."""

    def __init__(self, hub: Hub, units: DisplayUnits, costs: Iterable[float | None]) -> None:
        known = [cost for cost in costs if cost is not None]
        self.unit = shown_unit(Unit.MONEY, None, hub.currency, units)
        self.earns = bool(known) and max(known) < 0
        self.sign = -1 if self.earns else 1
        self.decimals = 0 if self.unit.factor == 1 and max(map(abs, known), default=0) >= WHOLE_SUMS else 2
        self.label = tr("Profit") if self.earns else tr("Cost")

    def heading(self, label: str = "") -> str:
        return with_unit(label or self.label, self.unit.label)

    def amount(self, value: float | None) -> Entry:
        return "" if value is None else Amount(value * self.unit.factor, self.decimals)

    def outcome(self, cost: float | None) -> Entry:
        """As a cost or as a profit."""
        return tr("No plan") if cost is None else self.amount(self.sign * cost)

    def text(self, value: float) -> str:
        return f"{self.amount(value)} {self.unit.label}"

    def figure(self, label: str, value: float, note: str = "") -> Figure:
        return Figure(label, value * self.unit.factor, self.unit.label, self.decimals, note)
