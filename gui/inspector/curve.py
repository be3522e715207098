"""A converter's part-load curve in its form."""

from collections.abc import Callable
from functools import partial
from typing import Any

from engine.devices import Converter
from engine.forms.context import Context
from engine.forms.curves import Curve, with_curve, without_curve
from engine.forms.quantities import write_number, write_quantity
from engine.forms.words import flow_field
from engine.hub.edit import with_fields
from engine.units import title
from gui.inspector.curve_dialog import CurveDialog
from gui.inspector.curve_plot import CurvePlot, legend
from gui.inspector.desk import Desk
from gui.inspector.editors import Editor
from gui.inspector.layout import Segments
from gui.inspector.simple import NEW_OUTPUT_SHARE
from gui.widgets.basics import button, column, label
from gui.widgets.menu_button import Offer, menu_button
from resources.translations import tr


def curve_switch(desk: Desk) -> Segments:
    """Between fixed efficiencies and a curve, in one step that can be undone."""
    assert desk.node and isinstance(desk.record, Converter)
    document, name = desk.document, desk.node[1]

    def pick(to_curve: int) -> None:
        hub = document.hub
        hub = with_curve(hub, name, document.review.series) if to_curve else without_curve(hub, name)
        document.edit(tr("Change {name}", name=title(name)), hub=hub)

    switch = Segments([tr("Fixed efficiency"), tr("Part-load curve")], pick)
    switch.show_choice(int(bool(desk.record.curve)))
    switch.buttons[0].setToolTip(tr("Keeps the curve's efficiency at full load, and its minimum load."))
    switch.buttons[1].setToolTip(tr("Starts from a straight line. A machine with a curve has no size range."))
    return switch


class CurveEditor(Editor):
    titled = True

    def __init__(self, context: Context, desk: Desk) -> None:
        super().__init__()
        self._context, self._desk = context, desk
        self._curve: Curve = {}
        self.plot = CurvePlot(context, of_efficiency=True)
        self.plot.setFixedHeight(170)
        self._summary = label(wrap=True)
        self.edit = button(tr("Type or paste the curve…"), self._open, "table-edit")
        self.outputs = menu_button(tr("Add or remove an output"), self._offer_outputs)
        self.setLayout(column(self._summary, self.plot, legend(context), self.edit, self.outputs, spacing=4))
        self.control = self.edit

    def show_value(self, value: Any) -> None:
        if value == self._curve:
            return
        assert self._context.machine
        self._curve, rated = value or {}, self._context.machine.rated
        field, points = flow_field(rated, self._context), self._curve.get(rated) or (0,)
        self._summary.setText(
            f"{field.label} {write_number(field, min(points))} – {write_quantity(field, max(points))}"
        )
        self.plot.show_curve(self._curve)

    def _offer_outputs(self) -> Offer:
        machine, curve = self._context.machine, self._curve
        assert machine
        drawn = curve.get(machine.input, ())
        made = {bus: points for bus, points in curve.items() if bus != machine.input}
        offer: dict[str, Callable[[], object]] = {}
        for bus in self._context.buses:
            if bus not in curve:
                added = made | {bus: tuple(NEW_OUTPUT_SHARE * kw for kw in drawn), machine.input: drawn}
                offer[tr("Add an output to “{bus}”", bus=title(bus))] = partial(self.edited.emit, added)
        for bus in made if len(made) > 1 else ():
            rest = {other: points for other, points in curve.items() if other != bus}
            offer[tr("Remove the output to “{bus}”", bus=title(bus))] = partial(self.edited.emit, rest)
        return offer or {tr("There is no other bus. Add one from the equipment list."): None}

    def _open(self) -> None:
        assert self._desk.node
        document, node = self._desk.document, self._desk.node

        def keep(curve: Curve) -> None:
            document.edit(tr("Change {name}", name=title(node[1])), hub=with_fields(document.hub, *node, curve=curve))

        CurveDialog(self._desk.widget, title(node[1]), self._context, self._curve, keep).open()
