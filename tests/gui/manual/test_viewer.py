"""The manual's window, worked with real keys and clicks."""

import re
import subprocess
import sys

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui import settings
from gui.dialogs import Button
from gui.manual import about, library
from gui.manual.library import FOLDER, Place
from gui.manual.reader import Reader
from gui.manual.typesetting import PICTURE
from gui.manual.window import ManualWindow
from projects.files import open_project
from resources.translations import LANGUAGES, tr
from tests.gui.canvas.hands import choose
from tests.gui.driver import LEFT, texts_in
from tests.gui.importing.import_driver import dropped
from tests.gui.manual.first_plan import first_plan


def restart_in(operator, language):
    operator.quit()
    settings.remember("language", language)
    operator.start()


def shown(operator, heading):
    def is_there():
        manual = QApplication.activeWindow()
        return isinstance(manual, ManualWindow) and manual.place and manual.place.heading == heading

    operator.wait_until(is_there)
    return QApplication.activeWindow()


def press(keys):
    QTest.keySequence(QApplication.focusWidget(), keys)
    QApplication.processEvents()


def top_line(manual):
    return manual.reader.cursorForPosition(QPoint(30, 14)).block().text()


def click_link(manual, text):
    reader = manual.reader
    found = reader.document().find(text)
    found.setPosition(found.selectionStart() + 2)
    reader.setTextCursor(found)
    QTest.mouseClick(reader.viewport(), LEFT, pos=reader.cursorRect(found).center())


def from_help_menu(operator, text):
    operator.focus_window()
    bar = operator.window.menuBar()
    QTest.mouseClick(bar, LEFT, pos=bar.actionGeometry(bar.actions()[-1]).center())
    choose(QApplication.activePopupWidget(), text)


def test_f1_opens_the_topic_of_the_page_that_is_shown(operator):
    operator.press("F1")
    manual = shown(operator, "Your first plan")
    press("Esc")
    assert not manual.isVisible()

    operator.open_example(0)
    operator.page("tariffs")
    operator.press("F1")
    assert shown(operator, "Tariffs") is manual
    assert manual.list.currentItem().text() == "Tariffs"

    restart_in(operator, "zh")
    operator.open_example(0)
    operator.page("runs")
    operator.press("F1")
    manual = shown(operator, "运行记录")
    assert manual.place.page == FOLDER / "zh/schemes.md"
    assert manual.reader.viewport().rect().contains(manual.reader.cursorRect(QTextCursor(manual.reader.headings[2])))


def test_f1_works_over_the_import_view(operator, tmp_path):
    (tmp_path / "load.csv").write_text("time,load (kW)\n00:00,1\n01:00,2\n", encoding="utf-8")
    operator.open_example(0)
    view = dropped(operator, tmp_path / "load.csv")
    view.press("F1")
    manual = shown(operator, "Importing")
    assert manual.parent() is view.dialog
    press("Esc")
    assert view.dialog.isVisible() and not manual.isVisible()


