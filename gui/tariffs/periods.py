"""A tariff's periods as a table."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from engine.errors import InputError
from engine.forms.context import Context
from engine.forms.words import field_of
from engine.hub.series import Period
from engine.tariffs.bands import kind_of
from gui.inspector import notation
from gui.inspector.lists import adder
from gui.tariffs.chips import BAND_NAME
from gui.theme import shades
from gui.widgets.basics import column, label, row, say, tip, tool
from resources.translations import tr

KEYS = ("name", "price", "hours", "months", "weekdays")
MOST_ROWS_SHOWN = 10


class PeriodTable(QWidget):
    edited = Signal(object)  # the new periods

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._periods: tuple[Period, ...] = ()
        self._fields = fields = {key: field_of(Period, key, context) for key in KEYS}
        self._notations = {"name": BAND_NAME, "price": notation.number(fields["price"]), "hours": notation.HOURS}
        self._notations |= {key: notation.calendar_numbers(fields[key]) for key in ("months", "weekdays")}
        self.cells = self._make_cells()
        self.add = adder(tr("Add a period"), self._add)
        self.up = tool("arrow-up", tr("Move up"), lambda: self._move(-1))
        self.down = tool("arrow-down", tr("Move down"), lambda: self._move(1))
        self.remove = tool("trash-can-outline", tr("Remove"), self._remove)
        self.message = label(role="error", wrap=True)
        rule = tr("Where periods overlap, the one further down wins. Hours may cross midnight: 23:00-07:00.")
        tools = row(self.add, self.up, self.down, self.remove, note := label(rule, "muted", wrap=True))
        tools.setStretchFactor(note, 1)
        self.setLayout(column(self.cells, tools, self.message, spacing=4))

    def _make_cells(self) -> QTableWidget:
        cells = QTableWidget(0, len(KEYS), self)
        cells.setAccessibleName(tr("Periods"))
        for at, field in enumerate(self._fields.values()):
            head = QTableWidgetItem(f"{field.label} ({field.shown.label})" if field.shown.label else field.label)
            head.setToolTip(tip(field.help))
            cells.setHorizontalHeaderItem(at, head)
        cells.horizontalHeader().setDefaultSectionSize(10 * self.fontMetrics().height())
        cells.horizontalHeader().setSectionResizeMode(KEYS.index("hours"), QHeaderView.ResizeMode.Stretch)
        cells.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        cells.horizontalHeader().setHighlightSections(False)
        cells.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        cells.setTabKeyNavigation(False)  # while typing, Tab still goes on to the next cell
        cells.itemChanged.connect(self._read)
        cells.currentCellChanged.connect(self._enable_tools)
        return cells

    def show_periods(self, periods: tuple[Period, ...]) -> None:
        self._periods, cells = periods, self.cells
        cells.blockSignals(True)
        cells.setRowCount(len(periods))
        for line, period in enumerate(periods):
            for at, key in enumerate(KEYS):
                if (item := cells.item(line, at)) is None:
                    cells.setItem(line, at, item := QTableWidgetItem())
                item.setText(self._text(period, key))
                item.setForeground(QColor(shades().muted if period.get(key) is None else shades().text))
                if key == "name":
                    kind = kind_of(period.name)
                    item.setData(Qt.ItemDataRole.DecorationRole, QColor(kind.colour if kind else shades().line))
        cells.blockSignals(False)
        rows = min(len(periods), MOST_ROWS_SHOWN) * cells.verticalHeader().defaultSectionSize()
        cells.setFixedHeight(rows + cells.horizontalHeader().sizeHint().height() + 2 * cells.frameWidth())
        say(self.message, "")
        self._enable_tools()

    def _text(self, period: Period, key: str) -> str:
        if (value := period.get(key)) is None:
            return "" if key == "name" else tr("all")
        return tr("never") if value == () else self._notations[key].write(value)

    def _read(self, item: QTableWidgetItem) -> None:
        """What cannot be read stays in its cell, to be corrected."""
        line, key, text = item.row(), KEYS[item.column()], item.text().strip()
        period = self._periods[line]
        try:
            if text != self._text(period, key):
                blank = key != "price" and (not text or (key != "name" and text == tr("all")))
                period = period.changed(**{key: None if blank else self._notations[key].read(text)})
        except InputError as error:
            say(self.message, tr("Row {row}, {field}: {why}", row=line + 1, field=self._fields[key].label, why=error))
            self.cells.blockSignals(True)
            item.setForeground(QColor(shades().error))
            self.cells.blockSignals(False)
            return
        self._tell([*self._periods[:line], period, *self._periods[line + 1 :]])

    def _tell(self, periods: Sequence[Period]) -> None:
        if tuple(periods) == self._periods:
            self.show_periods(self._periods)
        else:
            self.edited.emit(tuple(periods))

    def _enable_tools(self) -> None:
        at, count = self.cells.currentRow(), len(self._periods)
        self.up.setEnabled(at > 0)
        self.down.setEnabled(0 <= at < count - 1)
        self.remove.setEnabled(at >= 0 and count > 1)

    def _add(self) -> None:
        dearest = max(self._periods, key=lambda period: period.price, default=Period(price=0))
        self._tell([*self._periods, Period(price=dearest.price, hours=("18:00-21:00",))])
        self.cells.setCurrentCell(len(self._periods) - 1, 0)
        self.cells.setFocus()

    def _move(self, by: int) -> None:
        at, periods = self.cells.currentRow(), list(self._periods)
        periods.insert(at + by, periods.pop(at))
        self._tell(periods)
        self.cells.setCurrentCell(at + by, self.cells.currentColumn())

    def _remove(self) -> None:
        self._tell([period for at, period in enumerate(self._periods) if at != self.cells.currentRow()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete and (item := self.cells.currentItem()):
            item.setText("")
        else:
            super().keyPressEvent(event)
