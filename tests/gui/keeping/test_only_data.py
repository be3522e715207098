"""Every text of a project from someone else is shown as it is written, on every page and in every export."""

import re
from dataclasses import replace
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from PySide6.QtCore import QEvent, QModelIndex, QPointF, Qt
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QGraphicsTextItem,
    QGraphicsView,
    QGroupBox,
    QLabel,
    QTabBar,
    QTextEdit,
    QToolTip,
    QTreeView,
    QWidget,
)

from engine.hub.parse import to_data
from engine.studies.kinds import KINDS
from gui import dialogs
from gui.canvas.pictures import picture_writer
from gui.dialogs import Button
from gui.document import Document
from gui.importing.mappings_dialog import MappingsDialog
from gui.shell.pages import PAGES
from gui.widgets.exporting import ExportMenu
from projects import migrations
from projects.extras import extras_data, extras_from
from projects.files import open_project
from projects.project import Project
from projects.runs import Run, hub_from
from tests.projects.samples import HERE, MARK, with_texts

TAG, AMPERSAND = "<img src=x>", "R&D"  # Qt would load a picture, and make a shortcut of the D
POISON = f"={TAG}{AMPERSAND} "


def poisoned_project():
    def poisoned(data):
        return with_texts(data, lambda text: text.replace(MARK, POISON))

    def run_like(run):
        result = KINDS[run.study].result.from_data(poisoned(run.result.to_data()))
        made = Run.of(run.number, hub_from(poisoned(to_data(run.hub))), result, study=run.study)
        return replace(made, name=poisoned(run.name), scheme=poisoned(run.scheme))

    kept = open_project(HERE / f"version_{migrations.latest_version()}.hub")
    hub, extras = hub_from(poisoned(to_data(kept.hub))), extras_from(poisoned(extras_data(kept)))
    return Project(hub, runs=tuple(map(run_like, kept.runs)), **extras)


def cells_of(model, parent, is_tree):
    for row in range(40):
        for column in range(20):
            if not model.hasIndex(row, column, parent):
                break
            yield (index := model.index(row, column, parent))
            yield from cells_of(model, index, is_tree) if is_tree and column == 0 else ()


def markup_in(widget):
    """The texts that Qt reads as markup."""
    yield from (widget.toolTip(), widget.whatsThis())
    if isinstance(widget, QLabel) and widget.textFormat() != Qt.TextFormat.PlainText:
        yield widget.text()
    if isinstance(widget, QTextEdit):
        yield widget.toHtml()
    if isinstance(widget, QTabBar):
        yield from map(widget.tabToolTip, range(widget.count()))
    if isinstance(widget, QGraphicsView) and widget.scene():
        for item in widget.scene().items():
            yield item.toolTip()
            yield item.toHtml() if isinstance(item, QGraphicsTextItem) else ""
    if isinstance(widget, QAbstractItemView | QComboBox) and (model := widget.model()):
        cells = cells_of(model, QModelIndex(), isinstance(widget, QTreeView))
        yield from (index.data(Qt.ItemDataRole.ToolTipRole) or "" for index in cells)
        if hasattr(widget, "horizontalHeader"):
            for side, count in ((Qt.Horizontal, model.columnCount()), (Qt.Vertical, model.rowCount())):
                yield from (model.headerData(at, side, Qt.ItemDataRole.ToolTipRole) or "" for at in range(count))


def captions_of(widget):
    """The texts in which & marks a shortcut."""
    yield from (action.text() for action in widget.actions())
    if isinstance(widget, QAbstractButton) and not widget.shortcut().isEmpty():  # some paint their own text
        yield widget.text()
    if isinstance(widget, QGroupBox):
        yield widget.title()
    if isinstance(widget, QLabel) and widget.buddy():
        yield widget.text()
    if isinstance(widget, QTabBar):
        yield from map(widget.tabText, range(widget.count()))


