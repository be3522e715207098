"""`installer/start.py bundle`: set up a build environment, freeze the application in it, and pack that."""

import argparse
import shutil
import sys
import venv
from pathlib import Path

from installer import apt, needs
from installer.bundle import linux, windows
from installer.bundle.layout import APPLICATION, CHECKOUT, DIST, LATIN_FONTS, SOURCES, WORK
from installer.steps import SetupError, must_run, output_of, say

ENVIRONMENT = WORK / "venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
MOST_BYTES = 200e6  # of a package


def bundle(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="installer/start.py bundle", description="Build the bundle in dist/.")
    steps = parser.add_mutually_exclusive_group()
    steps.add_argument("--no-pack", action="store_true", help="make only the folder dist/hubwright")
    steps.add_argument("--pack-only", action="store_true", help="pack that folder as it is")
    asked = parser.parse_args(words)
    if sys.platform not in ("linux", "win32"):
        raise SetupError("The bundle can be built on Linux and on Windows, each for itself.")
    if not asked.pack_only:
        _set_up()
        _freeze()
    if not asked.no_pack:
        _pack()
    return 0


def _set_up() -> None:
    """The checkout is installed as a wheel, so that pyproject.toml decides which data files a bundle has too."""
    if sys.platform == "linux":
        present = {"binutils": shutil.which("objdump"), "fonts-dejavu-core": all(map(Path.exists, LATIN_FONTS))}
        missing = [package for package, found in present.items() if not found]
        apt.provide(needs.missing_for_venv() + needs.missing_for_qt(needs.WINDOW_LIBRARIES) + missing)
    if output_of([PYTHON, "-I", "-c", "import pip, sys; print(sys.version)"]) != sys.version:
        say(f"Making {ENVIRONMENT}")
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=sys.platform != "win32")
    shutil.rmtree(CHECKOUT / "build/lib", ignore_errors=True)  # setuptools would ship files that are deleted since
    say("Installing the pinned Python packages")
    pip: list[str | Path] = [PYTHON, "-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip += ["--no-compile", "--only-binary", ":all:", "--constraint", CHECKOUT / "installer/constraints.txt"]
    must_run([*pip, f"{CHECKOUT}[bundle]"])


def _freeze() -> None:
    say("Freezing the application")
    options: list[str | Path] = ["--noconfirm", "--log-level", "WARN", "--workpath", WORK, "--distpath", DIST]
    must_run([PYTHON, "-I", "-m", "PyInstaller", *options, SOURCES / "hubwright.spec"])
    must_run([APPLICATION / ("hubwright.exe" if sys.platform == "win32" else "hubwright"), "selftest"])


def _pack() -> None:
    if not APPLICATION.is_dir():
        raise SetupError(f"There is no {APPLICATION} to pack. Build it first, without --pack-only.")
    for package in (windows if sys.platform == "win32" else linux).packages(APPLICATION, DIST):
        size = package.stat().st_size
        say(f"{package}: {size / 1e6:.0f} MB")
        if size > MOST_BYTES:
            raise SetupError(f"That is above {MOST_BYTES / 1e6:.0f} MB. Something has slipped into {APPLICATION}.")
