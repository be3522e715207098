"""Each expected value was worked on paper."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine.finance.returns import payback_years, rates_of_return, relapse_year
from tests.engine.payback.plants import typed


@pytest.mark.parametrize(
    ("flows", "years", "relapse"),
    [
        ([-100, 40, 40, 40], 2.5, None),
        ([-100, 50, 50], 2, None),
        ([-0.3, 0.1, 0.1, 0.1], 3, None),
        ([-100, 30, 30], None, None),
        ([-100, 80, 40, -50, 60], 1.5, 3),
        ([0, 10], 0, None),
        ([0, -10, 20], 1.5, None),
        ([0, 0, 0], None, None),
    ],
)
def test_payback_is_where_the_total_first_reaches_zero(flows, years, relapse):
    assert payback_years(np.array(flows, float)) == approx(years)
    assert relapse_year(np.array(flows, float)) == relapse


@pytest.mark.parametrize(
    ("flows", "rates"),
    [
        ([-100, 230, -132], (0.1, 0.2)),
        ([-1000, 3600, -4310, 1716], (0.1, 0.2, 0.3)),
        ([-100, 220, -121], (0.1,)),
        ([-100, 0, 121, 0], (0.1,)),
        ([-100, 50], (-0.5,)),
        ([-100, -6, -6], ()),
        ([-100, 200, -150], ()),
        ([0, 0], ()),
        ([-100] + [10] * 200, (0.1,)),
    ],
)
def test_every_rate_of_return_is_found(flows, rates):
    assert rates_of_return(np.array(flows, float)) == approx(rates, abs=1e-6)


def test_typed_figures():
    flows = typed(1000, 500, 100)
    assert flows.net == approx([-1000, 400, 400, 400, 400])
    assert (flows.simple_payback, flows.roi, flows.npv) == approx((2.5, 0.4, 267.946), abs=1e-3)
    assert flows.discounted_payback == approx(3 + 5.2592 / 273.2054, abs=1e-5)
    assert flows.irr == approx(0.218623, abs=1e-6)


def test_the_worth_at_the_end_counts_in_value_but_not_in_payback():
    flows = replace(typed(1000, 100, years=1), end_share=1)
    assert (flows.simple_payback, flows.npv, flows.irr) == approx((None, 0, 0.1))


def test_prices_rise_from_the_second_year():
    flows = typed(1000, 500, 100, years=3, escalation=0.1, upkeep_escalation=0.5)
    assert flows.net == approx([-1000, 400, 550 - 150, 605 - 225])


def test_a_loan_is_a_share_of_what_the_subsidy_leaves():
    flows = typed(5250, 2000, years=3, subsidy_share=0.2, loan_share=0.5, loan_rate=0.1, loan_years=2)
    assert flows.interest == approx([0, 210, 110, 0])
    assert flows.net == approx([-2100, 2000 - 1210, 2000 - 1210, 2000])
    assert flows.npv == approx(typed(4200, 2000, years=3).npv)  # it is borrowed at the discount rate


def test_a_free_loan_that_would_outlast_the_project_is_repaid_within_it():
    assert typed(800, 0, loan_share=1, loan_years=30).net == approx([0, -200, -200, -200, -200])


@pytest.mark.parametrize(("carry", "taxes"), [(False, [0, -25, -25, 100, 100]), (True, [0, 0, 0, 50, 100])])
def test_tax_on_a_profit_of_minus_100_twice_and_then_400_twice(carry, taxes):
    flows = typed(1000, 400, tax_rate=0.25, depreciation_years=2, carry_losses=carry)
    assert flows.taxes == approx(taxes)
    assert flows.net[1:] == approx(400 - np.array(taxes[1:]))


def test_replacements_and_interest_lower_the_tax_and_the_end_is_taxed_above_its_book_value():
    flows = typed(1000, 600, tax_rate=0.5, depreciation_years=4, loan_share=1, loan_rate=0.1, loan_years=1)
    flows = replace(flows, replacement_shares=np.array([0, 0, 0.8, 0, 0]), end_share=0.5)
    assert flows.taxes == approx([0, 125, 175, 75, 75])
    assert flows.end_worth == approx(500 - 0.5 * (500 - 400))
