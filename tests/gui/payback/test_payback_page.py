import datetime as dt

from openpyxl import load_workbook
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton
from pytest import approx

from engine.finance.settings import TAX
from engine.hub.edit import new_hub, with_fields
from engine.hub.schemes import Scheme
from gui.widgets.refilled import Card
from tests.engine.payback.plants import TARIFF, battery, plant, solved
from tests.gui.driver import LEFT, texts_in
from tests.hubs import connection, load


def press(operator, page, text):
    operator.click(next(b for b in page.findChildren(QPushButton) if b.text() == text and b.isVisible()))


def opened(operator, hub, *, run=True):
    operator.open_hub(hub)
    if run:
        operator.document.add_run(hub, solved(hub), study="payback")
    return operator.page("payback")


def prices(operator, page, name):
    operator.wait_until(lambda: page.setup.rows[name].prices)
    return page.setup.rows[name].prices.editors


def cards(page):
    return [card.value.text() for card in page.answer.cards]


def tab(page, index):
    bar = page.answer.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
    QApplication.processEvents()
    page.grab()  # so that its charts are painted
    return page.answer.tabs.currentWidget().findChild(Card).table


def test_from_an_unpriced_battery_to_a_payback_and_then_against_a_scheme(operator):
    page = opened(operator, plant(battery=battery(capex=0)).changed(payback=None, finance=None), run=False)
    assert "No device is marked as new" in "".join(texts_in(page.hint))
    operator.click_tool(operator.window.menus.run)
    assert operator.session.runner.job is None
    QTest.mouseClick(page.setup.rows["battery"].box, LEFT, pos=QPoint(8, 10))
    editors = prices(operator, page, "battery")
    assert "It has no price, so buying it would be free." in texts_in(page.setup)
    operator.type_into(editors["capex"].line, "200")
    operator.type_into(page.setup.finance.editors["years"].line, "4")
    operator.type_into(page.setup.finance.editors["discount_rate"].line, "10")
    operator.run("payback")
    assert page.answer.headline.text() == "The investment of 20,000 CNY pays back in 2.5 years."
    assert cards(page) == ["2.5", "3.0", "5,359", "21.9"]
    assert not page.banner.isVisible()

    operator.document.edit("", schemes={"Small": Scheme(values={"devices": {"battery": {"capacity": 25}}})})
    operator.pick(page.setup.baseline, "The scheme “Small”")
    assert "The hub or the baseline has changed" in page.banner.text()
    operator.run("payback")
    assert (page.appraisal.flows.investment, page.appraisal.flows.saving) == approx((15_000, 6000))
    operator.document.rename_scheme("Small", "Little")
    assert page.scheme == "Little" and not page.banner.isVisible()
    operator.document.edit("", schemes={"Little": Scheme(off=("battery",))})
    assert page.banner.isVisible() and page.appraisal.flows.investment == approx(15_000)


def test_prices_and_rates_change_the_answer_at_once_but_sizes_need_a_run(operator):
    page = opened(operator, plant())
    operator.type_into(prices(operator, page, "battery")["capex"].line, "400")
    assert cards(page)[:3] == ["Never", "Never", "-14,641"]
    assert "had a net present value of 5,359 CNY" in page.banner.text()
    operator.wait_until(page.answer.tabs.currentWidget().widget)
    assert not page.answer.plot.notes[0].isVisible()
    operator.press("Ctrl+Z")
    assert cards(page)[0] == "2.5" and not page.banner.isVisible()
    assert page.answer.plot.marks[0].getData()[0] == approx([2.5])
    operator.click(page.setup.options[TAX].head)
    operator.type_into(page.setup.options[TAX].fields.editors["tax_rate"].line, "25")
    assert tab(page, 1).rows[1][:4] == approx(["1", 0, 8000, -1500])
    assert tab(page, 2).rows[0][0] in ("Yearly saving", "Electricity prices *")
    assert tab(page, 3).texts() == [["Price spread", "8,000"], ["Total", "8,000"]]
    assert tab(page, 4).texts()[0][:3] == ["Battery", "100 kWh, 50 kW", "20,000"]
    assert page.report().run is None and len(operator.document.project.runs) == 1

    operator.document.edit("", hub=with_fields(operator.document.hub, "devices", "battery", capacity=500))
    assert "press Run (F5) again" in page.banner.text()
    assert cards(page) == ["2.5", "3.0", "5,359", "21.9"] and page.report().run is not None


def test_a_value_out_of_range_is_named_and_not_worked_with(operator):
    page = opened(operator, plant())
    operator.type_into(page.setup.finance.editors["years"].line, "0")
    assert "It must be from 1 to 200" in "".join(texts_in(page.setup.finance))
    operator.document.edit("", hub=plant(years=0))  # as a file may have it
    assert "Project life" in page.banner.text() and page.appraisal.flows.terms.years == 4


def test_a_plant_that_needs_its_new_devices_is_offered_a_scheme(operator):
    page = opened(operator, plant(grid=connection(TARIFF, import_limit=120), site=load([100] * 23 + [150])))
    assert "cannot run without the new devices" in "".join(texts_in(page.hint))
    assert page.report().write is None
    press(operator, page, "Make a scheme")
    assert operator.window.workspace.current == "schemes"


def test_typed_figures_in_an_empty_project_are_exported(operator, tmp_path):
    page = opened(operator, new_hub("", dt.date(2026, 1, 1)), run=False)
    operator.click(page.ways.buttons[1])
    for text in ("1000", "300", "50"):
        operator.press("Tab")
        QTest.keyClicks(QApplication.focusWidget(), text)
    operator.press("Tab")
    press(operator, page, "Start with 20 years and 6 %")
    assert cards(page)[::2] == ["4.0", "1,867"]
    with operator.answering(tmp_path / "typed.xlsx"):
        operator.click_tool(operator.window.menus.export)
    operator.wait_until((tmp_path / "typed.xlsx").exists)
    summary = load_workbook(tmp_path / "typed.xlsx")["Summary"]
    assert summary["A2"].value == "The investment of 1,000 CNY pays back in 4.0 years."
