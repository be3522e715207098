"""An edit of each kind, made through the pages of any project that has a grid connection and a load.

Each takes the operator and a `random.Random`, and makes one or more undoable steps.
"""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.devices import Connection, Converter, Load, Storage
from engine.units import title
from tests.gui.canvas import hands as canvas
from tests.gui.data.test_data_page import click_row, show, type_value
from tests.gui.day.test_day import drag as drag_hours
from tests.gui.forms.hands import opened, shown_form
from tests.gui.importing.import_driver import View
from tests.gui.schemes import hands as schemes
from tests.gui.tariffs import hands as tariffs

EQUIPMENT = ("pv", "battery", "electric_boiler", "gas_engine", "heat_pump", "heat_load")


def named(operator, kind):
    hub = operator.document.hub
    return [name for name, device in hub.devices.items() if isinstance(device, kind) and hub.is_on(name)]


def _fresh(chance):
    return f"Unit {chance.randrange(10**6)}"


def _add(operator, key, at=(0.5, 0.5)):
    """Its card is selected afterwards."""
    return canvas.drop(operator, key, at)[0]


def _select(operator, name):
    operator.page("hub")
    operator.press("Ctrl+0")
    return operator.select(name)


def _any(operator, chance, kind, key):
    """The form and name of a device of that kind, which is drawn first if there is none."""
    name = chance.choice(named(operator, kind) or [_add(operator, key)])
    return _select(operator, name), name


def drop_a_device(operator, chance):
    _add(operator, chance.choice(EQUIPMENT), (chance.uniform(0.2, 0.9), chance.uniform(0.2, 0.9)))


def move_and_tidy(operator, chance):
    _select(operator, name := chance.choice(list(operator.document.hub.devices)))
    page = operator.page("hub")
    start = canvas.spot_of(page, name)
    canvas.drag(page.view.viewport(), start, start + QPoint(chance.choice([-90, 90]), chance.randint(-40, 40)))
    page.view.setFocus()
    operator.press("Shift+Right")
    operator.press("Ctrl+T")


def rewire(operator, chance):
    _, name = _any(operator, chance, Storage, "battery")
    hub, page = operator.document.hub, operator.page("hub")
    old = hub.devices[name].bus
    canvas.drop(operator, f"{hub.buses[old].carrier}_bus", (0.5, 0.9))
    (new,) = set(operator.document.hub.buses) - set(hub.buses)
    operator.press("Ctrl+0")
    canvas.drag_wire(page, name, old, new)


def rename_a_device(operator, chance):
    _select(operator, chance.choice(list(operator.document.hub.devices)))
    operator.page("hub").view.setFocus()
    operator.press("F2")
    schemes.type_keys(_fresh(chance))


def paste_switch_off_and_delete(operator, chance):
    _select(operator, chance.choice(list(operator.document.hub.devices)))
    operator.page("hub").view.setFocus()
    for keys in ("Ctrl+C", "Ctrl+V", "Ctrl+K", "Ctrl+D", "Del"):
        operator.press(keys)


def type_in_a_form(operator, chance):
    form, _ = _any(operator, chance, Storage, "battery")
    operator.type_into(opened(form, "cost").line, f"{chance.uniform(0.01, 0.2):.4f}")
    operator.click(opened(form, "outages").add)


def paste_a_curve(operator, chance):
    name = _add(operator, "gas_boiler")
    operator.click(operator.page("hub").inspector.switch.buttons[1])
    operator.click(shown_form(operator, "devices", name).editors["curve"].edit)
    dialog = QApplication.activeModalWidget()
    QApplication.clipboard().setText(f"Load\tEfficiency\n30%\t{chance.randint(70, 85)}%\n100%\t92%\n")
    operator.click(dialog.paste_button)
    operator.click(dialog.ok)


def switch_the_units(operator, chance):
    form, _ = _any(operator, chance, Converter, "gas_engine")
    for fold in form.folds.values():
        if not fold.is_open:
            operator.click(fold.head)
    before = operator.document.project.units
    for _ in range(2):
        unit = next(iter(operator.page("hub").inspector.forms.values())).editors["cost"].unit
        operator.wait_until(unit.isVisible)  # a new form reopens its folds one by one
        operator.click(unit)
        menu = QApplication.activePopupWidget()
        canvas.choose(menu, next(each.text() for each in menu.actions() if not each.isChecked()))
    assert operator.document.project.units == before


