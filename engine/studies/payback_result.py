"""The result of a payback study, as plain data."""

from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True, eq=False)
class PaybackResult(Result):
    pass
