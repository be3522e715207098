"""The `[finance]` and `[payback]` tables."""

from engine.fields import NOT_NEGATIVE, Number, Range, Record, Whole, declare
from engine.units import Unit


class Finance(Record):
    years: Whole | None = declare(None, "Project life", "The years that are judged.", Unit.YEARS, Range(1, 200))
    discount_rate: Number | None = declare(None, "Discount rate", "For each year.", Unit.SHARE, Range(0, 1))
    budget: Number | None = declare(
        None, "Budget", "The most that sizing may spend at the start. No limit if empty.", Unit.MONEY, NOT_NEGATIVE
    )


class Payback(Record):
    new: tuple[str, ...] = declare((), "New devices", "The devices whose purchase is judged.", names="device")
