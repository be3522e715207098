"""The Sizing page, worked with the mouse and the keys."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.display import DisplayUnits
from engine.hub.edit import with_fields
from engine.hub.series import Series
from engine.studies.sizing_result import Sizing, Trial
from gui.runner import Runner
from gui.shell.session import Session
from gui.widgets.cards import ChartCard, TableCard
from projects.files import open_project, save_project
from tests.engine.reports.sizing.plants import battery, ten_days, two_part, view_of
from tests.gui.driver import LEFT, texts_in
from tests.hubs import connection, hub, load, source


@pytest.fixture(autouse=True)
def no_early_worker(monkeypatch):
    monkeypatch.setattr(Session, "_warm_up", lambda session: None)


@pytest.fixture
def jobs(monkeypatch):
    """Jobs that are taken and not solved, so that a test can tell their events."""
    taken = []
    monkeypatch.setattr(Runner, "start", lambda runner, job: (taken.append(job), runner._set_job(job)))
    monkeypatch.setattr(Runner, "warm_up", lambda runner: None)
    return taken


def opened(operator, plant):
    operator.open_hub(plant)
    page = operator.page("sizing")
    operator.wait_until(lambda: page.setup.rows)
    operator.wait_until(lambda: all(row.editors for row in page.setup.rows.values() if row.box.isChecked()))
    return page


def tick(box):
    QTest.mouseClick(box, LEFT, pos=QPoint(8, box.height() // 2))
    QApplication.processEvents()


def open_tab(operator, page, key):
    bar, tab = page.tabs.tabBar(), page.sections[key]
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(page.tabs.indexOf(tab)).center())
    assert page.tabs.currentWidget() is tab
    operator.wait_until(lambda: tab.is_filled)
    QApplication.processEvents()
    return tab.widget()


def tables_in(widget):
    return {card.heading.text(): card.grid.texts() for card in widget.findChildren(TableCard)}


def test_from_a_tick_to_the_payback(operator, tmp_path):
    page = opened(operator, battery(size=None, capex=None).changed(finance=None))
    row, document = page.setup.rows["battery", "capacity"], operator.document
    assert "No device has a size range" in page.setup.message.text()
    tick(row.box)
    assert (row.editors["max"].line.text(), page.setup.message.isVisible()) == ("1,000", False)
    assert row.message.text() == "Purchase price: It has no price, so buying it would be free."
    row.box.setFocus()
    for key in ("way", "min", "max", "existing", "capex"):
        operator.press("Tab")
        assert row.editors[key].hasFocus()
    operator.type_into(row.editors["capex"].line, "100")
    assert not row.message.isVisible()

    operator.press("F5")
    years, rate = (page.setup.finance.editors[key].line for key in ("years", "discount_rate"))
    assert (years.hasFocus(), operator.window.runner.job) == (True, None)
    operator.type_into(years, "1")
    operator.type_into(rate, "0", enter=False)
    operator.run("sizing")
    operator.wait_until(page.apply.isVisible)
    assert page.headline.text().startswith("Invest 10,000 CNY in Battery (100 kWh).")
    assert page.tabs.currentWidget() is page.sections["summary"]
    costs = tables_in(open_tab(operator, page, "summary"))["Yearly cost by kind (CNY)"]
    assert costs[-1] == ["Total", "36,500", "31,200", "10,000", "26,500"]

    operator.click(page.apply)
    assert document.hub.devices["battery"].capacity == pytest.approx(100)
    assert not page.apply.isEnabled() and not page.stale.isVisible()
    with operator.answering(tmp_path / "sizes.xlsx"):
        operator.click_tool(operator.window.menus.export)
    operator.wait_until((tmp_path / "sizes.xlsx").exists)
    assert load_workbook(tmp_path / "sizes.xlsx")["Summary"]["A2"].value == page.headline.text()
    operator.press("Ctrl+Z")
    assert (document.hub.devices["battery"].capacity, page.apply.isEnabled()) == (20, True)

    operator.click(page.payback)
    assert (operator.window.workspace.current, document.hub.payback.new) == ("payback", ("battery",))
    assert document.hub.devices["battery"].capacity == pytest.approx(100)
    assert not operator.page("sizing").stale.isVisible()


def test_ranges_in_each_form_and_in_the_units_of_the_project(operator, jobs):
    page, document = opened(operator, battery()), operator.document
    document.edit("units", units=DisplayUnits(power="MW"))
    row = page.setup.rows["battery", "capacity"]
    operator.wait_until(lambda: row.editors)
    operator.pick(row.editors["way"].choice, "Whole cabinets")
    for key, text in (("step", "215 kWh"), ("min", "0.25"), ("max", "0.4")):
        operator.type_into(row.editors[key].line, text)
    assert document.hub.devices["battery"].size.written() == {"min": 250, "max": 400, "step": 215}
    assert row.message.text().startswith("No size fits this range.")
    operator.press("F5")
    assert (jobs, row.isAncestorOf(QApplication.focusWidget())) == ([], True)

    operator.pick(row.editors["way"].choice, "Standard sizes")
    operator.type_into(row.editors["choices"].line, "0, 0.1, 0.2")
    assert document.hub.devices["battery"].size.written() == {"choices": (0, 100, 200)}
    operator.type_into(row.editors["life"].line, "soon")
    assert row.message.text().startswith("Life: “soon” is not a number.")

    power = page.setup.rows["battery", "power"]
    tick(power.box)
    operator.type_into(power.editors["power_capex"].line, "300")
    assert document.hub.devices["battery"].power_capex == 300
    assert not power.editors["life"].isVisible()
    tick(row.box)
    assert (document.hub.devices["battery"].size, power.editors["life"].isVisible()) == (None, True)


def test_what_cannot_be_sized_and_a_plan_that_is_too_short(operator, jobs):
    plant = hub(
        24,
        grid=connection(1, size={"max": 50}),
        site=load("demand"),
        pv=source(5),
        series={"demand": {"values": [1] * 24}},
    )
    month = Series(values=[1.0] * 720, start=plant.time.start, step_minutes=60)
    page = opened(operator, plant.changed(series={"demand": month}, finance={"years": 1, "discount_rate": 0}))
    pv, time = page.setup.rows["pv", "capacity"], page.setup.time
    assert not pv.box.isEnabled() and "Give it a profile" in pv.note.text()
    assert "too short to stand for a year" in time.notice.text() and not time.found.isVisible()
    operator.click(time.all_data)
    assert "too short" not in time.notice.text()
    tick(time.found)
    operator.type_into(time.count.lineEdit(), "4", enter=False)
    operator.pick(page.setup.billing["grid"].editors["billing"].choice, "Maximum demand")
    operator.click(page.setup.run)
    assert jobs[0].settings == {"typical_days": 4, "details": True}
    assert (jobs[0].hub.time.steps, jobs[0].hub.devices["grid"].billing) == (720, "demand")


def test_a_search_is_followed_and_stop_keeps_unchecked_sizes(operator, jobs):
    page, runner = opened(operator, battery()), operator.window.runner
    operator.press("F5")
    for trial in (Trial({"battery": 20}, 31200, None, {}), Trial({"battery": 80}, 15300, 9180, {})):
        runner._hear(jobs[0], trial)
        runner._hear(jobs[0], Sizing("stopped", "highs", unchecked=trial))
    operator.wait_until(lambda: page.search.sizes)
    assert page.search.text.text().endswith("No sizes cost less than 9,180 CNY: a gap of 40.00 %.")
    assert page.search.sizes.grid.texts()[1][3] == "80"
    assert [list(line.yData) for line in page.search.plot.listDataItems()] == [[31200, 15300], [9180]]
    assert not operator.window.menus.export.isEnabled()

    operator.click_tool(operator.window.menus.stop)
    assert page.headline.text() == "The search was stopped. These sizes have no checked plan."
    assert tables_in(open_tab(operator, page, "summary"))["Best sizes so far, not checked"][1][3] == "80"
    assert (page.apply.text(), page.payback.isVisible()) == ("Apply unchecked sizes", False)


def test_a_result_gains_its_parts_and_grows_stale(operator, jobs):
    page, runner, whole = opened(operator, two_part()), operator.window.runner, view_of(two_part).result
    operator.press("F5")
    runner._hear(jobs[0], replace(whole, nothing_bought=None, curves=()))
    operator.wait_until(lambda: page.view)
    assert page.tabs.currentWidget() is page.sections["summary"] and not page.apply.isVisible()
    assert not open_tab(operator, page, "curves").findChildren(ChartCard)
    runner._hear(jobs[0], whole)
    operator.click_tool(operator.window.menus.stop)
    (chart,) = open_tab(operator, page, "curves").findChildren(ChartCard)
    assert list(chart.plot.listDataItems()[0].yData[1:]) == pytest.approx([19800, 19800])
    assert "From 250 to 400 kVA" in chart.note.text()

    tab = open_tab(operator, page, "billing")
    assert tables_in(tab)["Grid: Demand to declare"][7] == ["Jul", "50.0", "110.0", "1,100"]
    operator.document.edit("price", hub=with_fields(operator.document.hub, "devices", "grid", capex=5))
    assert page.stale.isVisible()


def test_typical_days_are_shown_after_a_save_and_reopen(operator, tmp_path):
    operator.open_hub(ten_days())
    operator.document.add_run(ten_days(), view_of(ten_days).result, study="size")
    save_project(operator.document.project, tmp_path / "days.hub")
    operator.window.set_document(type(operator.document)(open_project(tmp_path / "days.hub")))
    page = operator.page("sizing")
    tab = open_tab(operator, page, "days")
    assert tables_in(tab)["Calendar"][2][:3] == ["2026-02", "1", "3*"]
    assert any("no proof" in text for text in texts_in(tab))
    assert [len(card.plot.listDataItems()) for card in tab.findChildren(ChartCard)] == [2, 2]
    assert "Electricity: supply above zero, use below" in texts_in(open_tab(operator, page, "operation"))
    assert (page.setup.time.found.isChecked(), page.setup.time.count.value()) == (True, 1)


def test_an_empty_hub_says_what_to_do(operator, jobs):
    operator.open_hub(battery().changed(devices={}))
    page = operator.page("sizing")
    operator.wait_until(lambda: "There is nothing to size yet. Add devices on the Hub page." in texts_in(page))
    operator.press("F5")
    assert jobs == []


def test_a_fault_in_the_billing_leads_to_its_field_and_starts_nothing(operator, jobs):
    page = opened(operator, with_fields(two_part(), "devices", "grid", billing="cheaper", capacity_charge=0))
    operator.focus_window()
    operator.press("F5")
    assert (jobs, page.setup.billing["grid"].editors["billing"].hasFocus()) == ([], True)
