"""What the user can do to the diagram. Each command is one undoable step."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from engine.errors import InputError
from engine.hub.clipboard import packed
from engine.hub.equipment import Preset
from engine.hub.wiring import devices_on, rewired, switched
from engine.units import listed, quoted, title
from gui import dialogs
from gui.background import in_background
from gui.canvas import edits
from gui.canvas.layout import Places, Point
from gui.canvas.pictures import picture_writer
from gui.canvas.placing import settled, shifted
from gui.dialogs import Button
from projects.project import Node, Project
from resources.translations import tr

if TYPE_CHECKING:
    from gui.canvas.page import HubPage

MIME_TYPE = "application/x-hubwright-piece"
MOST_LISTED = 6


def _named(names: list[str]) -> str:
    shown = [quoted(title(name)) for name in names[:MOST_LISTED]]
    return listed(shown + [tr("{count} more", count=len(names) - MOST_LISTED)] * (len(names) > MOST_LISTED))


class Commands:
    def __init__(self, page: "HubPage") -> None:
        self._page, self._document = page, page.document

    def add(self, preset: Preset, at: Point | None = None) -> None:
        project, added = edits.adding(self._document.project, preset, at, self._page.selected)
        devices = added.added("devices")
        notes = self._currency_note(preset.piece().currency) if devices else []
        if preset.fuel and len(devices) > 1:
            notes.insert(0, tr("“{name}” was added too, to supply its fuel.", name=title(devices[-1])))
        chosen = [("devices", devices[0])] if devices else added.nodes
        self._take_in(tr("Add {name}", name=preset.name), project, chosen, notes)

    def _currency_note(self, currency: str) -> list[str]:
        if currency == (own := self._document.hub.currency):
            return []
        return [tr("Its prices were in {old}, and are not converted to {new}. Check them.", old=currency, new=own)]

    def _take_in(self, text: str, project: Project, chosen: list[Node], notes: list[str]) -> None:
        self._page.selected = chosen
        self._document.edit_to(text, project)
        self._page.view.show_nodes(chosen)
        self._page.view.tell(" ".join(notes))

    def move(self, places: Places) -> None:
        self._document.edit(tr("Move"), drawing=places)

    def nudge(self, dx: int, dy: int) -> None:
        selected = self._page.selected
        self.move(settled(shifted(self._page.scene.places, selected, dx, dy), selected, (dx, dy)))
        self._page.view.show_nodes(selected)

    def tidy(self) -> None:
        self._document.edit(tr("Tidy up"), drawing={})
        self._page.view.fit()

    def rewire(self, device: str, old: str, new: str) -> None:
        try:
            hub = rewired(self._document.hub, device, old, new)
        except InputError as error:
            self._page.view.tell(str(error))
        else:
            self._document.edit(tr("Rewire {name}", name=title(device)), hub=hub)

    def selected_devices(self) -> list[str]:
        return [name for section, name in self._page.selected if section == "devices"]

    def switch(self) -> None:
        hub, names = self._document.hub, self.selected_devices()
        on = not any(map(hub.is_on, names))
        self._document.edit(tr("Switch on") if on else tr("Switch off"), hub=switched(hub, names, on))

    def rename(self) -> None:
        section, old = node = self._page.selected[0]

        def take(name: str) -> None:
            names = self._document.hub.get(section)
            if not name or name == title(old) or old not in names:
                return
            if any(title(name) == title(other) for other in names if other != old):
                raise InputError(tr("That name is taken."))
            self._page.selected = [(section, name)]
            self._document.rename(node, name)

        self._page.view.ask_name(node, take)

    def delete(self) -> None:
        if nodes := self._doomed():
            self._document.edit_to(tr("Delete"), edits.deleting(self._document.project, nodes))

    def cut(self) -> None:
        if nodes := self._doomed():
            self.copy(nodes)
            self._document.edit_to(tr("Cut"), edits.deleting(self._document.project, nodes))

    def _doomed(self) -> list[Node]:
        """The selection and, if the user agrees, the other devices on its buses."""
        selected = self._page.selected
        buses = [name for section, name in selected if section == "buses"]
        others = [name for name in devices_on(self._document.hub, buses) if ("devices", name) not in selected]
        question = tr("A bus takes its devices with it. Delete {names} too?", names=_named(others))
        if others and dialogs.ask(self._page, question, Button.Yes | Button.No, Button.No) != Button.Yes:
            return []
        return [*selected, *(("devices", name) for name in others)]

    def _packed(self, nodes: list[Node]) -> bytes:
        return packed(self._document.hub, nodes, self._page.scene.places)

    def copy(self, nodes: list[Node] | None = None) -> None:
        content = QMimeData()
        content.setData(MIME_TYPE, self._packed(nodes or self._page.selected))
        QGuiApplication.clipboard().setMimeData(content)

    def paste(self, at: Point | None = None) -> None:
        content = QGuiApplication.clipboard().mimeData()
        if content and content.hasFormat(MIME_TYPE):
            self._insert(tr("Paste"), bytes(content.data(MIME_TYPE).data()), at)
        else:
            self._page.view.tell(tr("There are no devices on the clipboard. Select some and copy them first."))

    def duplicate(self) -> None:
        self._insert(tr("Duplicate"), self._packed(self._page.selected), None)

    def _insert(self, text: str, content: bytes, at: Point | None) -> None:
        try:
            project, added, currency = edits.pasting(self._document.project, content, at)
        except InputError as error:
            self._page.view.tell(str(error))
        else:
            self._take_in(text, project, added.nodes, self._currency_note(currency))

    def export(self, suffix: str) -> None:
        page, kind = self._page, tr("{format} picture", format=suffix[1:].upper())
        if path := dialogs.file_to_write(page, tr("Export the diagram"), kind, self._document.name, suffix):
            in_background(
                page,
                picture_writer(self._document, path),
                lambda _: page.host.tell(tr("The diagram is in {name}.", name=path)),
                lambda text: dialogs.tell(page, text),
            )
