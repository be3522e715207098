"""The studies whose runs a project keeps."""

from dataclasses import dataclass

from engine.studies.payback_result import PaybackResult
from engine.studies.result import Result
from engine.studies.sizing_result import Sizing
from engine.studies.sweep_result import Sweep
from resources.translations import later


@dataclass(frozen=True)
class Kind:
    label: str
    result: type[Result]
    page: str  # that shows it


KINDS = {
    "dispatch": Kind(later("Dispatch"), Result, "dispatch"),
    "scheme": Kind(later("Dispatch"), Result, "dispatch"),
    "size": Kind(later("Sizing"), Sizing, "sizing"),
    "payback": Kind(later("Payback"), PaybackResult, "payback"),
    "sweep": Kind(later("Sweep"), Sweep, "sweep"),
}


def is_plan(study: str) -> bool:
    """Whether its result is a schedule for the hub's own horizon."""
    return KINDS[study].result is Result
