"""Load the HTML or Excel 2003 XML tables that web portals export under the name .xls."""

from html.parser import HTMLParser

from engine.sheets.grid import Grid, Merge, columns_of
from engine.sheets.limits import check_cells


class _Tables(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.tables: list[tuple[list[list[str]], list[Merge]]] = []
        self._covered: set[tuple[int, int]] = set()
        self._in_cell = False
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(([], []))
            self._covered, self._in_cell = set(), False
        elif self.tables and tag in ("tr", "row"):
            self.tables[-1][0].append([])
            self._in_cell = False
        elif self.tables and self.tables[-1][0] and tag in ("td", "th", "cell"):
            self._open_cell({name: int(value) for name, value in attrs if value and value.isdecimal()})
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "cell", "data", "table"):
            self._in_cell = False

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.tables[-1][0][-1][-1] += data

    def _open_cell(self, counts: dict[str, int]) -> None:
        rows, merges = self.tables[-1]
        top, left = len(rows) - 1, max(len(rows[-1]), counts.get("ss:index", 1) - 1)
        while (top, left) in self._covered:
            left += 1
        down = counts.get("rowspan") or counts.get("ss:mergedown", 0) + 1
        across = counts.get("colspan") or counts.get("ss:mergeacross", 0) + 1
        self._cells += left - len(rows[-1]) + down * across
        check_cells(self._cells + 10 * down * across, self.file)  # a covered place costs more than a cell
        if down * across > 1:
            merges.append(((top, left), (top + down - 1, left + across - 1)))
            self._covered.update((top + row, left + column) for row in range(down) for column in range(across))
        rows[-1].extend([""] * (left + 1 - len(rows[-1])))
        self._in_cell = True


def web_grids(text: str, file: str) -> list[Grid]:
    parser = _Tables(file)
    parser.feed(text)
    return [
        Grid(file, f"Table{number}", columns_of(rows, file), merges)
        for number, (rows, merges) in enumerate(parser.tables, 1)
    ]
