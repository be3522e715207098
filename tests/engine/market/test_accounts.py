"""The retailer's accounts, against two hours worked out on paper: the last of January and the first of February."""

import pytest

from engine.errors import HubError
from engine.finance.settings import Finance
from engine.market.settings import MarketSettings
from engine.market.tariffs import outside_loads
from engine.studies.market_result import Line
from tests.engine.market.retailers import measured, outcome
from tests.hubs import connection, hub, load, source

SERIES = {
    "spot": {"values": [0.4, 0.2]},
    "buy": {"of": "spot", "offset": 0.1},
    "sell": {"of": "spot", "offset": -0.02},
    "up": {"of": "buy", "scale": 2},
    "retail": {"values": [1, 0.5]},
    "share": {"of": "retail", "scale": 0.9, "offset": -0.05},
}


def retailer(**meter):
    base = hub(
        2,
        start="2026-01-31T23:00",
        series=SERIES,
        grid=connection("buy", sell="sell", export_limit=500, realtime_buy="up", realtime_sell=0.1, **meter),
        site=load(100, price="retail"),
        neighbour=load(20, price="share"),
        sun=source(profile=[0, 1], capacity=200, subsidy=0.3, cost=0.01, capex=438, fixed_om=4.38),
    )
    return measured(base, "site", actual=[110, 95]).changed(finance=Finance(years=10, discount_rate=0))


@pytest.mark.parametrize("policy", ["optimiser", "rules"])
def test_each_line(policy):
    found = outcome(retailer(demand_charge=2, demand_margin=1.5), policy)
    expected = {
        Line.OWN_LOAD: [110, 47.5],
        Line.CUSTOMERS: [18, 9],
        Line.WHEELING_IN: [-120 * 0.1 - 10 * 0.2, 0],
        Line.WHEELING_OUT: [-1, -1 - 80 * 0.02],
        Line.DAY_AHEAD: [-120 * 0.4, 80 * 0.2],
        Line.REALTIME: [-10 * 0.8, 5 * 0.1],
        Line.SUBSIDY: [0, 60],
        Line.DEMAND_CHARGE: [-390, 0],
        Line.CAPACITY_CHARGE: [0, 0],
        Line.OTHER: [0, -2],
        Line.ANNUITIES: [-1, -1],
        Line.UPKEEP: [-0.1, -0.1],
    }
    accounts = found.accounts
    assert accounts.months == ("2026-01", "2026-02")
    assert accounts.lines == {line: pytest.approx(months) for line, months in expected.items()}
    assert accounts.monthly_profit.sum() == pytest.approx(-found.cost - 2.2)
    assert accounts.profit == pytest.approx((-334.1 + 390 + 127.3) * 4380 - 390 * 6)
    assert (accounts.investment, accounts.roi) == pytest.approx((87_600, (accounts.profit + 8760) / 87_600))
    assert found.peaks["grid"] == pytest.approx([130, 0])


def test_the_transformer_is_charged_for_each_month():
    accounts = outcome(retailer(capacity=300, capacity_charge=2), "rules").accounts
    assert accounts.lines[Line.CAPACITY_CHARGE] == pytest.approx([-600, -600])
    assert accounts.yearly[Line.CAPACITY_CHARGE] == pytest.approx(-7200)


def test_a_ratchet_is_booked_in_the_month_that_pays_it():
    found = outcome(retailer(demand_charge=1, ratchet=0.5, peak_so_far=30, earlier_peaks=[100]), "rules")
    assert found.accounts.lines[Line.DEMAND_CHARGE] == pytest.approx([-(130 - 50), -65])


def test_outside_customers_may_be_named():
    assert outside_loads(retailer()) == ["neighbour"]
    assert outside_loads(retailer().changed(market=MarketSettings(outside=("site",)))) == ["site"]
    assert outside_loads(retailer().changed(market=MarketSettings(outside=()))) == []
    with pytest.raises(HubError, match="“sun” is no load"):
        outcome(retailer().changed(market=MarketSettings(outside=("sun",))))
