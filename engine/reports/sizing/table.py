"""Moved."""

from engine.reports.table import Amount, Entry, Table, rounded_to_add_up

__all__ = ["Amount", "Entry", "Table", "rounded_to_add_up"]
