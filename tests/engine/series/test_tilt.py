import numpy as np
import pytest

from engine.series.tilt import Plane

EQUINOX = 81 + (np.arange(96) + 0.5) / 96
HEIGHT = np.maximum(-np.cos(2 * np.pi * EQUINOX), 0) * np.cos(np.radians(40))
CLEAR = 1200 * HEIGHT  # so clear that 16.5 % is diffuse


def test_flat_panels_get_the_horizontal_irradiance():
    assert Plane(40, 0).irradiance(CLEAR, EQUINOX) == pytest.approx(CLEAR)


@pytest.mark.parametrize(("latitude", "facing"), [(40, 180), (-40, 0)])
def test_panels_square_to_the_noon_sun(latitude, facing):
    cosine = np.cos(np.radians(40))
    gain = 0.835 / cosine + 0.165 * (1 + cosine) / 2 + 0.2 * (1 - cosine) / 2
    assert Plane(latitude, 40, facing).irradiance(CLEAR, EQUINOX)[48] == pytest.approx(gain * CLEAR[48], rel=0.005)


def test_east_gains_in_the_morning_whatever_the_files_clock():
    east = Plane(40, 30, 90).irradiance(CLEAR, EQUINOX)
    assert east[36] > CLEAR[36] == pytest.approx(CLEAR[59])
    assert east[59] < CLEAR[59]
    in_utc = Plane(40, 30, 90).irradiance(CLEAR, EQUINOX - 8 / 24)
    assert in_utc == pytest.approx(east, abs=8)
