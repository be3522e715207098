"""What is to be sized, within which limits, and on which terms."""

from collections.abc import Callable, Iterator

from PySide6.QtWidgets import QFrame, QWidget

from engine.devices import Load, Storage
from engine.errors import Problem
from engine.finance.settings import Finance
from engine.forms.context import Context
from engine.forms.messages import worded
from engine.hub.model import Hub
from engine.hub.sizes import size_problems
from gui.document import Document
from gui.inspector.editors import inside
from gui.inspector.form import Form
from gui.inspector.layout import order_tabs
from gui.sizing.rows import COLUMNS, GAP, NAME_WIDTH, TODAY_WIDTH, SizeRow, fixed, in_columns
from gui.sizing.terms import BillingForm, TimeCard, billed_meters
from gui.widgets.basics import Scroller, button, column, label, panel, row, say
from resources.translations import later, tr

FINANCE_KEYS = ("years", "discount_rate", "budget")
HEADINGS = (later("Standing"), later("Purchase price"), later("Fixed price"), later("Upkeep"), later("Life"))
SPAN_HEADINGS = (later("Least"), later("Most"), later("In steps of"))


def _sizes_of(hub: Hub) -> list[tuple[str, str]]:
    """By device and key."""
    keys = {name: ("capacity", "power") if isinstance(d, Storage) else ("capacity",) for name, d in hub.devices.items()}
    return [
        (name, key)
        for name, device in hub.devices.items()
        for key in keys[name][: 1 if device.shares_capacity_with else None]
        if not isinstance(device, Load)
    ]


def _header() -> QWidget:
    ends = [label(tr(text), "heading", wrap=True) for text in SPAN_HEADINGS]
    ends[-1].setContentsMargins(0, 0, GAP, 0)  # so that it wraps before it touches the next
    span = panel(in_columns(ends, [1] * 3))
    cells = [label(tr("Bought as"), "heading"), span, *(label(tr(text), "heading", wrap=True) for text in HEADINGS)]
    names = fixed(label(tr("Device"), "heading"), NAME_WIDTH), fixed(label(tr("Today's size"), "heading"), TODAY_WIDTH)
    layout = row(*names, spacing=GAP)
    layout.addWidget(panel(in_columns(cells, list(COLUMNS.values()))), 1)
    return panel(layout)


def _rule(parent: QWidget) -> QFrame:
    line = QFrame(parent)
    line.setProperty("role", "rule")
    line.setFixedHeight(1)
    return line


class Setup(Scroller):
    def __init__(self, document: Document, run: Callable[[], None]) -> None:
        super().__init__()
        self._document = document
        self._shape: object = None
        self.rows: dict[tuple[str, str], SizeRow] = {}
        self.billing: dict[str, BillingForm] = {}
        self.time = TimeCard(document)
        self.run = button(tr("Find the best sizes"), run, "play", primary=True)

    def refresh(self) -> None:
        for _ in self.refreshing():
            pass

    def refreshing(self) -> Iterator[object]:
        """In pieces, where it has to be built anew."""
        document = self._document
        hub, units = document.hub, document.project.units
        contexts = {name: Context.around(hub, device, units) for name, device in hub.devices.items()}
        if (shape := (Context.of(hub, units=units), contexts, _sizes_of(hub), billed_meters(hub))) != self._shape:
            yield from self._build(contexts)
            self._shape = shape
            yield None
        found = dict.fromkeys([*document.review.problems, *size_problems(hub)])
        problems = [worded(hub, units, problem) for problem in found]
        for size in self.rows.values():
            size.show_device(problems)
        for form in self.billing.values():
            form.show_meter(problems)
        self.finance.show_value(hub.finance or Finance())
        self.finance.show_problems(inside(problems, "finance"))
        self.time.refresh()
        say(self.message, "\n".join(problem.text for problem in size_problems(hub) if problem.place == ("devices",)))

    def _build(self, contexts: dict[str, Context]) -> Iterator[object]:
        """It takes its place in the last piece, so building can be given up."""
        document, body = self._document, QWidget()
        hub = document.hub
        table = QFrame(body)
        table.setProperty("role", "card")
        rows = {}
        for name, key in _sizes_of(hub):
            rows[name, key] = SizeRow(table, document, name, key, contexts[name])
            yield None
        lines = [widget for size in rows.values() for widget in (_rule(table), size)]
        nothing = [label(tr("There is nothing to size yet. Add devices on the Hub page."), "muted")] * (not lines)
        table.setLayout(column(_header(), *lines, *nothing, margin=10, spacing=3))
        yield None
        finance = Form(Finance, Context.of(hub, units=document.project.units), FINANCE_KEYS)
        billing = {name: BillingForm(document, name, contexts[name]) for name in billed_meters(hub)}
        yield None
        self.rows, self.finance, self.billing, self.message = rows, finance, billing, label(role="warning", wrap=True)
        self.finance.edited.connect(self._edit_finance)
        cards = [panel(column(label(tr("Finance"), "heading"), self.finance, None, margin=12), "card"), self.time]
        cards += [panel(column(*self.billing.values(), None, margin=12), "card")] if self.billing else []
        advice = tr(
            "Tick what is to be sized. All but what is standing is bought at these prices: to extend a device,"
            " give its present size as standing."
        )
        head = row(label(advice, wrap=True), self.run, spacing=16)
        head.setStretch(0, 1)
        layout = column(head, self.message, table, in_columns(cards, [1] * len(cards)), None)
        layout.setContentsMargins(0, 8, 8, 8)
        body.setLayout(layout)
        self.show_widget(body)
        order_tabs(body)

    def _edit_finance(self, finance: Finance) -> None:
        hub = self._document.hub.changed(finance=finance if finance.written() else None)
        self._document.edit(tr("Change the finance"), hub=hub)

    def reveal(self, problem: Problem) -> bool:
        """False where its field is not on this page."""
        shown: QWidget | None
        if problem.place[:1] == ("finance",):
            shown = self.finance.reveal(*problem.place[1:])
        elif owner := next((size for size in self.rows.values() if size.owns(problem)), None):
            shown = owner.reveal(problem)
        elif billing := next((form for form in self.billing.values() if form.owns(problem)), None):
            shown = billing.editors[problem.place[2]].reveal()
        elif shown := self.message if problem.place == ("devices",) else None:
            next((size.box for size in self.rows.values() if size.box.isEnabled()), self.run).setFocus()
        if shown:
            self.ensureWidgetVisible(shown)
        return shown is not None
