"""Bring a column's values to the hub's units."""

from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.sheets.column import Band, Column
from engine.sheets.units import Kind, meaning
from resources.translations import tr

Quantity = Literal["power", "price", "share", "volume", "other"]

_QUANTITIES: dict[Kind, Quantity] = {
    "power": "power",
    "energy": "power",
    "price": "price",
    "volume price": "price",
    "share": "share",
    "volume": "volume",
    "flow": "volume",
}


def quantity(column: Column) -> Quantity | None:
    """What the column measures; None where no unit is written, or none that can be trusted."""
    if not column.unit or (kind := meaning(column.unit).kind) == "unclear":
        return None
    return _QUANTITIES.get(kind, "other")


def bands_in_hub_units(column: Column, *, kwh_per_m3: float | None = None) -> list[Band]:
    written = replace(column, values=np.array([band.price for band in column.periods]))
    prices = to_hub_units(written, kwh_per_m3=kwh_per_m3).tolist()
    return [band._replace(price=price) for band, price in zip(column.periods, prices, strict=True)]


def to_hub_units(
    column: Column, step_minutes: int | None = None, *, kwh_per_m3: float | None = None
) -> NDArray[np.float64]:
    """The values in kW, currency per kWh or per unit. `step_minutes` serves where the file has no times."""
    if column.fault:
        raise InputError(column.fault)
    kind, factor = meaning(column.unit or "")
    names = {"sheet": column.sheet, "name": column.name, "unit": column.unit}
    if kind == "unclear":
        raise InputError(tr('{sheet}: the unit "{unit}" of "{name}" is unclear. Write one such as kW or p.u.', **names))
    if kind in ("volume", "flow", "volume price"):
        if kwh_per_m3 is None or not kwh_per_m3 > 0:
            raise InputError(tr('{sheet}: "{name}" is in {unit}, and needs a heating value in kWh per m³.', **names))
        factor *= 1 / kwh_per_m3 if kind == "volume price" else kwh_per_m3
    if kind in ("energy", "volume"):
        step = column.step_minutes or step_minutes
        if not step:
            raise InputError(tr('{sheet}: "{name}" is in {unit} per step, but the step\'s length is unknown.', **names))
        factor *= 60 / step
    return column.values * factor
