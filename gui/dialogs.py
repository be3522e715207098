"""Questions and messages."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from gui import settings
from resources.translations import tr

Button = QMessageBox.StandardButton


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str, buttons: Button) -> QMessageBox:
    box = QMessageBox(icon, "Hubwright", text, buttons, parent)
    if buttons & Button.Discard:
        box.button(Button.Discard).setText(tr("Don't save"))
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget | None, text: str, details: str = "") -> None:
    box = _box(parent, QMessageBox.Icon.Warning, text, Button.Ok)
    box.setDetailedText(details)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, text: str, buttons: Button, default: Button) -> Button:
    box = _box(parent, QMessageBox.Icon.Question, text, buttons)
    box.setDefaultButton(default)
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
    question = tr("{name} exists already. Replace it?", name=path.name)
    return path if not path.exists() or ask(parent, question, Button.Yes | Button.No, Button.No) == Button.Yes else None
