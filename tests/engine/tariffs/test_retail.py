import pytest

from engine.hub.review import review
from engine.market.tariffs import offset_of
from engine.tariffs import retail
from tests.hubs import connection, hub, load


@pytest.fixture
def shop():
    series = {"spot": {"values": [0.2, 0.6]}, "now": {"values": [0.3, 0.5]}, "share": {"of": "spot", "scale": 0.9}}
    grid = connection("spot", sell="spot", export_limit=10)
    return hub(2, series=series, grid=grid, own=load(1, price=0.8), a=load(1, price="share"), b=load(1, price="share"))


def slot(plant, device, key):
    return next(one for one in retail.retail_slots(plant) if (one.device, one.key) == (device, key))


def prices(plant, device, key):
    return review(plant).series[plant.devices[device].get(key)].tolist()


def test_a_fee_is_paid_both_ways_and_reaches_no_other_price(shop):
    after = retail.with_fee(shop, slot(shop, "grid", "buy"), 0.1)
    after = retail.with_fee(after, slot(shop, "a", "price"), 0.05)
    assert prices(after, "grid", "buy") == pytest.approx([0.3, 0.7])
    assert prices(after, "a", "price") == pytest.approx([0.13, 0.49])
    assert (prices(after, "grid", "sell"), prices(after, "b", "price")) == ([0.2, 0.6], pytest.approx([0.18, 0.54]))
    assert offset_of(after, after.devices["a"].price) == -0.05
    assert retail.bases(after) == ("spot", "now")


def test_a_flat_price_takes_a_fee_and_is_a_number_again_without_it(shop):
    own = slot(shop, "own", "price")
    after = retail.with_base(retail.with_fee(shop, own, 0.1), own, 0.9)
    assert prices(after, "own", "price") == pytest.approx([0.8, 0.8])
    assert retail.terms_of(after, own) == retail.PriceTerms(base=0.9, share=1, fee=0.1)
    after = retail.with_fee(after, own, 0)
    assert (after.devices["own"].price, after.series) == (0.9, shop.series)


def test_real_time_prices_take_and_follow_the_day_ahead_fee(shop):
    buy = slot(shop, "grid", "buy")
    after = retail.with_realtime_prices(retail.with_fee(shop, buy, 0.1), slot(shop, "grid", "realtime_buy"), "now")
    assert prices(after, "grid", "realtime_buy") == pytest.approx([0.4, 0.6])
    assert prices(after, "grid", "realtime_sell") == [0.3, 0.5]
    assert prices(retail.with_fee(after, buy, 0.2), "grid", "realtime_buy") == pytest.approx([0.5, 0.7])


def test_a_fee_that_the_base_holds_already_is_counted_once(shop):
    shop = shop.changed(series=shop.series | {"spot": shop.series["spot"].changed(offset=0.1)})
    buy = slot(shop, "grid", "buy")
    assert retail.terms_of(shop, buy).fee == 0.1
    assert prices(retail.with_fee(shop, buy, 0.3), "grid", "buy") == pytest.approx([0.5, 0.9])
