"""The retailer's accounts as tables whose rounded figures add up, down and across."""

import numpy as np

from engine.arrays import Floats
from engine.reports.money import Money
from engine.reports.table import Amount, Entry, Table, rounded_to_add_up
from engine.studies.market_result import Accounts, Line
from resources.translations import tr

NOTHING = 1e-6
# No policy moves these, so rounding should not make them differ between policies.
SAME_FOR_ALL = {Line.OWN_LOAD, Line.CUSTOMERS, Line.CAPACITY_CHARGE, Line.ANNUITIES, Line.UPKEEP}


def booked_lines(*accounts: Accounts) -> list[Line]:
    return [line for line in Line if any(np.abs(each.lines[line]).max(initial=0) > NOTHING for each in accounts)]


def with_profit(sums: dict[Line, float], money: Money) -> list[Amount]:
    """The last is the sum of the others."""
    plainly = [at for at, line in enumerate(sums) if line in SAME_FOR_ALL]
    parts = rounded_to_add_up([one * money.factor for one in sums.values()], money.decimals, plainly)
    return [Amount(round(part, money.decimals) + 0.0, money.decimals) for part in (*parts, sum(parts))]


def _shared_out(months: Floats, total: Amount) -> list[float]:
    """Rounded so as to make a total that was itself rounded up or down. A month with nothing keeps nothing."""
    nudged = months + (total.value - months.sum()) * np.abs(months) / np.abs(months).sum()
    return rounded_to_add_up(nudged.tolist(), total.decimals)


def by_month(accounts: Accounts, money: Money) -> list[list[Amount]]:
    """A row for each booked line and one for the profit; a column for each month and one for their total."""
    lines = booked_lines(accounts)
    totals = with_profit({line: float(accounts.lines[line].sum()) for line in lines}, money)
    rows = [_shared_out(accounts.lines[line] * money.factor, total) for line, total in zip(lines, totals, strict=False)]
    rows.append([sum(row[month] for row in rows) for month in range(len(accounts.months))])
    return [
        [*(Amount(round(value, money.decimals) + 0.0, money.decimals) for value in row), total]
        for row, total in zip(rows, totals, strict=True)
    ]


def is_a_year(accounts: Accounts) -> bool:
    return all(abs(accounts.yearly[line] - accounts.lines[line].sum()) < 1e-3 for line in Line)


def monthly_table(accounts: Accounts, money: Money, heading: str, *, is_finished: bool) -> Table:
    lines, headers = booked_lines(accounts), [tr("Item"), *accounts.months, tr("Total")]
    labels = [*(line.label for line in lines), tr("Profit")]
    rows: list[list[Entry]] = [[label, *row] for label, row in zip(labels, by_month(accounts, money), strict=True)]
    if is_finished and not is_a_year(accounts):
        headers.append(tr("For a year"))
        for row, amount in zip(rows, with_profit({line: accounts.yearly[line] for line in lines}, money), strict=True):
            row.append(amount)
    note = tr("Income is positive and costs are negative. Own load is valued at the tariff that it would have paid.")
    return Table(money.heading(heading), headers, rows, note, bold=[len(lines)])


def yearly_table(columns: dict[str, Accounts], money: Money) -> Table:
    lines = booked_lines(*columns.values())
    sums = [with_profit({line: accounts.yearly[line] for line in lines}, money) for accounts in columns.values()]
    rows = [list[Entry](row) for row in zip([*(line.label for line in lines), tr("Profit")], *sums, strict=True)]
    return Table(money.heading(tr("Accounts for a year")), [tr("Item"), *columns], rows, bold=[len(lines)])
