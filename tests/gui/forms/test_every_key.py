"""Every declared key of every record can be set in the window."""

import datetime as dt
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.devices import DEVICE_TYPES, Device
from engine.display import DisplayUnits
from engine.fields import Record
from engine.forms.curves import with_curve
from engine.hub.model import Hub
from engine.hub.series import SHEET_KEYS, Period, Series
from gui.document import Document
from gui.inspector.curve import CurveEditor
from gui.inspector.curve_dialog import CurveDialog
from gui.inspector.editors import ChoiceEditor, FlagEditor, MomentEditor
from gui.inspector.form import Form, OptionalForm
from gui.inspector.inspector import Inspector
from gui.inspector.lists import PerBusEditor, RecordsEditor
from gui.inspector.pickers import MonthsEditor, NamesEditor, WordEditor
from projects.project import Project
from tests.engine.forms.plants import plant
from tests.gui.forms.hands import opened, pick_from_menu, tick, type_word
from tests.gui.tariffs.hands import choose_mode, type_in_cell
from tests.hubs import connection, hub, line, load

WORDS = {"carrier": "steam", "currency": "EUR", "timezone": "Europe/Berlin", "name": "Works", "hours": "8-11"}


def records_in(annotation):
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, Record):
        kinds = DEVICE_TYPES.values() if annotation is Device else [annotation]
        inner = (records_in(field.annotation) for kind in kinds for field in kind.model_fields.values())
        return set(kinds).union(*inner)
    return set().union(*map(records_in, get_args(annotation)))


class Walk:
    """Changes each field of a form in turn, and notes the keys whose stored value then differs."""

    def __init__(self, operator, qtbot, start):
        self.operator, self.set = operator, set()
        self.document = Document(Project(start))
        self.inspector, self.node = Inspector(self.document), None
        self.document.changed.connect(lambda: self.inspector.show_node(self.node))
        qtbot.addWidget(self.inspector)
        self.inspector.show()

    def form(self, root, path):
        form = self.inspector.forms[root]
        for key in path:
            editor = opened(form, key)
            form = editor.editors[0] if isinstance(editor, RecordsEditor) else getattr(editor, "form", editor)
        return form

    def stored(self, root, path):
        value = self.document.project.units if root == ("units",) else self.document.hub
        for key in (*root, *path)[root == ("units",) :]:
            value = value[0] if isinstance(value, tuple) else value
            value = None if value is None else value.get(key)
        return value

    def through(self, node, root, path=()):
        self.node = node
        self.inspector.show_node(node)
        kind, keys = type(self.form(root, path).record), list(self.form(root, path).fields)
        for key in (key for key in keys if (kind, key) not in self.set):
            if issubclass(kind, Device) and key in Device.declared() and (Device, key) in self.set:
                self.set.add((kind, key))  # it is in this form too, and was changed in another type's
                continue
            before, steps = self.stored(root, (*path, key)), self.document.undo_stack.index()
            editor = opened(self.form(root, path), key)
            assert editor.isVisible(), (kind, key)
            if not isinstance(editor, Form):
                self.change(editor, key, kind)
                assert self.stored(root, (*path, key)) != before, (kind, key)
            if isinstance(editor, Form | RecordsEditor | OptionalForm):
                self.through(node, root, (*path, key))
            self.set |= {(kind, key), (Device if issubclass(kind, Device) else kind, key)}
            self.document.undo_stack.setIndex(steps)

    def change(self, editor, key, kind):
        operator = self.operator
        match editor:
            case FlagEditor() | OptionalForm():
                tick(editor.box)
            case NamesEditor():
                tick(editor.boxes["battery"])
            case MonthsEditor():
                operator.click(editor.buttons[3])
            case ChoiceEditor():
                operator.pick(editor.choice, editor.choice.itemText(int(editor.choice.currentIndex() == 0)))
            case MomentEditor() if editor.set.isVisible():
                operator.click(editor.set)
            case MomentEditor():
                QTest.keyClick(editor.calendar, Qt.Key.Key_Up)
            case RecordsEditor():
                operator.click(editor.add)
            case PerBusEditor():
                if not editor.editors:
                    operator.click(editor.add)
                    pick_from_menu()
                operator.type_into(next(iter(editor.editors.values())).line, "7")
            case CurveEditor():
                operator.click(editor.edit)
                dialog = self.inspector.findChild(CurveDialog)
                QApplication.clipboard().setText("100\t90\n200\t185")
                operator.click(dialog.paste_button)
                operator.click(dialog.ok)
            case WordEditor():
                type_word(operator, editor.line, WORDS[key])
            case _:
                number = {"power_factor": "0.7", "confidence": "70"}.get(key, "7")
                is_word = key in WORDS and not kind.declared()[key].unit.value
                operator.type_into(editor.line, WORDS[key] if is_word else number)


def test_every_key_of_the_hub_its_buses_and_its_devices(operator, qtbot):
    pipe = {"type": "gas_pipe", "from": "gas", "to": "hydrogen", "capacity": 100, "k": 3}
    street = {"type": "heat_pipe", "from": "heat", "to": "cold", "mass_flow": 3}
    start = with_curve(plant(tie=line("power", "yard", 100), pipe=pipe, street=street), "boiler", {})
    walk = Walk(operator, qtbot, start)
    for root in ((), ("time",), ("units",)):
        walk.through(None, root)
    for node in [("buses", "heat"), *(("devices", name) for name in start.devices)]:
        walk.through(node, node)
    # Series and their periods have pages of their own; the tables of a hub are filled on the diagram.
    kinds = records_in(Hub) - {Series, Period} | {DisplayUnits}
    declared = {(kind, key) for kind in kinds for key in kind.declared() if key not in getattr(kind, "unused", ())}
    assert declared - walk.set == {(Hub, key) for key in ("time", "buses", "devices", "series")}
    assert walk.document.project == Project(start)


def test_every_key_of_a_series_and_of_its_periods(operator):
    series = {
        "tariff": {"periods": [{"price": 0.5}, {"price": 1, "hours": ["08:00-11:00"]}]},
        "spot": {"values": [0.2] * 24},
    }
    operator.open_hub(hub(24, series=series, grid=connection("tariff"), site=load([100] * 24)))
    page = operator.page("tariffs")
    tariff = page.pane.editor.tariff
    operator.click(tariff.views.buttons[1])
    operator.click(tariff.table.add)
    texts = {"name": "Night", "price": "0.2", "hours": "1-5", "months": "1", "weekdays": "6-7"}
    for column, key in enumerate(Period.declared()):
        type_in_cell(tariff.table, 2, column, texts[key])
    night = Period(name="Night", price=0.2, hours=("01:00-05:00",), months=(1,), weekdays=(6, 7))
    assert operator.document.hub.series["tariff"].periods[2] == night

    editor = choose_mode(operator, page, "Series with fees")
    operator.pick(editor.base, "Spot")
    for key in ("markup", "fee"):
        operator.type_into(editor.form.editors[key].line, "1")

    data = operator.page("data")
    operator.click(data.new_button)
    operator.pick(data.dialog.span, "Some days from the plan's start")
    operator.click(data.dialog.ok)
    assert operator.document.hub.series[data.detail.name].start == dt.datetime(2026, 1, 15)

    made = [one for name, one in operator.document.hub.series.items() if name not in ("spot", "site demand")]
    given = {key for one in made for key in one.written()}
    # The window copies a sheet in rather than naming it, and works out the rest of these as it does so.
    assert set(Series.declared()) - given == {"file", *SHEET_KEYS, "origin", "repairs", "clock_changes"}
