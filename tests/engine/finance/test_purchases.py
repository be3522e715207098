import pytest

from engine.devices import Source
from engine.finance.purchases import Terms, outlays_of, yearly_share


def plant(**keys):
    return Source(type="source", bus="power", **keys)


@pytest.mark.parametrize(
    ("keys", "years", "rate", "share"),
    [
        ({}, 10, 0, 0.1),
        ({}, 20, 0.06, 0.06 / (1 - 1.06**-20)),
        ({"life": 5}, 10, 0, 0.2),
        ({"life": 20}, 10, 0, 0.05),
        ({"life": 4, "replacement": 0.8, "salvage": 0.1}, 10, 0, (1 + 0.7 + 0.72 - 0.8 * 0.55) / 10),
        ({"life": 1, "salvage": 0.5}, 2, 1, (1 + 0.5 / 2 - 0.5 / 4) / (1 / 2 + 1 / 4)),
    ],
)
def test_the_yearly_share_of_a_price(keys, years, rate, share):
    assert yearly_share(plant(**keys), Terms(years, rate)) == pytest.approx(share)


def test_nothing_is_replaced_as_the_project_ends():
    assert outlays_of(plant(life=2, replacement=0.5), 4).replacements.tolist() == [0, 0, 0.5, 0, 0]
