"""What each study of uncertainty comes to: a sentence, a few figures, charts and tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.reports.money import Money
from engine.reports.table import Entry, Table
from engine.reports.view import Figure
from resources.translations import tr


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


class Outcomes(Money):
    """A hub that earns in every case is shown by its profit, which spares the reader negative costs."""

    def __init__(self, hub: Hub, units: DisplayUnits, costs: Iterable[float | None]) -> None:
        known = [cost for cost in costs if cost is not None]
        super().__init__(hub, units, max(map(abs, known), default=0))
        self.earns = bool(known) and max(known) < 0
        self.sign, self.kind = (-1, tr("Profit")) if self.earns else (1, tr("Cost"))

    def outcome(self, cost: float | None) -> Entry:
        """As a cost or as a profit."""
        return tr("No plan") if cost is None else self.amount(self.sign * cost)
