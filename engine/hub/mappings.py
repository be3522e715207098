"""How a sheet was imported, so that tomorrow's needs no questions."""

from typing import Literal, Self

from engine.fields import REQUIRED, Flag, Number, Record, Reference, Whole, declare


class ColumnMapping(Record):
    """A column with neither a device nor a series is left out."""

    header: str = declare(REQUIRED, "Header", "The column's header, without its unit and any date.")
    written_unit: str | None = declare(None, "Unit in the file", "Another unit in a later file is not expected.")
    unit: str | None = declare(None, "Unit", "The unit that was chosen instead.")
    base_kw: Number | None = declare(None, "Base power", "What 1 p.u. stands for, in kW.")
    device: str | None = declare(None, "Device", "The device that the column is for.")
    field: str | None = declare(None, "Field", "The key of that device's field.")
    bus: str | None = declare(None, "Bus", "Where the field has a value for each bus.")
    series: str | None = declare(None, "Series", "The series that takes the column's values.")
    peak: Number | None = declare(None, "Usual peak", "Values of quite another size are not expected.")


class SheetLayout(Record):
    """Rows, columns and sheets count from 0."""

    position: Whole = declare(REQUIRED, "Position", "The sheet's place in its workbook.")
    header_rows: tuple[Whole, ...] | None = declare(None, "Header rows", "Found in the file if empty.")
    time_columns: tuple[Whole, ...] | None = declare(None, "Time columns", "Found in the file if empty.")
    across: Flag | None = declare(None, "Time runs across", "Found in the file if empty.")


class SheetMapping(Record):
    file: str = declare("", "File", "The name of the file that was imported last.")
    columns: tuple[ColumnMapping, ...] = declare((), "Columns", "All of the file's columns.")
    layouts: tuple[SheetLayout, ...] = declare((), "Layouts", "Of the sheets whose layout was corrected.")
    day_first: Flag | None = declare(None, "Day before month", "Found in the file if empty.")
    year_first: Flag | None = declare(None, "Year first", "Found in the file if empty.")
    title_date: Flag | None = declare(None, "Date in the title", "Values without dates begin on the title's date.")
    decimal: Literal[".", ","] | None = declare(None, "Decimal sign", "Found in the file if empty.")
    stamps_end: Flag | None = declare(None, "Times are ends", "Found in the file if empty.")
    step_minutes: Whole | None = declare(None, "Step", "In minutes, where the file has no times.")
    overnight: Flag | None = declare(None, "Past midnight", "Times after midnight are the next day's, under one date.")
    readings: Flag | None = declare(None, "Meter readings", "Columns that only rise give their differences.")
    timezone: str | None = declare(None, "Time zone", "Times in UTC are moved into it.")
    dates: Literal["plan_day", "new_year", "plan_year"] | None = declare(
        None, "Missing dates", "The file begins on the plan's day or on 1 January, or only lacks the plan's year."
    )
    count: Whole | None = declare(
        None, "Number of values", "The step and the first day hold for a file of this length."
    )
    days_ahead: Whole | None = declare(None, "Days ahead", "From the date in the file's name to that of the plan.")
    notes: tuple[str, ...] = declare((), "Notes", "The reader's remarks that were accepted.")
    extend: Flag = declare(True, "Keep earlier days", "Dated values extend a series instead of replacing it.")

    def renamed(self, kind: Reference, old: str, new: str) -> Self:
        columns = tuple(each.changed(**{kind: new}) if each.get(kind) == old else each for each in self.columns)
        return self if columns == self.columns else self.changed(columns=columns)
