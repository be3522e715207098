"""About: the version, and the licences of others' work where a bundle carries them."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from gui.widgets.basics import button, column, label, row
from resources.installation import NOTICES, version
from resources.translations import tr


class About(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("About Hubwright"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.notices = QPlainTextEdit(readOnly=True)
        self.notices.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.show_notices = button(tr("Third-party notices"), self._show_notices)
        self.done_button = button(tr("Close"), self.accept)
        purpose = label(tr("Plans microgrids and integrated energy systems. It never uses the network."))
        buttons = row(self.show_notices, None, self.done_button)
        name = label(f"Hubwright {version()}", "headline")
        self.setLayout(column(name, purpose, self.notices, buttons, margin=18, spacing=12))
        self.notices.hide()
        self.show_notices.setVisible(NOTICES.is_file())
        self.done_button.setDefault(True)
        self.done_button.setFocus()

    def _show_notices(self) -> None:
        self.notices.setPlainText(NOTICES.read_text(encoding="utf-8", errors="replace"))
        self.notices.show()
        self.show_notices.hide()
        self.resize(QSize(820, 600).boundedTo(self.screen().availableGeometry().size()))
        self.move(self.screen().availableGeometry().center() - self.rect().center())
