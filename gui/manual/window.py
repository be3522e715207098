"""The manual's window: contents or search results beside the page."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QMouseEvent, QShortcut
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from gui import dialogs
from gui.manual import library
from gui.manual.library import Place
from gui.manual.reader import Reader
from gui.theme import shades
from gui.widgets.basics import column, row, tool
from gui.widgets.turns import in_turn
from resources.translations import language, tr

PLACE = Qt.ItemDataRole.UserRole
LIST_WIDTH = 230
Key = QKeySequence.StandardKey


def open_manual(asker: QWidget, link: str) -> None:
    """At a link of the English manual. It belongs to the asker's window, so a modal dialog does not block its own."""
    owner, place = asker.window(), library.topic(link, language())
    if place is None:
        dialogs.tell(owner, tr("The manual is missing from {folder}. Install Hubwright again.", folder=library.FOLDER))
        return
    manual = owner.findChild(ManualWindow, options=Qt.FindChildOption.FindDirectChildrenOnly) or ManualWindow(owner)
    manual.setWindowState(manual.windowState() & ~Qt.WindowState.WindowMinimized)
    manual.show()
    manual.raise_()
    manual.activateWindow()
    manual.search.clear()
    manual.reader.setFocus()
    in_turn(manual, lambda: manual.go(place))


class ManualWindow(QWidget):
    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner, Qt.WindowType.Window)
        self.setWindowTitle(tr("Hubwright manual"))
        self.place: Place | None = None
        self._earlier: list[tuple[Place, int]] = []  # each with how far it was scrolled
        self._later: list[tuple[Place, int]] = []
        self.reader = Reader()
        self.reader.followed.connect(self.go)
        self.search = QLineEdit(placeholderText=tr("Search the manual"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.textChanged.connect(self._fill_list)
        self.list = QListWidget()
        self.list.setProperty("role", "pages")
        self.list.setAccessibleName(tr("Contents"))
        self.list.setFixedWidth(LIST_WIDTH)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentItemChanged.connect(self._pick)
        self.list.itemClicked.connect(self._pick)
        self.back = tool("arrow-left", tr("Back"), lambda: self._retrace(self._earlier, self._later))
        self.forward = tool("arrow-right", tr("Forward"), lambda: self._retrace(self._later, self._earlier))
        self.home = tool("home-outline", tr("Contents"), self._go_home)
        bar = row(self.back, self.forward, self.home, self.search, margin=6, spacing=4)
        self.setLayout(column(bar, row(self.list, self.reader, spacing=0), spacing=0))
        QShortcut(Key.Back, self, self.back.click)
        QShortcut(Key.Forward, self, self.forward.click)
        QShortcut(Key.Find, self, self._start_search)
        QShortcut(Key.Close, self, self.close)
        self.resize(QSize(1080, 860).boundedTo(self.screen().availableGeometry().size() - QSize(60, 70)))
        self._fill_list()
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        if not owner.isModal():
            # Windows keeps an owned window on top, where it would hide what the reader is told to click.
            self.winId()
            self.windowHandle().setTransientParent(None)  # type: ignore[arg-type]

    def go(self, place: Place, words: tuple[str, ...] = ()) -> None:
        if self.place and place != self.place:
            self._earlier.append((self.place, self.reader.verticalScrollBar().value()))
            self._later.clear()
        self._show(place, words)

    def _go_home(self) -> None:
        self.search.clear()
        self.go(Place(library.folder(language()) / library.CONTENTS))

    def _retrace(self, source: list[tuple[Place, int]], target: list[tuple[Place, int]]) -> None:
        if source and self.place:
            target.append((self.place, self.reader.verticalScrollBar().value()))
            place, scrolled = source.pop()
            self._show(place)
            self.reader.verticalScrollBar().setValue(scrolled)

    def _show(self, place: Place, words: tuple[str, ...] = ()) -> None:
        self.place = place
        self.reader.show_place(place, words)
        self.back.setEnabled(bool(self._earlier))
        self.forward.setEnabled(bool(self._later))
        self._mark_place()

    def _words(self) -> tuple[str, ...]:
        return tuple(self.search.text().split())

    def _fill_list(self) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        if words := self._words():
            found = library.search(words, language())
            self._add(tr("Sections found: {count}", count=len(found)) if found else tr("Nothing was found"))
            for place in found:
                self._add(Place(place.page).heading + f"\n› {place.heading}" * bool(place.section), place)
        else:
            self.reader.setExtraSelections([])
            for heading, pages in library.contents(language()).items():
                self._add(heading)
                for title, page in pages:
                    self._add(title, Place(page))
        self.list.blockSignals(False)
        self._mark_place()

    def _add(self, text: str, place: Place | None = None) -> None:
        item = QListWidgetItem(text, self.list)
        item.setData(PLACE, place)
        item.setSizeHint(QSize(0, self.fontMetrics().lineSpacing() * (text.count("\n") + 1) + 12))
        if place is None:
            item.setSizeHint(item.sizeHint() + QSize(0, 8))
            item.setTextAlignment(Qt.AlignmentFlag.AlignBottom)
            font = item.font()
            font.setBold(True)
            item.setFont(font)
            item.setForeground(QColor(shades().muted))
            item.setFlags(Qt.ItemFlag.NoItemFlags)

    def _mark_place(self) -> None:
        listed = self.place if self._words() or not self.place else Place(self.place.page)
        rows = (at for at in range(self.list.count()) if listed and self.list.item(at).data(PLACE) == listed)
        self.list.blockSignals(True)
        self.list.setCurrentRow(next(rows, -1))
        self.list.blockSignals(False)

    def _pick(self, item: QListWidgetItem | None) -> None:
        if item and (place := item.data(PLACE)):
            self.go(place, self._words())

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """In the search box, Enter and the arrows step through what was found."""
        steps = {Qt.Key.Key_Return: 1, Qt.Key.Key_Enter: 1, Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
        if event.key() == Qt.Key.Key_Escape:
            self.search.clear() if self.search.text() else self.close()
        elif event.key() in steps and self.search.hasFocus() and self._words() and (found := self.list.count() - 1):
            at = max(self.list.currentRow(), 0) + steps[Qt.Key(event.key())]
            self._pick(self.list.item(1 + (at - 1) % found))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        buttons = {Qt.MouseButton.BackButton: self.back, Qt.MouseButton.ForwardButton: self.forward}
        if event.button() in buttons:
            buttons[event.button()].click()
