"""Painting a tariff, checked against the prices that the plan would use."""

import random

import numpy as np
import pytest

from engine.display import Shown
from engine.hub.sampling import price_table
from engine.hub.series import Period
from engine.tariffs.bands import Band, band_label, kind_of, looks
from engine.tariffs.palette import Brush, brushes_for
from engine.tariffs.schedule import ALIKE, CELL_MINUTES, DIVISIONS, MONTHS, WEEK, named_by_price, schedule_of, with_band
from engine.tariffs.templates import templates
from engine.tariffs.wording import cell_text, gap_text
from engine.time.clock import clock_text
from resources.translations import set_language

NAMES = [None, None, "peak", "低谷", "mine"]


def random_periods(pick):
    def some(choices):
        return tuple(pick.sample(choices, pick.randrange(len(choices)))) if pick.random() < 0.5 else None

    def span():
        step = pick.choice([1, 10, 60])
        return "-".join(clock_text(pick.randrange(0, 1441, step)) for _ in range(2))

    return tuple(
        Period(price=pick.choice([-0.1, 0, 0.3, 0.6, 1.2])).changed(
            name=pick.choice(NAMES),
            hours=tuple(span() for _ in range(pick.randrange(4))) if pick.random() < 0.8 else None,
            months=some(MONTHS),
            weekdays=some(WEEK),
        )
        for _ in range(pick.randrange(7))
    )


def name_table(periods):
    return price_table(tuple(period.changed(price=NAMES.index(period.name)) for period in periods))


@pytest.mark.parametrize("seed", range(25))
def test_a_stroke_changes_its_own_minutes_and_no_others(seed):
    pick = random.Random(seed)
    periods = random_periods(pick)
    prices, names = price_table(periods), name_table(periods)
    schedule = schedule_of(periods)
    shown = np.array([*(band.price for band in schedule.bands), np.nan])[schedule.table]
    assert np.array_equal(shown, prices, equal_nan=True)
    for _ in range(3):
        band, cell = Band(pick.choice(NAMES), pick.choice([0.3, 0.6, 2])), pick.choice(CELL_MINUTES)
        start, days = pick.randrange(0, 1440, cell), pick.choice(pick.choice(DIVISIONS))
        minutes = range(start, min(start + cell * pick.choice([1, 1, 7]), 1440))
        months = pick.sample(MONTHS, pick.choice([1, 1, 5, 12]))
        periods = schedule_of(periods).painted(band, [(month, days) for month in months], minutes).periods()
        stroke = np.ix_(np.array(months) - 1, np.array(days) - 1, minutes)
        prices[stroke], names[stroke] = band.price, NAMES.index(band.name)
        assert np.array_equal(price_table(periods), prices, equal_nan=True)
        assert np.array_equal(name_table(periods), names, equal_nan=True)
        assert not any(any(period.problems()) for period in periods)


def test_a_painted_notice_reads_like_the_notice():
    periods = (Period(name="flat", price=0.6),)
    strokes = [("valley", 0.3, MONTHS, 0, 7), ("valley", 0.3, MONTHS, 23, 24), ("peak", 1, MONTHS, 17, 22)]
    for name, price, months, start, end in [*strokes, ("sharp", 1.2, (7, 8), 20, 22)]:
        rows = [(month, WEEK) for month in months]
        periods = schedule_of(periods).painted(Band(name, price), rows, range(start * 60, end * 60)).periods()
    assert [period.written() for period in periods] == [
        {"name": "peak", "price": 1, "hours": ("17:00-22:00",)},
        {"name": "flat", "price": 0.6, "hours": ("07:00-17:00", "22:00-23:00")},
        {"name": "valley", "price": 0.3, "hours": ("23:00-07:00",)},
        {"name": "sharp", "price": 1.2, "hours": ("20:00-22:00",), "months": (7, 8)},
    ]


