"""What is wrong with the user's input, and where."""

from dataclasses import dataclass


class InputError(Exception):
    """Bad input. The message is for the user, and names the place and the cause."""


@dataclass(frozen=True)
class Problem:
    """A fault at `place`, a path of keys in the hub file such as ("devices", "battery", "power")."""

    place: tuple[str, ...]
    text: str
    blocks: bool = True

    def under(self, *place: str) -> "Problem":
        return Problem((*place, *self.place), self.text, self.blocks)

    def __str__(self) -> str:
        return f"{'.'.join(self.place)}: {self.text}" if self.place else self.text


class HubError(InputError):
    """All the faults of a hub, reported together."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems
