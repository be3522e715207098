"""The diagram as a PNG or an SVG file: on white for printing, with no selection and no marks."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from engine.errors import InputError
from engine.files import replacing
from gui.canvas.diagram import Diagram
from gui.canvas.looks import looks
from gui.document import Document
from gui.theme import LIGHT
from resources.translations import tr

SHARPNESS, MOST_PIXELS, LONGEST_SIDE = 3, 16e6, 30_000


def picture_writer(document: Document, path: Path) -> Callable[[], None]:
    """Draws it now. What it returns writes the file, and may run off the window's thread."""
    diagram, project = Diagram(LIGHT), document.project
    diagram.show_hub(project.hub, project.drawing, looks(project.hub, project.units, document.review, marked=False))
    area = diagram.extent()
    content = _svg(diagram, area, document.name) if path.suffix.lower() == ".svg" else _image(diagram, area)

    def write() -> None:
        with replacing(path) as draft:
            if isinstance(content, bytes):
                draft.write_bytes(content)
            elif not content.save(str(draft), "PNG"):  # type: ignore[call-overload]  # the stub wants bytes, Qt text
                raise InputError(tr("The picture could not be written to {name}.", name=path))

    return write


def _image(diagram: Diagram, area: QRectF) -> QImage:
    width, height = area.width(), area.height()
    scale = min(SHARPNESS, (MOST_PIXELS / width / height) ** 0.5, LONGEST_SIDE / max(width, height))
    image = QImage((area.size() * scale).toSize().expandedTo(QSize(1, 1)), QImage.Format.Format_RGB32)
    _paint(diagram, area, image, image.size())
    return image


def _svg(diagram: Diagram, area: QRectF, name: str) -> bytes:
    buffer, svg, size = QBuffer(), QSvgGenerator(), area.size().toSize()
    svg.setOutputDevice(buffer)
    svg.setSize(size)
    svg.setResolution(96)
    svg.setViewBox(QRectF(0, 0, size.width(), size.height()))
    svg.setTitle(name)
    svg.setDescription("")
    _paint(diagram, area, svg, size)
    return bytes(buffer.data().data())


def _paint(diagram: Diagram, area: QRectF, device: QPaintDevice, size: QSize) -> None:
    target = QRectF(0, 0, size.width(), size.height())
    with QPainter(device) as painter:
        painter.fillRect(target, Qt.GlobalColor.white)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        diagram.render(painter, target, area)
