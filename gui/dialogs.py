"""Questions and messages."""

from collections.abc import Mapping
from functools import reduce
from operator import or_
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from engine.log import is_logged, log_file
from gui import settings
from resources.translations import tr

Button = QMessageBox.StandardButton


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str, buttons: Button) -> QMessageBox:
    box = QMessageBox(icon, "Hubwright", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)  # first, or Qt would take a name in the text for markup
    box.setText(text)
    if buttons & Button.Discard:
        box.button(Button.Discard).setText(tr("Don't save"))
    return box


def tell(parent: QWidget | None, text: str, details: str = "") -> None:
    """`details` are for whoever will mend a fault of ours."""
    box = _box(parent, QMessageBox.Icon.Warning, text, Button.Ok)
    if details:
        box.setDetailedText(details)
        if is_logged(details):
            box.setText(f"{text}\n\n{tr('The details are in {name}', name=log_file())}")
        _add_copy_button(box, details)
    box.exec()
    box.deleteLater()


def _add_copy_button(box: QMessageBox, details: str) -> None:
    copy = box.addButton(tr("Copy the details"), QMessageBox.ButtonRole.ActionRole)
    copy.clicked.disconnect()  # or it would close the box
    copy.clicked.connect(lambda: QApplication.clipboard().setText(details))
    copy.clicked.connect(lambda: copy.setText(tr("Copied")))
    box.setDefaultButton(Button.Ok)
    box.setEscapeButton(Button.Ok)


def question(parent: QWidget, text: str, choices: Mapping[Button, str]) -> QMessageBox:
    """With buttons that say what they do. The first is the default, and the last is what Esc does."""
    box = _box(parent, QMessageBox.Icon.Question, text, reduce(or_, choices))
    for button, words in choices.items():
        box.button(button).setText(words)
        box.button(button).setIcon(QIcon())
    box.setDefaultButton(next(iter(choices)))
    box.setEscapeButton(list(choices)[-1])
    return box


def offer(parent: QWidget, text: str, choices: Mapping[Button, str]) -> Button:
    """The ways on, after something has gone wrong."""
    box = question(parent, text, choices)
    box.setIcon(QMessageBox.Icon.Warning)
    return _answer_to(box)


def ask(parent: QWidget, text: str, buttons: Button, default: Button) -> Button:
    box = _box(parent, QMessageBox.Icon.Question, text, buttons)
    box.setDefaultButton(default)
    return _answer_to(box)


def _answer_to(box: QMessageBox) -> Button:
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def _choose(dialog: QFileDialog) -> list[Path]:
    # Qt's own Chinese lacks these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of type:"))
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        settings.remember("folder", str(paths[0].parent))
    return paths


def files_to_open(parent: QWidget, heading: str, kinds: str, *, several: bool = False) -> list[Path]:
    """`kinds` is a filter such as "Projects (*.hub)"."""
    dialog = QFileDialog(parent, heading, settings.text("folder", str(Path.home())), f"{kinds};;{tr('All files')} (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    return _choose(dialog)


def file_to_write(parent: QWidget, heading: str, kind: str, name: str, suffix: str) -> Path | None:
    """Its name always ends in `suffix`, such as ".hub"."""
    dialog = QFileDialog(parent, heading, settings.text("folder", str(Path.home())), f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile("".join("_" if sign in '<>:"/\\|?*' else sign for sign in name) + suffix)
    path = next(iter(_choose(dialog)), None)
    if path is None or path.suffix.lower() == suffix:
        return path
    path = path.with_name(path.name + suffix)  # such as "Plan 1.5"; the dialog asked about another name
    text = tr("{name} exists already. Replace it?", name=path.name)
    return path if not path.exists() or ask(parent, text, Button.Yes | Button.No, Button.No) == Button.Yes else None
