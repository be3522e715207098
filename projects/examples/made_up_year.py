"""Made-up years of hours at 38° north: weather, and the loads and prices that follow it and the week."""

import datetime as dt

import numpy as np

from engine.arrays import Floats, Ints, Mask

SEED = 2026
START, HOURS = dt.datetime(2026, 1, 1), 8760
LATITUDE = np.radians(38)
TILT = np.radians(30)
HOLIDAYS = (0, *range(46, 53), 120, 121, *range(273, 278))  # days of the year, from 0


def factory_year() -> dict[str, Floats]:
    """By the names of the series. Wind and sun are shares of capacity, and loads are in kW."""
    chance = np.random.RandomState(SEED)  # unlike a Generator's, its stream is the same in every release of NumPy
    day, hour, winter, afternoon, working = _calendar()
    clear = 1 / (1 + np.exp(-1 - 1.6 * _weather(chance, 20)))
    celsius = 13 - 14 * winter + (2 + 3.5 * clear) * afternoon + 3 * _weather(chance, 72)
    wind_speed = (5.9 + 0.9 * winter - 0.5 * afternoon) * np.exp(0.42 * _weather(chance, 18))
    shift = np.interp(hour, [5, 8, 11, 12, 13, 17, 21, 23], [0, 1, 1, 0.8, 1, 0.95, 0.55, 0])
    activity = shift * np.where(working, 1, 0.2)
    power = 480 + 950 * activity + 32 * np.maximum(celsius - 23, 0) * (0.4 + activity)
    heat = 90 + 220 * activity + 42 * np.maximum(15 - celsius, 0) * (0.8 + 0.3 * activity)
    return {
        "wind": np.round(_turbine(wind_speed), 3),
        "sun": np.round(_panels(_clear_sky(day, hour), clear, celsius), 3),
        "heat_pump_cop": np.round(np.clip(2.6 + 0.055 * celsius, 1.6, 4.2), 2),
        "power_load": np.round(power * (1 + 0.04 * _weather(chance, 4))),
        "heat_load": np.round(heat * (1 + 0.04 * _weather(chance, 4))),
    }


def retailer_year() -> dict[str, Floats]:
    """Forecasts and day-ahead prices, and what came of wind, sun and prices. An error lasts for hours, as real ones do.

    Power is cheap when the region's wind and sun are strong, and dear in real time when they fall short.
    """
    chance = np.random.RandomState(SEED + 1)
    day, hour, winter, afternoon, working = _calendar()
    cloud, cloud_error = _weather(chance, 20), 0.4 * _weather(chance, 5)
    clear, really_clear = (1 / (1 + np.exp(-1 - 1.6 * each)) for each in (cloud, cloud + cloud_error))
    celsius = 13 - 14 * winter + (2 + 3.5 * clear) * afternoon + 3 * _weather(chance, 72)
    sun, real_sun = (_panels(_clear_sky(day, hour), each, celsius) for each in (clear, really_clear))
    wind_speed = (5.9 + 0.8 * winter - 0.5 * afternoon) * np.exp(0.4 * _weather(chance, 18))
    wind, real_wind = _turbine(wind_speed), _turbine(wind_speed * np.exp(0.1 * _weather(chance, 5)))
    cooling, heating = np.maximum(celsius - 23, 0), np.maximum(8 - celsius, 0)
    shift = np.interp(hour, [5, 8, 11, 12, 13, 17, 21, 23], [0, 1, 1, 0.8, 1, 0.95, 0.5, 0]) * np.where(working, 1, 0.3)
    shops = np.interp(hour, [6, 8, 11, 15, 18, 21], [0, 0.85, 1, 0.95, 0.5, 0]) * np.where(working, 1, 1.15)
    region = np.interp(hour, [0, 4, 8, 13, 16, 19, 21, 23], [0.2, 0, 0.75, 0.6, 0.7, 1.15, 0.9, 0.35])
    tightness = region * np.where(working, 1, 0.8) + 0.03 * cooling + 0.015 * heating - 0.45 * wind - 0.5 * sun
    spot = np.clip(0.17 + 0.38 * tightness + 0.03 * _weather(chance, 10), 0.04, 1.5)
    scarcity = 0.5 * np.maximum(_weather(chance, 3) - 2, 0)
    surprise = 0.4 * (wind - real_wind) + 0.5 * (sun - real_sun) + 0.03 * _weather(chance, 3) + scarcity
    return {
        "wind": np.round(wind, 3),
        "wind_actual": np.round(real_wind, 3),
        "sun": np.round(sun, 3),
        "sun_actual": np.round(real_sun, 3),
        "own_demand": np.round((105 + 95 * shift + 3.5 * cooling + 1.2 * heating) * (1 + 0.03 * _weather(chance, 4))),
        "customer_demand": np.round(18 + 100 * shops + (3.2 * cooling + 1.2 * heating) * (0.4 + shops), 1),
        "spot_price": np.round(spot, 4),
        "real-time_price": np.round(np.clip(spot + surprise, 0.04, 1.5), 4),
    }


def _calendar() -> tuple[Ints, Ints, Floats, Floats, Mask]:
    """For each hour: its day and its hour, how much it is winter and afternoon (from -1 to 1), and if people work."""
    day, hour = np.divmod(np.arange(HOURS), 24)
    winter, afternoon = np.cos(2 * np.pi * (day - 15) / 365), np.cos(2 * np.pi * (hour - 15) / 24)
    return day, hour, winter, afternoon, ((day + START.weekday()) % 7 < 5) & ~np.isin(day, HOLIDAYS)


def _turbine(wind_speed: Floats) -> Floats:
    return np.asarray(np.clip((wind_speed**3 - 3**3) / (11**3 - 3**3), 0, 1) * (wind_speed < 25) * 0.95, dtype=float)


def _panels(clear_sky: Floats, clear: Floats, celsius: Floats) -> Floats:
    return clear_sky * (0.12 + 0.88 * clear) * (1 - 0.004 * (celsius - 5))


def _weather(chance: np.random.RandomState, hours: int) -> Floats:
    """Noise with a spread of 1 that remembers about so many hours, so that calms and cold spells last."""
    memory = np.exp(-np.arange(6 * hours) / hours)
    noise = chance.standard_normal(HOURS + len(memory) - 1)
    return np.asarray(np.convolve(noise, memory / np.linalg.norm(memory), "valid"), dtype=float)


def _clear_sky(day: Ints, hour: Ints) -> Floats:
    """What panels that are tilted to the south make under no cloud."""
    declination = np.radians(23.45) * np.sin(2 * np.pi * (day - 80) / 365)
    turned = np.cos(np.radians(15 * (hour - 11.5)))

    def facing(latitude: float) -> Floats:
        cosine = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * turned
        return np.asarray(np.maximum(cosine, 0), dtype=float)

    through_air = np.exp(-0.16 / np.maximum(facing(LATITUDE), 1e-3))
    return np.asarray(facing(LATITUDE - TILT) * through_air, dtype=float)
