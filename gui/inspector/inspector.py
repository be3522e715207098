"""The form of the selected device or bus, or with nothing selected, of the hub."""

from collections.abc import Callable

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from engine.devices import Device
from engine.errors import InputError, Problem
from engine.fields import Record
from engine.hub.edit import with_fields, with_time
from engine.hub.model import Hub
from engine.time.horizon import Horizon
from engine.units import Unit, title
from gui.document import Document
from gui.inspector.editors import TextEditor
from gui.inspector.form import Context, Form
from gui.inspector.notation import Notation
from gui.widgets.basics import Scroller, column, label, panel, say
from projects.project import Node
from resources.translations import tr

HUB_KEYS = ("name", "currency", "carbon_price", "finance")


def name_editor(document: Document, node: Node, renamed: Callable[[Node], object]) -> QWidget:
    """For a device, a bus or a series. `renamed` hears of the new node just before the document changes."""

    def read(text: str) -> str:
        if any(text in (name, title(name)) for name in document.hub.get(node[0]) if name != node[1]):
            raise InputError(tr("That name is taken."))
        return text

    def rename(name: str) -> None:
        renamed((node[0], name))
        document.rename(node, name)

    editor, message = TextEditor(Notation(read, title), required=True), label(role="error", wrap=True)
    editor.line.setAccessibleName(tr("Name"))
    editor.line.setStyleSheet("font-weight: 600; padding: 3px")
    widget = panel(column(editor, message, spacing=2))
    editor.refused.connect(lambda text: say(message, text))
    editor.edited.connect(rename)
    editor.show_value(node[1])
    return widget


class Inspector(Scroller):
    renamed = Signal(object)  # the selected node, by its new name

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._built: tuple[Node | None, type, Context] | None = None
        self.forms: dict[tuple[str, ...], Form] = {}  # by the place of their record in the hub
        self.setMinimumWidth(330)

    def show_node(self, node: Node | None) -> None:
        hub = self._document.hub
        record = hub.get(node[0])[node[1]] if node else hub
        context = Context.of(hub, record.size_unit if isinstance(record, Device) else Unit.KW)
        if self._built != (node, type(record), context):
            self._built = (node, type(record), context)
            parts = self._node_parts(node, record, context) if node else self._hub_parts(context)
            self.show_widget(panel(column(*parts, None, margin=12)))
        for place, form in self.forms.items():
            form.show_value(hub.time if place == ("time",) else record)
            inside = [p for p in self._document.review.problems if p.place[: len(place)] == place]
            form.show_problems([Problem(p.place[len(place) :], p.text, p.blocks) for p in inside])

    def reveal(self, place: tuple[str, ...]) -> None:
        for prefix, form in self.forms.items():
            if place[: len(prefix)] == prefix and place[len(prefix) :] and (editor := form.reveal(place[len(prefix)])):
                QTimer.singleShot(0, editor, lambda editor=editor: self.ensureWidgetVisible(editor))

    def _node_parts(self, node: Node, record: Record, context: Context) -> list[QWidget]:
        unused = record.unused if isinstance(record, Device) else frozenset()
        form = Form(type(record), context, [key for key in record.declared() if key not in unused])

        def edit(new: Record) -> None:
            hub = with_fields(self._document.hub, *node, **{form.last_key: new.get(form.last_key)})
            self._document.edit(tr("Change {name}", name=title(node[1])), hub=hub)

        form.edited.connect(edit)
        self.forms = {node: form}
        kind = tr(record.kind_label) if isinstance(record, Device) else tr("Bus")
        return [label(kind, "muted"), name_editor(self._document, node, self.renamed.emit), form]

    def _hub_parts(self, context: Context) -> list[QWidget]:
        document, hub_form, time_form = self._document, Form(Hub, context, HUB_KEYS), Form(Horizon, context)
        hub_form.edited.connect(lambda hub: document.edit(tr("Change the project"), hub=hub))
        time_form.edited.connect(lambda time: document.edit(tr("Change the time"), hub=with_time(document.hub, time)))
        self.forms = {(): hub_form, ("time",): time_form}
        return [
            label(tr("Click a device or a bus to see its settings."), "muted", wrap=True),
            label(tr("Project"), "heading"),
            hub_form,
            label(tr("Time"), "heading"),
            time_form,
        ]
