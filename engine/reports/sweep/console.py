"""A sweep for the command line: one JSON object for programs, or a table for people."""

from typing import Any

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.reports.console import display_width
from engine.reports.sweep.view import SweepView
from engine.studies.sweep_result import BOUGHT, SIZE, SOLD, Point, Sweep, steps_of

_GROUPS = {SIZE: "capacities", BOUGHT: "bought_kwh", SOLD: "sold_kwh"}
MOST_FIGURES = 6  # more would not fit a terminal


def as_json(hub: Hub, result: Sweep) -> dict[str, Any]:
    """In the units of files."""
    return {
        "status": result.status,
        "gap": result.gap,
        "seconds": result.seconds,
        "study": result.study,
        "axes": [{"place": ".".join(axis.place), "values": list(axis.values)} for axis in result.axes],
        "points": [_point(result, point) for point in result.points],
    }


def _point(result: Sweep, point: Point) -> dict[str, Any]:
    steps = zip(result.axes, steps_of(result.axes, point.index), strict=True)
    data: dict[str, Any] = {"at": [axis.values[step] for axis, step in steps], "status": point.status, "gap": point.gap}
    for key, value in point.figures.items():
        kind, colon, name = key.partition(":")
        (data.setdefault(_GROUPS[kind + colon], {}) if colon else data)[name or key] = value
    return data if point.figures else data | {"message": point.message}


def as_text(hub: Hub, result: Sweep, units: DisplayUnits | None = None) -> str:
    view = SweepView(hub, result, units or DisplayUnits())
    shown = len(view.scales) + min(len(view.measures), MOST_FIGURES)
    rows = [view.headers(), *map(view.row_texts, range(len(view.points)))]
    widths = [max(display_width(row[at]) for row in rows) for at in range(shown)]
    table = [
        "  ".join([*(" " * (width - display_width(row[at])) + row[at] for at, width in enumerate(widths)), row[-1]])
        for row in rows
    ]
    main = view.measure(None)
    return "\n".join([view.headline(main), view.remarks(main), "", *table])
