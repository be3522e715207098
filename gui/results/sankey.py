"""The Sankey diagram of a whole run."""

from itertools import accumulate, pairwise

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFont,
    QFontMetrics,
    QImage,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame, QScrollArea, QToolTip, QWidget

from engine.reports.sankey import Node, Sankey, Stream, sankey_of
from engine.reports.sankey_layout import Box, Layout, Piece, lay_out
from engine.reports.view import PlanView
from engine.reports.wording import period_text
from engine.units import number_text
from gui.theme import shades
from gui.widgets.basics import column, hint, label, row, tip
from gui.widgets.exporting import ExportMenu, Rows, picture_of
from resources.translations import tr

BAR, MARGIN, WIDEST_LABEL = 12, 6, 150
THINNEST = 1.2  # pixels; or a small flow would not show
ASIDES = {"loss", "ambient", "curtailed", "spilled", "start", "end", "back", "again"}


def _kwh_text(kwh: float) -> str:
    return f"{number_text(kwh, 0 if kwh >= 100 else None)} kWh"


class SankeyPicture(QWidget):
    def __init__(self, sankey: Sankey) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setAccessibleName(tr("Sankey diagram"))
        self._sankey, self._line = sankey, self.fontMetrics().height()
        self._bold = QFont(self.font())
        self._bold.setBold(True)
        self._layout: Layout = lay_out(sankey, 0, 2 * self._line, arranged=False)
        self._arranged_for: int | None = None  # a height
        labels = (max(map(self._label_width, boxes)) for boxes in self._layout.columns)
        self._widths = [BAR + min(width, WIDEST_LABEL) + 8 for width in labels]  # the least of each column
        self.setMinimumSize(sum(self._widths) + 2 * MARGIN, int(self._layout.height) + 2 * MARGIN + 1)
        self.paths: dict[Stream, QPainterPath] = {}
        self.bars: dict[Node, tuple[QRectF, float]] = {}
        self.lit: set[Stream] = set()
        self._lefts: list[float] = []
        self._rooms: dict[Node, float] = {}  # for its label

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (height := self.height() - 2 * MARGIN) != self._arranged_for:
            self._layout, self._arranged_for = lay_out(self._sankey, height, 2 * self._line), height
        columns = self._layout.columns
        spare = (self.width() - 2 * MARGIN - sum(self._widths)) / (len(columns) - 1)
        self._lefts = list(accumulate((width + spare for width in self._widths[:-1]), initial=float(MARGIN)))
        rooms = [right - left - BAR - 6 for left, right in pairwise([*self._lefts, self.width()])]
        self._rooms = {box.node: rooms[box.column] for boxes in columns for box in boxes if box.node}
        self.paths = {stream: self._path(pieces) for stream, pieces in self._layout.ribbons.items()}
        self.bars = {
            box.node: (QRectF(self._x(box), MARGIN + box.top, BAR, max(box.height, THINNEST)), box.kwh)
            for boxes in columns
            for box in boxes
            if box.node
        }

    def _font(self, node: Node) -> QFont:
        return self.font() if node.kind in ASIDES else self._bold

    def _label_width(self, box: Box) -> int:
        if box.node is None:
            return 0
        name = QFontMetrics(self._font(box.node)).horizontalAdvance(box.node.label)
        return max(name, self.fontMetrics().horizontalAdvance(_kwh_text(box.kwh))) + 2

    def _x(self, box: Box) -> float:
        return self._lefts[box.column]

    def _path(self, pieces: list[Piece]) -> QPainterPath:
        """Along its upper edge, and back along its lower."""
        ends = [
            ((self._x(piece.source) + BAR, MARGIN + piece.start), (self._x(piece.target), MARGIN + piece.end))
            for piece in pieces
        ]
        upper = [point for pair in ends for point in pair]
        lower = [(x, y + max(pieces[0].width, THINNEST)) for x, y in reversed(upper)]
        path = QPainterPath(QPointF(*upper[0]))
        for edge in (upper, lower):
            for (x, y), (to_x, to_y) in zip(edge[::2], edge[1::2], strict=True):
                path.lineTo(x, y)
                path.cubicTo((x + to_x) / 2, y, (x + to_x) / 2, to_y, to_x, to_y)
        path.closeSubpath()
        return path

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(shades().paper))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for stream, path in self.paths.items():
                colour = QColor(stream.colour)
                colour.setAlpha(170 if stream in self.lit else 40 if self.lit else 95)
                painter.fillPath(path, colour)
            for node, (bar, kwh) in self.bars.items():
                painter.fillRect(bar, QColor(node.colour))
                self._paint_label(painter, node, bar, kwh)

    def _paint_label(self, painter: QPainter, node: Node, bar: QRectF, kwh: float) -> None:
        left, room = bar.right() + 4, self._rooms[node]
        name = QFontMetrics(self._font(node)).elidedText(node.label, Qt.TextElideMode.ElideRight, int(room))
        align = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
        veil = QColor(shades().paper)
        veil.setAlpha(190)
        painter.setPen(QColor(shades().text))
        for line, (text, font) in enumerate([(name, self._font(node)), (_kwh_text(kwh), self.font())]):
            width = QFontMetrics(font).horizontalAdvance(text)
            place = QRectF(left, bar.center().y() + (line - 1) * self._line, width, self._line)
            if bar.height() < self._line / 2:  # a thin ribbon would strike the words through
                painter.fillRect(place.adjusted(0, 2, 0, -2), veil)
            painter.setFont(font)
            painter.drawText(place, align, text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, whole = event.position(), self._sankey.whole
        node = next((node for node, (bar, _) in self.bars.items() if bar.adjusted(-2, -3, 2, 3).contains(at)), None)
        if node:
            pointed = [stream for stream in self.paths if node in (stream.source, stream.target)]
        else:
            near = QRectF(at.x() - 1, at.y() - 2, 2, 4)
            pointed = sorted((s for s, path in self.paths.items() if path.intersects(near)), key=lambda s: s.kwh)[:1]
        flows = dict.fromkeys(map(whole, pointed))
        self._light({stream for stream in self.paths if whole(stream) in flows})
        lines = [f"{flow.source.label} → {flow.target.label}: {_kwh_text(flow.kwh)}" for flow in flows]
        text = f"<p style='white-space: pre'>{tip(chr(10).join(lines))}</p>" if lines else ""
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def leaveEvent(self, event: QEvent) -> None:
        self._light(set())

    def _light(self, streams: set[Stream]) -> None:
        if streams != self.lit:
            self.lit = streams
            self.update()


class SankeyView(QFrame):
    def __init__(self, view: PlanView) -> None:
        super().__init__()
        self.setProperty("role", "card")
        sankey = sankey_of(view)
        self.menu: ExportMenu | None = None
        if not sankey.streams:
            self.setLayout(column(hint(tr("No energy flows"), tr("Give a load some demand, and run again."))))
            return
        self._heading = heading = label(
            tr("Where the energy goes: {period}", period=period_text(view.inputs)), "heading"
        )
        loops = tr("What goes “Back to” a bus comes in again further left.") * bool(sankey.cuts)
        self.picture = SankeyPicture(sankey)
        self.menu = ExportMenu(self, heading.text, self._whole_picture, lambda: Rows(sankey.rows()))
        self.export = self.menu.button()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(self.picture)
        head = row(heading, None, label(loops, "muted"), self.export, spacing=12)
        self.setLayout(column(head, scroller, margin=10, spacing=2))

    def _whole_picture(self) -> QImage:
        """With the part that is scrolled out of sight."""
        self.picture.lit = set()
        heading, body = picture_of(self._heading), picture_of(self.picture)
        whole = QImage(body.width(), body.height() + heading.height(), body.format())
        whole.fill(QColor(shades().paper))
        with QPainter(whole) as painter:
            painter.drawImage(2 * MARGIN, 0, heading)
            painter.drawImage(0, heading.height(), body)
        return whole

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.menu:
            self.menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.menu and event.matches(QKeySequence.StandardKey.Copy):
            self.menu.copy_picture()
        else:
            super().keyPressEvent(event)
