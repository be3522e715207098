"""The faults of the columns that are imported, by kind, each kind with its repair."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from operator import methodcaller

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QTreeWidgetItem

from engine.hub.importing.draft import TIME_REPAIRS, FileDraft, time_faults
from engine.hub.importing.mending import KINDS, METHODS, Flaw, Mended
from engine.sheets import Fault
from engine.sheets.column import MOST_FAULTS
from engine.units import number_text
from gui.importing.cells import position_of
from gui.importing.pick_list import PickList, add_option, set_choice, set_text
from gui.theme import shades
from resources.translations import later, tr

WHAT, WHERE, REPAIR = range(3)
MOST_LISTED = 200  # of each kind
_TIME_CHOICES: dict[str, dict[object, str]] = {
    "backwards": {True: later("Sort the rows by time")},
    "duplicate": {
        "first": later("Keep the first value"),
        "last": later("Keep the last value"),
        "mean": later("Average the values"),
    },
    "off-step": {True: later("Move each time to the nearest step")},
}


@dataclass(frozen=True)
class Spot:
    """Where a fault is."""

    column: int
    sheet: str
    position: tuple[int, int] | None
    run: range | None = None  # in the plot


@dataclass(frozen=True, eq=False)
class _Group:
    kind: str
    column: int
    faults: tuple[Fault, ...] = ()  # in the times, which all columns share
    mended: Mended | None = None
    flaw: Flaw | None = None

    def spots(self, most: int) -> Iterator[tuple[Spot, str, str]]:
        """Each with its cell, and what is there."""
        for fault in self.faults[:most]:
            rivals = " / ".join(number_text(value) for _, value in fault.rivals if value == value)
            yield Spot(self.column, fault.sheet, position_of(fault.cell)), f"{fault.sheet}!{fault.cell}", rivals
        if self.mended and self.flaw:
            for run in self.flaw.runs[:most]:
                spot = Spot(self.column, self.mended.column.sheet, self.mended.position(run.start), run)
                yield spot, self.mended.cell(run.start), self.mended.when(run)


class FaultList(PickList):
    edited = Signal(object)  # a function from the file's draft to its new one
    pointed = Signal(object)  # a Spot

    def __init__(self) -> None:
        super().__init__([tr("Fault"), tr("Cell"), tr("Repair")], {WHERE: 17, REPAIR: 21}, cut_left=WHERE)
        self.setAccessibleName(tr("Faults"))
        self.setIndentation(14)
        self._file: FileDraft | None = None
        self._groups: list[_Group] = []
        self._checked = False
        self.currentItemChanged.connect(self._point)
        self.itemClicked.connect(self._point)
        self.itemExpanded.connect(self._list_places)
        self.itemChanged.connect(self._spare)

    def show_file(self, file: FileDraft, mended: Mapping[int, Mended]) -> None:
        before = [(group.kind, group.column) for group in self._groups]
        unfolded = {key for at, key in enumerate(before) if self.isExpanded(self.model().index(at, 0))}
        current, scrolled = self.currentIndex(), self.verticalScrollBar().value()
        path = [current.parent().row(), current.row()] if current.parent().isValid() else [current.row()]
        self._file, self._groups = file, list(_groups_of(file, mended))
        self._checked = bool(mended) and len(mended) == len(file.used)
        self.blockSignals(True)
        self.clear()
        for group in self._groups:
            item = self._add_group(file, group)
            if (group.kind, group.column) in unfolded:
                self._list_places(item)
                item.setExpanded(True)
        if before == [(group.kind, group.column) for group in self._groups] and (top := self.topLevelItem(path[0])):
            self.setCurrentItem((top.child(path[1]) if path[1:] else None) or top)
            self.verticalScrollBar().setValue(scrolled)
        self.blockSignals(False)

    def turn_to(self, kind: str, column: int | None) -> None:
        for at, group in enumerate(self._groups):
            if group.kind == kind and (group.faults or group.column == column):
                self.setCurrentIndex(self.model().index(at, 0))

    def _add_group(self, file: FileDraft, group: _Group) -> QTreeWidgetItem:
        item, (spot, cell, _) = QTreeWidgetItem(self), next(group.spots(1))
        count = sum(map(len, group.flaw.runs)) if group.flaw else len(group.faults)
        text = f"{tr(KINDS[group.kind])} ({count:,}{'+' * (len(group.faults) >= MOST_FAULTS)})"
        set_text(item, WHAT, f"{text} · {file.columns[group.column].name}" if group.flaw else text)
        set_text(item, WHERE, cell)
        item.setData(WHAT, Qt.ItemDataRole.UserRole, spot)
        item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        if group.flaw and (group.flaw.method or not group.flaw.in_plan):
            set_choice(item, REPAIR, tr(METHODS[group.flaw.method or "leave"]))
        elif group.flaw or group.kind in TIME_REPAIRS:
            chosen = None if group.flaw else _TIME_CHOICES[group.kind].get(_time_repair(file, group.kind))
            set_choice(item, REPAIR, tr(chosen or "Choose…"), "" if chosen else shades().error)
        return item

    def _list_places(self, parent: QTreeWidgetItem) -> None:
        if parent.childCount() or self._file is None:
            return
        group, was_blocked = self._groups[self.indexOfTopLevelItem(parent)], self.blockSignals(True)
        items = []  # filled before they join the list, which would measure its row at each change
        for spot, cell, what in group.spots(MOST_LISTED):
            items.append(item := QTreeWidgetItem())
            set_text(item, WHAT, what)
            set_text(item, WHERE, cell)
            item.setData(WHAT, Qt.ItemDataRole.UserRole, spot)
            if spot.run and group.flaw and group.flaw.method not in (None, "leave"):
                spared = (group.kind, spot.run.start) in self._file.uses[group.column].spared
                item.setText(REPAIR, tr("Repair this one"))
                item.setCheckState(REPAIR, Qt.CheckState.Unchecked if spared else Qt.CheckState.Checked)
        parent.addChildren(items)
        if (more := len(group.flaw.runs if group.flaw else group.faults) - MOST_LISTED) > 0:
            set_text(QTreeWidgetItem(parent), WHAT, tr("{count} more, which the repair covers too", count=more))
        self.blockSignals(was_blocked)

    def _point(self, item: QTreeWidgetItem | None) -> None:
        if item and (spot := item.data(WHAT, Qt.ItemDataRole.UserRole)):
            self.pointed.emit(spot)

    def _spare(self, item: QTreeWidgetItem) -> None:
        spot, group = item.data(WHAT, Qt.ItemDataRole.UserRole), self._groups[self.indexFromItem(item).parent().row()]
        key, at = (group.kind, spot.run.start), group.column
        self.edited.emit(lambda file: file.with_use(at, spared=file.uses[at].spared ^ {key}))

    def fill_menu(self, menu: QMenu, item: QTreeWidgetItem, column: int) -> None:
        assert self._file
        group = self._groups[self.indexOfTopLevelItem(item)]
        if group.flaw:
            for method, text in METHODS.items():
                change = partial(FileDraft.with_repair, index=group.column, kind=group.kind, method=method)
                action = add_option(
                    menu, tr(text), partial(self.edited.emit, change), current=method == group.flaw.method
                )
                action.setEnabled(method in group.flaw.methods)
            return
        hint, idle = TIME_REPAIRS[group.kind]
        for value, text in (_TIME_CHOICES[group.kind] | {idle: METHODS["leave"]}).items():
            edit = partial(self.edited.emit, methodcaller("with_hints", **{hint: value}))
            add_option(menu, tr(text), edit, current=value == _time_repair(self._file, group.kind))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._groups:
            painter = QPainter(self.viewport())
            painter.setPen(shades().muted)
            text = tr("No faults found.") if self._checked else tr("Columns are checked once their use is settled.")
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)
            painter.end()


def _time_repair(file: FileDraft, kind: str) -> object:
    return getattr(file.hints, TIME_REPAIRS[kind][0])


def _groups_of(file: FileDraft, mended: Mapping[int, Mended]) -> Iterator[_Group]:
    timed = {kind: _Group(kind, next(iter(file.used), 0), faults) for kind, faults in file.mended_times.items()}
    for index in reversed(file.used or range(len(file.columns))):
        timed |= {kind: _Group(kind, index, faults) for kind, faults in time_faults(file.columns[index]).items()}
    yield from (timed[kind] for kind in KINDS if kind in timed and file.columns)
    for index, each in sorted(mended.items()):
        yield from (_Group(flaw.kind, index, mended=each, flaw=flaw) for flaw in each.flaws)
