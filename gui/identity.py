"""How the desktop knows the application, and a font for a desktop that cannot show Chinese."""

from PySide6.QtGui import QFontDatabase, QIcon
from PySide6.QtWidgets import QApplication

from resources.installation import CHINESE_FONT, ICON


def introduce(app: QApplication) -> None:
    app.setApplicationName("Hubwright")
    app.setWindowIcon(QIcon(str(ICON)))
    if CHINESE_FONT.is_file() and not QFontDatabase.families(QFontDatabase.WritingSystem.SimplifiedChinese):
        _use_own_font(app)


def _use_own_font(app: QApplication) -> None:
    """For all text, since such a system may have no font at all."""
    font = app.font()
    if families := QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(CHINESE_FONT))):
        font.setFamilies(families)
        app.setFont(font)
