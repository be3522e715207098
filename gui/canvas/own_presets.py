"""Saving, listing and removing the user's own presets."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, QStandardPaths, Qt, Signal
from PySide6.QtWidgets import QInputDialog, QMenu

from engine.hub.equipment import Preset
from engine.hub.equipment_own import read_presets, remove_preset, save_preset
from engine.hub.model import Hub
from engine.units import title
from gui import dialogs
from gui.background import in_background
from gui.canvas.palette import Palette
from gui.dialogs import Button
from resources.translations import tr


def folder() -> Path:
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(data) / "Hubwright" / "presets"


class OwnPresets(QObject):
    damaged = Signal(str)

    def __init__(self, palette: Palette) -> None:
        super().__init__(palette)
        self._palette = palette
        self._known: list[Preset] = []
        palette.list.removal_asked.connect(self.remove)
        palette.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        palette.list.customContextMenuRequested.connect(self._show_menu)
        self._reread_after(lambda place: None)

    def _reread_after(self, change: Callable[[Path], None]) -> None:
        place = folder()

        def work() -> tuple[list[Preset], list[str]]:
            change(place)
            return read_presets(place)

        in_background(self, work, self._show, lambda text: dialogs.tell(self._palette, text))

    def _show(self, found: tuple[list[Preset], list[str]]) -> None:
        if found[0] or self._known:
            self._known = found[0]
            self._palette.show_presets(self._known)
        if found[1]:
            self.damaged.emit("\n".join(found[1][:3]))

    def save(self, hub: Hub, device: str) -> None:
        text, agreed = QInputDialog.getText(self._palette, tr("Save as a preset"), tr("Name"), text=title(device))
        if not agreed or not (label := text.strip()):
            return
        old = next((preset.key for preset in self._known if preset.label == label), None)
        if old is None or self._agrees(tr("{name} exists already. Replace it?", name=label)):
            self._palette.search.clear()
            self._palette.list.scrollToTop()
            self._reread_after(lambda place: save_preset(place, hub, device, label, old))

    def remove(self, preset: Preset) -> None:
        if self._agrees(tr("Remove the preset “{name}”? This cannot be undone.", name=preset.label)):
            self._reread_after(lambda place: remove_preset(place, preset.key))

    def _agrees(self, question: str) -> bool:
        return dialogs.ask(self._palette, question, Button.Yes | Button.No, Button.No) == Button.Yes

    def _show_menu(self, at: QPoint) -> None:
        listed = self._palette.list
        if preset := listed.preset_at(at):
            menu = QMenu(listed)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction(tr("Add to the diagram"), lambda: listed.picked.emit(preset))
            if preset.own:
                menu.addAction(tr("Remove"), lambda: self.remove(preset))
            menu.popup(listed.viewport().mapToGlobal(at))
