"""The units that a project's forms are written in. Files and results keep kW and kWh."""

from typing import Literal

from engine.fields import Record, declare


class DisplayUnits(Record):
    power: Literal["kW", "MW"] = declare("kW", "Power", "The unit of powers; energies follow it.")