class Inspection:
    def __init__(self, operator):
        self.operator, self.faults, self.plainly_shown = operator, set(), 0

    def note(self, owner, text):
        chain = [owner]
        while isinstance(chain[-1], QWidget) and not type(chain[-1]).__module__.startswith("gui"):
            chain.append(chain[-1].parentWidget())
        self.faults.add(f"{type(owner).__name__} in {type(chain[-1]).__module__}: {text[-70:]}")

    def look_at(self, root):
        for widget in root.findChildren(QWidget):
            if widget.property("inspected") and not widget.isVisible():
                continue
            widget.setProperty("inspected", True)
            tips = [action.toolTip() for action in widget.actions() if isinstance(action, QAction)]
            for text in [*markup_in(widget), *tips]:
                if "<img" in text:
                    self.note(widget, text)
            for text in captions_of(widget):
                if AMPERSAND in text:
                    self.note(widget, text)
            self.plainly_shown += isinstance(widget, QLabel) and TAG in widget.text()
            if widget.isVisible() and widget.hasMouseTracking() and type(widget).__module__.startswith("gui"):
                self.hover_over(widget.viewport() if hasattr(widget, "viewport") else widget)

    def hover_over(self, widget):
        for share in range(1, 12):
            at = QPointF(widget.width() * share / 12, widget.height() * (share * 5 % 12) / 12)
            move = QMouseEvent(QEvent.Type.MouseMove, at, at, Qt.NoButton, Qt.NoButton, Qt.NoModifier)
            QApplication.sendEvent(widget, move)

    def copy_from(self, page):
        copying = [one for one in page.findChildren(QAbstractButton) if one.isVisible() and "Copy for" in one.text()]
        menus = [menu for menu in page.findChildren(ExportMenu) if menu.parentWidget().isVisible()]
        for copy in [*(one.click for one in copying), *(menu.copy_data for menu in menus)]:
            copy()
            if found := re.search(r"(^|[\t\n])=.*", QApplication.clipboard().text()):
                self.note(page, f"copied {found[0]}")

    def walk(self, key):
        page = self.operator.page(key)
        self.look_at(page)
        self.copy_from(page)
        seen = set()
        while bars := [bar for bar in page.findChildren(QTabBar) if bar.isVisible() and bar not in seen]:
            seen.add(bar := bars[-1])
            for tab in filter(bar.isTabVisible, [*range(1, bar.count()), 0]):
                bar.setCurrentIndex(tab)
                self.operator.wait_for_the_page()
                self.look_at(page)
                self.copy_from(page)
        return page


def formulas_in(workbook):
    with ZipFile(workbook) as archive:
        sheets = [ElementTree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith(".xml")]
    cells = [cell for sheet in sheets for cell in sheet.iterfind(".//{*}c")]
    return [formula.text for cell in cells for formula in cell.iterfind("{*}f")]


def test_no_text_of_a_project_is_taken_for_markup_or_a_formula(operator, monkeypatch, tmp_path):
    inspection, project = Inspection(operator), poisoned_project()
    monkeypatch.setattr(QToolTip, "showText", lambda _, text, owner, **__: TAG in text and inspection.note(owner, text))
    operator.window.set_document(document := Document(project))
    operator.wait_for_the_page()
    for key in PAGES.keys() - {kind.page for kind in KINDS.values()}:
        inspection.walk(key)
    for run in project.runs:
        document.choose_run(run)
        inspection.walk(KINDS[run.study].page)
        if write := operator.window.files.report().write:
            write(tmp_path / "report.xlsx")
            assert not [formula for formula in formulas_in(tmp_path / "report.xlsx") if "<img" in formula]
    for section in ("devices", "buses", "series"):
        for name in project.hub.get(section):
            operator.window.reveal((section, name))
            operator.wait_for_the_page()
            inspection.look_at(operator.window.workspace.page)
    page = operator.page("runs")
    page.table.select([project.runs[0], project.runs[-1]])
    operator.click(page.compare_button)
    operator.wait_until(lambda: page.side_by_side)
    inspection.walk("runs")
    document.edit(f"Change {POISON}", hub=project.hub.changed(carbon_price=1))
    assert AMPERSAND not in operator.window.menus.undo.text()
    for shown in (
        MappingsDialog(operator.window, document),
        dialogs.question(operator.window, POISON, {Button.Ok: "OK"}),
    ):
        inspection.look_at(shown)
    inspection.look_at(operator.window.status)
    picture_writer(document, tmp_path / "hub.svg")()
    assert not list(ElementTree.parse(tmp_path / "hub.svg").iterfind(".//{*}img"))
    assert inspection.plainly_shown > 50
    assert not inspection.faults, "\n".join(sorted(inspection.faults))


@pytest.mark.parametrize("make", [QLabel, QGroupBox])
def test_the_inspection_finds_a_careless_widget(qtbot, make):
    qtbot.addWidget(root := QWidget())
    make(POISON, root)
    (inspection := Inspection(None)).look_at(root)
    assert inspection.faults
