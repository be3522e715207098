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
# On Linux, for the signs that the Chinese font lacks, as in CO₂. Every Windows has a font with them.
LATIN_FONTS = [Path("/usr/share/fonts/truetype/dejavu", name) for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")]
NOTICES = "THIRD-PARTY-NOTICES.txt"

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION: str = PROJECT["version"]
