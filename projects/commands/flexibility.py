"""The commands of the flexibility studies."""

from projects.commands.parsing import Commands


def add_to(commands: Commands) -> None:
    pass
