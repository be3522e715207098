"""From irradiance on the ground to that on tilted panels."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats

_SOLAR_CONSTANT = 1361  # W/m²
_ALBEDO = 0.2
_LOWEST_SUN = np.sin(np.radians(5))  # below it, dividing by the sun's height would blow errors up


@dataclass(frozen=True)
class Plane:
    """In degrees. `facing` is by the compass: 180 is south."""

    latitude: float
    tilt: float
    facing: float = 180

    def irradiance(self, horizontal: Floats, days: Floats) -> Floats:
        """`days` is the middle of each step, in days from New Year on any clock that does not jump."""
        total, season = np.maximum(horizontal, 0), 2 * np.pi * (days - 81) / 365.25
        latitude, tilt, facing = np.radians([self.latitude, self.tilt, self.facing])
        declination, hour = np.radians(23.45) * np.sin(season), _hour_angles(total, days, season)
        east, noonward = -np.cos(declination) * np.sin(hour), np.cos(declination) * np.cos(hour)
        north = np.cos(latitude) * np.sin(declination) - np.sin(latitude) * noonward
        up = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * noonward
        on_plane = up * np.cos(tilt) + np.sin(tilt) * (east * np.sin(facing) + north * np.cos(facing))
        height = np.maximum(up, _LOWEST_SUN)
        above_air = _SOLAR_CONSTANT * (1 + 0.033 * np.cos(2 * np.pi * days / 365.25)) * height
        beam = np.minimum(total * (1 - _diffuse_share(total / above_air)), above_air) * (up > _LOWEST_SUN)
        sky, ground = (total - beam) * (1 + np.cos(tilt)) / 2, total * _ALBEDO * (1 - np.cos(tilt)) / 2
        return np.asarray(beam * np.maximum(on_plane, 0) / height + sky + ground)


def _hour_angles(total: Floats, days: Floats, season: Floats) -> Floats:
    """Noon is found in the data, since files seldom say which longitude and clock they have."""
    sundial_ahead = 9.87 * np.sin(2 * season) - 7.53 * np.cos(season) - 1.5 * np.sin(season)  # minutes
    turn = 2 * np.pi * (days + sundial_ahead / 1440)
    return np.asarray(turn - np.angle(np.nansum(total * np.exp(1j * turn))))


def _diffuse_share(clearness: Floats) -> Floats:
    """Erbs's correlation."""
    between = np.polyval([12.336, -16.638, 4.388, -0.1604, 0.9511], clearness)
    return np.select([clearness <= 0.22, clearness <= 0.8], [1 - 0.09 * clearness, between], 0.165)
