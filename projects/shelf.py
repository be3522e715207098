"""Where an open project's runs wait on the disk, so that they take no memory."""

import os
import tempfile
import threading
import weakref
from typing import IO

from engine.folders import data_folder


class Shelf:
    """A store in a file without a name, which goes with it, even in a crash. What the disk refuses stays in memory."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._places: dict[str, tuple[int, int] | bytes] = {}
        self._turn = threading.Lock()

    def __contains__(self, key: str) -> bool:
        return key in self._places

    def __getitem__(self, key: str) -> bytes:
        if isinstance(place := self._places[key], bytes):
            return place
        assert self._file
        with self._turn:
            self._file.seek(place[0])
            content = self._file.read(place[1])
        if len(content) != place[1]:
            raise OSError("cut short")
        return content

    def __setitem__(self, key: str, content: bytes) -> None:
        with self._turn:
            try:
                file = self._opened()
                start = file.seek(0, os.SEEK_END)
                self._places[key] = (start, len(content)) if file.write(content) == len(content) else content
            except OSError:
                self._places[key] = content

    def _opened(self) -> IO[bytes]:
        """Not among the temporary files, which many systems keep in memory."""
        if self._file is None:
            (folder := data_folder()).mkdir(parents=True, exist_ok=True)
            self._file = tempfile.TemporaryFile(buffering=0, dir=folder)  # noqa: SIM115
            weakref.finalize(self, self._file.close).atexit = False
        return self._file
