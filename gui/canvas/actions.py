"""The diagram's commands, in its toolbar, its context menu and the window's menus."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from engine.hub.wiring import refusal
from engine.units import title
from gui.canvas.items import NodeItem
from gui.canvas.layout import buses_of
from gui.theme import icon
from gui.widgets.basics import tool
from resources.translations import tr

if TYPE_CHECKING:
    from gui.canvas.page import HubPage


class Actions:
    def __init__(self, page: "HubPage") -> None:
        self._page, do, view = page, page.commands, page.view
        self.cut = self._make(tr("Cut"), "content-cut", do.cut, "Ctrl+X")
        self.copy = self._make(tr("Copy"), "content-copy", do.copy, "Ctrl+C")
        self.paste = self._make(tr("Paste"), "content-paste", do.paste, "Ctrl+V", anywhere=True)
        self.duplicate = self._make(tr("Duplicate"), "content-duplicate", do.duplicate, "Ctrl+D", anywhere=True)
        self.delete = self._make(tr("Delete"), "trash-can-outline", do.delete, "Del", "Backspace")
        self.rename = self._make(tr("Rename"), "form-textbox", do.rename, "F2", anywhere=True)
        self.switch = self._make(tr("Switch off"), "power", do.switch, "Ctrl+K", anywhere=True)
        self.save_preset = self._make(tr("Save as a preset…"), "star-outline", self._save_preset)
        self.select_all = self._make(tr("Select all"), "", lambda: page.select(list(page.scene.nodes)), "Ctrl+A")
        self.search = self._make(tr("Search equipment"), "magnify", self._search, "Ctrl+F", anywhere=True)
        self.tidy = self._make(tr("Tidy up"), "auto-fix", do.tidy, "Ctrl+T", anywhere=True)
        closer, farther = partial(view.zoom, 1.25), partial(view.zoom, 0.8)
        self.zoom_in = self._make(tr("Zoom in"), "magnify-plus-outline", closer, "Ctrl++", "Ctrl+=", anywhere=True)
        self.zoom_out = self._make(tr("Zoom out"), "magnify-minus-outline", farther, "Ctrl+-", anywhere=True)
        self.fit = self._make(tr("Fit the diagram"), "fit-to-screen-outline", view.fit, "Ctrl+0", anywhere=True)
        self.exports = [
            self._make(tr("Export the diagram as {format}…", format=kind.upper()), "", partial(do.export, f".{kind}"))
            for kind in ("png", "svg")
        ]
        self._on_selection = [self.cut, self.copy, self.duplicate, self.delete]
        self._on_devices = [self.rename, self.switch, self.save_preset]
        view.menu_asked.connect(self._show_menu)
        self.toolbar = self._make_toolbar()

    def _make(
        self, text: str, icon_name: str, act: Callable[[], object], *keys: str, anywhere: bool = False
    ) -> QAction:
        """Its keys work on the diagram, or `anywhere` on the page that has no use of its own for them."""
        owner: QWidget = self._page if anywhere else self._page.view
        action = QAction(text, owner)
        if icon_name:
            action.setIcon(icon(icon_name))
        action.setShortcuts([QKeySequence(key) for key in keys])
        context = Qt.ShortcutContext
        action.setShortcutContext(context.WidgetWithChildrenShortcut if anywhere else context.WidgetShortcut)
        action.triggered.connect(lambda: act())
        owner.addAction(action)
        self._explain(action)
        return action

    def _explain(self, action: QAction) -> None:
        keys = action.shortcut().toString()
        action.setToolTip(f"{action.text()} ({keys})" if keys else action.text())

    def _make_toolbar(self) -> QToolBar:
        bar, gap = QToolBar(), QWidget()
        bar.setIconSize(QSize(18, 18))
        bar.setStyleSheet("QToolBar { padding: 2px; spacing: 0; } QToolButton { padding: 3px; }")
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addAction(self.tidy)
        if isinstance(tidy := bar.widgetForAction(self.tidy), QToolButton):
            tidy.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addSeparator()
        bar.addActions([self.duplicate, self.switch, self.delete])
        bar.addWidget(gap)
        actual = QToolButton()
        actual.setToolTip(tr("Actual size"))
        actual.clicked.connect(lambda: self._page.view.zoom(1 / self._page.view.magnification))
        self._page.view.zoomed.connect(lambda zoom: actual.setText(f"{zoom * 100:.0f} %"))
        bar.addAction(self.zoom_out)
        bar.addWidget(actual)
        bar.addActions([self.zoom_in, self.fit])
        export = tool("image-outline", tr("Export the diagram"))
        export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        export.addActions(self.exports)
        bar.addWidget(export)
        return bar

    def refresh(self) -> None:
        page, devices = self._page, self._page.commands.selected_devices()
        for action in self._on_selection:
            action.setEnabled(bool(page.selected))
        for action in (self.select_all, self.tidy, *self.exports):
            action.setEnabled(bool(page.scene.nodes))
        self.rename.setEnabled(len(page.selected) == 1)
        self.save_preset.setEnabled(len(devices) == 1)
        self.switch.setEnabled(bool(devices))
        all_off = devices and not any(map(page.document.hub.is_on, devices))
        self.switch.setText(tr("Switch on") if all_off else tr("Switch off"))
        self._explain(self.switch)

    def in_menus(self) -> dict[str, list[QAction]]:
        editing = [self.cut, self.copy, self.paste, self.duplicate, self.delete, self.select_all]
        return {
            "file": self.exports,
            "edit": [*editing, *self._on_devices, self.search],
            "view": [self.zoom_in, self.zoom_out, self.fit, self.tidy],
        }

    def _search(self) -> None:
        self._page.equipment.search.setFocus()
        self._page.equipment.search.selectAll()

    def _save_preset(self) -> None:
        self._page.own_presets.save(self._page.document.hub, self._page.commands.selected_devices()[0])

    def _show_menu(self, at: QPoint) -> None:
        page, point = self._page, self._page.view.mapToScene(at)
        if item := page.scene.item_at(point):
            node = item.node if isinstance(item, NodeItem) else ("devices", item.wire.device)
            page.select(page.selected if node in page.selected else [node])
        menu = QMenu(page.view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if page.selected:
            menu.addActions(self._on_devices)
            if len(devices := page.commands.selected_devices()) == 1:
                self._offer_buses(menu, devices[0])
            menu.addSeparator()
            menu.addActions(self._on_selection)
            menu.addSeparator()
        if not item:
            menu.addAction(self.paste.icon(), tr("Paste here"), lambda: page.commands.paste((point.x(), point.y())))
            menu.addActions([self.select_all, self.tidy, self.fit, *self.exports])
        menu.popup(page.view.viewport().mapToGlobal(at))

    def _offer_buses(self, menu: QMenu, device: str) -> None:
        hub = self._page.document.hub
        for old in buses_of(hub, device):
            if others := [bus for bus in hub.buses if bus != old and not refusal(hub, device, old, bus)]:
                choices = menu.addMenu(tr("Move the wire from “{bus}” to", bus=title(old)).replace("&", "&&"))
                for bus in others:
                    choices.addAction(
                        title(bus).replace("&", "&&"), partial(self._page.commands.rewire, device, old, bus)
                    )
