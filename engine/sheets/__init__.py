"""Read series from workbooks and text files, as people save them."""

from engine.sheets.column import Band, Column, Fault, Reading
from engine.sheets.convert import bands_in_hub_units, quantity, to_hub_units
from engine.sheets.hints import Answer, Hints, Question, SheetHints
from engine.sheets.lookup import describe, find_column
from engine.sheets.reader import inspect_pasted, inspect_sheet, read_pasted, read_sheet
from engine.sheets.units import UNITS
from engine.sheets.view import CellRole, SheetView, letters

__all__ = [
    "UNITS",
    "Answer",
    "Band",
    "CellRole",
    "Column",
    "Fault",
    "Hints",
    "Question",
    "Reading",
    "SheetHints",
    "SheetView",
    "bands_in_hub_units",
    "describe",
    "find_column",
    "inspect_pasted",
    "inspect_sheet",
    "letters",
    "quantity",
    "read_pasted",
    "read_sheet",
    "to_hub_units",
]
