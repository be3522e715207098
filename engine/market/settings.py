"""The `[market]` table."""

from collections.abc import Collection
from typing import Self

from engine.fields import NOT_NEGATIVE, SHARE, Number, Range, Record, Whole, declare
from engine.units import Unit

USUAL_ERROR, USUAL_PREMIUM = 0.1, 0.1


class MarketSettings(Record):
    error: Number = declare(
        0,
        "Forecast error",
        "The standard deviation of the error that is drawn for each load and source with no actual values.",
        Unit.SHARE,
        SHARE,
    )
    premium: Number | None = declare(
        None,
        "Real-time premium",
        "Missing real-time prices are this much worse than day-ahead ones, to buy and to sell.",
        Unit.SHARE,
        SHARE,
    )
    price_error: Number = declare(
        0, "Price error", "The standard deviation of the error that is drawn on those prices.", Unit.SHARE, SHARE
    )
    seed: Whole = declare(1, "Seed", "The same seed draws the same errors.", within=NOT_NEGATIVE)
    outside: tuple[str, ...] | None = declare(
        None,
        "Outside customers",
        "The loads that are sold to. If empty, those that pay a share of another tariff.",
        names="device",
    )
    customers: Whole = declare(1, "Number of customers", "How many customers those loads are in all.", within=Range(1))

    def without(self, devices: Collection[str]) -> Self:
        return self.changed(outside=self.outside and tuple(name for name in self.outside if name not in devices))