def test_links_anchors_back_and_forward(operator):
    from_help_menu(operator, "Manual")
    operator.window.findChild(ManualWindow).activateWindow()  # offscreen, a menu that closes takes it back
    manual = shown(operator, "Hubwright manual")
    assert not manual.back.isEnabled()
    click_link(manual, "The daily routine")
    assert top_line(manual) == "The daily routine"
    click_link(manual, "the check")
    assert top_line(manual) == "The check"
    press("Alt+Left")
    assert manual.place == Place(FOLDER / "day.md") and manual.reader.verticalScrollBar().value() > 0
    press("Alt+Right")
    assert top_line(manual) == "The check"

    (item,) = manual.list.findItems("Payback", Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(manual.list.viewport(), LEFT, pos=manual.list.visualItemRect(item).center())
    manual.list.setFocus()
    press("Down")
    assert top_line(manual) == "Sweeps" and not manual.forward.isEnabled()

    manual.reader.anchorClicked.emit(QUrl("https://example.invalid/"))
    assert top_line(manual) == "Sweeps"


@pytest.mark.parametrize(
    ("language", "start", "words", "heading"),
    [("en", "Your first plan", "RATCHET kva", "Monthly charges"), ("zh", "五分钟入门", "替代率", "替代率")],
)
def test_search(operator, language, start, words, heading):
    restart_in(operator, language)
    operator.press("F1")
    manual = shown(operator, start)
    press("Ctrl+F")
    assert manual.search.hasFocus()
    operator.type_into(manual.search, words)
    assert manual.place.heading == heading
    marked = {mark.cursor.selectedText().lower() for mark in manual.reader.extraSelections()}
    assert marked == set(words.lower().split())

    operator.type_into(manual.search, "zzzz")
    assert [manual.list.count(), manual.list.item(0).text()] == [1, tr("Nothing was found")]
    press("Esc")
    assert manual.isVisible() and manual.list.currentItem().data(Qt.ItemDataRole.UserRole).page == manual.place.page


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_page_fits_and_shows_no_markup(qtbot, language):
    qtbot.addWidget(reader := Reader())
    reader.resize(780, 600)
    reader.show()
    for page in library.pages(language):
        reader.show_place(Place(page))
        assert [block.text() for block in reader.headings] == [part.heading for part in library.sections(page)]
        assert reader.document().size().width() <= reader.viewport().width(), page
        text = re.sub(r"\*\*(options|settings)\)", "", reader.toPlainText())
        assert [mark for mark in ("**", "](", "<!--", "|-", "`") if mark in text] == [], page


def test_pictures_follow_the_width(qtbot):
    qtbot.addWidget(reader := Reader())
    reader.show()
    reader.show_place(Place(FOLDER / "first-plan.md"))
    for width in (900, 500):
        reader.resize(width, 600)
        QApplication.processEvents()
        look = reader.document().find(PICTURE).charFormat().toImageFormat()
        assert width - 100 < look.width() < reader.viewport().width()
        assert reader.loadResource(2, QUrl(look.name())).width() == look.width()
    assert reader.loadResource(2, QUrl("../resources/icon.svg?100")).isNull()


def test_a_missing_manual_is_told(operator, monkeypatch, tmp_path):
    monkeypatch.setattr(library, "FOLDER", tmp_path)
    with operator.answering(Button.Ok) as messages:
        operator.press("F1")
    assert str(tmp_path) in messages[0]


def test_about_shows_the_notices_where_there_are_some(operator, monkeypatch, tmp_path):
    monkeypatch.setattr(about, "version", lambda: "1.2.3")
    monkeypatch.setattr(about, "NOTICES", tmp_path / "notices.txt")
    from_help_menu(operator, "About Hubwright")
    dialog = QApplication.activeModalWidget()
    assert "Hubwright 1.2.3" in texts_in(dialog) and not dialog.show_notices.isVisible()
    QTest.keyClick(dialog, Qt.Key.Key_Return)

    about.NOTICES.write_text("<b>Qt</b> © its authors", encoding="utf-8")
    from_help_menu(operator, "About Hubwright")
    dialog = QApplication.activeModalWidget()
    operator.click(dialog.show_notices)
    assert dialog.notices.isVisible() and dialog.notices.toPlainText() == "<b>Qt</b> © its authors"
    operator.click(dialog.done_button)


def test_the_viewer_is_not_loaded_with_the_window():
    code = "import sys, gui.shell.menus\n"
    code += "print([name for name in sys.modules if name.startswith('gui.manual.')])"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=FOLDER.parent, text=True)
    assert loaded.strip() == "['gui.manual.topics']"


def test_the_first_plan_can_be_followed(operator, tmp_path):
    restart_in(operator, "zh")
    pictures = [f"images/{name}.png" for name, _ in first_plan(operator, tmp_path)]
    links = library.LINK.findall(library.markdown(FOLDER / "zh/first-plan.md"))
    assert pictures == [link for _, link in links if link.endswith(".png")]
    assert "运行设定值" in openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    assert len(open_project(tmp_path / "plant.hub").runs) == 1
    assert not [text for text in texts_in(operator.window) if "虚构" in text]
