"""Copy or save a picture, or the numbers behind it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QImage, QRegion
from PySide6.QtWidgets import QApplication, QMenu, QToolButton, QToolTip, QWidget

from engine.files import replacing
from engine.reports.table_text import rows_text, steps_text
from engine.reports.view import Trace
from engine.time.timeline import Timeline
from gui import dialogs
from gui.background import in_background
from gui.theme import shades
from gui.widgets.basics import tip, tool
from resources.translations import tr

PICTURE_SCALE = 2  # sharp in a printed report
MOST_COPIED_AT_ONCE = 20_000  # cells


def copy_steps(owner: QWidget, timeline: Timeline, traces: Sequence[Trace], steps: Sequence[int] | None = None) -> None:
    """A long run takes a moment to be written out, and so reaches the clipboard that much later."""
    text = partial(steps_text, timeline, traces, steps)
    if len(steps or timeline) * (len(traces) + 1) <= MOST_COPIED_AT_ONCE:
        QApplication.clipboard().setText(text())
    else:
        in_background(owner, text, QApplication.clipboard().setText, partial(dialogs.tell, owner))


class Table(Protocol):
    def copy(self, owner: QWidget) -> None: ...

    def save(self, path: Path, heading: str) -> None: ...


@dataclass(frozen=True)
class Steps:
    timeline: Timeline
    traces: Sequence[Trace]

    def copy(self, owner: QWidget) -> None:
        copy_steps(owner, self.timeline, self.traces)

    def save(self, path: Path, heading: str) -> None:
        from engine.reports.excel.tables import write_traces  # openpyxl is slow to import

        write_traces(path, heading, self.timeline, self.traces)


@dataclass(frozen=True)
class Rows:
    rows: Sequence[Sequence[str | float]]  # the header first

    def copy(self, owner: QWidget) -> None:
        QApplication.clipboard().setText(rows_text(self.rows))

    def save(self, path: Path, heading: str) -> None:
        from engine.reports.excel.tables import write_rows

        write_rows(path, heading, self.rows)


def picture_of(widget: QWidget, without: Sequence[QWidget] = ()) -> QImage:
    picture = QImage(widget.size() * PICTURE_SCALE, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(PICTURE_SCALE)
    picture.fill(QColor(shades().paper))
    hidden = [part for part in without if part.isVisible()]
    for part in hidden:
        policy = part.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        part.setSizePolicy(policy)
        part.hide()
    widget.render(picture, QPoint(), QRegion(), QWidget.RenderFlag.DrawChildren)
    for part in hidden:
        part.show()
    picture.setDevicePixelRatio(1)
    return picture


def _write_picture(picture: QImage, path: Path) -> None:
    with replacing(path) as draft:
        if not picture.save(str(draft), "PNG"):  # type: ignore[call-overload]
            raise OSError(tr("the picture could not be stored"))


class ExportMenu(QMenu):
    """Its three sources are asked only when an action needs them."""

    def __init__(
        self, owner: QWidget, heading: Callable[[], str], picture: Callable[[], QImage], table: Callable[[], Table]
    ) -> None:
        super().__init__(owner)
        self._owner, self._heading, self._picture, self._table = owner, heading, picture, table
        self.addAction(tr("Copy picture"), self.copy_picture)
        self.addAction(tr("Copy data for Excel"), self.copy_data)
        self.addSeparator()
        self.addAction(tr("Save picture…"), self._save_picture)
        self.addAction(tr("Save data…"), self._save_data)

    def button(self) -> QToolButton:
        widget = tool("export-variant", tr("Copy or save"))
        widget.setMenu(self)
        widget.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        widget.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        return widget

    def copy_picture(self) -> None:
        QApplication.clipboard().setImage(self._picture())
        self._confirm(tr("Copied"))

    def copy_data(self) -> None:
        self._table().copy(self)
        self._confirm(tr("Copied"))

    def _save_picture(self) -> None:
        if path := dialogs.file_to_write(self._owner, tr("Save the picture"), tr("Pictures"), self._heading(), ".png"):
            picture = self._picture()
            self._write(path, lambda: _write_picture(picture, path))

    def _save_data(self) -> None:
        heading, table = self._heading(), self._table()
        if path := dialogs.file_to_write(self._owner, tr("Save the data"), tr("Excel workbooks"), heading, ".xlsx"):
            self._write(path, lambda: table.save(path, heading))

    def _write(self, path: Path, work: Callable[[], None]) -> None:
        done = tr("Exported {name}", name=path.name)
        in_background(self, work, lambda _: self._confirm(done), lambda why: dialogs.tell(self._owner, why))

    def _confirm(self, text: str) -> None:
        corner = self._owner.mapToGlobal(QPoint(self._owner.width() - 120, 16))
        QToolTip.showText(corner, tip(text), self._owner, msecShowTime=2000)
