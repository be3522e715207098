"""What became of one scheme. It stands apart from the study, so that the window need not load Pyomo to hear it."""

from dataclasses import dataclass

from engine.studies.result import Result


@dataclass(frozen=True)
class SchemeResult:
    name: str
    result: Result | None  # None where faults kept it from being solved
    faults: tuple[str, ...] = ()