def paint_a_tariff(operator, chance):
    page = operator.page("tariffs")
    tariffs.select(page, title(named(operator, Connection)[0]))
    tariffs.turn_to(page, 0)
    painter = tariffs.choose_mode(operator, page, "Time of use").tariff.painter
    operator.type_into(painter.chips.chips[0].price.line, f"{chance.uniform(1.2, 1.5):.4f}")
    month, hour = chance.randrange(11), chance.randrange(20)
    tariffs.stroke(painter.grid, (month, month + 1), (hour, hour + 3))


def charge_for_demand(operator, chance):
    page = operator.page("tariffs")
    tariffs.select(page, title(named(operator, Connection)[0]))
    charges = tariffs.turn_to(page, 2)
    operator.type_into(charges.editors["demand_charge"].line, f"{chance.uniform(20, 40):.2f}")


def order_the_day(operator, chance):
    _, name = _any(operator, chance, Storage, "battery")
    page, first = operator.page("day"), chance.randrange(12)
    operator.type_into(page.state.editors[name, "soc_now"].line, f"{chance.uniform(30, 70):.2f}")
    page.orders.table.scrollTo(page.orders.table.model().index(page.orders.table.model().names.index(name), first))
    drag_hours(page, name, first, first + 2)
    operator.click(page.orders.out_button)


def vary_a_scheme(operator, chance):
    page = operator.page("schemes")
    if not operator.document.project.schemes:
        operator.click(page.start_button)
    schemes.use(operator, page, page.add_scheme)
    schemes.use(operator, page, page.add_change)
    QTest.keyClicks(page.picker.search, title(chance.choice(named(operator, Load))))
    operator.click(page.picker.ok)
    operator.focus_window()
    schemes.click_cell(page.grid, page.grid.currentRow(), last := page.grid.columnCount() - 1, box=True)
    schemes.type_in_cell(page.grid, 0, last, _fresh(chance))


def apply_and_remove_a_scheme(operator, chance):
    page = operator.page("schemes")
    if not operator.document.project.schemes:
        operator.click(page.start_button)
    schemes.click_cell(page.grid, 0, page.grid.columnCount() - 1)
    for action in (page.duplicate, page.apply, page.remove_scheme):
        schemes.use(operator, page, action)


def edit_a_series(operator, chance):
    page, hub = operator.page("data"), operator.document.hub
    detail = show(operator, page, chance.choice([name for name in page.list.names if not hub.series[name].of]))
    click_row(detail.table, detail.table.rowAt(30))
    type_value(detail.table, f"{chance.random():.4f}")
    operator.click(detail.scale)
    operator.type_into(detail.dialog.amount.line, "0.9", enter=False)
    operator.wait_until(detail.dialog.ok.isEnabled)
    operator.click(detail.dialog.ok)


def import_copied_cells(operator, chance):
    load = title(chance.choice(named(operator, Load)))
    timeline = operator.document.review.timeline
    rows = []
    for day in timeline.days:
        rows += [f"{timeline.moment_text(step)}\t{chance.randint(200, 900)}" for step in day]
        QApplication.processEvents()  # this is Excel's work, and must not count as a pause of the window
    QApplication.clipboard().setText("\n".join([f"Time\t{_fresh(chance)} (kW)", *rows]))
    operator.click((page := operator.page("data")).paste_button)
    operator.wait_until(lambda: page.importer.dialog)
    view = View(operator, page.importer.dialog)
    view.use(0, f"{load}: Demand")
    view.confirm()


def pick_the_next_date(operator, chance):
    box = operator.window.menus.date
    box.setFocus()
    box.setCurrentSection(box.Section.DaySection)
    QTest.keyClick(box, Qt.Key.Key_Up)
    QTest.keyClick(box, Qt.Key.Key_Return)
    QApplication.processEvents()


EDITS = (
    drop_a_device,
    move_and_tidy,
    rewire,
    rename_a_device,
    paste_switch_off_and_delete,
    type_in_a_form,
    paste_a_curve,
    switch_the_units,
    paint_a_tariff,
    charge_for_demand,
    order_the_day,
    vary_a_scheme,
    apply_and_remove_a_scheme,
    edit_a_series,
    import_copied_cells,
    pick_the_next_date,
)
