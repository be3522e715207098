"""The made-up days that new devices follow until real data replaces them.

They are `periods` series, since those fit any date, step and length.
"""

import tomllib
from functools import cache
from pathlib import Path

import resources
from engine.hub.model import Hub
from engine.hub.references import mentions
from engine.hub.series import Period, Series

FOLDER = Path(resources.__file__).parent / "equipment"


@cache
def shapes() -> dict[str, tuple[str, Series]]:
    """Each with its English label, by its key."""
    found = {}
    for key, table in tomllib.loads((FOLDER / "shapes.toml").read_text(encoding="utf-8")).items():
        hourly = [
            Period(price=value, hours=(f"{hour:02}:00-{hour + 1:02}:00",))
            for hour, value in enumerate(table.get("hours", ()))
        ]
        found[key] = (table["label"], Series(periods=table.get("periods", hourly)))
    return found


def is_made_up(series: Series) -> bool:
    """Scaling a made-up day does not make it real, but changing its periods makes it the user's own."""
    return series.periods is not None and any(series.periods == shape.periods for _, shape in shapes().values())


def on_made_up_data(hub: Hub) -> list[str]:
    """The devices that are switched on and follow a made-up day."""
    made_up = {name for name, series in hub.series.items() if is_made_up(series)}
    if not made_up:
        return []
    while based := {name for name, series in hub.series.items() if series.of in made_up} - made_up:
        made_up |= based
    users = (m.place for m in mentions(hub) if m.kind == "series" and m.name in made_up)
    return list(dict.fromkeys(place[1] for place in users if place[0] == "devices" and hub.is_on(place[1])))
