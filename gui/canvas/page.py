"""The Hub page: the equipment, the diagram, and the form of what is selected."""

from functools import cached_property

from PySide6.QtCore import QByteArray, QPoint, QPointF
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget

from engine.hub.equipment import Preset
from gui import settings
from gui.canvas.actions import Actions
from gui.canvas.board import Board
from gui.canvas.commands import Commands
from gui.canvas.looks import Look, looks
from gui.canvas.own_presets import OwnPresets
from gui.canvas.palette import Palette
from gui.canvas.scene import HubScene
from gui.canvas.several import Several
from gui.document import Document
from gui.inspector.inspector import Inspector
from gui.widgets.basics import column, panel
from gui.widgets.page import Host, Page
from projects.project import Node, Project


class HubPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.selected: list[Node] = []
        self._beside: list[Node] | None = None  # those whose form is shown
        self._looked_at: Project | None = None  # a move changes no look
        self._looks: dict[Node, Look] = {}
        self.scene = HubScene()
        self.view = Board(self.scene)
        self.equipment = Palette()
        self.own_presets = OwnPresets(self.equipment)
        self.inspector = Inspector(document)
        self.commands = Commands(self)
        self.tools = Actions(self)
        self._side = QStackedWidget()
        self._side.addWidget(self.inspector)
        self._connect()
        self.splitter = splitter = QSplitter()
        splitter.setHandleWidth(1)
        splitter.setChildrenCollapsible(False)
        for part in (self.equipment, panel(column(self.tools.toolbar, self.view, spacing=0)), self._side):
            splitter.addWidget(part)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([204, 686, 340])
        splitter.restoreState(QByteArray.fromHex(settings.text("hub_splitter").encode()))
        splitter.splitterMoved.connect(self._remember_sizes)
        self.setLayout(column(splitter))
        self.setFocusProxy(self.view)

    def _connect(self) -> None:
        scene, commands, listed = self.scene, self.commands, self.equipment.list
        scene.chosen.connect(lambda: self.select(scene.selected()))
        scene.moved.connect(commands.move)
        scene.rewired.connect(commands.rewire)
        scene.opened.connect(lambda _: self.tools.rename.trigger())
        self.view.nudged.connect(commands.nudge)
        listed.picked.connect(commands.add)
        listed.dragged.connect(self._follow_drag)
        listed.dropped.connect(self._drop)
        self.own_presets.damaged.connect(self.view.tell)
        self.own_presets.damaged.connect(self.host.tell)
        self.inspector.renamed.connect(self._follow_rename)

    def _remember_sizes(self) -> None:
        settings.remember("hub_splitter", bytes(self.splitter.saveState().toHex().data()).decode())

    def _in_scene(self, on_screen: QPoint | None) -> QPointF | None:
        viewport = self.view.viewport()
        if on_screen is None or not viewport.rect().contains(at := viewport.mapFromGlobal(on_screen)):
            return None
        return self.view.mapToScene(at)

    def _follow_drag(self, preset: Preset, on_screen: QPoint | None) -> None:
        at = self._in_scene(on_screen)
        self.view.empty.setVisible(at is None and not self.scene.nodes)
        if at is None:
            self.scene.wipe_sketch()
        else:
            self.scene.sketch_preset(preset, at)

    def _drop(self, preset: Preset, on_screen: QPoint) -> None:
        if (at := self._in_scene(on_screen)) is not None:
            self.commands.add(preset, (at.x(), at.y()))
            self.view.setFocus()

    def select(self, nodes: list[Node]) -> None:
        self.building.stop()
        self._mark(nodes)
        self._show_side()

    def _mark(self, nodes: list[Node]) -> None:
        self.selected = [node for node in nodes if node in self.scene.nodes]
        self.scene.select(self.selected)
        self.tools.refresh()

    def _show_side(self) -> None:
        self._beside = self.selected
        if len(self.selected) > 1:
            self.several.show_nodes(self.selected)
            self._side.setCurrentWidget(self.several)
        else:
            self.inspector.show_node(self.selected[0] if self.selected else None)
            self._side.setCurrentWidget(self.inspector)

    @cached_property
    def several(self) -> Several:
        self._side.addWidget(several := Several([self.tools.duplicate, self.tools.switch, self.tools.delete]))
        return several

    def _follow_rename(self, node: Node) -> None:
        self.selected = [node]

    def refresh(self) -> None:
        project, before = self.document.project, self.scene.places
        self.scene.cancel()
        if self._looked_at is None or project.hub is not self._looked_at.hub or project.units != self._looked_at.units:
            self._looked_at, self._looks = project, looks(project.hub, project.units, self.document.review)
        self.scene.show_hub(project.hub, project.drawing, self._looks)
        self.view.empty.setVisible(not self.scene.nodes)
        self.view.holds_still = bool(project.drawing)
        self.view.follow_scene(refit=not project.drawing and before != self.scene.places)
        self._mark(self.selected)
        if self.selected == self._beside:
            self._show_side()
        else:  # building another form takes as long as the edit did
            self.building.run((), self._show_side)

    def reveal(self, place: tuple[str, ...]) -> None:
        self.select([(place[0], place[1])] if place[1:] else [])
        self.view.show_nodes(self.selected)
        self.inspector.reveal(place)
        if place == ("devices",):
            self.equipment.search.setFocus()

    def menu_actions(self) -> dict[str, list[QAction]]:
        return self.tools.in_menus()
