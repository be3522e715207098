"""The cash flows as live formulas. They repeat `CashFlows`, whose values they are saved with."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np
from openpyxl.utils import get_column_letter

from engine.arrays import Floats
from engine.display import Shown
from engine.finance.cash_flows import CashFlows
from engine.finance.returns import CENT, crossings
from engine.reports.excel.book import HEADER, LEAD, NOTE, TEXT, Entry, Page, Style
from engine.reports.payback.formulas import Formulas
from engine.reports.wording import with_unit
from resources.translations import tr

SUM = Style("#,##0.00")
SHARE = Style("0.00%", align="right")
YEARS = Style("0.00", align="right")
WHOLE = Style("0", align="right")
BLANK = Style(rule=None)
WIDTH = 17
FIRST_INPUT_ROW = 4
PRINTED_COLUMNS = 11  # the rest are workings
TOTAL_COLUMNS = (10, 11)


@dataclass(frozen=True)
class Line:
    """An input, or with a formula a result. Formulas name inputs, columns and results in braces."""

    label: str
    value: float | str
    style: Style
    formula: str = ""


@dataclass(frozen=True)
class Column:
    """In its formulas, {x} is this row's cell of column x, {x_} the one above, {x0} year 0's and {xs} all."""

    label: str
    values: Floats
    first: str = ""  # the formula of year 0
    later: str = ""
    style: Style = SUM


def _inputs(flows: CashFlows, factor: float) -> dict[str, Line]:
    settings = flows.settings
    return {
        "invest": Line(tr("Investment"), flows.investment * factor, SUM),
        "saving": Line(tr("Yearly saving"), flows.saving * factor, SUM),
        "upkeep": Line(tr("Yearly upkeep"), flows.upkeep * factor, SUM),
        "rate": Line(tr("Discount rate"), flows.terms.rate, SHARE),
        "rise": Line(tr("Energy prices rise"), settings.escalation, SHARE),
        "upkeep_rise": Line(tr("Upkeep rises"), settings.upkeep_escalation, SHARE),
        "subsidy": Line(tr("Investment subsidy"), settings.subsidy_share, SHARE),
        "loan": Line(tr("Share borrowed"), settings.loan_share, SHARE),
        "loan_rate": Line(tr("Interest rate"), settings.loan_rate, SHARE),
        "term": Line(with_unit(tr("Term of the loan"), tr("years")), flows.loan_years, WHOLE),
        "tax_rate": Line(tr("Tax rate"), settings.tax_rate, SHARE),
        "period": Line(with_unit(tr("Depreciation period"), tr("years")), settings.depreciation_years, WHOLE),
        "carry": Line(with_unit(tr("Carry losses forward"), "1/0"), int(settings.carry_losses), WHOLE),
        "end_share": Line(tr("Worth at the end, of the investment"), flows.end_share, SHARE),
    }


def _columns(flows: CashFlows, factor: float) -> dict[str, Column]:
    def money(label: str, values: Floats, first: str, later: str) -> Column:
        return Column(label, values * factor + 0.0, first, later)

    def crossing(label: str, values: Floats, flow: str, total: str) -> Column:
        share = f"MIN(MAX(-{{{total}_}}/{{{flow}}},0),1)"
        formula = f'IF(AND({{{total}}}>=-{{cent}},{{{flow}}}>{{cent}}),{{year}}-1+{share},"")'
        return Column(label, crossings(values), later=formula, style=YEARS)

    term, net, with_end = "MIN({term},{life})", "SUM({bought}:{tax})", "{net}+IF({year}={life},{end},0)"
    debt = f"IF({{year}}>={term},0,{{debt_}}*(1+{{loan_rate}})+PMT({{loan_rate}},{term},{{debt0}}))"
    written_off = "-SUMPRODUCT(({years}<{year})*({years}>={year}-{period})*({boughts}+{grants}))/{period}"
    return {
        "year": Column(tr("Year"), flows.years, style=Style("0", align="center")),
        "bought": money(tr("Purchases"), -flows.purchases, "-{invest}", "-{invest}*{replaced}"),
        "grant": money(tr("Investment subsidy"), flows.subsidies, "{invest}*{subsidy}", ""),
        "saved": money(tr("Yearly saving"), flows.savings, "", "{saving}*{left}*(1+{rise})^({year}-1)"),
        "kept": money(tr("Upkeep"), -flows.upkeeps, "", "-{upkeep}*(1+{upkeep_rise})^({year}-1)"),
        "lent": money(tr("Loan and repayment"), flows.borrowing, "{debt}", "{debt}-{debt_}"),
        "interest": money(tr("Interest"), -flows.interest, "", "-{debt_}*{loan_rate}"),
        "tax": money(tr("Income tax"), -flows.taxes, "", "-{tax_rate}*({profit}+{loss}-{loss_})"),
        "net": money(tr("Net cash flow"), flows.net, net, net),
        "total": money(tr("Running total"), np.cumsum(flows.net), "{net}", "{total_}+{net}"),
        "worth": money(tr("Discounted total"), np.cumsum(flows.discounted), "{today}", "{worth_}+{today}"),
        "today": money(tr("Discounted cash flow"), flows.discounted, "{net}", "{net}/(1+{rate})^{year}"),
        "whole": money(tr("With the worth at the end"), flows.with_end_worth, "{net}", with_end),
        "debt": money(tr("Debt at the year's end"), flows.debts, "{invest}*(1-{subsidy})*{loan}", debt),
        "written": money(tr("Depreciation"), flows.depreciation, "", written_off),
        "profit": money(tr("Profit before tax"), flows.profits, "", "{saved}+{kept}+{interest}-{written}"),
        "loss": money(tr("Loss carried forward"), flows.losses_carried, "", "{carry}*MAX({loss_}-{profit},0)"),
        "replaced": Column(tr("Replaced, of the investment"), flows.replacement_shares, style=_input(SHARE)),
        "left": Column(tr("Saving left after fade"), flows.after_fade, style=_input(SHARE)),
        "paid": crossing(tr("Simple payback"), flows.net, "net", "total"),
        "repaid": crossing(tr("Discounted payback"), flows.discounted, "today", "worth"),
    }


def _results(flows: CashFlows, factor: float) -> dict[str, Line]:
    never, none = tr("Never"), tr("none")

    def payback(label: str, years: float | None, column: str) -> Line:
        formula = f'IF(COUNT({{{column}s}})=0,"{never}",MIN({{{column}s}}))'
        return Line(with_unit(label, tr("years")), never if years is None else years, YEARS, formula)

    def irr(rate: float | None) -> Line:
        label = with_unit(tr("Internal rate of return"), tr("Ambiguous") * (len(flows.rates) > 1))
        formula = f'IFERROR(IRR({{wholes}},{0.1 if rate is None else rate:.6f}),"{none}")'
        return Line(label, none if rate is None else rate, SHARE, formula)

    paid = np.inf if flows.simple_payback is None else flows.simple_payback
    relapses = int(((flows.years > paid) & (np.cumsum(flows.net) < -CENT)).sum())
    count = "IF(ISNUMBER({simple}),SUMPRODUCT(({years}>{simple})*({totals}<-{cent})),0)"
    gain = "{invest}*{end_share}+SUM({boughts},{grants},{writtens})"
    end = f"{{invest}}*{{end_share}}-{{tax_rate}}*IF({{carry}}=1,MAX({gain}-{{lossN}},0),{gain})"
    roi = f'IF({{invest}}=0,"{none}",({{saving}}-{{upkeep}})/{{invest}})'
    return {
        "simple": payback(tr("Simple payback"), flows.simple_payback, "paid"),
        "discounted": payback(tr("Discounted payback"), flows.discounted_payback, "repaid"),
        "npv": Line(tr("Net present value"), flows.npv * factor, SUM, "{worthN}+{end}/(1+{rate})^{life}"),
        **{f"irr{number}": irr(rate) for number, rate in enumerate(flows.rates or [None])},
        "roi": Line(tr("Return on investment"), none if flows.roi is None else flows.roi, SHARE, roi),
        "end": Line(tr("Worth at the end"), flows.end_worth * factor, SUM, end),
        "relapses": Line(tr("Later years that end below zero"), relapses, WHOLE, count),
    }


def _input(style: Style) -> Style:
    return replace(style, ink="0B3FB2", fill="FFF9E5")


def write_cash_sheet(page: Page, heading: str, flows: CashFlows, money: Shown) -> tuple[Formulas, range]:
    """Returns the formulas, to be put into the saved file, and the rows of the years."""
    inputs, results = _inputs(flows, money.factor), _results(flows, money.factor)
    columns = _columns(flows, money.factor)
    page.lay_out([WIDTH] * len(columns), landscape=True)
    page.widths = page.widths[:PRINTED_COLUMNS]  # paragraphs span what is printed
    page.paragraph(with_unit(heading, money.label), LEAD)
    text = tr(
        "Change the yellow cells, and all on this sheet follows. Money in is positive. Where the cash flow changes "
        "sign more than once, there may be other rates of return than those found here."
    )
    page.paragraph(text, NOTE)
    _write_lines(page, list(inputs.values()), list(results.values()))
    page.row()
    page.widths = [WIDTH] * len(columns)
    page.header(column.label for column in columns.values())
    rows = range(page.rows + 1, page.rows + 2 + flows.terms.years)
    for year in range(len(rows)):
        page.plain_row((_value(column, year) or 0, column.style) for column in columns.values())

    letters = {key: get_column_letter(number) for number, key in enumerate(columns, 1)}
    names = {key: f"$C${row}" for row, key in enumerate(inputs, FIRST_INPUT_ROW)}
    names |= {key: f"$G${row}" for row, key in enumerate(results, FIRST_INPUT_ROW)}
    names |= {"cent": f"{CENT * money.factor:.10f}".rstrip("0"), "life": f"$A${rows[-1]}"}
    for key, letter in letters.items():
        first, last = f"${letter}${rows[0]}", f"${letter}${rows[-1]}"
        names |= {f"{key}0": first, f"{key}N": last, f"{key}s": f"{first}:{last}"}
    formulas = {names[key].replace("$", ""): (one.formula.format(**names), one.value) for key, one in results.items()}
    for year, row in enumerate(rows):
        cells = {key + mark: f"{letters[key]}{row - len(mark)}" for key in letters for mark in ("", "_")}
        for key, column in columns.items():
            formula, value = column.later if year else column.first, _value(column, year)
            if formula or value == "":
                formulas[cells[key]] = ((formula or '""').format(**names, **cells), value)
    return formulas, rows


def _value(column: Column, year: int) -> float | str:
    return "" if np.isnan(column.values[year]) else float(column.values[year])


def _write_lines(page: Page, inputs: Sequence[Line], results: Sequence[Line]) -> None:
    """Side by side, each label over two columns."""

    def write(left: list[Entry], right: list[Entry]) -> None:
        for first, last in ("AB", "EF"):
            page.sheet.merged_cells.add(f"{first}{page.rows + 1}:{last}{page.rows + 1}")
        page.plain_row([*left, (None, BLANK), *right])

    def entries(line: Line | None) -> list[Entry]:
        if line is None:
            return [(None, BLANK)] * 3
        style = replace(line.style, bold=True) if line.formula else _input(line.style)
        return [(line.label, TEXT), (None, TEXT), (line.value, style)]

    rest: list[Entry] = [(None, HEADER), (tr("Value"), HEADER)]
    write([(tr("Inputs"), HEADER), *rest], [(tr("Figure"), HEADER), *rest])
    for given, found in zip_longest(inputs, results):
        write(entries(given), entries(found))
