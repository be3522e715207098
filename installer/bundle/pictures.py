"""The icon in the form that Windows wants."""

import struct
from pathlib import Path

from resources.installation import ICON

SIZES = (16, 24, 32, 48, 64, 256)


def _png(size: int) -> bytes:
    from PySide6.QtCore import QBuffer, QSize
    from PySide6.QtGui import QImageReader, QImageWriter

    reader, buffer = QImageReader(str(ICON)), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not QImageWriter(buffer, b"png").write(reader.read()):
        raise RuntimeError(f"{ICON} could not be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())


def write_ico(path: Path) -> Path:
    """An ICO file is a list of PNG images. Qt's own writer takes only one."""
    images = [_png(size) for size in SIZES]
    head, offset = struct.pack("<HHH", 0, 1, len(SIZES)), 6 + 16 * len(SIZES)
    for size, image in zip(SIZES, images, strict=True):
        head += struct.pack("<BBBBHHII", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    path.write_bytes(head + b"".join(images))
    return path
