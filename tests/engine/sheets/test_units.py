from dataclasses import replace

import numpy as np
import pytest

from engine.errors import InputError
from engine.sheets import UNITS, Column, quantity, to_hub_units
from engine.sheets.units import unit_in


def column(header, step=15):
    return Column("Data", header, unit_in(header), np.array([2.0]), step_minutes=step)


@pytest.mark.parametrize(
    ("header", "kind", "value"),
    [
        ("负荷（MW）", "power", 2000),
        ("负荷万kW", "power", 20_000),
        ("负荷(万千瓦)", "power", 20_000),
        ("负荷(10⁴kW)", "power", 20_000),
        ("P/W", "power", 0.002),
        ("load_mw", "power", 2000),
        ("Energy [kWh]", "power", 8),
        ("P/MWh", "power", 8000),
        ("电量(kW·h)", "power", 8),
        ("电量（度）", "power", 8),
        ("Energy (kWh/15min)", "power", 8),
        ("Energy (kWh per interval)", "power", 8),
        ("热量(GJ)", "power", 8000 / 3.6),
        ("Heat (GJ/h)", "power", 2000 / 3.6),
        ("电价(元/MWh)", "price", 0.002),
        ("电价（元/千瓦时）", "price", 2),
        ("Spot.€/MWh", "price", 0.002),
        ("price_eur_mwh", "price", 0.002),
        ("Price/MWh", "price", 0.002),
        ("Preis ct/kWh", "price", 0.02),
        ("spot_per_kwh", "price", 2),
        ("SOC (%)", "share", 0.02),
        ("风电标幺值", "share", 2),
        ("PV (kW/kWp)", "share", 2),
        ("Air (°C)", "other", 2),
        ("GHI (W/m2)", "other", 2),
        ("CO2 (g/kWh)", "other", 2),
        ("温度", None, 2),
        ("2MW风机", None, 2),
        ("Turbine 2 MW", None, 2),
        ("demand_el", None, 2),
    ],
)
def test_units_in_headers(header, kind, value):
    assert quantity(column(header)) == kind
    assert to_hub_units(column(header)) == pytest.approx([value])


def test_energy_needs_a_step():
    assert to_hub_units(column("E (kWh)", None), 30) == [4]
    assert to_hub_units(column("E (kWh)", 60), 30) == [2]
    with pytest.raises(InputError, match="length is unknown"):
        to_hub_units(column("E (kWh)", None))


@pytest.mark.parametrize(("header", "value"), [("气(10^2m3)", 8000), ("Gas (m³/h)", 20), ("气价(元/m³)", 0.2)])
def test_gas_needs_a_heating_value(header, value):
    with pytest.raises(InputError, match="heating value"):
        to_hub_units(column(header))
    assert to_hub_units(column(header), kwh_per_m3=10) == pytest.approx([value])


def test_a_rating_or_a_multiple_is_not_guessed():
    with pytest.raises(InputError, match="unclear"):
        to_hub_units(column("PV (100 kW)"))


@pytest.mark.parametrize("unit", UNITS)
def test_each_offered_unit_is_understood(unit):
    assert quantity(replace(column("x"), unit=unit)) in ("power", "price", "share", "volume")
