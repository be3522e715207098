"""The list that picks a page. Pages that few need every day are folded under More."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from gui import settings
from gui.shell.pages import MORE, PAGES
from gui.theme import icon
from resources.translations import tr

ROW_HEIGHT = 35


class Navigation(QListWidget):
    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "pages")
        self.setAccessibleName(tr("Pages"))
        self.setIconSize(QSize(20, 20))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rows: dict[str, QListWidgetItem] = {}
        for key, (text, icon_name) in PAGES.items():
            if key == MORE[0]:
                self.more = self._add(tr("More"), "chevron-right")
                self.more.setFlags(Qt.ItemFlag.ItemIsEnabled)
            self.rows[key] = self._add(tr(text), icon_name)
        self.setFixedWidth(max(self.fontMetrics().horizontalAdvance(row.text()) for row in self.rows.values()) + 66)
        self._unfold(settings.text("more") == "open")
        self.itemClicked.connect(self._toggle)
        self.currentItemChanged.connect(self._tell)

    def _add(self, text: str, icon_name: str) -> QListWidgetItem:
        item = QListWidgetItem(icon(icon_name), text, self)
        item.setSizeHint(QSize(0, ROW_HEIGHT))
        return item

    def _unfold(self, is_open: bool) -> None:
        self.more.setIcon(icon("chevron-down" if is_open else "chevron-right"))
        for key in MORE:
            self.rows[key].setHidden(not is_open)

    def _toggle(self, item: QListWidgetItem) -> None:
        if item is self.more:
            self._unfold(is_open := self.rows[MORE[0]].isHidden())
            settings.remember("more", "open" if is_open else "")

    def _tell(self, item: QListWidgetItem) -> None:
        for key in (key for key, row in self.rows.items() if row is item):
            self.picked.emit(key)

    def show_key(self, key: str) -> None:
        if key in MORE:
            self._unfold(True)
        self.setCurrentItem(self.rows[key])
