"""Tariffs in words whose prices depend on the month or the day. All prices are made up."""

import pytest

from engine.errors import InputError
from engine.hub.importing import series_from
from engine.hub.sampling import price_table
from engine.sheets import read_pasted
from tests.engine.sheets.files import read_book

HEAD = "时段\t时间\t电价(元/MWh)\n"
BASE = "高峰\t8:00-22:00\t900\n低谷\t22:00-次日8:00\t300\n"


def periods_of(text):
    [column] = read_pasted(text, "tariff").columns
    return series_from(column, "tariff", 60).periods


def prices(periods, hour, weekday=1):
    """In each month."""
    return price_table(periods)[:, weekday - 1, hour * 60].round(6).tolist()


def by_month(usual, special, months):
    return [special if month in months else usual for month in range(1, 13)]


def test_a_sharp_peak_wins_inside_the_peak_and_bands_keep_their_names():
    periods = periods_of(HEAD + "尖峰\t11:00-13:00\t1200\n" + BASE)
    assert [prices(periods, hour)[0] for hour in (10, 11, 13, 23)] == [0.9, 1.2, 0.9, 0.3]
    assert [period.name for period in periods] == ["sharp", "peak", "valley"]


@pytest.mark.parametrize(
    ("row", "months"),
    [
        ("尖峰（7-8月）\t11:00-13:00", {7, 8}),
        ("尖峰\t11:00-13:00（1、7、8、12月）", {1, 7, 8, 12}),
        ("尖峰\t每年12月至次年2月 11:00-13:00", {12, 1, 2}),
        ("尖峰\t七、八月 11:00-13:00", {7, 8}),
        ("尖峰\t7-8月 11:00-13:00，1月 18:00-20:00", {7, 8}),
        ("尖峰\t11:00-13:00(7月)、18:00-20:00(1月)", {7}),
        ("Critical peak, June to Sept\t11:00-13:00", {6, 7, 8, 9}),
        ("夏季尖峰\t11:00-13:00", {7, 8, 9}),
        ("高峰（6月）\t11:00-13:00", {6}),
    ],
)
def test_months_limit_a_period(row, months):
    periods = periods_of(f"{HEAD}{row}\t1200\n{BASE}\n注：夏季为7-9月。\n")
    assert prices(periods, 11) == by_month(0.9, 1.2, months)


@pytest.mark.parametrize(
    "text",
    [
        "月份\t时间\t电价\n7-9\t8:00-22:00\t1.2\n\t22:00-8:00\t0.3\n其他月份\t8:00-20:00\t0.9\n\t20:00-8:00\t0.3\n",
        "时间\t电价\n夏季（7-9月）\n8:00-22:00\t1.2\n22:00-8:00\t0.3\n其他月份\n8:00-20:00\t0.9\n20:00-8:00\t0.3\n",
        "Band\tJul-Sep\tOther months\tPrice\n"
        "A\t8:00-22:00\t-\t1.2\nB\t-\t8:00-20:00\t0.9\nC\t22:00-8:00\t20:00-8:00\t0.3\n",
    ],
    ids=["column", "headings", "side by side"],
)
def test_seasons_have_their_own_hours(text):
    periods = periods_of(text)
    assert (prices(periods, 12), prices(periods, 21)) == (by_month(0.9, 1.2, {7, 8, 9}), by_month(0.3, 1.2, {7, 8, 9}))


def test_a_merged_season_covers_its_rows(tmp_path):
    rows = [["", "Hours", "Price"], ["Apr-Sep", "8:00-22:00", 2], [None, "22:00-8:00", 1], ["Oct-Mar", "0:00-24:00", 3]]
    [column] = read_book(tmp_path, rows, merges=["A2:A3"]).columns
    assert prices(series_from(column, "", 60).periods, 3) == by_month(3, 1, range(4, 10))


def test_a_peak_on_weekdays_leaves_the_weekend_to_the_other_hours():
    periods = periods_of("Band\tHours\tPrice\nPeak\t7:00-19:00 Mon-Fri\t0.3\nOff-peak\tall other hours\t0.1\n")
    assert [prices(periods, 12, weekday)[0] for weekday in (5, 6)] == [0.3, 0.1]


def test_the_month_in_a_title_limits_nothing():
    assert prices(periods_of("7月代理购电价格表\n" + HEAD + BASE), 12) == [0.9] * 12


@pytest.mark.parametrize("words", ["夏季尖峰", "尖峰（7月15日-8月15日）"])
def test_days_that_cannot_be_placed_are_refused(words):
    with pytest.raises(InputError, match="B2: name the whole months"):
        periods_of(f"{HEAD}{words}\t11:00-13:00\t1200\n{BASE}")
