"""What a Linux system lacks, by the names of Debian's packages. Windows and macOS bring all of it."""

import ctypes
import sys
from importlib.util import find_spec

from installer.steps import output_of

# What Qt's libraries and platform plugins link to directly, less what PySide6 ships and what apt itself needs.
OFFSCREEN_LIBRARIES = {
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libX11.so.6": "libx11-6",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = OFFSCREEN_LIBRARIES | {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
# The font takes 5 MB, and fontconfig brings `fc-list`, which finds it.
FONT_PACKAGES = ["fontconfig", "fonts-wqy-microhei"]


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_for_qt(libraries: dict[str, str]) -> list[str]:
    """Ask the loader and not dpkg, so that the answer holds on any distribution."""
    if sys.platform != "linux":
        return []
    packages = [package for library, package in libraries.items() if not can_load(library)]
    return packages if output_of(["fc-list", ":lang=zh-cn", "family"]) else packages + FONT_PACKAGES


def missing_for_venv() -> list[str]:
    """Debian's python3 comes without the part of `venv` that provides pip."""
    if sys.platform != "linux" or find_spec("ensurepip"):
        return []
    return [f"python{sys.version_info.major}.{sys.version_info.minor}-venv"]
