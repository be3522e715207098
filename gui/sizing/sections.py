"""The tabs of a sizing's result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QLayout, QWidget

from engine.reports.sizing import billing, curves, days, summary
from engine.reports.sizing.view import SizingView
from gui.results.charts import time_charts
from gui.sizing import charts
from gui.sizing.cards import TableCard, figure_cards
from gui.sizing.rows import in_columns
from gui.widgets.basics import label, with_titles
from resources.translations import later, tr

Parts = Sequence[QWidget | QLayout]


def _in_pairs(cards: Sequence[QWidget]) -> Parts:
    padded = [*cards, QWidget()] if len(cards) > 1 and len(cards) % 2 else cards
    return [in_columns(pair := padded[at : at + 2], [1] * len(pair)) for at in range(0, len(padded), 2)]


def _summary(view: SizingView, is_live: bool) -> Parts:
    result, sizes = view.result, summary.sizes_table(view)
    tables = [TableCard(sizes)] if sizes else []
    if result.chosen is None:
        names = [*view.hub.devices, *view.hub.buses]
        texts = [*summary.reasons(view), *result.notices]
        return [*(label(with_titles(text, names), "banner", wrap=True) for text in texts), *tables]
    cautions = "\n".join(summary.cautions(view))
    costs = view.costs_table()
    return [
        figure_cards(summary.figures(view)),
        *([label(cautions, "banner", wrap=True)] if cautions else []),
        *tables,
        *(label(text, wrap=True) for text in summary.findings(view)),
        TableCard(costs),
        *([charts.cost_chart(view, costs)] if len(costs.rows) > 1 else []),
        label(summary.basis_text(view), "muted" if result.status == "optimal" else "warning", wrap=True),
    ]


def _curves(view: SizingView, is_live: bool) -> Parts:
    if found := curves.size_curves(view):
        return [label(curves.method_text(view), wrap=True), *_in_pairs([charts.curve_chart(view, c) for c in found])]
    if is_live:
        return [label(tr("The curves are traced last, and appear here as they come."), "muted", wrap=True)]
    text = tr("This run has no curves: it was stopped before them, or no range has more than one size.")
    return [label(text, "muted", wrap=True)]


def _billing(view: SizingView, is_live: bool) -> Parts:
    sentence, ways = billing.billing_sentence(view), billing.billing_table(view)
    parts: list[QWidget | QLayout] = [label(sentence, wrap=True)] if sentence else []
    parts += [TableCard(ways)] if ways else []
    for name, months in billing.declared_demand(view).items():
        table = billing.demand_table(view, name, months)
        parts += _in_pairs([TableCard(table), charts.demand_chart(table)])
    return parts


def _typical_days(view: SizingView, is_live: bool) -> Parts:
    found = view.result.typical
    assert found
    return [
        label(days.estimate_text(view), wrap=True),
        label(summary.basis_text(view), "muted", wrap=True),
        TableCard(days.calendar_table(found), tight=True),
        TableCard(days.days_table(found)),
        *_in_pairs([TableCard(days.fits_table(found)), TableCard(days.outliers_table(view, found))]),
        *_in_pairs([charts.duration_chart(view, fit) for fit in found.fits]),
    ]


def _operation(view: SizingView, is_live: bool) -> Parts:
    how = tr("Point at a chart to read its values. Ctrl+wheel zooms, dragging pans, and a double-click shows all.")
    return [label(how, "muted", wrap=True), *time_charts(view.plan)]


@dataclass(frozen=True)
class Section:
    label: str
    parts: Callable[[SizingView, bool], Parts]
    applies: Callable[[SizingView], object]
    # A result is told again and again as it grows. A tab is made anew only when this has changed, or the sizes have.
    grows_by: Callable[[SizingView, bool], object] = lambda view, is_live: None


def _summary_state(view: SizingView, is_live: bool) -> object:
    result = view.result
    return is_live, result.nothing_bought, result.as_drawn, bool(result.curves), result.unchecked, result.message


SECTIONS = {
    "summary": Section(later("Summary"), _summary, lambda view: True, _summary_state),
    "curves": Section(
        later("Cost against size"),
        _curves,
        lambda view: view.result.chosen,
        lambda view, live: (live, view.result.curves),
    ),
    "billing": Section(
        later("Two-part billing"),
        _billing,
        lambda view: view.result.chosen and billing.has_billing(view),
        lambda view, live: (view.result.other_billings, view.result.status),
    ),
    "days": Section(later("Typical days"), _typical_days, lambda view: view.result.typical, lambda view, live: live),
    "operation": Section(later("The year's operation"), _operation, lambda view: view.result.plan),
}
