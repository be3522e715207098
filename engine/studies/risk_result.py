"""The result of a risk study, as plain data."""

from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True, eq=False)
class Risk(Result):
    pass