def test_the_few_months_are_the_exception_and_the_many_the_rule():
    schedule = schedule_of(templates()["With sharp hours in summer and winter"])
    schedule = schedule.painted(Band("Peak", 1), [(month, WEEK) for month in (3, 4, 5)], range(720, 840))
    periods = schedule.painted(Band("Peak", 1), [(month, (6, 7)) for month in MONTHS], range(840, 945)).periods()
    assert max(len(period.months or ()) for period in periods) == 3


@pytest.mark.parametrize("periods", templates().values(), ids=list(templates()))
def test_a_template_prices_every_minute_and_is_written_back_no_longer(periods):
    assert np.isfinite(price_table(periods)).all()
    assert len(schedule_of(periods).periods()) <= len(periods)


def test_the_grid_is_as_fine_as_the_tariff_needs():
    base = Period(price=1)
    assert (schedule_of((base,)).division(), schedule_of((base,)).cell_minutes()) == (ALIKE, 60)
    weekend = schedule_of((base, Period(price=2, hours=("07:30-09:00",), weekdays=(6, 7))))
    assert (len(weekend.division()), weekend.cell_minutes()) == (2, 30)
    odd = schedule_of((base, Period(price=2, hours=("07:12-09:00",), weekdays=(3,))))
    assert (len(odd.division()), odd.cell_minutes()) == (7, 5)


def test_a_mixed_cell_and_a_gap_are_spelled_out():
    schedule = schedule_of((Period(name="peak", price=1.05, hours=("07:10-23:00",), weekdays=(1, 2, 3, 5)),))
    assert cell_text(schedule, 3, WEEK, range(420, 480), Shown("CNY/MWh", 1000)) == (
        "Mon–Wed, Fri 07:00–07:10 no price; Mon–Wed, Fri 07:10–08:00 Peak 1,050 CNY/MWh; Thu, Sat–Sun no price"
    )
    assert "Jan · Mon–Wed, Fri · 23:00-07:10" in gap_text(schedule)


@pytest.mark.parametrize(
    ("name", "key"),
    [("尖峰时段", "sharp"), ("峰", "peak"), ("Off-peak", "valley"), ("深谷", "deep valley"), ("mid peak", "flat")],
)
def test_a_band_is_known_by_its_usual_words(name, key):
    assert kind_of(name).key == key


def test_a_usual_name_follows_the_language_and_an_own_name_does_not():
    assert [band_label(name) for name in ("低谷", "summer peak")] == ["Valley", "summer peak"]
    set_language("zh")
    try:
        assert [band_label(name) for name in ("Deep valley", "summer peak")] == ["深谷", "summer peak"]
    finally:
        set_language("en")


def test_no_two_bands_look_alike():
    found = looks([("peak", 1), ("peak", 1.3), ("Pump hours", 0.2), (None, 0.9), (None, 0.4)])
    assert [look.mark for look in found] == ["P", "P2", "Pu", "2", "1"]
    assert len({look.colour for look in found}) == 5


def test_repricing_a_band_leaves_its_namesake_and_the_hours_as_written():
    winter, summer = Period(name="peak", price=1, hours=("8:00-11:00",)), Period(name="peak", price=2, months=(7,))
    assert with_band((winter, summer), Band("peak", 1), Band("peak", 1.1)) == (winter.changed(price=1.1), summer)


def test_bands_are_named_by_price_only_where_none_has_a_name():
    periods = tuple(Period(price=price) for price in (0.6, 1, 0.3, 0.6))
    assert [period.name for period in named_by_price(periods)] == ["Flat", "Peak", "Valley", "Flat"]
    assert named_by_price((*periods, Period(name="x", price=2))) is None


def test_a_brush_keeps_its_place_and_its_price():
    brushes = brushes_for([Band("高峰", 1), Band("flat", 0.6)])
    assert brushes[:3] == [Brush("Sharp"), Brush("高峰", 1), Brush("flat", 0.6)]
    assert brushes_for([Band("flat", 0.7)], brushes) == [*brushes[:2], Brush("flat", 0.7), *brushes[3:]]
