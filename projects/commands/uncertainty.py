"""The commands of the uncertainty studies."""

from projects.commands.parsing import Commands


def add_to(commands: Commands) -> None:
    pass
