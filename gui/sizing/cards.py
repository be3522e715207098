"""Moved."""

from gui.widgets.cards import Card, ChartCard, Key, TableCard, figure_cards, legend
from gui.widgets.plot import still_plot

__all__ = ["Card", "ChartCard", "Key", "TableCard", "figure_cards", "legend", "still_plot"]
