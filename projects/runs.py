"""The runs that a project keeps."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from engine.hub.fingerprint import RECIPE, fingerprint
from engine.hub.model import Hub
from engine.reports.compare import Outcome
from engine.studies.kinds import KINDS, is_plan
from engine.studies.result import Result, Status
from resources.translations import tr


class Content:
    """A run's bulk. It is unpacked when first used, so that many runs do not slow the opening."""

    def __init__(
        self, hub: Callable[[], Hub], result: Callable[[], Result], study: str, known_fingerprint: str
    ) -> None:
        self._hub, self._result, self._study, self._known = hub, result, study, known_fingerprint

    @cached_property
    def hub(self) -> Hub:
        return self._hub()

    @cached_property
    def result(self) -> Result:
        return self._result()

    @cached_property
    def outcome(self) -> Outcome:
        return Outcome(self.hub, self.result)

    @cached_property
    def fingerprint(self) -> str:
        if self._known.startswith(RECIPE):
            return self._known
        return fingerprint(self.hub, study=self._study)


@dataclass(frozen=True, eq=False)
class Run:
    """A study that was solved. Its fields are all that a list of runs shows."""

    number: int
    created: datetime
    status: Status
    cost: float | None
    currency: str
    planned: datetime | None  # the plan's start; None for typical days
    content: Content
    name: str = ""
    study: str = "dispatch"
    scheme: str | None = None  # the scheme that it solved, if it was not the hub itself

    @classmethod
    def of(cls, number: int, hub: Hub, result: Result, known_fingerprint: str = "", study: str = "dispatch") -> "Run":
        content = Content(lambda: hub, lambda: result, study, known_fingerprint)
        now = datetime.now().replace(microsecond=0)
        return cls(number, now, result.status, result.cost, hub.currency, hub.time.start, content, study=study)

    @property
    def title(self) -> str:
        what = self.scheme if is_plan(self.study) else tr(KINDS[self.study].label)
        if self.name or what is None:
            return self.name or tr("Run {number}", number=self.number)
        return tr("{scheme} (run {number})", scheme=what, number=self.number)

    @property
    def hub(self) -> Hub:
        """The hub that it solved."""
        return self.content.hub

    @property
    def result(self) -> Result:
        return self.content.result
