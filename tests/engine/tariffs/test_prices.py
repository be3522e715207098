"""The ways to give a price, judged by the values that the plan gets."""

import random

import numpy as np
import pytest

from engine.hub.review import inputs_of, review
from engine.tariffs import is_tariff, prices
from engine.tariffs.curves import day_curves
from engine.tariffs.prices import Fees, Mode, Share
from engine.tariffs.uses import price_slots
from tests.hubs import connection, hub, load

SERIES = {
    "spot": {"values": [0.2, -0.1]},
    "tariff": {"periods": [{"price": 0.4}, {"price": 1, "hours": ["01:00-02:00"], "weekdays": [1, 2, 3, 4, 5]}]},
    "shape": {"periods": [{"price": 0.5}]},
    "demand": {"of": "shape", "scale": 100},
}
VALUES = {"spot": np.array([0.2, -0.1]), "tariff": np.array([0.4, 1])}
PLANT = hub(2, series=SERIES, grid=connection("spot", export_limit=10), works=load("demand"))
BUY, SELL = price_slots(PLANT, "grid")


def paid(plant, slot):
    return inputs_of(plant).values(slot.value(plant))


def test_only_periods_and_fees_that_are_prices_are_tariffs():
    plant = prices.with_fees(PLANT, BUY, Fees(base="spot", fee=0.1))
    assert [name for name in plant.series if is_tariff(plant, name)] == ["tariff", "Grid price"]
    assert prices.bases_for(plant, BUY) == ["spot", "tariff"]


def test_markup_fees_and_tax_are_applied_in_that_order_and_read_back():
    fees = Fees(base="spot", markup=0.05, fee=0.19, tax=0.13)
    plant = prices.with_fees(PLANT, BUY, fees)
    assert paid(plant, BUY) == pytest.approx([0.452, 0.09605])
    assert prices.fees_of(plant, BUY) == fees
    assert prices.with_price(plant, BUY, "spot") == PLANT


def test_fees_on_buying_do_not_reach_a_sale_at_the_same_spot_price():
    plant = prices.with_fees(PLANT, SELL, Fees(base="spot", fee=-0.02))
    assert paid(prices.with_fees(plant, BUY, Fees(base="spot", fee=0.3)), SELL) == pytest.approx([0.18, -0.12])


def test_a_flat_price_that_two_meters_share_is_changed_for_one():
    plant = hub(series={"p": {"periods": [{"price": 0.5}]}}, grid=connection("p"), other=connection("p"))
    plant = prices.with_price(plant, BUY, 0.7)
    assert [paid(plant, price_slots(plant, name)[0])[0] for name in ("grid", "other")] == [0.7, 0.5]


@pytest.mark.parametrize("seed", range(12))
def test_after_any_changes_both_prices_are_what_was_asked_for(seed):
    """A share follows the buy price wherever that goes, any other sell price stays, and no spare series pile up."""
    pick, plant = random.Random(seed), PLANT
    wanted, share = {"buy": VALUES["spot"]}, None
    for _ in range(10):
        slot, way = pick.choice([BUY, SELL]), pick.choice(["flat", "fees", "tariff", "share"])
        if way == "share":
            share = Share(share=pick.choice([1, 0.8]), fee=pick.choice([0, -0.01]))
            plant = prices.with_share(plant, SELL, share)
        elif way == "flat":
            wanted[slot.key] = np.full(2, price := pick.random())
            plant = prices.with_price(plant, slot, price)
        elif way == "tariff":
            plant, wanted[slot.key] = prices.with_price(plant, slot, "tariff"), VALUES["tariff"]
        else:
            fees = Fees(base=pick.choice(list(VALUES)), **{k: pick.choice([0, 0.1]) for k in ("markup", "fee", "tax")})
            plant = prices.with_fees(plant, slot, fees)
            wanted[slot.key] = (VALUES[fees.base] * (1 + fees.markup) + fees.fee) * (1 + fees.tax)
        if share and (way == "share" or slot is BUY):
            wanted["sell"] = wanted["buy"] * share.share + share.fee
            assert prices.mode_of(plant, SELL) is Mode.SHARE
        # A sell price on the very tariff that is bought by is shown as a share of it, and so follows it from then on.
        share = prices.share_of(plant, SELL) if prices.mode_of(plant, SELL) is Mode.SHARE else None
        for each in (BUY, SELL):
            if each.key in wanted:
                assert paid(plant, each) == pytest.approx(wanted[each.key])
    assert prices.with_price(prices.with_price(plant, SELL, None), BUY, "spot") == PLANT


def test_a_month_outside_the_plan_has_a_curve_for_each_kind_of_day():
    plant = prices.with_fees(PLANT, BUY, Fees(base="tariff", fee=0.1))
    curves = day_curves(plant, review(plant), BUY.value(plant), 7)
    assert {days: curve[59:61].tolist() for days, curve in curves.items()} == {
        "Mon–Fri": [0.5, 1.1],
        "Sat–Sun": [0.5, 0.5],
    }


def test_spot_prices_are_averaged_over_the_plans_days_and_never_invented():
    plant = hub(72, grid=connection([1] * 24 + [2] * 24 + [5] * 24))  # from a Thursday
    curves = day_curves(plant, review(plant), "grid buy", 1)
    assert [(days[:7], set(curve)) for days, curve in curves.items()] == [("Mon–Fri", {1.5}), ("Sat–Sun", {5})]
    assert day_curves(plant, review(plant), "grid buy", 2) == {}
