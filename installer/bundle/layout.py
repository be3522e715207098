"""Where a build puts things."""

import tomllib
from pathlib import Path

SOURCES = Path(__file__).resolve().parent
CHECKOUT = SOURCES.parents[1]
WORK = CHECKOUT / "build/bundle"
DIST = CHECKOUT / "dist"
APPLICATION = DIST / "hubwright"
INSIDE = "_internal"  # PyInstaller's folder beside the programs
WINDOWS_ICON = WORK / "hubwright.ico"
SMALL_MODEL = SOURCES / "ten.lp"  # to try CBC by itself
NOTICES = "THIRD-PARTY-NOTICES.txt"

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION: str = PROJECT["version"]
