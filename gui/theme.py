"""The window's colours, fonts and icons, light or dark."""

from dataclasses import asdict, dataclass
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from gui.glyphs import GlyphIcon
from resources.translations import later

SCHEMES = {"system": later("As the system"), "light": later("Light"), "dark": later("Dark")}


@dataclass(frozen=True)
class Shades:
    window: str
    paper: str
    text: str
    muted: str
    line: str
    accent: str
    tint: str  # behind what is selected or pointed at
    error: str
    warning: str
    notice: str  # behind a banner
    handle: str  # of a scroll bar


LIGHT = Shades(
    "#F3F4F6",
    "#FFFFFF",
    "#1B2028",
    "#5D6673",
    "#D5D9DF",
    "#0B66B2",
    "#DFECF8",
    "#C0301F",
    "#9A6200",
    "#FFF4D9",
    "#B4BAC4",
)
DARK = Shades(
    "#1D2127",
    "#272C34",
    "#E6E9ED",
    "#A1A9B5",
    "#434A55",
    "#2F81C9",
    "#2B4259",
    "#FF8877",
    "#F0B84E",
    "#463B20",
    "#626B78",
)

_STYLE = """
QToolBar {{ border: 0; border-bottom: 1px solid {line}; padding: 4px; spacing: 4px; background: {window}; }}
QToolBar QToolButton {{ padding: 4px 8px; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: 0; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QScrollBar {{ background: transparent; border: 0; }}
QScrollBar:vertical {{ width: 12px; }}
QScrollBar:horizontal {{ height: 12px; }}
QScrollBar::handle {{ background: {handle}; border-radius: 4px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 28px; }}
QScrollBar::handle:horizontal {{ min-width: 28px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
QCalendarWidget QTableView {{ border: 1px solid {handle}; border-top: 0; }}
QSplitter::handle {{ background: {line}; }}
QSplitter[role="gap"]::handle {{ background: transparent; }}
QLabel[role="title"] {{ font-size: 22pt; font-weight: 600; }}
QLabel[role="headline"] {{ font-size: 14pt; font-weight: 600; }}
QLabel[role="heading"] {{ font-weight: 600; }}
QLabel[role="figure"] {{ font-size: 15pt; font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="error"] {{ color: {error}; }}
QLabel[role="warning"] {{ color: {warning}; }}
QLabel[role="banner"] {{ background: {notice}; border-radius: 6px; padding: 8px 12px; }}
QFrame[role="rule"] {{ background: {line}; }}
*[role="card"] {{ background: {paper}; border: 1px solid {line}; border-radius: 8px; }}
QPushButton[role="card"]:hover, QPushButton[role="card"]:focus {{ border-color: {accent}; background: {tint}; }}
QPushButton[role="primary"] {{ background: {accent}; color: white; border: 0; border-radius: 4px; padding: 6px 16px; }}
QPushButton[role="primary"]:disabled {{ background: {line}; color: {muted}; }}
QToolButton[role="fold"] {{ border: 0; font-weight: 600; padding: 5px 0; }}
QToolButton[role="fold"]:focus {{ color: {accent}; }}
QListWidget[role="pages"] {{
    background: {window}; border: 0; border-right: 1px solid {line}; outline: 0; padding-top: 4px;
}}
QListWidget[role="pages"]::item {{ padding-left: 6px; margin: 2px 6px; border-radius: 6px; }}
QListWidget[role="pages"]::item:selected {{ background: {tint}; color: {text}; }}
"""

# Fusion draws a field's border darker than the window, which cannot be seen on a dark one.
_DARK_STYLE = """
QLineEdit {{ border: 1px solid {handle}; border-radius: 2px; padding: 1px 2px; }}
QLineEdit:focus {{ border-color: {accent}; }}
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked, QAbstractItemView::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {muted}; border-radius: 2px;
}}
QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
QCheckBox::indicator:unchecked:disabled, QRadioButton::indicator:unchecked:disabled {{ border-color: {line}; }}
QAbstractSpinBox QLineEdit, QComboBox QLineEdit {{ border: 0; padding: 0; }}
"""

_shades = LIGHT


def shades() -> Shades:
    return _shades


def apply(app: QApplication, scheme: str) -> None:
    """Widgets that exist already keep their icons and charts, so the window is built again afterwards."""
    global _shades
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _shades = DARK if scheme == "dark" or (scheme != "light" and system_is_dark) else LIGHT
    app.setStyle("Fusion")
    app.setPalette(_palette(_shades))
    app.setStyleSheet((_STYLE + _DARK_STYLE * (_shades is DARK)).format(**asdict(_shades)))


def _palette(shades: Shades) -> QPalette:
    palette, role = QPalette(QColor(shades.window)), QPalette.ColorRole
    for colour, roles in (
        (shades.window, (role.Window, role.Button, role.AlternateBase)),
        (shades.paper, (role.Base, role.ToolTipBase)),
        (shades.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (shades.muted, (role.PlaceholderText,)),
        (shades.accent, (role.Highlight, role.Link, role.Accent)),
        ("#FFFFFF", (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faded = QColor(shades.muted)
    faded.setAlpha(150)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return palette


def icon(name: str, colour: str | None = None) -> QIcon:
    """From Material Design Icons, by its name there."""
    return QIcon(_icon(name, colour or _shades.text, _shades.handle))


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    return QIcon(GlyphIcon(name, colour, disabled))
