"""How the desktop knows the application, and fonts for a desktop that cannot show Chinese."""

from PySide6.QtGui import QFontDatabase, QIcon
from PySide6.QtWidgets import QApplication

from resources.installation import FONTS, ICON


def introduce(app: QApplication) -> None:
    app.setApplicationName("Hubwright")
    app.setWindowIcon(QIcon(str(ICON)))
    if FONTS.is_dir() and not QFontDatabase.families(QFontDatabase.WritingSystem.SimplifiedChinese):
        _use_own_fonts(app)


def _use_own_fonts(app: QApplication) -> None:
    """For all text, since such a system may have no font at all. The first by name that has a character draws it."""
    numbers = [QFontDatabase.addApplicationFont(str(path)) for path in sorted(FONTS.iterdir())]
    if families := [family for number in numbers for family in QFontDatabase.applicationFontFamilies(number)]:
        font = app.font()
        font.setFamilies(list(dict.fromkeys(families)))
        app.setFont(font)
