"""What all devices have in common."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal

from engine.arrays import Floats
from engine.devices.equations import Equations, Setting
from engine.errors import Problem
from engine.fields import (
    MONTH,
    NOT_NEGATIVE,
    POSITIVE,
    SHARE,
    Flag,
    Number,
    Range,
    Record,
    Signal,
    Whole,
    declare,
    fault,
)
from engine.time.spans import Span
from engine.units import Unit
from resources.translations import later, tr

SERVICE = later("Availability")
COSTS = later("Costs")
INVESTMENT = later("Investment")
UNCERTAINTY = later("Forecast errors")
WIRING = later("Wiring")

CONFIDENCE = Range(0.5, 1)
NEARLY = 1e-4  # kW; closer to a limit than this counts as at it

State = Mapping[str, Floats]  # a device's named variables in a plan


@dataclass(frozen=True)
class Port:
    """Where a device meets a bus. `key` is the field that names the bus."""

    key: str
    bus: str
    direction: Literal["supplies", "draws", "both"]


class Size(Record):
    min: Number | None = declare(None, "Least", "The least total size.", Unit.SIZE, NOT_NEGATIVE)
    max: Number | None = declare(None, "Most", "The greatest total size.", Unit.SIZE, NOT_NEGATIVE)
    step: Number | None = declare(None, "In steps of", "What is bought is a multiple of this.", Unit.SIZE, POSITIVE)
    existing: Number = declare(0, "Standing", "What stands already, and costs nothing.", Unit.SIZE, NOT_NEGATIVE)
    choices: tuple[Number, ...] | None = declare(
        None, "Standard sizes", "The sizes to choose from, instead of a range.", Unit.SIZE, NOT_NEGATIVE
    )

    def conflicts(self) -> Iterator[Problem]:
        if self.choices is not None and any(value is not None for value in (self.min, self.max, self.step)):
            yield fault("choices", tr("Give either standard sizes or a range, not both."))
        if self.max is not None and max(self.min or 0, self.existing) > self.max:
            yield fault("max", tr("The greatest size is below the least, or below what stands already."))


class Device(Record):
    kind_label: ClassVar[str]
    size_unit: ClassVar[Unit] = Unit.KW
    # Keys that a file may hold but that mean nothing for this type; forms leave them out.
    unused: ClassVar[frozenset[str]] = frozenset()
    # What each rule of its equations demands, to follow "It cannot ...".
    rules: ClassVar[Mapping[str, str]] = {}
    # Its named variables that are set points for the shift.
    set_points: ClassVar[Mapping[str, str]] = {}

    type: str
    equipment: str | None = None  # the preset that it came from, which gives its icon
    enabled: Flag = declare(True, "Switched on", "A device that is switched off is left out of plans.", group=SERVICE)
    capacity: Number | None = declare(None, "Capacity", "Today's size.", Unit.SIZE, NOT_NEGATIVE)
    available: Signal = declare(
        1,
        "Available",
        "Scales the power limits, for maintenance, faults or islanding. It does not lower a minimum load.",
        Unit.SHARE,
        SHARE,
        group=SERVICE,
        signal=True,
    )
    months: tuple[Whole, ...] | None = declare(
        None, "Months in service", "Outside these months all its flows are 0.", within=MONTH, group=SERVICE
    )
    outages: tuple[Span, ...] = declare(
        (), "Out of service", "It is not available in any step that one of these touches.", group=SERVICE
    )
    shares_capacity_with: str | None = declare(
        None,
        "Another mode of",
        "One machine with one capacity, such as a heat pump that also cools. Its modes never run together.",
        group=SERVICE,
        names="device",
    )
    size: Size | None = declare(None, "Size range", "The sizes that sizing may choose from.", group=INVESTMENT)
    capex: Number = declare(
        0, "Purchase price", "For each unit of capacity.", Unit.PER_SIZE, NOT_NEGATIVE, group=INVESTMENT
    )
    capex_fixed: Number = declare(
        0, "Fixed price", "Paid once, if any is built.", Unit.MONEY, NOT_NEGATIVE, group=INVESTMENT
    )
    fixed_om: Number = declare(
        0, "Upkeep", "For each unit of capacity and year.", Unit.PER_SIZE_YEAR, NOT_NEGATIVE, group=INVESTMENT
    )
    life: Whole | None = declare(
        None, "Life", "Years until it is replaced; the project's if empty.", Unit.YEARS, Range(1), group=INVESTMENT
    )
    replacement: Number = declare(
        1, "Replacement price", "As a share of the first price.", Unit.SHARE, NOT_NEGATIVE, group=INVESTMENT
    )
    salvage: Number = declare(
        0, "Salvage", "Its worth at the end of life, as a share of its price.", Unit.SHARE, SHARE, group=INVESTMENT
    )
    spread: Number | None = declare(
        None, "Spread", "How far the forecast may be off, either way.", Unit.SHARE, SHARE, group=UNCERTAINTY
    )
    fuzzy: tuple[Number, ...] | None = declare(
        None,
        "Fuzzy forecast",
        "Four rising multiples of the forecast: the corners of a trapezoid.",
        within=NOT_NEGATIVE,
        group=UNCERTAINTY,
    )
    confidence: Number | None = declare(
        None,
        "Own confidence",
        "Used in place of the plan's, where the plan has one.",
        Unit.SHARE,
        CONFIDENCE,
        group=UNCERTAINTY,
    )
    actual: Signal | None = declare(
        None,
        "Actual values",
        "What really happened, in the unit of the forecast.",
        within=NOT_NEGATIVE,
        group=UNCERTAINTY,
        signal=True,
    )
    realtime_buy: Signal | None = declare(
        None, "Real-time buy price", "For taking more than was planned.", Unit.PER_KWH, group=UNCERTAINTY, signal=True
    )
    realtime_sell: Signal | None = declare(
        None, "Real-time sell price", "For taking less than was planned.", Unit.PER_KWH, group=UNCERTAINTY, signal=True
    )

    def ports(self) -> list[Port]:
        raise NotImplementedError

    def equations(self, model: Equations, setting: Setting) -> None:
        raise NotImplementedError

    def own_capacity(self) -> float:
        """One that is yet to be sized has what stands already."""
        if self.capacity is not None:
            return self.capacity
        return self.size.existing if self.size else math.inf

    def why_no_more(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        """What keeps it from giving `bus` more, with `{name}` for its name. None if nothing of its own does."""
        return None

    def why_no_less(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        """What keeps it from giving `bus` less, or from taking more."""
        return None

    def conflicts(self) -> Iterator[Problem]:
        if self.fuzzy is not None and (len(self.fuzzy) != 4 or list(self.fuzzy) != sorted(self.fuzzy)):
            yield fault("fuzzy", tr("Give four rising numbers, such as 0.9, 0.95, 1.05, 1.1."))
        if self.shares_capacity_with and self.capacity is not None:
            yield fault("capacity", tr("A mode has no capacity of its own: it shares that of its machine."))

    def missing_capacity(self) -> Iterator[Problem]:
        if self.capacity is None and self.size is None and self.shares_capacity_with is None:
            yield fault("capacity", tr("It has no capacity. Give its size."))


INVESTMENT_KEYS = frozenset({"size", "capex", "capex_fixed", "fixed_om", "life", "replacement", "salvage"})
FORECAST_KEYS = frozenset({"spread", "fuzzy", "confidence", "actual"})
MARKET_KEYS = frozenset({"realtime_buy", "realtime_sell"})
AT_LIMIT = later("{name} is at its limit")
