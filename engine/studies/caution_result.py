"""The result of a caution study, as plain data."""

from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True, eq=False)
class Caution(Result):
    pass
