"""A new file in the making, and its turn to take an old one's place.

A draft lies in a folder of its own beside the file. Renaming that folder to the file's lock takes the turn: it fails
while another draft lies there, on Windows and on network drives too. To break a lock is to delete its draft, so a
writer that was only slow then fails, and overwrites nothing.
"""

import errno
import hashlib
import os
import platform
import re
import shutil
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self, TypeVar

T = TypeVar("T")

PREFIX = ".hubwright-"
HELD_SECONDS = 3.0  # how long a virus scanner or a reader may hold a file
TURN_SECONDS = 30.0  # how long another writer may keep its turn
STALE_SECONDS = 24 * 3600  # after which another computer's draft counts as left behind
NAP_SECONDS = 0.02
_MAKER = re.compile(rf"{re.escape(PREFIX)}([0-9a-f]{{6}})-(\d{{1,9}})-[0-9a-f]{{6}}\.tmp")


def patiently(act: Callable[[], T]) -> T:
    """Windows refuses a file for as long as another program has it open."""
    deadline = time.monotonic() + HELD_SECONDS
    while True:
        try:
            return act()
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY) or time.monotonic() > deadline:
                raise
        time.sleep(NAP_SECONDS)


def _short(text: str) -> str:
    return hashlib.sha256(text.casefold().encode(errors="replace")).hexdigest()[:6]


class Draft:
    def __init__(self, target: Path) -> None:
        self._target = target
        self._lock = target.with_name(f"{PREFIX}{_short(target.name)}.lock")
        name = f"{PREFIX}{_short(platform.node())}-{os.getpid()}-{uuid.uuid4().hex[:6]}.tmp"
        self.path = target.parent / name / name

    def __enter__(self) -> Self:
        _tidy(self._target.parent)
        self.path.parent.mkdir()
        with suppress(OSError):  # so that all who share the folder can tidy it
            shutil.copymode(self._target.parent, self.path.parent)
        return self

    def __exit__(self, *failure: object) -> None:
        _remove(self.path.parent, [self.path.name])

    def flush(self) -> None:
        with patiently(lambda: self.path.open("rb+")) as file:
            os.fsync(file.fileno())

    def take_turn(self) -> None:
        """From now on no other draft can take the file's place."""
        holders: list[str] = []
        since = began = time.monotonic()
        while True:
            try:
                self.path = self.path.parent.rename(self._lock) / self.path.name
                return
            except OSError:
                if (found := _names_in(self._lock)) != holders:
                    holders, since = found, time.monotonic()
                waited = time.monotonic() - since
                if time.monotonic() > began + 3 * TURN_SECONDS or (not holders and waited > HELD_SECONDS):
                    raise
            if waited > TURN_SECONDS or all(map(_maker_has_ended, holders)):
                _remove(self._lock, holders)
            time.sleep(NAP_SECONDS)

    def take_place(self) -> None:
        with suppress(OSError):  # there is no old file, or its drive knows no modes
            shutil.copymode(self._target, self.path)
        patiently(lambda: self.path.replace(self._target))
        with suppress(OSError):  # the new name must outlast a power cut too; Windows cannot open a folder
            folder = os.open(self._target.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)


def _names_in(folder: Path) -> list[str]:
    try:
        return [] if folder.is_symlink() else sorted(path.name for path in folder.iterdir())
    except OSError:
        return []


def _remove(folder: Path, names: list[str]) -> None:
    """Only by name, since a lock may have passed to another writer meanwhile."""
    with suppress(OSError):
        for name in names:
            (folder / name).unlink(missing_ok=True)
        folder.rmdir()


def _maker_has_ended(name: str) -> bool:
    import psutil

    maker = _MAKER.fullmatch(name)
    return maker is not None and maker[1] == _short(platform.node()) and not psutil.pid_exists(int(maker[2]))


def _tidy(folder: Path) -> None:
    """Remove what killed writers left behind."""
    with suppress(OSError):
        for left in list(folder.glob(f"{PREFIX}*")):
            names = _names_in(left)
            makers = names if left.suffix == ".lock" else [left.name]
            is_ours = all(map(_MAKER.fullmatch, makers))
            if is_ours and (all(map(_maker_has_ended, makers)) or time.time() > left.stat().st_mtime + STALE_SECONDS):
                _remove(left, names)
