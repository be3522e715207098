"""Cost against confidence, as plain data."""

from dataclasses import dataclass

from engine.hub.model import Hub
from engine.studies.result import Result, Status

LEVELS = tuple(percent / 100 for percent in range(50, 101, 5))


def fuzzy_names(hub: Hub) -> list[str]:
    return [name for name, one in hub.switched_on().devices.items() if one.type in ("load", "source") and one.fuzzy]


@dataclass(frozen=True)
class Level:
    confidence: float | None  # None takes the forecasts as they are
    status: Status
    cost: float | None = None
    lost_kwh: float | None = None  # of the loads with their margins
    message: str = ""  # why there is no plan


@dataclass(frozen=True, eq=False)
class Caution(Result):
    """It is told again after each level."""

    forecast: Level | None = None
    points: tuple[Level, ...] = ()  # rising
    planned: tuple[float, ...] = ()

    def price_of(self, point: Level) -> float | None:
        """What it costs beyond the plan on the forecasts."""
        base = self.forecast.cost if self.forecast else None
        return None if base is None or point.cost is None else point.cost - base
