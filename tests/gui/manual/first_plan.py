"""Follows the manual's first plan, step by step, in the window's language."""

import openpyxl
from PySide6.QtWidgets import QAbstractButton

from resources.translations import catalogue, language, tr
from tests.gui.canvas.hands import double_click
from tests.gui.importing.import_driver import dropped
from tests.gui.tariffs.hands import chip

# Made up.
SUN = [0] * 7 + [0.08, 0.25, 0.45, 0.62, 0.72, 0.75, 0.7, 0.58, 0.4, 0.2, 0.05] + [0] * 6
LOAD = [800, 760, 750, 750, 780, 850, 1000, 1250, 1500, 1620, 1650, 1580]
LOAD += [1400, 1520, 1600, 1580, 1550, 1600, 1560, 1450, 1300, 1100, 950, 850]


def press(user, text):
    buttons = user.window.findChildren(QAbstractButton)
    user.click(next(each for each in buttons if each.isVisible() and each.text().rstrip("…") == tr(text).rstrip("…")))


def fill_in(template):
    book = openpyxl.load_workbook(template)
    for row, sun, load in zip(book.active.iter_rows(min_row=2), SUN, LOAD, strict=True):
        row[1].value, row[2].value = sun, load
    book.save(template)


def first_plan(user, folder):
    """Yields the name of each of the page's pictures, with the window that it shows."""
    press(user, "New project")
    user.wait_for_the_page()
    for preset in ("grid", "pv", "battery", "electricity_load"):
        double_click(user, preset)
    user.type_into(user.select(list(user.document.hub.devices)[2]).editors["capacity"].line, "2000")
    yield "first-hub", user.window

    painter = user.page("tariffs").pane.editor.tariff.painter
    for band, price in (("peak", "1.2"), ("flat", "0.7"), ("valley", "0.3")):
        user.type_into(chip(painter, catalogue(language()).get(f"band:{band}", band.title())).price.line, price)
    yield "first-tariff", user.window

    user.page("data")
    template = folder / f"{tr('Forecast')}.xlsx"
    with user.answering(template):
        press(user, "Excel template…")
    user.wait_until(lambda: template.exists() and template.name in user.window.status.text.text())
    fill_in(template)
    view = dropped(user, template)
    yield "first-import", view.dialog
    view.confirm()

    user.focus_window()
    user.run()
    yield "first-plan", user.window

    with user.answering(folder / "plan.xlsx"):
        press(user, "Export Excel…")
    user.wait_until((folder / "plan.xlsx").exists)
    with user.answering(folder / "plant.hub"):
        press(user, "Save")
    user.wait_until((folder / "plant.hub").exists)
