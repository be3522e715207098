"""The form of the selected device or bus, or with nothing selected, of the hub."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from engine.devices import Converter, Device
from engine.display import DisplayUnits
from engine.errors import InputError, Problem
from engine.fields import Record
from engine.forms.context import Context
from engine.forms.edits import form_keys, with_field
from engine.forms.messages import worded
from engine.hub.edit import with_time
from engine.hub.equipment import presets
from engine.hub.model import Hub
from engine.hub.references import SECTIONS
from engine.time.horizon import Horizon
from engine.units import title
from gui.document import Document
from gui.inspector.curve import curve_switch
from gui.inspector.desk import Desk
from gui.inspector.editors import Path, TextEditor, inside
from gui.inspector.form import Form
from gui.inspector.layout import Segments, order_tabs
from gui.inspector.notation import Notation
from gui.widgets.basics import Item, Scroller, column, label, panel, say
from projects.project import Node
from resources.translations import tr

_SECTIONS = tuple(SECTIONS.values())
HUB_KEYS = tuple(key for key in Hub.declared() if key not in ("time", *_SECTIONS))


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


def _kind_label(record: Record) -> str:
    if not isinstance(record, Device):
        return tr("Bus")
    preset = presets().get(record.equipment or "")
    return preset.name if preset else tr(record.kind_label)


def _time_keys(time: Horizon) -> tuple[str, ...]:
    idle = {"start", "steps", "now"} - set(time.written()) if time.days else set()
    return tuple(key for key in Horizon.declared() if key not in idle)


class Inspector(Scroller):
    renamed = Signal(object)  # the selected node, by its new name

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._node: Node | None = None
        self._built: tuple[object, ...] = ()
        self.forms: dict[Path, Form] = {}  # by the place of their record in the project
        self.setMinimumWidth(350)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Tab would stop here with nothing to show for it
        self._holder = column()
        self.setWidget(panel(self._holder))
        self._body: QWidget | None = None
        self.switch: Segments | None = None

    def show_node(self, node: Node | None) -> None:
        hub = self._document.hub
        record = hub.get(node[0])[node[1]] if node else hub
        context = Context.around(hub, record, self._document.project.units)
        keys = form_keys(record, context) if node else _time_keys(hub.time)
        if self._built == (built := (node, type(record), context, keys)):
            self._show_values(record)
            return
        stays = bool(self._built) and node == self._node  # then the user's place in the form outlasts it
        focus, scrolled = (self._focused_place(), self.verticalScrollBar().value()) if stays else (None, 0)
        self._node, self._built, self.switch = node, built, None
        old, old_forms, body = self._body, self.forms, QWidget(self.widget())
        self._body, self._notice = body, label(role="banner", wrap=True)
        parts = self._node_parts(node, record, context, keys) if node else self._hub_parts(context, keys)
        body.setLayout(column(*parts, None, margin=12))
        self._show_values(record)
        for place, form in self.forms.items() if stays else ():
            form.keep_room(old_forms[place])
        if old:
            old.hide()
            old.deleteLater()  # one of its own signals may be why it is replaced
        self._holder.addWidget(body)
        body.show()
        order_tabs(body)
        self.verticalScrollBar().setValue(scrolled)
        if focus:
            self.reveal(focus)

    def _show_values(self, record: Record) -> None:
        hub, units, node = self._document.hub, self._document.project.units, self._node
        problems = self._document.review.problems
        own = [
            worded(hub, units, p) for p in problems if (p.place[:2] == node if node else p.place[0] not in _SECTIONS)
        ]
        left: list[Problem] = []
        others: dict[Path, Record] = {("time",): hub.time, ("units",): units}
        for place, form in self.forms.items():
            form.show_value(others.get(place, record))
            left += form.show_problems(inside(own, *place))
        say(self._notice, "\n".join(problem.text for problem in left) if node else "")

    def _focused_place(self) -> Path | None:
        widget = QApplication.focusWidget()
        if self._node and self.switch and widget in self.switch.buttons:
            return (*self._node, "outputs" if self.switch.chosen else "curve")
        paths = ((place, form.path_to(widget)) for place, form in self.forms.items() if widget)
        return next(((*place, *path) for place, path in paths if path), None)

    def reveal(self, place: Path) -> None:
        for prefix, form in self.forms.items():
            path = place[len(prefix) :]
            if place[: len(prefix)] == prefix and path and (editor := form.reveal(*path)):
                QTimer.singleShot(0, editor, partial(self.ensureWidgetVisible, editor))

    def _node_parts(self, node: Node, record: Record, context: Context, keys: tuple[str, ...]) -> list[Item]:
        document, desk = self._document, Desk(self._document, self, node)
        form = Form(type(record), context, keys, desk=desk, parent=self._body)

        def edit(new: Record) -> None:
            hub = with_field(document.hub, document.project.units, *node, form.last_key, new.get(form.last_key))
            document.edit(tr("Change {name}", name=title(node[1])), hub=hub)

        form.edited.connect(edit)
        self.forms = {node: form}
        if isinstance(record, Converter) and record.output_buses:
            self.switch = curve_switch(desk)
        switch = [self.switch] if self.switch else []
        return [
            label(_kind_label(record), "muted"),
            name_editor(document, node, self.renamed.emit),
            self._notice,
            *switch,
            form,
        ]

    def _hub_parts(self, context: Context, time_keys: tuple[str, ...]) -> list[Item]:
        document, desk = self._document, Desk(self._document, self)
        time_form = Form(Horizon, context, time_keys, desk=desk, parent=self._body, folded=["days"])
        hub_form = Form(Hub, context, HUB_KEYS, desk=desk, parent=self._body)
        units_form = Form(DisplayUnits, context, desk=desk, parent=self._body)
        hub_form.edited.connect(lambda hub: document.edit(tr("Change the project"), hub=hub))
        time_form.edited.connect(lambda time: document.edit(tr("Change the time"), hub=with_time(document.hub, time)))
        units_form.edited.connect(desk.set_units)
        self.forms = {(): hub_form, ("time",): time_form, ("units",): units_form}
        return [
            label(tr("Click a device or a bus to see its settings."), "muted", wrap=True),
            self._notice,
            label(tr("Time"), "heading"),
            time_form,
            label(tr("Project"), "heading"),
            column(hub_form, units_form, spacing=0),
        ]
