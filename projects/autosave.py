"""Copies of unsaved work in the user's data folder. Each open project has a folder there, which outlasts a crash."""

import json
import shutil
import sqlite3
import uuid
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

from engine.errors import InputError
from engine.files import replacing
from engine.folders import data_folder
from projects.files import open_stamped, save_project
from projects.packing import Store
from projects.project import Project
from resources.translations import tr

COPY, ORIGIN, LOCK = "project.hub", "origin.json", "lock"


@dataclass(frozen=True)
class Origin:
    """Where the work belongs. It is on the disk only while there is work to offer."""

    name: str
    path: str  # empty if it was never saved
    stamp: str


def folder() -> Path:
    return data_folder() / "autosave"


class Autosave:
    """One folder, which its holder keeps locked. One thread at a time may use it."""

    def __init__(self, place: Path | None = None) -> None:
        self._place = place or folder() / uuid.uuid4().hex[:12]
        self._lock: sqlite3.Connection | None = None
        self._is_sound = False  # whether the copy can be built upon
        self.origin: Origin | None = None

    @classmethod
    def abandoned(cls) -> list[Self]:
        """Those with work that no living window holds, the latest first. They are now held; the empty are removed."""
        found = []
        for left in [cls(lock.parent) for lock in folder().glob(f"*/{LOCK}")]:
            try:
                left._hold()
            except OSError:
                continue
            if (left._place / COPY).exists() and (left._place / ORIGIN).exists():
                left.origin = _read_origin(left._place / ORIGIN)
                found.append(left)
            else:
                left.discard()
        return sorted(found, key=lambda left: left.time, reverse=True)

    @property
    def path(self) -> Path:
        return self._place / COPY

    @property
    def time(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def _hold(self) -> None:
        """SQLite's lock works alike on every system, and ends with its process however that ends."""
        try:
            self._lock = sqlite3.connect(self._place / LOCK, timeout=0, check_same_thread=False)
            self._lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            self.release()
            raise OSError(str(error)) from error

    def write(self, project: Project, origin: Origin) -> None:
        """After the first time only the changes are written, however many runs the project has."""
        from projects.hub_writing import settle_hub_file, update_hub_file

        was_sound, self._is_sound = self._is_sound and self.path.exists(), False
        try:
            if self._lock is None or not (self._place / LOCK).exists():
                self.release()
                self._place.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._hold()
            if was_sound:
                update_hub_file(project, self.path)
            else:
                if self.path.exists():
                    with suppress(OSError):  # or its journal would be played into the new copy
                        settle_hub_file(self.path)
                save_project(project, self.path)
        except OSError as error:
            reason = error.strerror or error
            raise InputError(tr("{name} cannot be written: {reason}.", name=self.path, reason=reason)) from error
        self._is_sound = True
        if origin != self.origin or not was_sound:
            with replacing(self._place / ORIGIN) as draft:
                draft.write_text(json.dumps(asdict(origin)), encoding="utf-8")
            self.origin = origin

    def read(self, store: Store | None = None) -> Project:
        from projects.hub_writing import settle_hub_file

        with suppress(OSError):  # opening it says what is wrong
            settle_hub_file(self.path)
        return open_stamped(self.path, store)[0]

    def withdraw(self) -> None:
        """There is nothing to offer. The copy stays, for the next change to build upon."""
        self.origin = None
        with suppress(OSError):
            (self._place / ORIGIN).unlink()

    def release(self) -> None:
        """Leave it for the next start."""
        if self._lock:
            self._lock.close()
            self._lock = None

    def discard(self) -> None:
        self.withdraw()
        self.release()
        shutil.rmtree(self._place, ignore_errors=True)


def _read_origin(path: Path) -> Origin:
    try:
        return Origin(**{key: str(value) for key, value in json.loads(path.read_bytes()).items()})
    except (OSError, ValueError, TypeError, AttributeError):
        return Origin(tr("New project"), "", "")  # the work itself may still be whole
