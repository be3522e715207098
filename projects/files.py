"""Open and save a project in either of its two forms."""

from pathlib import Path

from engine.errors import InputError
from projects.project import Project
from projects.toml_file import read_toml, write_toml
from resources.translations import tr

SUFFIXES = (".hub", ".toml")


def _is_toml(path: Path) -> bool:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(tr("{name} is not a project: its name must end in .hub or .toml.", name=path.name))
    return path.suffix.lower() == ".toml"


def open_project(path: Path) -> Project:
    try:
        if _is_toml(path):
            return read_toml(path)
        from projects.hub_file import read_hub_file  # sqlite-utils is slow to import

        return read_hub_file(path)
    except FileNotFoundError:
        raise InputError(tr("{name} does not exist.", name=path)) from None
    except OSError as error:
        raise InputError(tr("{name} cannot be read: {reason}.", name=path, reason=error.strerror)) from error


def save_project(project: Project, path: Path) -> None:
    """Atomic: if it fails, the file is as it was."""
    if _is_toml(path):
        write_toml(project, path)
    else:
        from projects.hub_file import write_hub_file

        write_hub_file(project, path)
