"""Pollutants other than CO₂, which depend on the machine as well as on the fuel."""

from typing import ClassVar

from engine.devices.device import Device
from engine.devices.equations import Account, Equations, Setting, Terms
from engine.fields import NOT_NEGATIVE, Number, declare
from engine.units import Unit
from resources.translations import later

EMISSIONS = later("Emissions")
POLLUTANTS = {"nox": "NOₓ", "so2": "SO₂"}


class Emitter(Device):
    emitting: ClassVar[str]  # the named variable that its emissions are counted on

    nox: Number = declare(
        0, "NOₓ", "For each kWh imported, or made on the rated bus.", Unit.GRAMS, NOT_NEGATIVE, group=EMISSIONS
    )
    so2: Number = declare(
        0, "SO₂", "For each kWh imported, or made on the rated bus.", Unit.GRAMS, NOT_NEGATIVE, group=EMISSIONS
    )

    def book_pollutants(self, model: Equations, setting: Setting, flow: Terms) -> None:
        price = sum(self.get(key) / 1000 * per_kg for key, per_kg in setting.pollutant_prices.items())
        model.cost(Account.POLLUTANTS, price * setting.timeline.hours_counted, flow)
