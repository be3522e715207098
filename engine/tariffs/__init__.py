"""What an operator pays and is paid: prices, the bands of time-of-use tariffs, and fees."""

from engine.tariffs.uses import is_tariff

__all__ = ["is_tariff"]
