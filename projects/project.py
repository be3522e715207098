"""A project in memory: the hub, its drawing and its past runs. It is immutable, like the hub."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from engine.display import DisplayUnits
from engine.hub.mappings import SheetMapping
from engine.hub.model import Hub
from engine.hub.references import SECTIONS, renamed
from engine.hub.schemes import Scheme
from engine.studies.result import Result, Status

Node = tuple[str, str]  # ("buses" or "devices", name)
Drawing = Mapping[Node, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Run:
    """A study that was solved. Its bulk is unpacked when first used, so that many runs do not slow the opening."""

    number: int
    created: datetime
    status: Status
    cost: float | None
    unpack: Callable[[], tuple[Hub, Result]]
    name: str = ""
    study: str = "dispatch"

    @classmethod
    def of(cls, number: int, hub: Hub, result: Result) -> "Run":
        cost = result.plan.cost if result.plan else None
        return cls(number, datetime.now().replace(microsecond=0), result.status, cost, lambda: (hub, result))

    @cached_property
    def _content(self) -> tuple[Hub, Result]:
        return self.unpack()

    @property
    def hub(self) -> Hub:
        """The hub that it solved."""
        return self._content[0]

    @property
    def result(self) -> Result:
        return self._content[1]


@dataclass(frozen=True)
class Project:
    hub: Hub
    drawing: Drawing = field(default_factory=dict)  # what has no position is laid out automatically
    runs: tuple[Run, ...] = ()
    units: DisplayUnits = field(default_factory=DisplayUnits)
    schemes: dict[str, Scheme] = field(default_factory=dict)
    imports: tuple[SheetMapping, ...] = ()

    def renamed(self, node: Node, name: str) -> "Project":
        """With a bus, a device or a series renamed wherever it is named. The name must be free."""
        section, old = node
        kind = next(kind for kind, each in SECTIONS.items() if each == section)
        return replace(
            self,
            hub=renamed(self.hub, kind, {old: name}),
            drawing={(section, name) if key == node else key: at for key, at in self.drawing.items()},
            schemes={key: scheme.renamed(kind, old, name) for key, scheme in self.schemes.items()},
            imports=tuple(mapping.renamed(kind, old, name) for mapping in self.imports),
        )


def drawing_from(sections: Mapping[str, Mapping[str, Any]]) -> Drawing:
    """From {section: {name: (x, y)}}. Raises ValueError or TypeError for anything else."""
    drawing = {
        (section, name): (float(x), float(y)) for section, nodes in sections.items() for name, (x, y) in nodes.items()
    }
    if set(sections) - {"buses", "devices"} or not all(math.hypot(*at) < 1e6 for at in drawing.values()):
        raise ValueError("not a drawing")
    return drawing
