"""Write a file so that it holds either its old content or all of the new."""

import errno
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.drafts import Draft
from engine.errors import InputError
from resources.translations import tr


class WriteError(InputError):
    """The file could not be written, and is as it was."""


@contextmanager
def replacing(path: Path, last_look: Callable[[], object] = lambda: None) -> Iterator[Path]:
    """Yields a new path beside `path`. When the block ends well, that file takes its place.

    `last_look` comes just before that, and may refuse by raising. No other Hubwright can write between the two.
    """
    path = Path(os.path.realpath(path))  # a link stays a link
    try:
        _refuse_locked(path)
        with Draft(path) as draft:
            draft.path.touch()
            yield draft.path
            draft.flush()
            draft.take_turn()
            last_look()
            draft.take_place()
    except OSError as error:
        raise WriteError(_why_not(path, error)) from error


def _why_not(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return tr("{name} cannot be written: the disk is full.", name=path)
    if not os.path.isdir(path.parent):  # noqa: PTH112 - Path.is_dir raises for a drive that does not answer
        return tr("{name} cannot be written: its folder is not there. Its drive may have been removed.", name=path)
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return tr(
            "{name} cannot be written. It is open in another program, or it or its folder is read-only.", name=path
        )
    return tr("{name} cannot be written: {reason}.", name=path, reason=error.strerror or error)


def _refuse_locked(path: Path) -> None:
    """Replacing would succeed on Linux in both cases, and undo what the user meant."""
    if not path.is_file():
        return
    if not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK):
        raise WriteError(tr("{name} is read-only. Choose another name.", name=path))
    # Unlike Path.exists, this does not fail where the lock file's name would be too long.
    if any(os.path.lexists(path.with_name(mark)) for mark in (f"~${path.name}", f".~lock.{path.name}#")):
        raise WriteError(tr("{name} is open in Excel or LibreOffice. Close it, or choose another name.", name=path))
