import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.studies.options import Options
from engine.studies.trading import trading
from tests.gui.driver import LEFT
from tests.hubs import connection, hub, load


def works():
    return hub(4, start="2026-01-15T13:00", grid=connection(1), works=load(100, shift_share=0.2, shift_cost=0.3))


def click_cell(table, row, column):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(table.item(row, column)).center())


def type_cell(table, row, column, text):
    click_cell(table, row, column)
    QTest.keyClick(table, Qt.Key.Key_F2)
    QTest.keyClicks(QApplication.focusWidget(), text)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()


def test_the_grids_question_is_answered_and_made_the_days_plan_undoably(operator):
    operator.open_hub(works())
    page = operator.page("flexibility")
    fields = page.bar.editors
    operator.type_into(fields["hours"].line, "soon")
    assert "not a span of hours" in page.bar.refusal.text()
    operator.type_into(fields["hours"].line, "2-3")
    operator.click(page.run_button)
    assert "no step in 02:00-03:00" in page.banner.text() and operator.session.runner.job is None
    operator.type_into(fields["hours"].line, "14-16")
    operator.type_into(fields["cut_kw"].line, "10")
    operator.run("flexibility")
    operator.wait_until(page.adopt.isEnabled)
    assert page.panes[0].headline.text() == "Yes: import can be cut by 10 kW from 14:00 to 16:00, for 6.00 CNY more."
    assert page.panes[0].curves[0].line.getData()[1][-1] == pytest.approx(12)
    operator.click(page.adopt)
    operator.wait_until(lambda: operator.document.chosen_run)
    assert operator.document.chosen_run.result.plan.states["grid"]["import"][1:3] == pytest.approx([90, 90])
    assert "has changed" in operator.page("flexibility").banner.text() and not page.adopt.isEnabled()
    operator.click(page.lift)
    assert operator.document.hub == works() and not page.lift.isVisible()
    operator.press("Ctrl+Z")
    assert page.lift.isVisible()
    operator.press("Ctrl+Z")
    assert operator.document.hub == works() and page.banner.isHidden()


def test_an_old_answer_makes_way_while_a_new_one_is_solved(operator):
    operator.open_hub(works())
    page = operator.page("flexibility")
    operator.run("flexibility")
    operator.wait_until(page.adopt.isEnabled)
    page.start()
    page.refresh()
    assert page.panes[0].headline.text() == "Solving the first plan…" and not page.adopt.isVisible()
    operator.click_tool(operator.window.menus.stop)
    operator.wait_until(page.adopt.isVisible)


def test_a_neighbour_is_added_and_its_blocks_typed_pasted_and_removed(operator):
    operator.open_hub(works())
    page, document = operator.page("trading"), operator.document
    page.add.menu().popup(page.add.pos())
    QTest.keyClick(page.add.menu(), Qt.Key.Key_Down)
    QTest.keyClick(page.add.menu(), Qt.Key.Key_Return)
    operator.focus_window()
    name, table = "Neighbour: Electricity", page.blocks
    operator.type_into(page.terms.editors[name, "import_limit"].line, "50")
    assert "no buy price" in page.problems.text()
    operator.type_into(page.terms.editors[name, "buy"].line, "0.6")
    operator.click(page.add_block)
    operator.click(page.add_block)
    type_cell(table, 1, 0, "13-15")
    type_cell(table, 1, 2, "-5")
    assert page.refusal.text().startswith("Row 2") and table.item(1, 2).text() == "No limit"
    QApplication.clipboard().setText("1\t2\n30\t0\n")
    click_cell(table, 0, 2)
    operator.press("Ctrl+V")
    assert table.texts()[1:] == [["00:00-08:00", "All year", "1", "2"], ["13:00-15:00", "All year", "30", "0"]]
    operator.click(page.remove_block)
    assert [(one.hours, one.import_kwh) for one in document.hub.devices[name].quotas] == [(("13:00-15:00",), 30)]

    document.add_run(document.hub, trading(document.hub, Options("highs")), study="trading")
    QTest.mouseClick(page.tabs.tabBar(), LEFT, pos=page.tabs.tabBar().tabRect(1).center())
    assert "worth 52.00 CNY" in page.panes[0].headline.text()
    operator.press("Ctrl+Z")
    assert table.rowCount() == 2 and "has changed" in page.banner.text()
