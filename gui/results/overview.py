"""The first tab of a result: a few large figures, what the saving is measured against, then the charts."""

from PySide6.QtWidgets import QWidget

from engine.reports.saving import baseline_text
from engine.reports.view import Figure, PlanView
from engine.studies.result import Baseline
from gui.widgets.basics import Scroller, column, label, panel, row
from gui.widgets.cards import figure_cards
from gui.widgets.flow import FlowLayout
from resources.translations import tr


def _small(figure: Figure) -> QWidget:
    return panel(
        row(label(figure.label, "muted"), label(figure.text, "heading"), label(figure.unit, "muted"), spacing=5)
    )


def overview(view: PlanView, baseline: Baseline | None, charts: list[QWidget]) -> QWidget:
    figures = view.figures(baseline)
    parts: list[QWidget] = [figure_cards([figure for figure in figures if figure.leads])]
    if stated := baseline_text(baseline, view.money):
        parts.append(label(stated, wrap=True))
    if trades := [_small(figure) for figure in figures if not figure.leads]:
        parts.append(panel(FlowLayout(trades, 22, 2)))
    how = tr("Point at a chart to read its values. Ctrl+wheel zooms, dragging pans, and a double-click shows all.")
    layout = column(*parts, *charts[:1], label(how, "muted", wrap=True), *charts[1:], None)
    layout.setContentsMargins(0, 8, 8, 8)
    scroller = Scroller()
    scroller.setWidget(panel(layout))
    return scroller
