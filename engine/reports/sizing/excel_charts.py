"""Moved."""

from engine.reports.excel.drawn import Drawn, bar_chart, scatter_chart

__all__ = ["Drawn", "bar_chart", "scatter_chart"]
