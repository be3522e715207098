"""Write a file so that it holds either its old content or all of the new."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.errors import InputError
from resources.translations import tr


class WriteError(InputError):
    """The file could not be written, and is as it was."""


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a new path beside `path`. When the block ends well, that file takes its place."""
    path = Path(os.path.realpath(path))  # a link stays a link
    draft = path.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        _refuse_locked(path)
        draft.touch()
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except PermissionError as error:
        text = tr(
            "{name} cannot be written. It is open in another program, or it or its folder is read-only.", name=path
        )
        raise WriteError(text) from error
    except OSError as error:
        reason = error.strerror or error
        raise WriteError(tr("{name} cannot be written: {reason}.", name=path, reason=reason)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _refuse_locked(path: Path) -> None:
    """Replacing would succeed on Linux in both cases, and undo what the user meant."""
    if not path.is_file():
        return
    if not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK):
        raise WriteError(tr("{name} is read-only. Choose another name.", name=path))
    # Unlike Path.exists, this does not fail where the lock file's name would be too long.
    if any(os.path.lexists(path.with_name(mark)) for mark in (f"~${path.name}", f".~lock.{path.name}#")):
        raise WriteError(tr("{name} is open in Excel or LibreOffice. Close it, or choose another name.", name=path))
