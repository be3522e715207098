"""The result of a trading study, as plain data."""

from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True, eq=False)
class Trading(Result):
    pass
