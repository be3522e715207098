"""From an empty project to a plant, with the mouse and the keyboard."""

import xml.etree.ElementTree as ET

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QInputDialog

from engine.hub.edit import with_fields
from gui.dialogs import Button
from projects.examples import EXAMPLES
from tests.engine.hub.test_equipment import built
from tests.gui.canvas.hands import (
    choose,
    click,
    context_menu,
    double_click,
    drag,
    drag_wire,
    draw_plant,
    drop,
    new_project,
    row_of,
    spot_of,
)
from tests.gui.canvas.test_layout import assert_tidy
from tests.gui.driver import LEFT, texts_in


def test_a_plant_is_drawn_from_nothing_and_runs(operator):
    page = new_project(operator)
    empty = operator.document.project
    assert "Draw your plant" in texts_in(page)
    draw_plant(operator)
    hub = operator.document.hub
    assert [bus.carrier for bus in hub.buses.values()] == ["electricity", "gas", "heat"]
    assert operator.document.review.problems == []
    assert_tidy(hub, page.scene.places)
    assert all(page.view.in_sight().contains(item.sceneBoundingRect()) for item in page.scene.nodes.values())
    operator.run()
    plan = operator.document.chosen_run.result.plan
    assert len(plan.flows) == 8
    assert [name for name, flows in plan.flows.items() if not any(kw.any() for kw in flows.values())] == []
    for _ in range(7):
        operator.press("Ctrl+Z")
    assert (operator.document.hub, operator.document.project.drawing) == (empty.hub, {})


