"""Read series from workbooks and text files, as people save them."""

from engine.sheets.column import Column, Hints, Reading
from engine.sheets.convert import quantity, to_hub_units
from engine.sheets.lookup import describe, find_column
from engine.sheets.reader import read_pasted, read_sheet
from engine.sheets.units import UNITS

__all__ = [
    "UNITS",
    "Column",
    "Hints",
    "Reading",
    "describe",
    "find_column",
    "quantity",
    "read_pasted",
    "read_sheet",
    "to_hub_units",
]
