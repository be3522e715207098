"""Named variants of one hub."""

from typing import Self

from engine.fields import Record, Reference, declare


class Scheme(Record):
    off: tuple[str, ...] = declare((), "Switched off", "The devices that this scheme does without.", names="device")

    def renamed(self, kind: Reference, old: str, new: str) -> Self:
        return self.changed(off=tuple(new if (kind, name) == ("device", old) else name for name in self.off))
