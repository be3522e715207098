"""Prices in each of their forms, monthly charges, and the bill."""

import pytest
from PySide6.QtWidgets import QApplication

from engine.display import DisplayUnits
from tests.gui.driver import texts_in
from tests.gui.tariffs.hands import chip, choose_mode, from_menu, open_page, prices, select, turn_to
from tests.hubs import connection, hub, load, solve

TARIFF = {"periods": [{"name": "flat", "price": 0.6}, {"name": "peak", "price": 1, "hours": ["00:00-01:00"]}]}


def test_fees_go_on_a_spot_price_and_a_share_of_it_is_sold(operator):
    page = open_page(operator, series={"spot": {"values": [0.2] * 12 + [0.4] * 12}})
    editor = choose_mode(operator, page, "Series with fees")
    assert not operator.document.modified
    operator.pick(editor.base, "Spot")
    for key, text in {"markup": "50", "fee": "0.1", "tax": "10"}.items():
        operator.type_into(editor.form.editors[key].line, text)
    assert prices(operator)[11:13] == pytest.approx([0.44, 0.77])
    assert editor.formula.text() == "Price = (Spot × 1.5 + 0.1 CNY/kWh) × 1.1"
    turn_to(page, 1)
    editor = choose_mode(operator, page, "Share of the buy price")
    assert any("cannot export" in text for text in texts_in(editor))
    operator.type_into(editor.limit.editors["export_limit"].line, "500")
    operator.type_into(editor.form.editors["share"].line, "50")
    assert prices(operator, "sell")[11:13] == pytest.approx([0.22, 0.385])
    assert [trace.label for trace in page.curve.chart.traces["lines"]] == ["Buy price", "Sell price"]


def test_a_tariff_that_is_left_stays_reachable(operator):
    page = open_page(operator, "night", {"night": TARIFF})
    operator.type_into(choose_mode(operator, page, "Flat price").flat.line, "0.7")
    assert operator.document.hub.devices["grid"].buy == 0.7
    from_menu(select(page, "Night").use_button, "Works: It pays")
    assert operator.document.hub.devices["works"].price == "night"
    assert page.list.currentItem().text() == "Works"


def test_a_shared_tariff_says_so_and_can_be_parted(operator):
    operator.open_hub(hub(series={"t": TARIFF}, grid=connection("t"), works=load(1, price="t")))
    page = operator.page("tariffs")
    assert page.pane.editor.tariff.note.text() == "A change here also changes: Works: It pays."
    from_menu(page.pane.editor.tariff.replace_button, "A copy of its own")
    operator.type_into(chip(page.pane.editor.tariff.painter, "Peak").price.line, "2")
    assert (prices(operator), operator.document.review.series["t"].tolist()) == ([2], [1])


def test_a_load_is_given_a_price_and_its_shape_is_no_tariff(operator):
    operator.open_hub(hub(series={"shape": TARIFF}, grid=connection(1), works=load("shape")))
    page = operator.page("tariffs")
    assert [name for node, name, *_ in page.list.entries if node] == ["Grid", "Bill"]
    from_menu(page.add_button, "A price for Works")
    operator.type_into(page.pane.editor.flat.line, "0.8")
    assert operator.document.hub.devices["works"].price == 0.8


def test_gas_is_priced_by_the_cubic_metre(operator):
    operator.open_hub(hub(grid=connection(0.3, "gas"), works=load(1, "gas")))
    operator.document.edit("Units", units=DisplayUnits(gas="m3", gas_kwh_per_m3=10))
    page = operator.page("tariffs")
    assert page.pane.editor.flat.line.text() == "3"
    painter = choose_mode(operator, page, "Time of use").tariff.painter
    operator.type_into(chip(painter, "Flat").price.line, "3.5")
    assert prices(operator) == [0.35]
    assert page.curve.chart.traces["lines"][0].values == pytest.approx([3.5])


def test_two_part_billing_tells_which_is_cheaper(operator):
    charges = turn_to(open_page(operator), 2)
    for key, text in {"demand_charge": "40", "capacity_charge": "25", "capacity": "2000"}.items():
        operator.type_into(charges.editors[key].line, text)
    assert any("Choose which is billed" in text for text in texts_in(charges))
    operator.pick(charges.editors["billing"].choice, "Transformer capacity")
    assert "50,000.00 CNY a month" in charges.summary.text() and "below 1,250 kW" in charges.summary.text()
    assert operator.document.hub.devices["grid"].billing == "capacity"


def test_any_kept_runs_bill_is_shown_at_its_own_prices_and_copied(operator):
    page = open_page(operator, "t", {"t": TARIFF})
    document = operator.document
    first = document.add_run(document.hub, solve(document.hub, "highs"))
    operator.type_into(chip(page.pane.editor.tariff.painter, "Peak").price.line, "2")
    document.add_run(document.hub, solve(document.hub, "highs"))
    pane = select(page, "Bill")
    assert pane.body.widget.rows[-1].amount == pytest.approx(1580) and not pane.stale.isVisible()
    operator.pick(pane.runs, pane.runs.itemText(pane.runs.findData(first.number)))
    assert pane.stale.isVisible()
    operator.click(pane.body.widget.copy_button)
    lines = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert lines[2][:8] == ["Grid", "2026-01", "Peak", "100", "kWh", "1", "CNY/kWh", "100"]
    assert (lines[-1][2], lines[-1][7]) == ("Cost of the plan", "1480")
    pane.body.widget.table.setFocus()
    for keys in ("Down", "Shift+Down", "Ctrl+C"):
        operator.press(keys)
    assert [line.split("\t")[2] for line in QApplication.clipboard().text().splitlines()] == [
        "Item",
        "Energy bought",
        "Peak",
    ]


def test_a_tariff_under_fees_is_opened_from_them(operator):
    page = open_page(operator, "paid", {"t": TARIFF, "paid": {"of": "t", "offset": 0.1}})
    operator.click(page.pane.editor.open_base)
    assert not page.pane.remove_button.isEnabled()
    operator.type_into(chip(page.pane.tariff.painter, "Peak").price.line, "2")
    assert prices(operator)[0] == 2.1


def test_a_real_time_price_is_not_called_unused(operator):
    page = open_page(operator, series={"live": TARIFF}, realtime_buy="live")
    assert [detail for _, name, detail, _ in page.list.entries if name == "Live"] == ["Grid: Real-time buy price"]


def test_the_page_opens_on_a_connection_that_is_switched_on(operator):
    operator.open_hub(hub(24, old=connection(1, enabled=False), new=connection(2), works=load(100)))
    assert operator.page("tariffs").list.currentItem().text() == "New"
