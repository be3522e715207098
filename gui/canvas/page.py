"""The Hub page: the diagram, and the form of what is selected."""

from PySide6.QtWidgets import QSplitter

from gui.canvas.scene import HubScene
from gui.canvas.view import HubView
from gui.document import Document
from gui.inspector.inspector import Inspector
from gui.widgets.basics import column, panel, row, tool
from gui.widgets.page import Host, Page
from projects.project import Node
from resources.translations import tr


class HubPage(Page):
    def __init__(self, document: Document, host: Host) -> None:
        super().__init__(document, host)
        self.scene = HubScene(document)
        self.view = HubView(self.scene)
        self.scene.setParent(self.view)
        self.inspector = Inspector(document)
        self._selected: list[Node] = []
        self.scene.chosen.connect(lambda: self.select(self.scene.selected()))
        self.inspector.renamed.connect(self._follow_rename)
        tools = row(
            tool("magnify-plus-outline", tr("Zoom in"), lambda: self.view.zoom(1.25)),
            tool("magnify-minus-outline", tr("Zoom out"), lambda: self.view.zoom(0.8)),
            tool("fit-to-screen-outline", tr("Fit the diagram"), self.view.fit),
            None,
            margin=2,
            spacing=2,
        )
        splitter = QSplitter()
        splitter.setHandleWidth(1)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(panel(column(tools, self.view, spacing=0)))
        splitter.addWidget(self.inspector)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([800, 350])
        self.setLayout(column(splitter))

    def select(self, nodes: list[Node]) -> None:
        self._selected = [node for node in nodes if node[1] in self.document.hub.get(node[0])]
        self.scene.select(self._selected)
        self.inspector.show_node(self._selected[0] if len(self._selected) == 1 else None)

    def _follow_rename(self, node: Node) -> None:
        self._selected = [node]

    def refresh(self) -> None:
        self.scene.refresh(self._selected)
        self.view.follow_scene()
        self.select(self._selected)

    def reveal(self, place: tuple[str, ...]) -> None:
        self.select([(place[0], place[1])] if place[0] in ("buses", "devices") and place[1:] else [])
        self.inspector.reveal(place)