def test_the_first_card_stays_where_it_was_dropped(operator):
    page = new_project(operator)
    spot = QPoint(page.view.width() // 2, page.view.height() // 4)
    drop(operator, "grid", page.view.mapToScene(spot))
    QApplication.processEvents()
    assert (spot_of(page, "Grid") - spot).manhattanLength() <= 14


def test_a_hub_with_faults_is_still_drawn(operator, page):
    hub = with_fields(operator.document.hub, "devices", "Grid", buy=float("nan"), bus="gone")
    operator.document.edit("", hub=with_fields(hub, "devices", "Gas boiler", outputs=None, capacity=-1))
    assert [page.scene.nodes["devices", name].look.trouble for name in ("Grid", "Gas boiler")] == ["error"] * 2
    click(page, "Grid")
    operator.press("Ctrl+D")
    assert page.selected == [("devices", "Grid 2")]


def test_search_and_enter_add_the_best_match(operator):
    page = new_project(operator)
    page.view.setFocus()
    operator.press("Ctrl+F")
    for text in ("heat load", "电锅炉", "no such thing"):
        operator.type_into(QApplication.focusWidget(), text)
    assert list(operator.document.hub.devices) == ["Heat load", "Electric boiler"]
    assert "No equipment matches. Try another word." in texts_in(page)


def test_a_drop_outside_the_diagram_or_given_up_adds_nothing(operator, page):
    assert drop(operator, "battery", (1.2, 0.5)) == []
    items = len(page.scene.items())
    drop(operator, "battery", release=False)
    assert len(page.scene.items()) > items
    QTest.keyClick(page.equipment.list, Qt.Key.Key_Escape)
    QTest.mouseRelease(page.equipment.list.viewport(), LEFT, pos=QPoint(500, 300))
    assert "Battery" not in operator.document.hub.devices and len(page.scene.items()) == items


def test_a_drop_joins_the_nearest_bus_of_its_carrier(operator, page):
    double_click(operator, "electricity_bus")
    drop(operator, "pv", page.scene.bar("Electricity bus 2").pos() + QPointF(160, -20))
    assert operator.document.hub.devices["PV"].bus == "Electricity bus 2"
    assert_tidy(operator.document.hub, page.scene.places)


def test_a_wire_is_dragged_to_another_bus_and_a_wrong_one_refused(operator, page):
    double_click(operator, "electricity_bus")
    before = operator.document.project
    drag_wire(page, "Grid", "Electricity bus", "Heat bus")
    assert operator.document.project == before
    assert "This wire of “Grid” carries electricity, but “Heat bus” carries heat." in texts_in(page)
    drag_wire(page, "Grid", "Electricity bus", "Electricity bus 2")
    assert operator.document.hub.devices["Grid"].bus == "Electricity bus 2"
    assert not page.view.note.isVisible()


def test_a_card_is_dragged_and_the_move_undone(operator, page):
    before, start = page.scene.places["devices", "Grid"], spot_of(page, "Grid")
    drag(page.view.viewport(), start, start + QPoint(203, 0))
    x, y = operator.document.project.drawing["devices", "Grid"]
    assert x > before[0] + 150 and x % 10 == 0 and y == before[1]
    operator.press("Ctrl+Z")
    assert page.scene.places["devices", "Grid"] == before


def test_a_card_let_go_on_another_steps_aside_and_tidying_up_restores_the_layout(operator, page):
    before = page.scene.places
    drag(page.view.viewport(), spot_of(page, "Grid"), spot_of(page, "Gas boiler"))
    assert page.scene.places != before
    assert_tidy(operator.document.hub, page.scene.places)
    operator.press("Ctrl+T")
    assert page.scene.places == before


def test_escape_gives_up_a_drag(operator, page):
    before, start = page.scene.places, spot_of(page, "Grid")
    drag(page.view.viewport(), start, start + QPoint(150, 0), release=False)
    assert page.scene.places != before
    QTest.keyClick(page.view, Qt.Key.Key_Escape)
    QTest.mouseRelease(page.view.viewport(), LEFT, pos=start + QPoint(150, 0))
    assert page.scene.places == before and not operator.document.project.drawing


def test_several_are_selected_and_moved_by_key(operator, page):
    click(page, "Grid")
    click(page, "Gas main", Qt.KeyboardModifier.ShiftModifier)
    before = page.scene.places
    operator.press("Right")
    operator.press("Shift+Right")
    moved = {name: at[0] - before[kind, name][0] for (kind, name), at in page.scene.places.items()}
    assert {name: dx for name, dx in moved.items() if dx} == {"Grid": 70, "Gas main": 70}
    drag(page.view.viewport(), QPoint(2, 2), page.view.viewport().rect().bottomRight())
    assert len(page.selected) == 7
    operator.press("Escape")
    assert page.selected == []


def test_the_keyboard_walks_from_card_to_card(operator, page):
    click(page, "Grid")
    operator.press("Ctrl+Down")
    assert page.selected == [("devices", "Electric load")]


def test_copy_and_paste_between_projects(operator, page):
    click(page, "Grid")
    click(page, "Electric load", Qt.KeyboardModifier.ControlModifier)
    source = operator.document.hub
    operator.press("Ctrl+C")
    operator.open_hub(source.changed(devices={}, buses={}, series={}, currency="EUR"))
    page = operator.page("hub")
    page.view.setFocus()
    operator.press("Ctrl+V")
    hub = operator.document.hub
    assert (list(hub.devices), list(hub.buses)) == (["Grid", "Electric load"], ["Electricity bus"])
    assert hub.series == source.series
    assert any("not converted to EUR" in text for text in texts_in(page))


def test_cut_paste_here_and_duplicate(operator, page):
    boiler = operator.document.hub.devices["Gas boiler"]
    click(page, "Gas boiler")
    operator.press("Ctrl+X")
    assert "Gas boiler" not in operator.document.hub.devices
    choose(context_menu(page, QPoint(page.view.width() - 70, 40)), "Paste here")
    operator.press("Ctrl+D")
    assert [operator.document.hub.devices[name] for name in ("Gas boiler", "Gas boiler 2")] == [boiler, boiler]
    operator.press("Ctrl+A")
    operator.press("Ctrl+D")
    assert len(operator.document.hub.buses) == 6
    assert_tidy(operator.document.hub, page.scene.places)


def test_other_things_on_the_clipboard_are_not_pasted(operator, page):
    before = operator.document.project
    QApplication.clipboard().setText("1\t2")
    page.view.setFocus()
    operator.press("Ctrl+V")
    assert operator.document.project == before
    assert any("no devices on the clipboard" in text for text in texts_in(page))


def test_rename_in_place(operator, page):
    click(page, "Electricity bus")
    operator.press("F2")
    operator.type_into(QApplication.focusWidget(), "gas bus")
    assert "That name is taken." in texts_in(page)
    operator.press("Backspace")
    operator.type_into(QApplication.focusWidget(), "10 kV")
    assert operator.document.hub.devices["Grid"].bus == "10 kV"
    assert page.selected == [("buses", "10 kV")] and page.view.hasFocus()
    QTest.mouseDClick(page.view.viewport(), LEFT, pos=spot_of(page, "10 kV"))
    operator.type_into(page.view.name_box, "Other", enter=False)
    operator.press("Escape")
    assert "10 kV" in operator.document.hub.buses and not page.view.name_box.isVisible()


def test_deleting_a_bus_asks_about_its_devices(operator, page):
    click(page, "Gas bus")
    operator.press("Right")
    with operator.answering(Button.No, Button.Yes) as asked:
        operator.press("Del")
        assert "Gas bus" in operator.document.hub.buses
        operator.press("Del")
    assert "“Gas boiler” and “Gas main”" in asked[0]
    assert list(operator.document.hub.devices) == ["Grid", "Electric load"]
    assert operator.document.project.drawing.keys() == page.scene.nodes.keys()


def test_switch_off_from_the_context_menu_and_on_by_key(operator, page):
    before = operator.document.hub
    choose(context_menu(page, spot_of(page, "Gas boiler")), "Switch off")
    assert not operator.document.hub.is_on("Gas boiler")
    assert page.scene.nodes["devices", "Gas boiler"].look.caption == "Switched off"
    page.view.setFocus()
    operator.press("Ctrl+K")
    assert operator.document.hub == before


def test_cards_show_problems_and_made_up_data(operator, page):
    look = page.scene.nodes["devices", "Electric load"].look
    assert (look.made_up, look.trouble, look.caption) == (True, "", "≤ 1,900 kW")
    operator.document.edit("", hub=with_fields(operator.document.hub, "devices", "Electric load", demand=None))
    look = page.scene.nodes["devices", "Electric load"].look
    assert (look.made_up, look.trouble) == (False, "error") and "It has no demand" in look.tip


def test_zoom_pan_and_fit(operator, page):
    view, fitted = page.view, page.view.in_sight()
    view.setFocus()
    operator.press("Ctrl+=")
    assert view.in_sight().width() < fitted.width() * 0.85
    before, middle = spot_of(page, "Grid"), Qt.MouseButton.MiddleButton
    QTest.mousePress(view.viewport(), middle, pos=QPoint(50, 50))
    QTest.mouseMove(view.viewport(), QPoint(250, 90))
    QTest.mouseRelease(view.viewport(), middle, pos=QPoint(250, 90))
    assert (spot_of(page, "Grid") - before - QPoint(200, 40)).manhattanLength() <= 4
    operator.press("Ctrl+0")
    assert view.in_sight().getRect() == pytest.approx(fitted.getRect(), abs=2)


def test_export_as_png_and_svg(operator, page, tmp_path):
    for text, path in (("PNG", tmp_path / "hub.png"), ("SVG", tmp_path / "hub.svg")):
        with operator.answering(path):
            choose(context_menu(page, QPoint(3, 3)), f"Export the diagram as {text}…")
        operator.wait_until(path.exists)
    image, area = QImage(str(tmp_path / "hub.png")), page.scene.extent()
    on_bar = (page.scene.bar("Gas bus").pos() + QPointF(125, 0) - area.topLeft()) * (image.width() / area.width())
    assert image.pixelColor(on_bar.toPoint()).name().upper() == "#009E73"
    svg = ET.parse(tmp_path / "hub.svg").getroot()
    assert {"Gas boiler", "2,000 kW"} <= {text.strip() for text in svg.itertext()}
    assert not [element for element in svg.iter() if element.tag.endswith("image")]


def test_an_own_preset_is_saved_used_and_removed(operator, page, preset_folder):
    def name_it():
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, QInputDialog)
        operator.type_into(dialog.focusWidget(), "Old boiler")

    operator.document.edit("", hub=with_fields(operator.document.hub, "devices", "Gas boiler", capacity=777))
    menu, listed = context_menu(page, spot_of(page, "Gas boiler")), page.equipment.list
    QTimer.singleShot(0, name_it)
    choose(menu, "Save as a preset…")
    operator.wait_until(lambda: listed.rows[1].own)
    key = listed.rows[1].key
    double_click(operator, key)
    assert operator.document.hub.devices["Old boiler"].capacity == 777
    QTest.mouseClick(listed.viewport(), LEFT, pos=row_of(page, key))
    with operator.answering(Button.Yes):
        QTest.keyClick(listed, Qt.Key.Key_Delete)
    operator.wait_until(lambda: not listed.rows[1].own)
    assert list(preset_folder.iterdir()) == []


