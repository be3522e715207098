"""What a purchase costs over a project, for each unit of its first price."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.devices import Device
from engine.errors import HubError, Problem
from engine.finance.settings import Finance
from engine.hub.model import Hub
from resources.translations import tr


@dataclass(frozen=True)
class Terms:
    years: int
    rate: float

    @classmethod
    def of(cls, hub: Hub) -> "Terms":
        finance = hub.finance or Finance()
        years, rate = finance.years, finance.discount_rate
        if years is None or rate is None:
            key = "years" if years is None else "discount_rate"
            raise HubError([Problem(("finance", key), tr("Give the project's life and its discount rate."))])
        return cls(years, rate)

    @property
    def discounts(self) -> Floats:
        """For year 0 and each year of the project."""
        return (1 + self.rate) ** -np.arange(self.years + 1, dtype=float)

    @property
    def annuity(self) -> float:
        """The yearly sum that is worth 1 today."""
        return float(1 / self.discounts[1:].sum())


@dataclass(frozen=True)
class Outlays:
    replacements: Floats  # for year 0 and each year after, less the old unit's salvage
    end_worth: float


def outlays_of(device: Device, years: int) -> Outlays:
    life, paid = device.life or years, 1.0
    replacements = np.zeros(years + 1)
    for year in range(life, years, life):
        replacements[year] = device.replacement - device.salvage * paid
        paid = device.replacement
    life_left = -years % life / life
    return Outlays(replacements, paid * (device.salvage + (1 - device.salvage) * life_left))


def yearly_share(device: Device, terms: Terms) -> float:
    """The share of its first price that a purchase costs each year."""
    outlays = outlays_of(device, terms.years)
    today = 1 + outlays.replacements @ terms.discounts - outlays.end_worth * terms.discounts[-1]
    return float(today * terms.annuity)
