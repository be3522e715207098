"""An answer as sentences, figures, charts and tables. A tab of the window and a sheet of Excel both show one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from engine.hub.model import Hub
from engine.reports.table import Amount, Entry, Table
from engine.reports.view import Figure
from engine.reports.wording import with_unit
from resources.translations import tr


@dataclass(frozen=True)
class Drawn:
    label: str
    colour: str
    shape: Literal["area", "line", "dashes"]  # an area is a bar
    values: Sequence[float | None]


@dataclass(frozen=True)
class Chart:
    heading: str
    across: str
    up: str
    places: Sequence[str | int]  # names are spaced evenly
    drawn: Sequence[Drawn]
    decimals: int = 0
    from_zero: bool = True

    @property
    def is_named(self) -> bool:
        return any(isinstance(place, str) for place in self.places)

    def table(self) -> Table:
        def cell(value: float | None) -> Entry:
            return "" if value is None else Amount(round(value, self.decimals) + 0.0, self.decimals)

        rows = [
            [place if isinstance(place, str) else Amount(place, 0), *(cell(one.values[at]) for one in self.drawn)]
            for at, place in enumerate(self.places)
        ]
        return Table(self.heading, [self.across, *(f"{one.label}\n{self.up}" for one in self.drawn)], rows)


@dataclass(frozen=True)
class Answer:
    headline: str
    figures: Sequence[Figure] = ()
    cautions: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    remarks: Sequence[str] = ()


def origin_text(hub: Hub) -> str:
    """The files that its series came from, or that they were made up."""
    origins = dict.fromkeys(one.origin.split(": ")[0] for one in hub.series.values() if one.origin)
    return tr("Source of the series: {names}.", names=tr("; ").join(origins)) if origins else ""


def percent(share: float | None) -> Entry:
    return "" if share is None else Amount(round(100 * share, 1) + 0.0, 1)


def return_heading() -> str:
    return with_unit(tr("Return on investment"), "%")


def return_note() -> str:
    return tr("The return on investment is a year's profit before equipment annuities, divided by the investment.")