def test_a_damaged_preset_gets_a_message(operator, preset_folder):
    preset_folder.mkdir()
    (preset_folder / "old.toml").write_text("label = ")
    page = new_project(operator)
    operator.wait_until(lambda: any("old.toml is damaged" in text for text in texts_in(page)))


def test_the_splitter_is_remembered(operator):
    page = new_project(operator)
    before = page.splitter.sizes()
    drag(page.splitter.handle(1), QPoint(0, 50), QPoint(30, 50))
    sizes = page.splitter.sizes()
    operator.open_hub(operator.document.hub)
    assert operator.page("hub").splitter.sizes() == sizes != before


def test_the_whole_list_is_back_after_a_search_has_added_a_device(operator):
    palette = new_project(operator).equipment
    operator.type_into(palette.search, "battery")
    assert len(operator.document.hub.devices) == 1
    assert not any(map(palette.list.isRowHidden, range(palette.list.count())))


def test_several_devices_show_what_can_be_done_to_them_all(operator, page):
    first, second, *_ = operator.document.hub.devices
    click(page, first)
    click(page, second, Qt.KeyboardModifier.ControlModifier)
    assert {"2 selected", "Grid and Electric load"} <= set(texts_in(page))
    assert not page.inspector.isVisible()
    operator.click(page.several.buttons[1])
    assert not any(map(operator.document.hub.is_on, (first, second)))
    operator.click(page.several.buttons[2])
    assert not {first, second} & set(operator.document.hub.devices)
    operator.wait_for_the_page()
    assert page.inspector.isVisible() and ("time",) in page.inspector.forms


