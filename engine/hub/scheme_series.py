"""Series that only a scheme follows."""

from collections.abc import Iterable

from engine.hub.model import Hub
from engine.hub.schemes import Scheme


def with_scheme_series(before: Hub, after: Hub, schemes: Iterable[Scheme]) -> Hub:
    """Edits clear away series that the hub no longer uses. This puts back those that a scheme follows."""
    gone = {name: series for name, series in before.series.items() if name not in after.series}
    wanted = [value for scheme in schemes for value in scheme.changes.values()] if gone else []
    kept = {}
    while wanted:
        if (name := wanted.pop()) in gone and isinstance(name, str):
            kept[name] = gone.pop(name)
            wanted.append(kept[name].of or "")
    return after.changed(series=after.series | kept) if kept else after
