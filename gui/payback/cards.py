"""Moved."""

from gui.widgets.cards import FigureCard
from gui.widgets.refilled import Card, Grid

__all__ = ["Card", "FigureCard", "Grid"]
