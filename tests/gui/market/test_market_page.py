"""The Market page, worked with mouse and keys."""

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.hub.edit import with_entry, with_fields
from engine.hub.review import review
from engine.hub.series import Series
from engine.market.tariffs import outside_loads
from gui.document import Document
from gui.market.page import KEYS
from projects.files import open_project, save_project
from tests.engine.reports.market.shops import counted, searched, shop, simulated
from tests.gui.driver import LEFT, texts_in
from tests.gui.importing.import_driver import View, click_option


def opened(operator, hub, **results):
    operator.open_hub(hub)
    for study, result in results.items():
        operator.document.add_run(hub, result, study=study)
    return operator.page("market")


def turn(operator, page, key):
    """Returns the tab once it is filled."""
    QTest.mouseClick(page.bar, LEFT, pos=page.bar.tabRect(KEYS.index(key)).center())
    operator.wait_for_the_page()
    return page.tabs.get(key, page.setup)


def test_the_set_up_edits_the_hub_and_undo_takes_all_back(operator):
    page = opened(operator, shop())
    editors = turn(operator, page, "setup").editors
    operator.type_into(editors["market", "error"].line, "15")
    operator.type_into(editors["devices", "grid", "sell", "fee"].line, "0.02")
    operator.type_into(editors["devices", "shops", "price", "share"].line, "80")
    operator.type_into(editors["devices", "pv", "subsidy"].line, "0.4")
    operator.pick(editors["devices", "grid", "realtime_sell"].choice, "Spot")
    QTest.mouseClick(box := editors["market", "outside", "own"].box, LEFT, pos=QPoint(6, box.height() // 2))
    hub = operator.document.hub
    first = {name: values[0] for name, values in review(hub).series.items()}
    assert (hub.market.error, hub.devices["pv"].subsidy, outside_loads(hub)) == (0.15, 0.4, ["own", "shops"])
    prices = [hub.devices["grid"].sell, hub.devices["grid"].buy, hub.devices["shops"].price]
    assert [first[name] for name in prices] == pytest.approx([0.18, 0.45, 0.67])
    assert page.setup.editors == editors  # or the field that is typed in would lose the focus
    operator.type_into(editors["market", "seed"].line, "many")
    operator.press("F5")
    assert operator.session.runner.job is None and editors["market", "seed"].hasFocus()
    QTest.keyClick(editors["market", "seed"].line, Qt.Key.Key_Escape)
    for _ in range(6):
        operator.press("Ctrl+Z")
    assert operator.document.hub == shop()


def test_missing_prices_and_short_actuals_lead_to_their_fields_and_a_sheet_mends_them(operator, tmp_path):
    hub = with_entry(shop(realtime_buy=None, realtime_sell=None), "series", "measured", Series(values=[1, 2]))
    page = opened(operator, hub)
    turn(operator, page, "accounts")
    operator.press("F5")
    setup = page.setup
    assert setup.editors["devices", "grid", "realtime_buy"].hasFocus() and operator.session.runner.job is None
    assert "no real-time price" in operator.window.status.text.text()
    operator.click(setup.assume["premium"])
    operator.press("F5")
    assert operator.document.hub.market.premium == 0.1 and setup.editors["devices", "own", "actual"].hasFocus()
    assert any("“Measured” does not cover the plan" in text for text in texts_in(setup))
    days = ("01-30", "01-31", "02-01")
    rows = [f"2026-{day} {hour:02}:00,{90 + hour},{400 + hour}" for day in days for hour in range(24)]
    (sheet := tmp_path / "meter.csv").write_text("\n".join(["time,own load (kW),price (CNY/MWh)", *rows]))
    with operator.answering(sheet):
        operator.click(setup.import_button)
    operator.wait_until(lambda: setup.importer.dialog)
    View(operator, setup.importer.dialog).confirm()
    hub = operator.document.hub
    series, grid = review(hub).series, hub.devices["grid"]
    assert [series[name][1] for name in (hub.devices["own"].actual, grid.realtime_buy, grid.realtime_sell)] == (
        pytest.approx([91, 0.651, 0.401])
    )
    assert (hub.devices["own"].demand, grid.buy, setup.problems()) == (100, "buy", [])


def test_the_days_can_be_cut_to_those_that_were_measured(operator):
    dated = {"start": "2026-01-30T00:00", "step_minutes": 60}
    hub = with_entry(shop(), "series", "measured", Series(values=[90] * 48, **dated))
    hub = with_fields(with_fields(hub, "series", "spot", **dated), "devices", "pv", profile=0.2)
    setup = turn(operator, opened(operator, hub), "setup")
    assert setup.period.days.value() == 3 and setup.problems()
    operator.click(setup.period.fit)
    operator.wait_for_the_page()
    assert (setup.period.dates.text(), setup.problems()) == ("2026-01-30 to 2026-01-31", [])
    operator.type_into(setup.period.days.lineEdit(), "1")
    assert operator.document.hub.time.steps == 24


def test_a_hub_whose_forecasts_all_come_true_is_offered_the_usual_error(operator):
    hub = with_fields(shop(), "devices", "own", actual=None).changed(market=None)
    setup = turn(operator, opened(operator, hub), "setup")
    operator.click(setup.assume["error"])
    operator.wait_for_the_page()
    assert operator.document.hub.market.error == 0.1 and not setup.assume["error"].isVisible()


def test_a_run_is_shown_live_then_kept_and_a_stopped_search_keeps_its_best(operator):
    page, live = opened(operator, shop()), []

    def look(_):
        page.refresh()
        live.append(page.is_live and page.tabs["summary"].pane.answer)

    operator.session.runner.reported.connect(look)
    operator.run("market")
    operator.session.runner.reported.disconnect(look)
    assert [figure.label for figure in next(filter(None, live)).figures] == ["Rule-based schedule"]
    pane = turn(operator, page, "summary").pane
    assert pane.headline.text().startswith("With the optimiser") and "2026-01-31" in pane.cautions.text()
    assert [card.isVisible() for card in (*pane.charts, *pane.tables)] == [True] * 4
    sizes = turn(operator, page, "sizes")
    operator.type_into(sizes.generations.lineEdit(), "500")
    operator.click(page.run_button)
    operator.wait_until(lambda: (so_far := operator.session.runner.so_far) and so_far.history)
    operator.click_tool(operator.window.menus.stop)
    best = operator.document.run_shown_on("market", "market_size").result.best
    operator.wait_until(sizes.apply.isVisible)
    assert "of 500 generations" in sizes.pane.cautions.text()
    operator.click(sizes.apply)
    assert operator.document.hub.devices["pv"].capacity == best.sizes["pv"] != 100
    assert not sizes.apply.isEnabled() and not page.banner.isVisible()
    turn(operator, page, "summary")
    assert "has changed" in page.banner.text()
    operator.press("Ctrl+Z")
    assert operator.document.hub == shop() and not page.banner.isVisible()


def test_any_day_and_the_accounts_of_any_policy(operator):
    page = opened(operator, shop(), market=simulated())
    tab = turn(operator, page, "day")
    pane = tab.pane
    assert pane.day == 1 and "could not be served" in pane.caution.text()
    operator.click(pane.later)
    operator.click(tab.policies.buttons[1])
    turn(operator, page, "day")
    rules = simulated().outcomes["rules"]
    drawn = pane.charts[0].traces
    assert drawn["lines"][0].values == pytest.approx(rules.happened.flows["grid"]["power"][48:])
    assert drawn["dashes"][0].values == pytest.approx(rules.planned.flows["grid"]["power"][48:])
    assert not pane.later.isEnabled() and not pane.caution.isVisible()
    pane.go_to.menu().popup(pane.mapToGlobal(QPoint()))
    click_option("Not served: 2026-01-31")
    assert pane.calendar.text() == "2026-01-31"
    operator.click(turn(operator, page, "accounts").copy)
    head, *lines, profit = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert head == ["Rule-based schedule: Accounts by month (CNY)", "2026-01", "2026-02", "Total", "For a year"]
    assert sum(float(line[-1]) for line in lines) == pytest.approx(float(profit[-1]))
    assert float(profit[-1]) == pytest.approx(rules.accounts.profit, abs=0.5)


def test_runs_are_saved_reopened_exported_and_marked_stale(operator, tmp_path):
    opened(operator, shop(), market=simulated(), market_size=searched(), market_customers=counted())
    save_project(operator.document.project, tmp_path / "shop.hub")
    operator.window.set_document(Document(open_project(tmp_path / "shop.hub")))
    operator.wait_for_the_page()
    page = operator.page("market")
    tab = turn(operator, page, "customers")
    assert (tab.counts.text(), len(tab.pane.charts), page.banner.isVisible()) == ("0, 1, 4", 4, False)
    operator.type_into(tab.counts, "1, 2.5")
    operator.press("F5")
    assert "whole numbers" in operator.window.status.text.text() and operator.session.runner.job is None
    with operator.answering(path := tmp_path / "customers.xlsx"):
        operator.press("Ctrl+E")
    operator.wait_until(path.exists)
    assert "86,000" in load_workbook(path).active["A2"].value
    operator.document.edit("", hub=with_fields(shop(), "devices", "grid", realtime_buy=1.3))
    runs = operator.page("runs")
    operator.wait_until(lambda: [texts[-1] for texts in runs.table.runs.texts] == ["Out of date"] * 3)
    QTest.mouseClick(runs.table.viewport(), LEFT, pos=runs.table.visualRect(runs.table.runs.index(1, 0)).center())
    operator.click(runs.open_button)
    operator.wait_until(lambda: page.isVisible() and page.current == "sizes")
    assert "has changed" in page.banner.text()
