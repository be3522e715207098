"""From weather to the output of PV and wind, per unit of capacity."""

import re
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.series.cells import numbers_in
from engine.sheets.numerals import split_number
from resources.translations import tr


@dataclass(frozen=True)
class Panels:
    """The defaults are typical of crystalline silicon, and of no particular product."""

    losses: float = 0.14
    loss_per_kelvin: float = 0.004
    noct: float = 45  # °C of the cells at 800 W/m² in air of 20 °C

    def output(self, irradiance: Floats, air: Floats | None = None) -> Floats:
        """`irradiance` is in W/m² on the panels. Without `air` in °C, the cells are taken to be at 25 °C."""
        sun = np.maximum(irradiance, 0)  # sensors read a little below 0 at night
        cells = 25 if air is None else air + (self.noct - 20) * sun / 800
        output = sun / 1000 * (1 - self.loss_per_kelvin * (cells - 25)) * (1 - self.losses)
        return np.where(sun == 0, 0, np.clip(output, 0, 1))


PowerCurve = tuple[tuple[float, float], ...]  # m/s at the hub, and power in any unit

# Made up: 2 MW, rising with the cube of the speed from 3 m/s to 12 m/s, and stopping above 25 m/s.
GENERIC_CURVE: PowerCurve = (*((v, round(2000 * (v**3 - 3**3) / (12**3 - 3**3))) for v in range(3, 13)), (25, 2000))


@dataclass(frozen=True)
class Turbine:
    curve: PowerCurve = GENERIC_CURVE
    measured_at: float = 10
    hub_height: float = 100
    shear: float = 1 / 7
    losses: float = 0

    def output(self, speed: Floats) -> Floats:
        """As a share of the curve's highest power; 0 outside the curve."""
        speeds, powers = np.array(self.curve, dtype=float).T
        at_hub = speed * (self.hub_height / self.measured_at) ** self.shear
        return np.asarray(np.interp(at_hub, speeds, powers / powers.max(), left=0, right=0) * (1 - self.losses))


def read_curve(text: str, decimal: str = ".") -> PowerCurve:
    """Speed and power on each line, or a row of speeds above a row of powers. Headers are skipped."""
    rows = [_cells(line) for line in text.splitlines() if line.strip()]
    if len(rows) == 2 and len(rows[0]) > 2 and any(map(split_number, rows[0])):
        if len(rows[0]) != len(rows[1]):
            raise InputError(tr("The curve needs as many powers as speeds."))
        rows = [list(pair) for pair in zip(*rows, strict=True)]
    while rows and not re.match(r"[-+.\d]", rows[0][0]):
        del rows[0]
    if odd := [row for row in rows if len(row) != 2]:
        raise InputError(tr("“{text}” is not a speed and a power.", text=" ".join(odd[0])[:40]))
    points = numbers_in([cell for row in rows for cell in row], decimal).reshape(-1, 2)
    if len(points) < 2 or not (points >= 0).all() or not points[:, 1].any():
        raise InputError(tr("The curve needs two points or more, none blank or below 0, and some power."))
    if (np.diff(points[:, 0]) <= 0).any() or points[-1, 0] > 60:
        raise InputError(tr("The speeds come first, in m/s, and must rise from line to line."))
    return tuple((speed, power) for speed, power in points.tolist())


def curve_text(curve: PowerCurve) -> str:
    return "\n".join(f"{speed:g}\t{power:g}" for speed, power in curve)


def _cells(line: str) -> list[str]:
    line = line.strip()
    separator = next((sign for sign in (r"\t+", r"[;；]", r"[,，]?\s+") if re.search(sign, line)), "[,，]")
    return [cell.strip() for cell in re.split(separator, line)]
