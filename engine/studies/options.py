"""How a study is to be solved, and how it tells of its progress."""

from collections.abc import Callable
from dataclasses import dataclass

from resources.translations import later, tr

SOLVERS = {"cbc": "CBC", "highs": "HiGHS"}

BUILDING = later("Building the model")
SOLVING = later("Solving")
PRICING = later("Finding marginal prices")
CHECKING = later("Checking the plan")
DIAGNOSING = later("Finding why there is no plan")


@dataclass(frozen=True)
class Options:
    solver: str = "cbc"  # tried first; the other is the fallback
    gap: float = 1e-4
    time_limit: float | None = None  # seconds


def default_solver(study: str) -> str:
    """CBC for a single plan. HiGHS where a study solves many times, since it needs no new process for each."""
    return "cbc" if study in ("dispatch", "schemes") else "highs"


@dataclass(frozen=True)
class Progress:
    phase: str  # English, for `tr`
    gap: float | None = None
    done: float | None = None  # the share of the work, where that is known

    def text(self, elapsed: float) -> str:
        if self.done is not None:
            return tr(
                "{phase}… {seconds} s, {done} % done",
                phase=tr(self.phase),
                seconds=int(elapsed),
                done=int(self.done * 100),
            )
        if self.gap is None:
            return tr("{phase}… {seconds} s", phase=tr(self.phase), seconds=int(elapsed))
        gap = f"{min(self.gap, 9.99) * 100:.2f}"
        return tr("{phase}… {seconds} s, gap {gap} %", phase=tr(self.phase), seconds=int(elapsed), gap=gap)


Listener = Callable[[object], None]  # hears of Progress, and of each part of a result as it is solved


def ignore(event: object) -> None:
    """The listener of those who do not watch."""
