"""Material Design Icons, from the font that qtawesome ships.

Importing qtawesome would load every Qt class and eleven more fonts before the window's first paint.
"""

import json
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap

FILLED = 0.875  # of an icon's height


def _file(pattern: str) -> Path:
    package = find_spec("qtawesome")
    assert package and package.submodule_search_locations
    return next(Path(*package.submodule_search_locations, "fonts").glob(f"materialdesignicons6-{pattern}"))


@cache
def _family() -> str:
    number = QFontDatabase.addApplicationFontFromData(_file("*.ttf").read_bytes())
    return next(iter(QFontDatabase.applicationFontFamilies(number)), "")  # none where a policy bars such fonts


@cache
def _codes() -> dict[str, str]:
    codes: dict[str, str] = json.loads(_file("*.json").read_bytes())
    return codes


def glyph(name: str) -> str:
    return chr(int(_codes()[name], 16))


def glyph_font(pixels: int) -> QFont:
    font = QFont(_family())
    font.setPixelSize(pixels)
    return font


def _draw(painter: QPainter, area: QRect, sign: str, colour: str) -> None:
    painter.save()
    painter.setPen(QColor(colour))
    painter.setFont(glyph_font(max(round(FILLED * area.height()), 1)))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, sign)
    painter.restore()


@lru_cache(maxsize=1024)
def _picture(width: int, height: int, sign: str, colour: str) -> QPixmap:
    picture = QPixmap(width, height)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        _draw(painter, picture.rect(), sign, colour)
    return picture


class GlyphIcon(QIconEngine):
    """Sharp at any size."""

    def __init__(self, name: str, colour: str, disabled: str) -> None:
        super().__init__()
        self._sign, self._colour, self._disabled = glyph(name), colour, disabled

    def _colour_when(self, mode: QIcon.Mode) -> str:
        return self._disabled if mode == QIcon.Mode.Disabled else self._colour

    def paint(self, painter: QPainter, area: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        _draw(painter, area, self._sign, self._colour_when(mode))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        return _picture(size.width(), size.height(), self._sign, self._colour_when(mode))
