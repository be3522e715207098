"""The dialogs that scale, resample, date and create a series."""

import datetime as dt

import numpy as np
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from engine.display import Shown
from engine.errors import InputError
from engine.fields import Range
from engine.hub.edit import free_name, slots, with_entry
from engine.hub.model import Hub
from engine.hub.series import Series
from engine.series import change
from engine.series.extent import Extent
from engine.series.uses import assigned, shown_for, shown_units, slot_text
from engine.time.clock import DAY
from engine.time.horizon import STEP_CHOICES
from engine.time.timeline import moment_of
from engine.units import title
from gui.data.dialog import NumberField, SeriesDialog
from gui.data.wording import step_text
from gui.document import Document
from gui.inspector.editors import Calendar
from resources.translations import tr


class _ChangeDialog(SeriesDialog):
    def __init__(self, parent: QWidget, document: Document, name: str, extent: Extent, heading: str) -> None:
        super().__init__(parent, document, heading, tr("Apply"))
        self.name, self.series, self.extent = name, document.hub.series[name], extent

    def changed(self) -> Series:
        raise NotImplementedError

    def outcome(self) -> tuple[Hub, str]:
        return with_entry(self.document.hub, "series", self.name, self.changed()), self.name


class ScaleDialog(_ChangeDialog):
    def __init__(self, parent: QWidget, document: Document, name: str, extent: Extent) -> None:
        super().__init__(parent, document, name, extent, tr("Scale {name}", name=title(name)))
        unit, total = shown_units(document.hub, document.project.units, name)
        known = extent.known if extent.known.size else np.zeros(1)
        self._goals: list[tuple[change.Goal, str, Shown, float]] = [
            ("factor", tr("Multiply by a factor"), Shown(""), 1),
            ("mean", tr("To a given mean"), unit, known.mean()),
            ("peak", tr("To a given peak"), unit, known.max()),
            *([("total", tr("To a given total"), total, extent.total)] if total else []),  # type: ignore[list-item]
            ("add", tr("Add an amount"), unit, 0),
        ]
        self.goal = self.choice(tr("How"), [text for _, text, _, _ in self._goals])
        self.amount = self.number(NumberField(tr("Value"), 1))
        self.goal.currentIndexChanged.connect(self._choose_goal)
        self.note.setText(tr("A mean, a peak or a total is reached by one factor, so the shape stays."))
        self.amount.line.selectAll()
        self.amount.setFocus()

    def _choose_goal(self, index: int) -> None:
        _, _, unit, present = self._goals[index]
        self.amount.unit.setText(unit.label)
        self.amount.show_value(float(f"{present * unit.factor:.6g}"))

    def changed(self) -> Series:
        goal, _, unit, _ = self._goals[self.goal.currentIndex()]
        return change.scaled(self.series, self.extent, goal, unit.stored(self.amount.value))


class ResampleDialog(_ChangeDialog):
    def __init__(self, parent: QWidget, document: Document, name: str, extent: Extent) -> None:
        super().__init__(parent, document, name, extent, tr("Resample {name}", name=title(name)))
        wanted = document.hub.time.step_minutes
        current = STEP_CHOICES.index(wanted) if wanted in STEP_CHOICES else 0
        self.step = self.choice(tr("New step"), list(map(step_text, STEP_CHOICES)), current)

    def changed(self) -> Series:
        step = STEP_CHOICES[self.step.currentIndex()]
        new = change.resampled(self.series, self.extent, step)
        lines = [
            tr(
                "Its step is now {step}. Longer steps are held, and shorter ones averaged.",
                step=step_text(self.extent.step),
            )
        ]
        if lost := len(self.extent) * self.extent.step - len(new.values or ()) * step:
            lines.append(tr("{minutes} minutes at its ends fill no whole step, and are left out.", minutes=lost))
        self.note.setText("\n\n".join(lines))
        return new


class DatesDialog(_ChangeDialog):
    def __init__(self, parent: QWidget, document: Document, name: str, extent: Extent) -> None:
        super().__init__(parent, document, name, extent, tr("Set the dates of {name}", name=title(name)))
        timeline = document.review.timeline
        self.start = Calendar(with_time=True)
        self.start.show_moment(self.series.start or (moment_of(timeline.starts[0]) if timeline else dt.date.today()))
        self.start.dateTimeChanged.connect(self.update_preview)
        self.form.addRow(tr("Start time"), self.start)
        self.typical, self.undated = QCheckBox(tr("Use as a typical year")), QCheckBox(tr("No dates"))
        for box in (self.typical, self.undated):
            box.clicked.connect(self.update_preview)
            self.form.addRow("", box)
        is_year = timeline is not None and change.is_whole_year(self.series)
        self.form.setRowVisible(self.typical, is_year)
        self.typical.setChecked(is_year and not self.series.start)
        self.note.setText(
            tr("Values with dates are matched to the plan by time. Those without are taken in order, on any date.")
        )

    def changed(self) -> Series:
        time = self.document.hub.time
        self.typical.setEnabled(not self.undated.isChecked())
        self.start.setEnabled(not (self.typical.isChecked() or self.undated.isChecked()))
        if self.undated.isChecked():
            return self.series.changed(start=None, clock_changes=None)
        if self.typical.isChecked():
            return change.as_typical_year(self.series, time)
        if self.start.moment() == self.series.start:
            return self.series
        return change.starting_at(self.series, self.extent.step, self.start.moment(), time.timezone)


class NewDialog(SeriesDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, tr("New series"), tr("Create"))
        hub = document.hub
        self._slots = [None, *slots(hub)]
        self.use = self.choice(tr("Used for"), [slot_text(slot) if slot else tr("Nothing yet") for slot in self._slots])
        self.title = QLineEdit()
        self.title.textEdited.connect(self.update_preview)
        self.form.addRow(tr("Name"), self.title)
        self.value = self.number(NumberField(tr("Value"), 0))
        self.span = self.choice(tr("Covers"), [tr("The plan, on any date"), tr("Some days from the plan's start")])
        self.days = self.number(NumberField(tr("Length"), 7, tr("days"), Range(1, 3660)))
        self.note.setText(tr("All its steps begin with this value. Then type or paste the values in the table."))

    def outcome(self) -> tuple[Hub, str]:
        hub, timeline, slot = self.document.hub, self.document.review.timeline, self._slots[self.use.currentIndex()]
        unit = shown_for(hub, self.document.project.units, slot) if slot else Shown("")
        self.value.unit.setText(unit.label)
        self.title.setPlaceholderText(free_name(slot.device if slot else tr("New series"), hub.series))
        self.form.setRowVisible(self.days, is_dated := bool(self.span.currentIndex()))
        if timeline is None:
            raise InputError(tr("The plan's time is faulty. Correct it first."))
        name, step = self.title.text().strip() or self.title.placeholderText(), timeline.step_minutes
        if self.title.text().strip() and any(title(name) == title(other) for other in hub.series):
            raise InputError(tr("That name is taken."))
        count = round(self.days.value * DAY / step) if is_dated else len(timeline)
        series = Series(step_minutes=step).changed(values=np.full(count, unit.stored(self.value.value)))
        if is_dated:
            series = change.starting_at(series, step, timeline.moment(0), hub.time.timezone)
        hub = with_entry(hub, "series", name, series)
        return assigned(hub, slot, name) if slot else hub, name
