"""How a sheet was imported, so that tomorrow's needs no questions."""

from typing import Self

from engine.fields import Record, Reference


class SheetMapping(Record):
    def renamed(self, kind: Reference, old: str, new: str) -> Self:
        return self
