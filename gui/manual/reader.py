"""Shows one page of the manual. It follows no link and loads no picture from outside the manual's folder."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QColor, QImage, QImageReader, QResizeEvent, QTextBlock, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from gui.manual import library
from gui.manual.library import Place
from gui.manual.typesetting import PICTURE, typeset
from gui.theme import shades
from resources.translations import tr

WIDTH_STEP = 20  # pictures are scaled to a multiple, so that dragging the window's edge makes few copies


class Reader(QTextBrowser):
    followed = Signal(Place)

    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the width would depend on the page
        self.setAccessibleName(tr("Manual"))
        self.page: Path | None = None
        self.headings: list[QTextBlock] = []
        self._own: QTextDocument | None = None
        self.anchorClicked.connect(self._follow)

    def show_place(self, place: Place, words: Sequence[str] = ()) -> None:
        """With the words of a search marked, and the section's first in sight."""
        self.setExtraSelections([])
        if place.page != self.page:
            self._load(place.page)
        heading = self.headings[place.section]
        self.setTextCursor(QTextCursor(heading))
        self.verticalScrollBar().setValue(self._top_of(heading) if place.section else 0)
        found = [cursor for word in words for cursor in _occurrences(self.document(), word)]
        self.setExtraSelections([_marked(cursor) for cursor in found])
        if below := [cursor.position() for cursor in found if cursor.position() >= heading.position()]:
            first = self.textCursor()
            first.setPosition(min(below))
            self.setTextCursor(first)

    def _top_of(self, block: QTextBlock) -> int:
        return int(self.document().documentLayout().blockBoundingRect(block).top()) - 8

    def _load(self, page: Path) -> None:
        self.page, document = page, QTextDocument(self)
        font = self.font()
        font.setPointSizeF(max(font.pointSizeF(), 10.5))
        document.setDefaultFont(font)
        document.setLayoutEnabled(False)
        self.headings = typeset(document, library.markdown(page))
        self._fit_pictures(document)
        self.setDocument(document)
        document.setLayoutEnabled(True)
        document.size()  # lays it all out, so that any heading can be scrolled to
        if self._own:
            self._own.deleteLater()
        self._own = document

    def _follow(self, link: QUrl) -> None:
        if self.page and (place := library.follow(link.toString(), self.page)):
            self.followed.emit(place)

    def _fit_pictures(self, document: QTextDocument) -> None:
        """With its size given, a picture is read only when it comes into sight."""
        room = int(self.viewport().width() - 2 * document.documentMargin()) // WIDTH_STEP * WIDTH_STEP
        for cursor in _occurrences(document, PICTURE):
            look = cursor.charFormat().toImageFormat()
            name = QUrl(look.name()).path()
            if self.page and (path := library.file_at(name, self.page)):
                size = QImageReader(str(path)).size()
                width = max(min(size.width(), room), WIDTH_STEP)
                if width != look.width():
                    look.setName(f"{name}?{width}")
                    look.setWidth(width)
                    look.setHeight(round(width * size.height() / size.width()))
                    cursor.setCharFormat(look)

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        """Qt's own scaling would make the text in a screenshot ragged."""
        link = QUrl(name)
        path = library.file_at(link.path(), self.page) if self.page else None
        if path is None or not link.query().isdigit():
            return QImage()
        width = round(int(link.query()) * self.devicePixelRatio())
        return QImage(str(path)).scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures(self.document())


def _occurrences(document: QTextDocument, text: str) -> Iterator[QTextCursor]:
    cursor = document.find(text)
    while not cursor.isNull():
        end = cursor.position()
        yield cursor
        cursor = document.find(text, end)


def _marked(cursor: QTextCursor) -> QTextEdit.ExtraSelection:
    mark, colour = QTextEdit.ExtraSelection(), QColor(shades().warning)
    colour.setAlpha(90)
    mark.cursor = cursor
    mark.format.setBackground(colour)
    return mark
