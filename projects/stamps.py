"""Tell whether a file is still the one that was opened, and keep a copy of one that is about to be replaced."""

import hashlib
import itertools
import shutil
from contextlib import suppress
from dataclasses import dataclass
from io import BufferedReader
from pathlib import Path

from engine.drafts import patiently
from engine.files import WriteError, replacing
from resources.translations import tr

GONE = ""  # the stamp of no file
LONGEST_STEM = 70  # with a label it fits into a file's name, even in Chinese


@dataclass(frozen=True)
class Saved:
    stamp: str
    backup: Path | None = None  # of the file that it replaced


class ChangedError(WriteError):
    """Another window or program has written the file since it was opened."""

    def __init__(self, path: Path, found: str) -> None:
        super().__init__(tr("{name} has been changed by another window or program.", name=path.name))
        self.found = found


def stamp_of(file: BufferedReader) -> str:
    """Of the content, since a file's time is coarse or late on memory sticks and network drives."""
    file.seek(0)
    return hashlib.file_digest(file, "sha256").hexdigest()


def stamp_at(path: Path) -> str:
    try:
        with patiently(lambda: path.open("rb")) as file:
            return stamp_of(file)
    except FileNotFoundError:
        return GONE


def insist_on(path: Path, expected: str) -> None:
    if (found := stamp_at(path)) == expected:
        return
    if found == GONE:  # saving might go to the empty folder where a drive had been
        raise WriteError(tr("{name} is no longer there. It was moved, or its drive was removed.", name=path))
    raise ChangedError(path, found)


def back_up(path: Path, label: str) -> Path:
    """As `NAME.label.hub` beside it. An earlier backup is never replaced."""
    stamp = stamp_at(path)
    labels = itertools.chain([label], (f"{label}-{count}" for count in itertools.count(2)))
    names = (path.with_name(f"{path.stem[:LONGEST_STEM]}.{each}{path.suffix}") for each in labels)
    backup = next(name for name in names if not name.exists() or (name.is_file() and stamp_at(name) == stamp))
    if not backup.exists():
        with replacing(backup, lambda: insist_on(backup, GONE)) as draft:
            shutil.copyfile(path, draft)
            with suppress(OSError):  # a private project's backup stays private
                shutil.copymode(path, draft)
    return backup
