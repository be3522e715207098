"""The file's columns, each with its unit and what it is for."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QTreeWidgetItem

from engine.hub.edit import Slot
from engine.hub.importing.columns import are_addends
from engine.hub.importing.draft import FileDraft
from engine.hub.importing.targets import (
    AsSeries,
    NewDevice,
    Target,
    matched_to_unit,
    new_device_for,
    takes_sums,
    target_text,
    targets_for,
    unit_fits,
    unit_label,
    units_for,
)
from engine.hub.model import CARRIERS, Hub
from engine.hub.proposals import field_of, fitting, topic_of
from engine.sheets import Column, quantity
from engine.sheets.epw import shown_name
from gui.importing.pick_list import PickList, add_option, set_choice, set_text
from gui.theme import icon, shades
from resources.translations import tr

NAME, UNIT, USE = range(3)
NEW_DEVICES = [
    *(NewDevice("load", carrier) for carrier in CARRIERS if carrier != "diesel"),
    NewDevice("wind"),
    NewDevice("pv"),
]


def found_text(column: Column) -> str:
    if column.periods:
        return tr("A tariff of {count} periods", count=len(column.periods))
    parts = [tr("{count} values", count=f"{len(column.values):,}")]
    parts.append(tr("every {minutes} min", minutes=column.step_minutes) if column.step_minutes else tr("no times"))
    if column.start:
        parts.append(tr("from {start}", start=f"{column.start:%Y-%m-%d %H:%M}"))
    elif column.step_minutes:
        parts.append(tr("no date"))
    return tr(", ").join(parts)


class ColumnList(PickList):
    edited = Signal(object)  # a function from the file's draft to its new one

    def __init__(self, hub: Hub) -> None:
        super().__init__([tr("Column"), tr("Unit"), tr("Use for")], {UNIT: 13, USE: 28})
        self.setRootIsDecorated(False)
        self.setAccessibleName(tr("Columns"))
        self._hub = hub
        self._file: FileDraft | None = None

    @property
    def chosen(self) -> int:
        """-1 where there are no columns."""
        return self.currentIndex().row()

    def show_file(self, file: FileDraft, chosen: int) -> None:
        """It does not signal the row that this picks."""
        self.blockSignals(True)
        before, self._file = self._file, file
        same = before is not None and before.reading is file.reading
        if not same:
            self.clear()
            self.addTopLevelItems([QTreeWidgetItem() for _ in file.columns])
        several_sheets, alert = len({c.sheet for c in file.columns}) > 1, icon("alert-outline", shades().warning)
        for index, (column, use) in enumerate(zip(file.columns, file.uses, strict=True)):
            item = self.topLevelItem(index)
            if item is None or (same and before and before.uses[index] is use):
                continue
            name = f"{column.sheet} › {column.name}" if several_sheets else shown_name(column.name)
            set_text(item, NAME, name, f"{name}\n{found_text(column)}")
            if column.faults or column.fault:
                item.setIcon(NAME, alert)
            self._show_choices(item, column, use.target)
        if (current := self.topLevelItem(min(chosen, len(file.columns) - 1))) and (not same or chosen != self.chosen):
            self.setCurrentItem(current, USE)
        self.blockSignals(False)

    def _show_choices(self, item: QTreeWidgetItem, column: Column, target: Target | None) -> None:
        unit = unit_label(column.unit, self._hub.currency) if column.unit else "?" if target else "–"
        doubtful = target and not unit_fits(self._hub, target, column) and unit != tr("As written")
        set_choice(item, UNIT, unit, shades().error if doubtful else "" if target else shades().muted)
        if isinstance(target, Slot):
            target = matched_to_unit(self._hub, target, column)
        set_choice(item, USE, target_text(target) if target else tr("Do not import"), "" if target else shades().muted)

    def fill_menu(self, menu: QMenu, item: QTreeWidgetItem, column: int) -> None:
        assert self._file
        (self._fill_units if column == UNIT else self._fill_targets)(menu, self._file, self.indexOfTopLevelItem(item))

    def _edit(self, change: Callable[[FileDraft], FileDraft]) -> Callable[[], None]:
        return partial(self.edited.emit, change)

    def _fill_units(self, menu: QMenu, file: FileDraft, index: int) -> None:
        use, written = file.uses[index], file.reading.columns[index].unit
        units: dict[str | None, str] = {None: tr("{unit}, as in the file", unit=written)} if written else {}
        units |= {unit: unit_label(unit, self._hub.currency) for unit in units_for(self._hub, use.target or AsSeries())}
        for unit, text in units.items():
            if unit != written or unit is None:
                change = partial(FileDraft.with_use, index=index, unit=unit, base_kw=None)
                add_option(menu, text, self._edit(change), current=unit == use.unit)

    def _fill_targets(self, menu: QMenu, file: FileDraft, index: int) -> None:
        """What its header suggests comes first, then the common fields; the rest are in submenus."""
        column, header, now = file.columns[index], file.header(index), file.uses[index].target

        def offer(where: QMenu, target: Target | None) -> None:
            both = isinstance(target, Slot) and isinstance(now, Slot) and field_of(target) == field_of(now)
            change = partial(FileDraft.with_target, index=index, target=target)
            text = target_text(target) if target else tr("Do not import")
            add_option(where, text, self._edit(change), current=both or target == now)

        for target in {use.target: None for use in file.uses if takes_sums(use.target) and use.target != now}:
            fed = [*file.feeding(target), index]
            if (
                isinstance(target, Slot)
                and quantity(column) != "price"
                and are_addends([file.columns[at] for at in fed])
            ):
                change = partial(FileDraft.with_sum, indices=fed, target=target)
                add_option(menu, tr("Add to {field}", field=target_text(target)), self._edit(change))
        menu.addSeparator()
        likely = [field_of(slot) for _, slot in fitting(self._hub, header)]
        allowed = targets_for(self._hub, column)
        first = sorted((s for s in allowed if field_of(s) in likely), key=lambda s: likely.index(field_of(s)))
        others = [slot for slot in allowed if slot not in first]
        suggested = new_device_for(topic_of(header))
        likeliest: list[Target] = [*first, *filter(None, [suggested])]
        for section in (likeliest, [slot for slot in others if not slot.about.group]):
            for target in section:
                offer(menu, target)
            menu.addSeparator()
        makes = NEW_DEVICES if quantity(column) not in ("price", "other") else []
        rare = [slot for slot in others if slot.about.group]
        more: dict[str, list[Target]] = {tr("Other fields"): [*rare], tr("A new device"): [*makes]}
        for heading, targets in more.items():
            if targets:
                submenu = menu.addMenu(heading)
                for target in targets:
                    offer(submenu, target)
        menu.addSeparator()
        offer(menu, AsSeries())
        offer(menu, None)
