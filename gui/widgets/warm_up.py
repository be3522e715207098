"""What is slow only the first time, done in small pieces while the user looks at the welcome page."""

from collections.abc import Iterator

from engine.fields import Record
from engine.hub.equipment import presets
from engine.hub.equipment_shapes import shapes
from engine.hub.review import review
from engine.tariffs.bands import kind_of
from projects.examples import EXAMPLES


def _kinds(base: type[Record]) -> Iterator[type[Record]]:
    for kind in base.__subclasses__():
        yield from _kinds(kind)
        yield kind


def warm_up() -> Iterator[object]:
    """Each item is one piece of the work. It stays on the window's thread, which builds the same validators."""
    for kind in _kinds(Record):
        yield kind.model_rebuild()
    yield presets()
    yield shapes()
    yield kind_of("")
    yield review(EXAMPLES[0].open().hub)
