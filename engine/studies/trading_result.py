"""The result of a trading study, as plain data."""

from dataclasses import dataclass, field

from engine.studies.result import Result


@dataclass(frozen=True)
class Alternative:
    """The cheapest plan with less trade."""

    cost: float | None  # None where there is no plan
    unserved_kwh: float = 0


@dataclass(frozen=True, eq=False)
class Trading(Result):
    """Its `plan` is the one with all the trade. What is not solved yet is missing."""

    neighbours: tuple[str, ...] = ()
    alone: Alternative | None = None  # with no trade
    without: dict[str, Alternative] = field(default_factory=dict)  # by the carrier that is not traded
    only: dict[str, Alternative] = field(default_factory=dict)  # by the one carrier that is
    complete: bool = False
