"""The bill as rows, for the window and for Excel."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

from engine.devices import Connection, Load
from engine.devices.equations import Account
from engine.display import DisplayUnits, Shown, main_carrier, shown_unit
from engine.reports.bill import TRADES, Line, Statement, hours_by_month, statements, summed, together
from engine.reports.view import PlanView
from engine.tariffs.wording import month_name
from engine.units import Unit, listed, title
from resources.translations import tr

Style = Literal["heading", "line", "band", "total", "aside"]  # a band is part of the line above; an aside, of no total


@dataclass(frozen=True)
class Row:
    style: Style
    item: str
    quantity: float | None = None
    unit: str = ""
    price: float | None = None
    price_unit: str = ""
    amount: float | None = None
    note: str = ""
    party: str = ""
    month: str = ""

    def cells(self) -> list[str | float | None]:
        """Under `headers`. Each row names its party and month, so that a sheet of them can be filtered."""
        figures = [self.quantity, self.unit, self.price, self.price_unit, self.amount]
        return [self.party, self.month, self.item, *figures, self.note]


def headers(view: PlanView) -> list[str]:
    figures = [tr("Quantity"), tr("Unit"), tr("Price"), tr("Unit"), tr("Amount ({money})", money=view.money)]
    return [tr("Device"), tr("Month"), tr("Item"), *figures, tr("Note")]


def bill_rows(view: PlanView, units: DisplayUnits | None = None) -> list[Row]:
    """Each party's months, after their sum if there are several; then the way from the bills to the plan's cost."""
    bills, rows = statements(view), []
    for device, group in groupby(bills, lambda statement: statement.device):
        months, writer = list(group), _Writer(view, device, units or DisplayUnits())
        for statement in [summed(months), *months] if len(months) > 1 else months:
            party, month = title(device), _month_text(view, statement.month)
            rows += [replace(row, party=party, month=month) for row in writer.rows(statement, len(months))]
    return [*rows, *_reconciliation(view, math.fsum(statement.total for statement in bills))] if rows else []


def _month_text(view: PlanView, month: int | None) -> str:
    if month is None:
        return tr("All months")
    return month_name(month) if view.timeline.typical else f"{1970 + month // 12}-{month % 12 + 1:02}"


def _days_note(view: PlanView, month: int | None) -> str:
    """A typical day that names no months puts its whole weight, which may be a season, on the month of its date."""
    if not view.timeline.typical:
        return ""
    if month is None:
        return tr("Typical days are shared by month length")
    days = round(float(hours_by_month(view)[month].sum()) / 24)
    return tr("Its typical days stand for {days} days", days=days) * (days > 31)


class _Writer:
    def __init__(self, view: PlanView, device: str, units: DisplayUnits) -> None:
        currency, carrier = view.hub.currency, main_carrier(view.hub, view.hub.devices[device])
        self._view, self._size = view, "kVA" if carrier == "electricity" else "kW"
        # A quantity is in the unit that its price is for, so that the one times the other is the amount.
        priced = units.changed(power=units.price.removesuffix("h"))
        self._units = {
            "kWh": (
                shown_unit(Unit.KWH, carrier, currency, priced),
                shown_unit(Unit.PER_KWH, carrier, currency, units),
            ),
            "kW": (Shown("kW"), Shown(Unit.PER_KW_MONTH.label(currency))),
            "kg": (Shown("kg"), Shown(Unit.PER_KG.label(currency))),
        }

    def rows(self, statement: Statement, months: int) -> Iterator[Row]:
        yield Row("heading", "", note=_days_note(self._view, statement.month))
        for account in dict.fromkeys(line.account for line in statement.lines):
            lines = statement.of(account)
            if account not in TRADES:
                yield from (self._row("line", line) for line in lines)
                continue
            yield self._row("line", replace(together(lines), label=account.label, note=lines[0].note))
            yield from (self._row("band", line) for line in sorted(lines, key=lambda line: -line.price) if line.label)
        yield Row("total", tr("Total"), amount=statement.total, note=tr("Nothing was traded") * (not statement.lines))
        if (price := statement.average_price) is not None:
            shown, note = self._units["kWh"][1], tr("All charges over the energy bought; sales are left out")
            yield Row("aside", tr("Average price"), price=price * shown.factor, price_unit=shown.label, note=note)
        if charge := statement.capacity:
            count = months if statement.month is None else 1
            note = (
                tr("Monthly, if cheaper than demand; not in the total")
                if charge.instead
                else tr("Monthly, whatever the plan; not in the total")
            )
            unit = (Unit.PER_KVA_MONTH if self._size == "kVA" else Unit.PER_KW_MONTH).label(self._view.hub.currency)
            kva, amount = charge.kva * count, charge.amount * count
            yield Row("aside", tr("Capacity charge"), kva, self._size, charge.price, unit, amount, note)

    def _row(self, style: Style, line: Line) -> Row:
        each, per = self._units[line.unit]
        quantity, price = line.quantity * each.factor, line.price * per.factor
        return Row(style, line.label, quantity, each.label, price, per.label, line.amount, line.note)


def _reconciliation(view: PlanView, billed: float) -> list[Row]:
    def on_a_bill(owner: str, account: Account) -> bool:
        device = view.hub.devices.get(owner)
        if isinstance(device, Load):
            return account is Account.LOAD_REVENUE
        return isinstance(device, Connection) and account is not Account.SPILL  # a bus may share a device's name

    others = [entry for entry in view.plan.ledger if not on_a_bill(entry.owner, entry.account)]
    rest = math.fsum(entry.amount for entry in others)
    rows = [Row("heading", ""), Row("line", tr("All bills"), amount=billed)]
    if others:
        kinds = listed(list(dict.fromkeys(entry.account.label for entry in others)))
        rows.append(Row("line", tr("The plant's own costs"), amount=rest, note=kinds))
    if abs(unexplained := view.plan.cost - billed - rest) >= 0.005:
        rows.append(Row("line", tr("Booked in the plan, but on no bill"), amount=unexplained))
    rows.append(Row("total", tr("Cost of the plan"), amount=view.plan.cost, note=tr("Revenue is a negative cost.")))
    return [replace(row, party=tr("The whole plan")) for row in rows]


def tab_separated(view: PlanView, rows: list[Row]) -> str:
    """As Excel pastes it. A name that looks like a formula or breaks a line stays one cell of text."""

    def text(cell: str | float | None) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else f"{cell + 0.0:.6f}".rstrip("0").rstrip(".")
        flat = " ".join(cell.split())
        return f"'{flat}" if flat.startswith(("=", "+", "-", "@", '"')) else flat

    table: list[Sequence[str | float | None]] = [
        headers(view),
        *(row.cells() for row in rows if row.style != "heading"),
    ]
    return "".join("\t".join(map(text, cells)) + "\n" for cells in table)
