"""Qt reads Markdown, but sets it tight and bare. This gives it the window's look."""

from collections.abc import Iterator

from PySide6.QtGui import (
    QColor,
    QFont,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)

from gui.theme import shades

PICTURE = "\ufffc"  # what stands for one in a document's text
LINE_HEIGHT = 125  # per cent
_Property, _Feature = QTextFormat.Property, QTextDocument.MarkdownFeature


def typeset(document: QTextDocument, markdown: str) -> list[QTextBlock]:
    """Fill the document, and return its headings."""
    document.setUndoRedoEnabled(False)
    document.setDocumentMargin(20)
    document.setIndentWidth(24)
    document.setMarkdown(markdown, _Feature.MarkdownDialectGitHub | _Feature.MarkdownNoHTML)
    headings = []
    for block in _paragraphs(document):
        _set_paragraph(block)
        if block.blockFormat().headingLevel():
            headings.append(block)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _set_table(frame)
    return headings


def _paragraphs(document: QTextDocument) -> Iterator[QTextBlock]:
    """Those outside tables."""
    tables = {frame.firstPosition(): frame.lastPosition() for frame in document.rootFrame().childFrames()}
    block = document.begin()
    while block.isValid():
        if block.position() in tables:
            block = document.findBlock(tables[block.position()])
        else:
            yield block
        block = block.next()


def _is_code(block: QTextBlock) -> bool:
    return block.isValid() and block.blockFormat().hasProperty(_Property.BlockCodeLanguage)


def _set_paragraph(block: QTextBlock) -> None:
    look = block.blockFormat()
    above, below = 0, 4 if block.textList() else 10
    if level := look.headingLevel():
        above, below = 0 if level == 1 else 16, 8
    elif _is_code(block):
        look.setBackground(QColor(shades().window))
        look.setNonBreakableLines(False)
        above, below = 4 * (not _is_code(block.previous())), 12 * (not _is_code(block.next()))
    elif PICTURE in block.text():
        above = 6
    else:
        look.setLineHeight(LINE_HEIGHT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
    look.setTopMargin(above)
    look.setBottomMargin(below)
    QTextCursor(block).setBlockFormat(look)


def _set_table(table: QTextTable) -> None:
    look = table.format()
    look.setWidth(QTextLength(QTextLength.Type.PercentageLength, 99))  # at 100 its border is a pixel too wide
    look.setBorderCollapse(True)
    look.setBorder(1)
    look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    look.setBorderBrush(QColor(shades().line))
    look.setCellSpacing(0)
    look.setCellPadding(5)
    look.setTopMargin(4)
    look.setBottomMargin(12)
    table.setFormat(look)
    bold = QTextCharFormat()
    bold.setFontWeight(QFont.Weight.DemiBold)
    for column in range(table.columns()):
        cell = table.cellAt(0, column)
        shaded = cell.format()
        shaded.setBackground(QColor(shades().window))
        cell.setFormat(shaded)
        words = cell.firstCursorPosition()
        words.setPosition(cell.lastPosition(), QTextCursor.MoveMode.KeepAnchor)
        words.mergeCharFormat(bold)
