"""The result of a dispatch: plain data that the window, the command line and Excel all render."""

from dataclasses import asdict, dataclass
from functools import cache
from typing import Any, ClassVar, Literal, Self, cast

from pydantic import ConfigDict, TypeAdapter

from engine.plan import Plan, Shortfall

Status = Literal["optimal", "feasible", "infeasible", "stopped"]


@dataclass(frozen=True)
class Baseline:
    """The plain plant that a plan is compared with. It has a cost only where it was `solved`.

    Otherwise the hub is `plain` itself, the devices are `needed` to serve the loads, or it stayed `unsolved`.
    """

    outcome: Literal["solved", "plain", "needed", "unsolved"]
    cost: float | None = None
    without: tuple[str, ...] = ()  # the devices that it lacks
    kept: tuple[str, ...] = ()  # those that it could not do without
    starting_kwh: float = 0  # the stores' starting charge that the plan uses up, which it gets too


@dataclass(frozen=True, eq=False)
class Result:
    """Other studies add to it."""

    __pydantic_config__: ClassVar = ConfigDict(arbitrary_types_allowed=True)

    status: Status
    solver: str
    seconds: float = 0
    plan: Plan | None = None  # only ever one that passed the independent check
    gap: float | None = None
    shortfalls: tuple[Shortfall, ...] = ()
    message: str = ""  # why there is no plan
    notices: tuple[str, ...] = ()
    windows: tuple[float, float] | None = None  # of a rolling run: their hours, and those of the look-ahead
    baseline: Baseline | None = None  # None where none was asked for

    gave_up: bool = False  # it ended without proof by choice, so another solver need not try

    @property
    def cost(self) -> float | None:
        return self.plan.cost if self.plan else None

    def to_data(self) -> dict[str, Any]:
        """Dictionaries, sequences, plain values and arrays."""
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        """Raises ValueError for data of another shape."""
        result: Self = _adapter(cast(Any, cls)).validate_python(data)
        return result


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
