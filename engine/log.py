"""The log of errors that nothing expected."""

import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from engine.folders import log_folder
from resources.installation import version

LARGEST_LOG = 500_000  # bytes; one older log is kept beside it
LONGEST_ENTRY = 20_000  # characters


def log_file() -> Path:
    return log_folder() / "errors.log"


def log_error(error: BaseException) -> str:
    return log_text("".join(traceback.format_exception(error)))


def log_text(details: str) -> str:
    """Returns the entry, for the user to copy. It never fails.

    The file is open only while it is written, since several processes share it and Windows cannot rename an open one.
    """
    if len(details) > LONGEST_ENTRY:
        details = f"{details[: LONGEST_ENTRY // 2]}\n…\n{details[-LONGEST_ENTRY // 2 :]}"
    system = f"Hubwright {version()}, Python {platform.python_version()}, {sys.platform} {platform.release()}"
    entry, path = f"{datetime.now():%Y-%m-%d %H:%M:%S} {system}\n{details.rstrip()}\n", log_file()
    with suppress(OSError):
        if path.stat().st_size > LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as file:
            file.write(f"{entry}\n")
    return entry


def is_logged(entry: str) -> bool:
    """It is not where the disk is full, or the folder read-only."""
    with suppress(OSError):
        return entry.encode(errors="replace").decode() in log_file().read_text(encoding="utf-8", errors="replace")
    return False
