"""The tabs of a sizing's result."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from engine.reports.sizing import billing, curves, days, summary
from engine.reports.sizing.view import SizingView
from gui.results.charts import time_charts
from gui.sizing import charts
from gui.sizing.rows import in_columns
from gui.widgets.basics import label, panel, with_titles
from gui.widgets.cards import TableCard, figure_cards
from gui.widgets.section_tab import Parts
from resources.translations import later, tr


def _in_pairs(cards: Iterable[QWidget], *, lone_fills: bool = False) -> Parts:
    rest = iter(cards)
    for first in rest:
        second = next(rest, None)
        yield first if second is None and lone_fills else panel(in_columns([first, second or QWidget()], [1, 1]))


def _summary(view: SizingView, is_live: bool) -> Parts:
    result = view.result
    if result.chosen:
        yield figure_cards(summary.figures(view))
    if texts := summary.cautions(view) if result.chosen else [*summary.reasons(view), *result.notices]:
        yield label(with_titles("\n".join(texts), [*view.hub.devices, *view.hub.buses]), "banner", wrap=True)
    if sizes := summary.sizes_table(view):
        yield TableCard(sizes)
    if result.chosen:
        yield label(summary.basis_text(view), "muted" if result.status == "optimal" else "warning", wrap=True)
        yield from (label(text, wrap=True) for text in summary.findings(view))
        yield TableCard(costs := view.costs_table())
        if len(costs.rows) > 1:
            yield charts.cost_chart(view, costs)


def _being_traced(view: SizingView) -> str:
    return view.result.curves[-1].name


def _curves(view: SizingView, is_live: bool) -> Parts:
    found = [
        curve for curve in curves.size_curves(view) if not is_live or curve.sized.range.name != _being_traced(view)
    ]
    if found:
        yield label(curves.method_text(view), wrap=True)
        yield from _in_pairs((charts.curve_chart(view, curve) for curve in found), lone_fills=len(found) == 1)
    if is_live:
        yield label(tr("The curves are traced last, and appear here as they come."), "muted", wrap=True)
    elif not found:
        text = tr("This run has no curves: it was stopped before them, or no range has more than one size.")
        yield label(text, "muted", wrap=True)


def _billing(view: SizingView, is_live: bool) -> Parts:
    if sentence := billing.billing_sentence(view):
        yield label(sentence, wrap=True)
    if ways := billing.billing_table(view):
        yield TableCard(ways)
    for name, months in billing.declared_demand(view).items():
        table = billing.demand_table(view, name, months)
        yield from _in_pairs([TableCard(table), charts.demand_chart(table)])


def _typical_days(view: SizingView, is_live: bool) -> Parts:
    found = view.result.typical
    assert found
    yield label(days.estimate_text(view), wrap=True)
    yield label(summary.basis_text(view), "muted", wrap=True)
    yield TableCard(days.calendar_table(found), tight=True)
    yield TableCard(days.days_table(found))
    yield TableCard(days.outliers_table(view, found))
    if found.fits:
        yield TableCard(days.fits_table(found))
    yield from _in_pairs(charts.duration_chart(view, fit) for fit in found.fits)


def _operation(view: SizingView, is_live: bool) -> Parts:
    how = tr("Point at a chart to read its values. Ctrl+wheel zooms, dragging pans, and a double-click shows all.")
    yield label(how, "muted", wrap=True)
    yield from time_charts(view.plan)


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
        lambda view, live: (live, len(view.result.curves)),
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
