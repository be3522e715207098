"""Write a report and read it back."""

from openpyxl import load_workbook

from engine.hub.review import inputs_of
from engine.reports.excel import write_report


def report(path, hub, result):
    write_report(path, inputs_of(hub), result)
    return load_workbook(path)


def columns(sheet):
    """A table under a title and a note, by its headers, each on one line."""
    return {" ".join(head.split()): list(values) for head, *values in sheet.iter_cols(min_row=3, values_only=True)}


def texts(sheet):
    return [value for row in sheet.values for value in row if isinstance(value, str)]


def charts(sheet):
    return sheet._charts


def plotted(book, series):
    """The values that a chart's series points at."""
    name, cells = series.val.numRef.f.rsplit("!", 1)
    return [cell.value for (cell,) in book[name.strip("'")][cells.replace("$", "")]]


def title_of(part):
    return part.title.tx.rich.p[0].r[0].t
