"""One thing that a sweep varies: what it is, and its values."""

from contextlib import suppress

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from engine.errors import InputError
from engine.forms.quantities import read_number, write_number, write_quantity
from engine.forms.words import Field
from engine.hub.places import Place, field_at, owner_label, owner_of, owners, setting_at
from engine.studies.sweep_axes import MOST_POINTS, is_whole, numbers_of, read_list, spaced
from engine.studies.sweep_result import SCHEMES, Axis, Study
from engine.studies.sweep_suggestion import suggested
from gui.widgets.basics import Choice, label, panel, row, tip
from projects.project import Project
from resources.translations import tr

RANGE, LIST = range(2)
USUAL_KEYS = ("capacity", "buy", "demand", "forecast")  # what a device is first offered with


class AxisRow(QWidget):
    changed = Signal()
    entered = Signal()

    def __init__(self, project: Project, *, optional: bool) -> None:
        super().__init__()
        self._project, self._optional = project, optional
        self._study: Study = "dispatch"
        self._owners: list[Place | None] = []
        self._places: list[Place] = []
        self._field: Field | None = None
        self._whole = False
        self.owner, self.number, self.mode = Choice(), Choice(), Choice()
        self.mode.addItems([tr("Range"), tr("List")])
        self.first, self.last, self.values = QLineEdit(), QLineEdit(), QLineEdit(placeholderText="100; 200; 500")
        self.count = QSpinBox(minimum=2, maximum=MOST_POINTS, suffix=f" {tr('points')}")
        self.count.setValue(2)
        self._unit, self._names = label(), label(role="muted", wrap=True)
        names = (tr("What to vary"), tr("Which number"), tr("Range or list"), tr("First value"), tr("Last value"))
        for widget, name in zip((self.owner, self.number, self.mode, self.first, self.last), names, strict=True):
            widget.setAccessibleName(name)
        self.values.setAccessibleName(tr("Values"))
        self.count.setAccessibleName(tr("Number of points"))
        self._range = panel(row(self.first, label("–"), self.last, spacing=4))
        self._entry = panel(row(self.number, self.mode, self._range, self.values, self._unit, self.count))
        for at, stretch in ((0, 3), (2, 2), (3, 2)):
            self._entry.layout().setStretch(at, stretch)  # type: ignore[union-attr]
        width = self.fontMetrics().averageCharWidth()
        self.owner.setFixedWidth(30 * width)
        self.mode.setFixedWidth(13 * width)
        self._unit.setMinimumWidth(10 * width)
        layout = row(self.owner, self._entry, self._names, None)
        layout.setStretch(1, 1000)
        layout.setStretch(2, 1000)
        self.setLayout(layout)
        self.owner.activated.connect(lambda: self._fill_numbers(None))
        self.number.activated.connect(self._suggest)
        self.mode.activated.connect(self._switch_mode)
        self.count.valueChanged.connect(self.changed)
        for line in (self.first, self.last, self.values):
            line.textEdited.connect(self.changed)
            line.returnPressed.connect(self.entered)

    @property
    def place(self) -> Place | None:
        owner = self._owners[self.owner.currentIndex()] if self._owners else None
        return self._places[self.number.currentIndex()] if self._places else SCHEMES if owner == SCHEMES else None

    def axis(self) -> Axis | None:
        """Raises InputError for values that cannot be read."""
        if (place := self.place) is None:
            return None
        if place == SCHEMES or self._field is None:
            return Axis.of_schemes(self._project.schemes)
        try:
            return Axis(place, self._read(self._field))
        except InputError as error:
            raise InputError(tr("{name}: {what}", name=self._field.label, what=error)) from None

    def _read(self, field: Field) -> tuple[float, ...]:
        if self.mode.currentIndex() == LIST:
            return read_list(field, self.values.text(), whole=self._whole)
        if not (self.first.text().strip() and self.last.text().strip()):
            raise InputError(tr("Give both ends of the range."))
        first, last = (read_number(field, line.text(), whole=self._whole) for line in (self.first, self.last))
        return spaced(first, last, self.count.value(), whole=self._whole)

    def follow(self, project: Project, study: Study) -> None:
        """What is typed stays, as far as the hub still has that number. A new unit converts it."""
        place, field, owner = self.place, self._field, self._owners[self.owner.currentIndex()] if self._owners else None
        try:
            axis = self.axis()
        except InputError:
            axis = None
        self._project, self._study = project, study
        self._fill_owners(owner)
        self._fill_numbers(place)
        if axis and self.place == place and field and self._field and field.shown != self._field.shown:
            self._write(axis)

    def show_axis(self, axis: Axis | None) -> None:
        place = axis.place if axis else None
        self._fill_owners(place if place is None or place == SCHEMES else owner_of(place))
        self._fill_numbers(place)
        if axis and axis.place == self.place:
            self._write(axis)

    def _fill_owners(self, wanted: Place | None) -> None:
        hub = self._project.hub
        found = [owner for owner in owners(hub) if not owner or owner[0] != "buses" or self._spills(owner[1])]
        self._owners = [*[None] * self._optional, *[SCHEMES] * bool(self._project.schemes), *found]
        special: dict[Place | None, str] = {
            None: tr("Nothing else"),
            SCHEMES: tr("Each scheme"),
            (): tr("Finance and emissions"),
        }
        self.owner.clear()
        self.owner.addItems([special.get(owner) or owner_label(owner or ()) for owner in self._owners])
        self.owner.setCurrentIndex(self._owners.index(wanted) if wanted in self._owners else 0)

    def _spills(self, bus: str) -> bool:
        return self._project.hub.buses[bus].spill_cost is not None

    def _fill_numbers(self, wanted: Place | None) -> None:
        hub, owner = self._project.hub, self._owners[self.owner.currentIndex()]
        self._places, keys = [], []
        self.number.clear()
        for setting in numbers_of(hub, owner, self._study) if owner is not None and owner != SCHEMES else ():
            field, place, value = field_at(hub, setting.place, self._project.units), setting.place, setting.value
            text = field.label
            if isinstance(value, str):  # one number in its place would flatten the series
                if value not in hub.series:
                    continue
                place = ("series", value, "scale")
                text = tr("{name}: multiply “{series}” by", name=text, series=value)
            elif value is not None:
                text = tr("{name} (now {value})", name=text, value=write_quantity(field, value))
            self._places.append(place)
            keys.append(setting.place[-1] if value else None)
            self.number.addItem(text)
            self.number.setItemData(len(self._places) - 1, tip(f"{text}\n{field.help}"), Qt.ItemDataRole.ToolTipRole)
        if wanted is not None and wanted in self._places:
            self.number.setCurrentIndex(self._places.index(wanted))
            self._take_field()
            self.changed.emit()
        else:
            self.number.setCurrentIndex(next((at for at, key in enumerate(keys) if key in USUAL_KEYS), 0))
            self._suggest()

    def _take_field(self) -> None:
        hub, place = self._project.hub, self.place
        setting = setting_at(hub, place) if place and place != SCHEMES else None
        self._field = field_at(hub, setting.place, self._project.units) if setting else None
        self._whole = bool(setting and is_whole(setting))
        self._unit.setText(self._field.shown.label if self._field else "")
        self._names.setText(tr(", ").join(self._project.schemes))
        self._names.setVisible(place == SCHEMES)
        self._entry.setVisible(self._field is not None)
        self._show_mode()

    def _suggest(self) -> None:
        self._take_field()
        self._write(suggested(self._project.hub, self.place) if self.place and self._field else None)

    def _write(self, axis: Axis | None) -> None:
        values = [] if axis is None or axis.is_schemes else [float(value) for value in axis.values]
        texts = [write_number(self._field, value) for value in values if self._field]
        self.values.setText("; ".join(texts))
        self.first.setText("".join(texts[:1]))
        self.last.setText("".join(texts[-1:]))
        if len(values) > 1:
            with QSignalBlocker(self.count):
                self.count.setValue(len(values))
            is_even = spaced(values[0], values[-1], len(values), whole=self._whole) == tuple(values)
            self.mode.setCurrentIndex(RANGE if is_even else LIST)
        self._show_mode()
        self.changed.emit()

    def _switch_mode(self) -> None:
        """The list starts as the range's values."""
        if self._field and self.mode.currentIndex() == LIST and self.values.isHidden():
            self.mode.setCurrentIndex(RANGE)
            with suppress(InputError):
                self.values.setText("; ".join(write_number(self._field, value) for value in self._read(self._field)))
            self.mode.setCurrentIndex(LIST)
        self._show_mode()
        self.changed.emit()

    def _show_mode(self) -> None:
        is_list = self.mode.currentIndex() == LIST
        self.values.setVisible(is_list)
        self._range.setVisible(not is_list)
        self.count.setVisible(not is_list)
