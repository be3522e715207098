"""Sums of money in the project's unit."""

from engine.display import DisplayUnits, shown_unit
from engine.hub.model import Hub
from engine.reports.sizing.view import WHOLE_SUMS
from engine.reports.table import Amount
from engine.reports.view import Figure
from engine.reports.wording import with_unit
from engine.units import Unit


class Money:
    """`largest` tells whether cents say anything."""

    def __init__(self, hub: Hub, units: DisplayUnits, largest: float) -> None:
        shown = shown_unit(Unit.MONEY, None, hub.currency, units)
        self.label, self.factor = shown.label, shown.factor
        self.decimals = 0 if shown.factor == 1 and abs(largest) >= WHOLE_SUMS else 2

    def shown(self, money: float) -> float:
        return round(float(money) * self.factor, self.decimals) + 0.0

    def amount(self, money: float) -> Amount:
        return Amount(self.shown(money), self.decimals)

    def text(self, money: float) -> str:
        return f"{self.amount(money)} {self.label}"

    def difference(self, first: float, second: float) -> float:
        """Of two sums as they are shown, so that a reader's own subtraction agrees."""
        return (self.shown(first) - self.shown(second)) / self.factor

    def heading(self, text: str) -> str:
        return with_unit(text, self.label)

    def figure(self, label: str, money: float, note: str = "") -> Figure:
        return Figure(label, self.shown(money), self.label, self.decimals, note)
