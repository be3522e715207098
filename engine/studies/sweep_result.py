"""The result of a sweep, as plain data."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Self

from engine.hub.places import Place
from engine.hub.schemes import Scheme
from engine.studies.result import Result

SCHEMES: Place = ("schemes",)
SIZE, BOUGHT, SOLD = "size:", "bought_kwh:", "sold_kwh:"  # the figures that there is one of for each size or carrier

Study = Literal["dispatch", "size", "payback"]
PointStatus = Literal["optimal", "feasible", "infeasible", "stopped", "faulty", "crashed"]


@dataclass(frozen=True)
class Change:
    place: Place
    value: bool | float | str


@dataclass(frozen=True)
class Axis:
    """A number of the hub and its values, in the units of files. Or, at `SCHEMES`, the names of schemes."""

    place: Place
    values: tuple[float | str, ...]
    changes: tuple[tuple[Change, ...], ...] = ()  # what each of those schemes changes

    @classmethod
    def of_schemes(cls, schemes: Mapping[str, Scheme]) -> Self:
        changes = (tuple(Change(*change) for change in scheme.changes.items()) for scheme in schemes.values())
        return cls(SCHEMES, tuple(schemes), tuple(changes))

    @property
    def is_schemes(self) -> bool:
        return self.place == SCHEMES

    def scheme(self, at: int) -> Scheme:
        return Scheme.of({change.place: change.value for change in self.changes[at]})


def count_points(axes: Sequence[Axis]) -> int:
    return math.prod(len(axis.values) for axis in axes)


def steps_of(axes: Sequence[Axis], index: int) -> tuple[int, ...]:
    """Where a point lies on each axis. The first axis runs fastest."""
    second, first = divmod(index, len(axes[0].values))
    return (first, second)[: len(axes)]


@dataclass(frozen=True)
class Point:
    index: int
    status: PointStatus
    figures: dict[str, float | None] = field(default_factory=dict)  # None where there is none, as for a late payback
    message: str = ""  # why it has no figures
    gap: float | None = None

    @property
    def sizes(self) -> dict[str, float]:
        return {key.removeprefix(SIZE): size or 0 for key, size in self.figures.items() if key.startswith(SIZE)}


@dataclass(frozen=True, eq=False)
class Sweep(Result):
    """It is told again with each point that it gains. Schemes, if they are varied, are its last axis."""

    study: Study = "dispatch"
    typical_days: int | None = None
    axes: tuple[Axis, ...] = ()
    points: tuple[Point, ...] = ()  # those that are done, in order
