"""Why a device runs or rests in one step."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from engine.reports.view import PlanView
from engine.reports.why import Explanation, explain
from engine.reports.wording import step_text
from engine.units import title
from gui.widgets.basics import Choice, Item, Scroller, column, label, panel, row, with_titles
from gui.widgets.plot import swatch
from resources.translations import tr


class WhyPanel(QFrame):
    device_picked = Signal(str)

    def __init__(self, view: PlanView) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setMinimumWidth(300)
        self._view, self._names = view, list(view.hub.devices)
        self.devices, self.when, self._body = Choice(), label(role="heading", wrap=True), Scroller()
        self.devices.setAccessibleName(tr("Device"))
        for name in self._names:
            self.devices.addItem(swatch(view.colours[name]), title(name))
        self.devices.activated.connect(lambda index: self.device_picked.emit(self._names[index]))
        self._body.viewport().setAutoFillBackground(False)
        head = row(self.devices, self.when, spacing=10)
        head.setStretch(0, 1)
        head.setStretch(1, 1)
        self.setLayout(column(head, self._body, margin=12))

    def explain(self, name: str, step: int) -> None:
        found = explain(self._view, name, step)
        self.devices.setCurrentIndex(self._names.index(name))
        self.when.setText(step_text(self._view.timeline, step))
        parts: list[Item] = [self._text(found.action, "heading"), *map(self._text, found.reasons)]
        if found.lines:
            rule = QFrame()
            rule.setFixedHeight(1)
            rule.setProperty("role", "rule")
            meaning = tr("A marginal price is what one more kWh would cost the plant at that place and time.")
            parts += [rule, self._sum(found), self._text(meaning, "muted")]
        body = panel(column(*parts, None))
        self._body.show_widget(body)
        body.setAutoFillBackground(False)

    def _text(self, text: str, role: str = "") -> QWidget:
        widget = label(with_titles(text, list(self._view.hub.buses)), role, wrap=True)
        widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        return widget

    def _sum(self, found: Explanation) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        if found.basis:
            grid.addWidget(self._text(found.basis, "muted"), 0, 0, 1, 2)
        for at, line in enumerate(found.lines, 1):
            role = "heading" if line.is_total else ""
            grid.addWidget(self._text(line.label, role), at, 0)
            grid.addWidget(label(line.amount, role), at, 1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return grid
