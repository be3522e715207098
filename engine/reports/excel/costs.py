"""The ledger as one table: a row for each device, a column for each kind, and the totals of both."""

from collections import defaultdict

from engine.devices.equations import Account
from engine.reports.excel.book import LEAD, MONEY, NOTE, TEXT, TOTAL, Book
from engine.reports.excel.steps import HEAD_ROWS, PORTRAIT_WIDTH
from engine.reports.excel.text import column_width
from engine.reports.view import PlanView
from engine.units import number_text, title
from resources.translations import tr


def write_costs(book: Book, view: PlanView) -> None:
    """Totals are numbers, not formulas: openpyxl cannot store a formula's value, and previews would show none."""
    kinds = dict(view.costs())
    owners: dict[tuple[str, bool], dict[Account, float]] = defaultdict(lambda: defaultdict(float))
    for entry in view.plan.ledger:
        owners[entry.owner, entry.account == Account.SPILL][entry.account] += entry.amount
    labels = [tr("Bus “{name}”", name=name) if is_bus else title(name) for name, is_bus in owners]
    amounts = [view.plan.cost, *kinds.values(), *(entry.amount for entry in view.plan.ledger)]
    width = column_width((number_text(amount, 2) for amount in amounts), least=14)
    widths = [column_width(labels, least=24), *[width] * (len(kinds) + 1)]

    page = book.page(tr("Costs"))
    page.lay_out(widths, frozen=(HEAD_ROWS, 1), landscape=sum(widths) > PORTRAIT_WIDTH)
    page.paragraph(tr("Costs by device and by kind"), LEAD)
    page.paragraph(tr("Revenue is a negative cost."), NOTE)
    page.header([tr("Device"), *(f"{label}\n({view.money})" for label in [*(k.label for k in kinds), tr("Total")])])
    for label, booked in zip(labels, owners.values(), strict=True):
        page.row([(label, TEXT), *((booked.get(kind), MONEY) for kind in kinds), (sum(booked.values()), TOTAL)])
    page.row([(tr("Total"), TOTAL), *((amount, TOTAL) for amount in (*kinds.values(), view.plan.cost))])
