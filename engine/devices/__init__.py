"""The device types. Each is declared once, with its equations beside its fields."""

from engine.devices.connection import Connection
from engine.devices.converter import Converter
from engine.devices.device import Device
from engine.devices.heat_pipe import HeatPipe
from engine.devices.load import Load
from engine.devices.network import GasPipe, Line
from engine.devices.source import Source
from engine.devices.storage import Storage

DEVICE_TYPES: dict[str, type[Device]] = {
    "connection": Connection,
    "source": Source,
    "converter": Converter,
    "storage": Storage,
    "load": Load,
    "line": Line,
    "gas_pipe": GasPipe,
    "heat_pipe": HeatPipe,
}

__all__ = [
    "DEVICE_TYPES",
    "Connection",
    "Converter",
    "Device",
    "GasPipe",
    "HeatPipe",
    "Line",
    "Load",
    "Source",
    "Storage",
]