def test_a_large_hub_opens_readable_and_can_be_fitted(operator):
    operator.open_hub(next(each for each in EXAMPLES if each.file == "nine-node.toml").open().hub)
    page = operator.page("hub")
    assert page.view.magnification == pytest.approx(0.7)
    assert page.view.in_sight().top() == pytest.approx(page.scene.extent().top(), abs=15)
    page.view.setFocus()
    operator.press("Ctrl+0")
    operator.page("data")
    assert operator.page("hub").view.in_sight().contains(page.scene.itemsBoundingRect())


@pytest.mark.parametrize(("price", "text"), [(0.055, "0.055"), (0.3237, "0.32"), (0, "0.00")])
def test_a_card_keeps_two_digits_of_a_small_price(operator, page, price, text):
    name = next(iter(operator.document.hub.devices))
    operator.document.edit("price", hub=with_fields(operator.document.hub, "devices", name, buy=price))
    assert page.scene.nodes["devices", name].look.caption == f"{text} CNY/kWh"


def test_a_wire_with_no_way_round_is_drawn_over_the_cards(operator):
    operator.open_hub(hub := built(*["pv"] * 4))
    page, (bus,), (first, *others) = operator.page("hub"), hub.buses, hub.devices
    walls = zip(others, [(-120, 0), (120, 0), (0, 60)], strict=True)
    places = {("buses", bus): (-400, 200), ("devices", first): (0, 0)} | {("devices", n): at for n, at in walls}
    operator.document.edit("cram", drawing=places)
    card = page.scene.nodes["devices", others[-1]]
    assert page.scene.wires[first, bus].zValue() > card.zValue() > page.scene.wires[others[-1], bus].zValue()
