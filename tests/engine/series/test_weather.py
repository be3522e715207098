"""The expected values are worked out on paper, in the comments."""

import numpy as np
import pytest

from engine.errors import InputError
from engine.hub.series import Series
from engine.series.weather import GENERIC_CURVE, Panels, Turbine, curve_text, read_curve
from engine.series.weather_data import Weather, likeliest, pv_profile, wind_profile

CURVE = ((3, 0), (5, 200), (10, 2000), (20, 2000))


def weather(values, unit=None, step=60, start=None, name="column"):
    return Weather(name, Series(values=values, step_minutes=step, start=start), unit)


@pytest.mark.parametrize(
    ("sun", "air", "expected"),
    [
        (500, None, 0.43),  # 0.5 × 0.86
        (800, 20, 0.63296),  # cells at 45 °C: 0.8 × (1 - 0.004 × 20) × 0.86
        (400, -7.5, 0.37152),  # cells at -7.5 + 12.5 = 5 °C: 0.4 × 1.08 × 0.86
        (1400, None, 1),
        (-3, 10, 0),
        (0, np.nan, 0),
        (500, np.nan, np.nan),
    ],
)
def test_pv(sun, air, expected):
    output = Panels().output(np.array([sun]), None if air is None else np.array([air]))
    assert output[0] == pytest.approx(expected, nan_ok=True)


def test_wind():
    # (160 / 10) ^ 0.25 = 2, so the hub sees 2, 4, 7.5, 20 and 21 m/s: 0, 100, 1100, 2000 and 0 kW, less a tenth.
    output = Turbine(CURVE, 10, 160, 0.25, losses=0.1).output(np.array([1, 2, 3.75, 10, 10.5, np.nan]))
    assert output == pytest.approx([0, 0.045, 0.495, 0.9, 0, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("value", "unit", "step"), [(800, "W/m²", 60), (0.8, "kW/m2", 60), (200, "Wh/m2", 15), (2.88, "MJ/m2", 60)]
)
def test_units_of_weather_are_converted(value, unit, step):
    profile = pv_profile(weather([value], unit, step), weather([68], "°F", step), Panels())
    assert profile.values.array == pytest.approx([0.63296])


def test_speed_in_kilometres_an_hour():
    assert wind_profile(weather([18], "km/h"), Turbine(CURVE, 80, 80)).values.array == pytest.approx([0.1])


def test_temperature_is_matched_by_time():
    sun, air = weather([800, 800], step=30, start="2026-06-01T12:00"), weather([0, 20], start="2026-06-01T11:00")
    assert pv_profile(sun, air, Panels()).values.array == pytest.approx([0.63296] * 2)


@pytest.mark.parametrize(
    ("sun", "air", "cause"),
    [
        (weather([0.8]), None, "kW/m²"),
        (weather([5, -999]), None, "-999 W/m² at Day 1 01:00"),
        (weather([5], "m/s"), None, "is in m/s"),
        (weather([200], step=1440), None, "more than an hour"),
        (weather([800]), weather([293]), "293 °C"),
        (weather([800]), weather([20, 20]), "does not cover"),
        (weather([800]), weather([20], start="2026-06-01T11:00"), "only one has dates"),
    ],
)
def test_what_is_no_such_weather_is_refused(sun, air, cause):
    with pytest.raises(InputError, match=cause):
        pv_profile(sun, air, Panels())


@pytest.mark.parametrize(
    "text",
    [
        "风速(m/s)\t功率(kW)\n3\t0\n5\t200\n10\t2,000\n20\t2,000\n",
        "Speed\t3\t5\t10\t20\nPower\t0\t200\t2000\t2000",
        "Wind speed and power\n3, 0\n5 200\n10,2000\n20；2000",
        "3,0;0\n5,0;200\n10,0;2.000\n20,0;2.000",
    ],
)
def test_a_curve_as_datasheets_give_it(text):
    assert read_curve(text) == CURVE
    assert read_curve(curve_text(GENERIC_CURVE)) == GENERIC_CURVE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "two points"),
        ("0 3\n200 5", "speeds come first"),
        ("3 0\n4 1\n5 2 9", "5 2 9"),
        ("3 0\n5 x", "not a number"),
    ],
)
def test_a_faulty_curve(text, cause):
    with pytest.raises(InputError, match=cause):
        read_curve(text)


def test_columns_are_proposed_by_their_names():
    names = [
        "Dew-point temperature",
        "Direct normal irradiance",
        "环境温度",
        "Global irradiance",
        "Wind direction",
        "WS10m",
    ]
    offered = [weather([1], name=name) for name in names]
    assert [likeliest(offered, element) for element in ("sun", "air", "wind")] == [3, 2, 5]
