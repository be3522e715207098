"""A made-up year of hours for a factory at 38° north: weather, and the loads that follow it and the week."""

import numpy as np

from engine.arrays import Floats

SEED = 2026
HOURS = 8760
FIRST_WEEKDAY = 3  # 1 January 2026 is a Thursday
LATITUDE = np.radians(38)
TILT = np.radians(30)
HOLIDAYS = (0, *range(46, 53), 120, 121, *range(273, 278))  # days of the year, from 0


def factory_year() -> dict[str, Floats]:
    """By the names of the series. Wind and sun are shares of capacity, and loads are in kW."""
    chance = np.random.RandomState(SEED)  # unlike a Generator's, its stream is the same in every release of NumPy
    day, hour = np.divmod(np.arange(HOURS), 24)
    winter = np.cos(2 * np.pi * (day - 15) / 365)  # 1 in mid-January, -1 in mid-July
    afternoon = np.cos(2 * np.pi * (hour - 15) / 24)
    clear = 1 / (1 + np.exp(-1 - 1.6 * _weather(chance, 20)))
    celsius = 13 - 14 * winter + (2 + 3.5 * clear) * afternoon + 3 * _weather(chance, 72)
    wind_speed = (5.9 + 0.9 * winter - 0.5 * afternoon) * np.exp(0.42 * _weather(chance, 18))
    working = ((day + FIRST_WEEKDAY) % 7 < 5) & ~np.isin(day, HOLIDAYS)
    shift = np.interp(hour, [5, 8, 11, 12, 13, 17, 21, 23], [0, 1, 1, 0.8, 1, 0.95, 0.55, 0])
    activity = shift * np.where(working, 1, 0.2)
    power = 480 + 950 * activity + 32 * np.maximum(celsius - 23, 0) * (0.4 + activity)
    heat = 90 + 220 * activity + 42 * np.maximum(15 - celsius, 0) * (0.8 + 0.3 * activity)
    return {
        "wind": np.round(np.clip((wind_speed**3 - 3**3) / (11**3 - 3**3), 0, 1) * (wind_speed < 25) * 0.95, 3),
        "sun": np.round(_clear_sky(day, hour) * (0.12 + 0.88 * clear) * (1 - 0.004 * (celsius - 5)), 3),
        "heat_pump_cop": np.round(np.clip(2.6 + 0.055 * celsius, 1.6, 4.2), 2),
        "power_load": np.round(power * (1 + 0.04 * _weather(chance, 4))),
        "heat_load": np.round(heat * (1 + 0.04 * _weather(chance, 4))),
    }


def _weather(chance: np.random.RandomState, hours: int) -> Floats:
    """Noise with a spread of 1 that remembers about so many hours, so that calms and cold spells last."""
    memory = np.exp(-np.arange(6 * hours) / hours)
    noise = chance.standard_normal(HOURS + len(memory) - 1)
    return np.asarray(np.convolve(noise, memory / np.linalg.norm(memory), "valid"), dtype=float)


def _clear_sky(day: Floats, hour: Floats) -> Floats:
    """What panels that are tilted to the south make under no cloud."""
    declination = np.radians(23.45) * np.sin(2 * np.pi * (day - 80) / 365)
    turned = np.cos(np.radians(15 * (hour - 11.5)))

    def facing(latitude: float) -> Floats:
        cosine = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * turned
        return np.asarray(np.maximum(cosine, 0), dtype=float)

    through_air = np.exp(-0.16 / np.maximum(facing(LATITUDE), 1e-3))
    return np.asarray(facing(LATITUDE - TILT) * through_air, dtype=float)
