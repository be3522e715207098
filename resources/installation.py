"""This copy of Hubwright: its version, and the files that come with it."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ICON = ROOT / "resources/icon.svg"
# Only a bundle has these two.
FONTS = ROOT / "resources/fonts"
NOTICES = ROOT / "THIRD-PARTY-NOTICES.txt"


def version() -> str:
    """Empty in a checkout that is not installed."""
    from importlib import metadata  # slow to import

    try:
        return metadata.version("hubwright")
    except metadata.PackageNotFoundError:
        return ""
