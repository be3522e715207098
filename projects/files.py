"""Open and save a project in either of its two forms."""

from pathlib import Path

from engine.errors import InputError
from projects.packing import Store
from projects.project import Project
from projects.stamps import GONE, Saved
from projects.toml_file import read_toml, write_toml
from resources.translations import tr

SUFFIXES = (".hub", ".toml")


def _is_toml(path: Path) -> bool:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(tr("{name} is not a project: its name must end in .hub or .toml.", name=path.name))
    return path.suffix.lower() == ".toml"


def open_project(path: Path) -> Project:
    return open_stamped(path)[0]


def open_stamped(path: Path, store: Store | None = None) -> tuple[Project, str]:
    """With the stamp by which `save_project` tells that a .hub is still the same. Its runs go into `store`."""
    try:
        is_toml = _is_toml(path)
        if path.exists() and not path.is_file():  # reading a pipe or a device might never end
            raise InputError(tr("{name} cannot be read: it is not a file.", name=path))
        if is_toml:
            return read_toml(path), ""
        from projects.hub_file import read_hub_file  # sqlite-utils is slow to import

        return read_hub_file(path, store)
    except FileNotFoundError:
        raise InputError(tr("{name} does not exist.", name=path)) from None
    except OSError as error:
        raise InputError(tr("{name} cannot be read: {reason}.", name=path, reason=error.strerror)) from error
    except MemoryError:
        raise InputError(tr("There is not enough memory to open {name}.", name=path.name)) from None


def to_be_replaced(path: Path) -> tuple[Project | None, str]:
    """The .hub that a save would replace, and the stamp to expect. A damaged, foreign or newer one raises."""
    return open_stamped(path) if not _is_toml(path) and path.exists() else (None, GONE)


def save_project(project: Project, path: Path, *, expected: str | None = None, keep_old: bool = False) -> Saved:
    """Atomic: if it fails, the file is as it was.

    A .hub whose stamp is not the `expected` one raises ChangedError. With `keep_old`, a copy of the old one is kept.
    """
    if _is_toml(path):
        write_toml(project, path)
        return Saved("")
    from projects.hub_writing import write_hub_file

    return write_hub_file(project, path, expected, keep_old)
