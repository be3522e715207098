from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook

from engine.display import DisplayUnits
from engine.reports.market.accounts import by_month, with_profit
from engine.reports.market.day import DaysView
from engine.reports.market.designs import customers_answer, sizing_answer
from engine.reports.market.excel import write_report
from engine.reports.market.view import MarketView
from engine.reports.money import Money
from engine.studies.market import market
from engine.studies.market_result import Accounts, Customers, Line, Market, MarketSizing
from engine.studies.options import Options
from resources.translations import set_language
from tests.engine.reports.market.shops import counted, searched, shop, simulated

UNITS = DisplayUnits()


@pytest.mark.parametrize("seed", range(20))
def test_rounded_accounts_add_up_down_and_across_and_stay_near_the_truth(seed):
    chance = np.random.default_rng(seed)
    lines = {line: chance.normal(0, 10.0 ** chance.integers(5), 12) * (chance.random(12) < 0.8) for line in Line}
    accounts = Accounts(tuple(map(str, range(12))), lines, {line: each.sum() for line, each in lines.items()}, 0)
    shown = np.array([[cell.value for cell in row] for row in by_month(accounts, Money(shop(), UNITS, 1e5))])
    exact = np.array(list(lines.values()))
    assert (shown[:-1].sum(axis=0) == shown[-1]).all() and (shown[:, :-1].sum(axis=1) == shown[:, -1]).all()
    assert shown[-1, -1] == round(accounts.profit)
    assert np.abs(shown[:-1, :-1] - exact).max() < 1.5 and not shown[:-1, :-1][exact == 0].any()


def test_rounding_leaves_alone_what_no_policy_moves():
    for trades in (0.1, 0.3):
        sums = {Line.DAY_AHEAD: trades, Line.REALTIME: 0.1, Line.ANNUITIES: -100.6}
        assert with_profit(sums, Money(shop(), UNITS, 1e5))[2].value == -101


def test_the_summary_compares_the_policies_and_names_the_day_that_was_not_served():
    answer = MarketView(shop(), simulated()).summary()
    optimiser, rules, foresight, worth, errors = (figure.value for figure in answer.figures)
    profits = [one.accounts.profit for one in simulated().outcomes.values()]
    assert [optimiser, rules, foresight] == pytest.approx(profits, abs=0.5)
    assert (worth, errors) == pytest.approx((optimiser - rules, foresight - optimiser))
    assert [cell.value for cell in answer.tables[0].rows[-1][1:]] == [optimiser, rules, foresight]
    (short,) = [text for text in answer.cautions if "could not be served, on 2026-01-31" in text]
    assert short.startswith("Optimiser, Rule-based schedule and Perfect foresight: ")
    assert answer.tables[1].rows[0][1].value == pytest.approx(simulated().outcomes["optimiser"].unserved_kwh)
    assert answer.charts[1].drawn[-1].values == [300, 300]


def test_a_part_month_says_that_it_pays_a_whole_months_charge():
    billed = shop(demand_charge=30)
    found = market(billed, Options("highs"), policies=["rules"])
    assert any("only in part" in text for text in MarketView(billed, found).summary().remarks)
    assert not any("only in part" in text for text in MarketView(shop(), simulated()).summary().remarks)


def test_an_unfinished_policy_has_no_yearly_figure():
    outcomes = simulated().outcomes
    stopped = replace(
        simulated(), outcomes={"optimiser": replace(outcomes["optimiser"], days=1), "rules": outcomes["rules"]}
    )
    view = MarketView(shop(), stopped)
    assert view.summary(is_live=True).headline == "Optimiser: 1 of 3 days are simulated."
    assert [figure.label for figure in view.summary().figures] == ["Rule-based schedule"]
    assert any("stopped after 1 of 3 days" in text for text in view.summary().cautions)
    assert not view.accounts("optimiser").figures


def test_a_day_is_shown_in_the_projects_units():
    days = DaysView(MarketView(shop(), simulated(), DisplayUnits(power="MW", price="MWh")), "rules")
    exchange, prices, _, forecasts = days.charts(days.days[days.notable["Highest import"]])
    assert (exchange.solid[0].unit, exchange.solid[0].values[20]) == ("MW", pytest.approx(0.3))
    assert [trace.values[20] for trace in prices.traces] == pytest.approx([1200, 100, 1150, 900])
    assert forecasts.dashed[0].values == pytest.approx(0.12)


def test_a_stopped_search_tells_its_gains():
    answer = sizing_answer(shop(), searched(), UNITS)
    assert [figure.value for figure in answer.figures] == [96_000, 12.5, 26_000, 6000]
    assert "after 2 of 5 generations" in answer.cautions[0]


def test_sizes_that_earn_more_by_failing_the_load_are_no_mark_for_the_best():
    result = replace(searched(), start=replace(searched().start, profit=99_000, unserved_kwh=366))
    answer = sizing_answer(shop(), result, DisplayUnits(power="MW"))
    last = answer.figures[-1]
    assert (last.label, last.text, last.unit) == ("Sized on forecasts", "0.366", "MWh")
    assert len(answer.charts[0].drawn) == 1 and "serve all load come first" in answer.tables[0].note


def test_customers_that_cannot_all_be_served_are_named():
    *others, last = counted().points
    short = replace(last, design=replace(last.design, unserved_kwh=5))
    answer = customers_answer(shop(), replace(counted(), points=(*others, short)), UNITS)
    assert "With 4 customers" in answer.cautions[1]


def test_a_chart_in_excel_is_drawn_from_the_numbers_under_it(tmp_path):
    sheet = written(tmp_path, searched())[0]["Charts"]
    cells = sheet[sheet._charts[0].series[0].yVal.numRef.f.partition("!")[2].replace("$", "")]
    assert [cell.value for (cell,) in cells] == [90_000, 90_000, 96_000]


def test_customers_leave_gaps_for_a_failed_point_and_for_a_return_on_nothing():
    answer = customers_answer(shop(), counted(), UNITS)
    assert "from 50,000 CNY to 86,000 CNY" in answer.headline and "31,000" in answer.headline
    returns, _, pv, _ = ([one.values for one in chart.drawn] for chart in answer.charts)
    assert (returns[1], pv) == ([None, None, 12.5], [[200, 210, 240], [0, None, 120]])
    assert "Too small." in answer.cautions[0]


def written(path, result):
    write_report(path / "report.xlsx", shop(), result, units=UNITS)
    book = load_workbook(path / "report.xlsx")
    return book, [cell for sheet in book for row in sheet.values for cell in row]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_each_kind_of_result_has_a_workbook_with_its_profit_and_native_charts(tmp_path, language):
    set_language(language)
    profit = MarketView(shop(), simulated()).summary().figures[0].value
    for result, figure, charts in ((simulated(), profit, 6), (searched(), 96_000, 1), (counted(), 86_000, 4)):
        book, cells = written(tmp_path, result)
        assert figure in cells and sum(len(sheet._charts) for sheet in book) == charts


@pytest.mark.parametrize("kind", [Market, MarketSizing, Customers])
def test_a_result_with_no_plan_says_why(tmp_path, kind):
    assert "No way." in written(tmp_path, kind("infeasible", "highs", message="No way."))[1]
