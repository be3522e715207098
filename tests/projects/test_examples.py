import datetime as dt

import numpy as np
import pytest

from engine.errors import InputError
from engine.finance.appraisal import appraise
from engine.hub.edit import lasting, starting_on
from engine.hub.review import review
from engine.studies.options import Options
from engine.studies.payback import payback
from engine.studies.sizing import size
from projects.examples import EXAMPLES, write_examples
from projects.examples.made_up_year import factory_year, retailer_year
from projects.files import open_project
from resources.translations import set_language
from tests.hubs import plan_of


def named(file):
    return next(example for example in EXAMPLES if example.file == file)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.file)
def test_an_example_has_no_problems_and_the_same_plan_with_its_chinese_names(example):
    english = example.open().hub
    set_language("zh")
    chinese = example.open().hub
    assert review(chinese).problems == []
    assert [name for name in (chinese.name, *chinese.buses, *chinese.devices, *chinese.series) if name.isascii()] == []
    if (english.time.steps or 0) > 96:  # a day of it shows the same, in far less time
        english, chinese = lasting(english, 1), lasting(chinese, 1)
    assert plan_of(chinese).cost == pytest.approx(plan_of(english).cost)


@pytest.mark.parametrize(("file", "year"), [("factory-year.toml", factory_year), ("retailer-year.toml", retailer_year)])
def test_any_weeks_of_a_made_up_year_can_be_planned(file, year):
    found = review(lasting(starting_on(named(file).open().hub, dt.date(2026, 2, 1)), 14))
    assert found.problems == []
    assert found.series["wind"].tolist() == year()["wind"][31 * 24 : 45 * 24].tolist()


def test_written_examples_open_and_never_replace_a_changed_one(tmp_path):
    first, *_ = write_examples(tmp_path / "new")
    assert open_project(first).hub.devices == EXAMPLES[0].open().hub.devices
    first.write_text("mine")
    with pytest.raises(InputError, match="not overwritten"):
        write_examples(tmp_path / "new")
    assert first.read_text() == "mine"


def test_the_written_year_holds_the_generated_series(tmp_path):
    write_examples(tmp_path)
    assert open_project(tmp_path / "factory-year.toml").hub == named("factory-year.toml").open().hub


def test_the_made_up_year_behaves_like_weather_and_work():
    days = {name: values.reshape(365, 24) for name, values in factory_year().items()}
    assert 0.2 < days["wind"].mean() < 0.4
    assert np.corrcoef(days["wind"][:, 0], days["wind"][:, 1])[0, 1] > 0.8
    assert 1100 < days["sun"].sum() < 1700
    assert not days["sun"][:, :4].any()
    assert days["heat_load"][:31].mean() > 3 * days["heat_load"][181:212].mean()
    sundays, wednesdays = days["power_load"][3::7], days["power_load"][6::7]
    assert wednesdays.mean() > 1.4 * sundays.mean()


def test_the_retailers_year_has_lasting_errors_that_move_the_real_time_price():
    year = retailer_year()
    error, spread = year["wind_actual"] - year["wind"], year["real-time_price"] - year["spot_price"]
    assert 0.03 < error.std() < 0.15 and np.corrcoef(error[1:], error[:-1])[0, 1] > 0.6
    assert np.corrcoef(error, spread)[0, 1] < -0.3 and abs(spread.mean()) < 0.01
    by_hour = year["spot_price"].reshape(365, 24).mean(axis=0)
    assert by_hour[19] > 1.5 * by_hour[12] > 1.5 * by_hour[3]


def test_the_examples_of_payback_and_sizing_give_their_known_answers():
    hub, options = named("wind-microgrid-payback.toml").open().hub, Options("highs")
    flows = appraise(hub, payback(hub, options)).flows
    assert (flows.simple_payback, flows.npv) == pytest.approx((9.50466014, 1963625.32))
    assert size(named("energy-service-sizing.toml").open().hub, options).cost == pytest.approx(-43354332.1)
