"""The commands of the tradeoffs studies."""

from projects.commands.parsing import Commands


def add_to(commands: Commands) -> None:
    pass
