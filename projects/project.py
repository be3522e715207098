"""A project in memory: the hub, its drawing and its past runs. It is immutable, like the hub."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from engine.display import DisplayUnits
from engine.hub.mappings import SheetMapping
from engine.hub.model import Hub
from engine.hub.references import SECTIONS, renamed
from engine.hub.schemes import Scheme

if TYPE_CHECKING:  # it brings in the results of every study, which a command on a hub file has no use for
    from projects.runs import Run

Node = tuple[str, str]  # ("buses" or "devices", name)
Drawing = Mapping[Node, tuple[float, float]]


@dataclass(frozen=True)
class Project:
    hub: Hub
    drawing: Drawing = field(default_factory=dict)  # what has no position is laid out automatically
    runs: tuple["Run", ...] = ()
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
