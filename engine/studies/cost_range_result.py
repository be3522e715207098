"""The result of a cost_range study, as plain data."""

from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True, eq=False)
class CostRange(Result):
    pass
