"""Editors for several values of one kind."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from engine.units import title
from gui.inspector.editors import Editor
from gui.widgets.basics import button, column, label, panel, row, tool
from resources.translations import tr


class _Rows(Editor):
    """An editor for each item. They are made again only when the items' keys change, so the focus stays."""

    def __init__(self, make_editor: Callable[[], Editor]) -> None:
        super().__init__()
        self._make_editor = make_editor
        self._items: dict[Any, Any] = {}
        self.editors: dict[Any, Editor] = {}
        self._body: QWidget | None = None
        self._layout = column()
        self.setLayout(self._layout)

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        raise NotImplementedError

    def _adder(self) -> QWidget:
        raise NotImplementedError

    def _tell(self, items: dict[Any, Any]) -> None:
        raise NotImplementedError

    def _show_items(self, items: dict[Any, Any]) -> None:
        rebuild = self._body is None or list(items) != list(self._items)
        self._items = items
        if rebuild:
            self._rebuild()
        for key, editor in self.editors.items():
            editor.show_value(items[key])

    def _rebuild(self) -> None:
        if self._body:
            self._body.hide()
            self._body.deleteLater()
        self.editors = {key: self._make_editor() for key in self._items}
        lines = [self._wired(key, editor) for key, editor in self.editors.items()]
        self.add = self._adder()
        self._body = panel(column(*lines, row(self.add, None), spacing=4))
        self._layout.addWidget(self._body)
        self.setFocusProxy(next(iter(self.editors.values()), self.add))

    def _wired(self, key: Any, editor: Editor) -> QWidget:
        editor.edited.connect(lambda value: self._tell(self._items | {key: value}))
        editor.refused.connect(self.refused)
        remove = tool("close", tr("Remove"), lambda: self._tell({k: v for k, v in self._items.items() if k != key}))
        return self._line(key, editor, remove)


class PerBusEditor(_Rows):
    """A value for each of some buses, such as a converter's efficiencies."""

    def __init__(self, make_editor: Callable[[], Editor], buses: list[str], first_value: Any) -> None:
        super().__init__(make_editor)
        self._buses, self._first_value = buses, first_value

    def show_value(self, value: Any) -> None:
        self._show_items(dict(value or {}))

    def _tell(self, items: dict[Any, Any]) -> None:
        self.edited.emit(items or None)

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        name = label(title(key), wrap=True)
        name.setFixedWidth(96)
        return panel(row(name, editor, remove, spacing=4))

    def _adder(self) -> QWidget:
        adder = tool("plus", tr("Add a bus"))
        menu = QMenu(adder)
        for bus in self._buses:
            if bus not in self._items:
                action = menu.addAction(title(bus))
                action.triggered.connect(lambda _=False, bus=bus: self._tell(self._items | {bus: self._first_value}))
        adder.setMenu(menu)
        adder.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        adder.setEnabled(not menu.isEmpty())
        return adder


class RecordsEditor(_Rows):
    """A list of records, such as quotas or a tariff's periods."""

    def __init__(self, make_editor: Callable[[], Editor], make_record: Callable[[], Any], add_text: str = "") -> None:
        super().__init__(make_editor)
        self._make_record, self._add_text = make_record, add_text or tr("Add")

    def show_value(self, value: Any) -> None:
        self._show_items(dict(enumerate(value or ())))

    def _tell(self, items: dict[Any, Any]) -> None:
        self.edited.emit(tuple(items.values()) or None)

    def _line(self, key: Any, editor: Editor, remove: QWidget) -> QWidget:
        return panel(row(editor, column(remove, None), margin=6, spacing=4), "card")

    def _adder(self) -> QWidget:
        return button(self._add_text, lambda: self._tell(self._items | {None: self._make_record()}), "plus")
