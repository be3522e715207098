"""Which native libraries a bundle carries, and which it leaves to the system."""

import re
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path, PurePath

from installer.bundle.contents import Entry
from installer.needs import OFFSCREEN_LIBRARIES

# Every Linux has these, and every desktop the next; with their Debian packages. Copies of them would raise the glibc
# that a bundle needs, and would not match the system's drivers and font settings.
OF_ANY_LINUX = {
    **dict.fromkeys(["libc.so.6", "libdl.so.2", "libm.so.6", "libpthread.so.0", "librt.so.1", "libutil.so.1"], "libc6"),
    "libgcc_s.so.1": "libgcc-s1",
    "libstdc++.so.6": "libstdc++6",
    "libz.so.1": "zlib1g",
}
OF_A_DESKTOP = {
    # xkbcommon is carried, since it must be of the same version as its X11 part, which a desktop may lack.
    **{library: package for library, package in OFFSCREEN_LIBRARIES.items() if "xkbcommon" not in library},
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb.so.1": "libxcb1",
}
_OF_WINDOWS_10 = ("api-ms-win-", "ucrtbase.")


def _headers(binary: str | Path) -> str:
    return subprocess.run(["objdump", "-p", binary], capture_output=True, check=True).stdout.decode(errors="replace")


def linked_by(binary: str) -> list[str]:
    if sys.platform == "win32":
        from PyInstaller.depend.bindepend import get_imports

        return [name for name, _ in get_imports(binary)]
    return re.findall(r"NEEDED +(\S+)", _headers(binary))


def only_needed(files: list[Entry], links: Callable[[str], Iterable[str]] = linked_by) -> list[Entry]:
    """Without the system's libraries, and without those that only a plugin that was left out links to."""
    of_system = {name.lower() for name in OF_ANY_LINUX | OF_A_DESKTOP}
    libraries = [
        entry
        for entry in files
        if entry[2] == "BINARY" and _name(entry) not in of_system and not _name(entry).startswith(_OF_WINDOWS_10)
    ]
    kept = {entry for entry in files if entry[2] == "EXTENSION"} | set(filter(_is_loaded_by_name, libraries))
    waiting = list(kept)
    while waiting:
        names = {name.lower() for name in links(waiting.pop()[1])}
        reached = {entry for entry in libraries if _name(entry) in names} - kept
        kept |= reached
        waiting += reached
    return [entry for entry in files if entry in kept or entry[2] != "BINARY"]


def _name(entry: Entry) -> str:
    return PurePath(entry[0]).name.lower()


def _is_loaded_by_name(entry: Entry) -> bool:
    is_python = re.match(r"(lib)?python3", _name(entry))
    is_extension = re.search(r"\.(pyd|abi3\.so|cpython-.*\.so)$", _name(entry))
    return bool(is_python or is_extension or "plugins" in PurePath(entry[0]).parts)


def oldest_glibc(application: Path) -> str:
    """The oldest that has all that the programs and libraries ask for."""
    versions = set()
    for path in filter(Path.is_file, application.rglob("*")):
        with path.open("rb") as file:
            if file.read(4) == b"\x7fELF":
                versions |= set(re.findall(r"GLIBC_(\d+)\.(\d+)", _headers(path)))
    return ".".join(max(versions, key=lambda version: list(map(int, version))))
