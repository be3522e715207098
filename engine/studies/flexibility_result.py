"""What a flexibility study is asked, and its result, as plain data."""

import datetime as dt
from dataclasses import dataclass, field

from engine.arrays import Floats
from engine.studies.result import Result

USUAL_HOURS = "14:00-16:00"


@dataclass(frozen=True)
class Question:
    cut_kw: float | None = None  # None asks for the most that can be cut
    hours: str = USUAL_HOURS
    day: dt.date | None = None  # None is the plan's first day that has those hours
    meter: str | None = None  # None is the connection that buys the most electricity, a neighbour's aside
    price_hours: str = USUAL_HOURS
    rise: float = 0.2


@dataclass(frozen=True, eq=False)
class Cut:
    """The cheapest plan that imports `kw` less than the hub's own plan in each of the steps."""

    kw: float
    extra_cost: float
    unserved_kwh: float  # beyond what the hub's own plan leaves unserved
    imports: Floats  # kW in each step of the horizon
    providers: dict[str, float]  # [device]: the mean kW more that it gives, or less that it takes, in those steps
    less_spill: float  # likewise


@dataclass(frozen=True, eq=False)
class Response:
    meter: str
    steps: tuple[int, ...]
    most_kw: float  # with no more load unserved than in the hub's own plan
    most_shedding_kw: float  # with loads shed where they may be
    asked: Cut | None = None  # None if it is out of reach, or not solved yet
    curve: tuple[Cut, ...] = ()  # by rising cut


@dataclass(frozen=True)
class Substitution:
    """Purchases over the horizon, in kWh by carrier."""

    plain: dict[str, float] | None  # None where no plain plant serves the loads
    left_out: tuple[str, ...]
    enlarged: tuple[str, ...] = ()


@dataclass(frozen=True)
class Variant:
    """The hub with or without its stores. Purchases are in kWh by carrier, and None where there is no plan."""

    bought: dict[str, float] | None  # over the horizon
    before: dict[str, float] | None  # in the hours of the price rise
    unserved_kwh: float = 0
    after: dict[str, dict[str, float] | None] = field(default_factory=dict)  # by the carrier whose price rose


@dataclass(frozen=True, eq=False)
class Flexibility(Result):
    """Its `plan` is the hub's own. What is not solved yet is None."""

    question: Question = field(default_factory=Question)
    response: Response | None = None
    substitution: Substitution | None = None
    with_storage: Variant | None = None
    without_storage: Variant | None = None  # also None for a hub with no store
    complete: bool = False
