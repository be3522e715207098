"""The result of a flexibility study, as plain data."""

from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True, eq=False)
class Flexibility(Result):
    pass
