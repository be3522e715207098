"""Where a bundle's programs begin: as the application, as its worker, or as a process of a sweep."""

import multiprocessing
import os
import sys
from collections.abc import MutableMapping


def fit_to_linux(variables: MutableMapping[str, str]) -> None:
    """The desktop's settings are meant for its own Qt, and our libraries are not meant for its programs."""
    variables.pop("LD_LIBRARY_PATH", None)  # the loader has read it already
    if before := variables.pop("LD_LIBRARY_PATH_ORIG", None):
        variables["LD_LIBRARY_PATH"] = before
    variables["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so our own children set it again
    for name in ("QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH"):
        variables.pop(name, None)
    if variables.get("QT_QPA_PLATFORM", "").startswith("wayland"):
        variables["QT_QPA_PLATFORM"] = "xcb"
    # PySide6 has no plugin for the Fcitx input method, but Fcitx 5 answers IBus's too.
    if variables.get("QT_IM_MODULE", "").startswith("fcitx"):
        variables.update(QT_IM_MODULE="ibus", IBUS_USE_PORTAL="1")


def launch() -> int:
    if sys.platform == "linux":
        fit_to_linux(os.environ)
    multiprocessing.freeze_support()
    if sys.argv[1:] == ["--worker"]:  # as `engine.jobs` starts it
        from engine.worker import serve

        serve()
        return 0
    from main import main

    return main()


if __name__ == "__main__":
    sys.exit(launch())
