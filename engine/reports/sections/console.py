"""Sections as text."""

from collections.abc import Iterable

from engine.reports.console import display_width
from engine.reports.sections.section import Section


def as_lines(sections: Iterable[Section]) -> str:
    lines = []
    for section in sections:
        lines += [section.headline, *section.remarks, ""]
        for table, note in [*([(section.curve, "")] if section.curve else []), *section.tables]:
            rows = [table.columns, *table.texts()]
            widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
            lines.append(table.heading)
            for row in rows:
                first, *pads = (" " * (width - display_width(text)) for text, width in zip(row, widths, strict=True))
                lines.append("  ".join(["", row[0] + first, *map(str.__add__, pads, row[1:])]))
            lines += [*filter(None, [note]), ""]
    return "\n".join(lines).rstrip()
