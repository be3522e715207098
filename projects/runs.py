"""The runs that a project keeps."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar

from engine.errors import HubError, InputError
from engine.hub.fingerprint import RECIPE, fingerprint
from engine.hub.model import Hub
from engine.hub.parse import draft_of, to_data
from engine.reports.compare import Outcome
from engine.studies.kinds import KINDS, is_plan
from engine.studies.result import Result, Status
from projects.packing import Parts
from resources.translations import tr

T = TypeVar("T")

# What reading data of the wrong shape may raise.
DAMAGE = (LookupError, ValueError, TypeError, AttributeError, OverflowError, RecursionError, HubError)


def hub_from(data: Any) -> Hub:
    return draft_of(data).finished()


@dataclass(frozen=True)
class Packed:
    """The keys of a run's hub and result among `parts`."""

    parts: Parts
    hub: str
    result: str


class Content:
    """A run's bulk. Once packed it is unpacked only while in use, so many runs cost neither time nor memory."""

    def __init__(self, study: str, known_fingerprint: str, packed: Packed | None = None) -> None:
        self._study, self._known, self.packed = study, known_fingerprint, packed

    @cached_property
    def hub(self) -> Hub:
        return self._unpack(lambda packed: hub_from(packed.parts.get(packed.hub)))

    @cached_property
    def result(self) -> Result:
        return self._unpack(lambda packed: KINDS[self._study].result.from_data(packed.parts.get(packed.result)))

    def _unpack(self, make: Callable[[Packed], T]) -> T:
        assert self.packed
        try:
            return make(self.packed)
        except (*DAMAGE, OSError) as error:
            raise InputError(tr("This run is damaged, and cannot be shown.")) from error

    def packed_into(self, parts: Parts) -> Packed:
        """Unless it is packed already."""
        return self.packed or Packed(parts, parts.add(to_data(self.hub)), parts.add(self.result.to_data()))

    def shelve(self, parts: Parts) -> None:
        if not self.packed:
            _ = self.fingerprint  # while the hub is at hand
            self.packed = self.packed_into(parts)

    def put_away(self) -> None:
        """Free the memory of what can be unpacked again."""
        if self.packed:
            for name in ("hub", "result", "outcome"):
                vars(self).pop(name, None)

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
        content = Content(study, known_fingerprint)
        content.hub, content.result = hub, result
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
