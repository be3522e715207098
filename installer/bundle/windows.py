"""Pack the application for Windows: a portable archive, and an installer."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from installer.bundle.layout import SOURCES, VERSION, WINDOWS_ICON
from installer.steps import SetupError, must_run


def packages(application: Path, folder: Path) -> Iterator[Path]:
    name = f"hubwright-{VERSION}-windows"
    yield Path(shutil.make_archive(str(folder / name), "zip", application.parent, application.name))
    yield compile_installer(application, WINDOWS_ICON, folder / f"{name}-setup.exe", "-XSetCompressor /SOLID lzma")


def compile_installer(application: Path, icon: Path, path: Path, *options: str) -> Path:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")  # its own installer leaves the PATH alone
    makensis = shutil.which("makensis") or shutil.which("makensis", path=str(usual))
    if makensis is None:
        raise SetupError("The installer is made with NSIS 3. Install that, and run this again with --pack-only.")
    values = {"VERSION": VERSION, "APPLICATION": application, "ICON": icon, "OUTPUT": path}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    must_run([makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *options, *defines, SOURCES / "hubwright.nsi"])
    return path
