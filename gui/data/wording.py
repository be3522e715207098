"""How series and the fields that follow them are named on screen."""

import math

from engine.display import Shown
from engine.hub.edit import all_slots
from engine.hub.equipment_shapes import is_made_up
from engine.hub.model import Hub
from engine.hub.review import Review
from engine.hub.series import Series
from engine.series.extent import Extent
from engine.series.uses import slot_text
from engine.units import listed, number_text, title
from resources.translations import tr


def use_texts(hub: Hub) -> dict[str, str]:
    uses: dict[str, list[str]] = {name: [] for name in hub.series}
    for slot in all_slots(hub):
        if isinstance(name := slot.value(hub), str) and name in uses:
            uses[name].append(slot_text(slot))
    for name, series in hub.series.items():
        if series.of in uses:
            uses[series.of].append(title(name))
    return {name: listed(texts) or tr("Not used") for name, texts in uses.items()}


def source_text(series: Series) -> str:
    if series.of:
        text = tr("Based on {name}", name=title(series.of))
    elif is_made_up(series):
        text = tr("A made-up day")
    else:
        text = series.origin or (tr("By time of day") if series.periods is not None else tr("Typed values"))
    scale = f" × {number_text(series.scale)}" if series.scale != 1 else ""
    return text + scale + (f" {series.offset:+g}" if series.offset else "")


def step_text(minutes: int) -> str:
    return tr("{step} minutes", step=minutes)


def value_text(stored: float, unit: Shown) -> str:
    return unit.text(stored) if math.isfinite(stored) else tr("No value")


def extent_text(extent: Extent, planned: range | None) -> str:
    text = tr("{count} values, every {step}", count=f"{len(extent):,}", step=step_text(extent.step))
    return text + ("  ·  " + tr("The plan uses the shaded part") if planned else "")


def notices(review: Review, name: str, series: Series, extent: Extent | None) -> list[str]:
    lines = [problem.text for problem in review.problems if problem.place[:2] == ("series", name)]
    if extent and (blanks := len(extent) - len(extent.known)):
        lines.append(tr("Blank values: {count}. A plan cannot use those times.", count=f"{blanks:,}"))
    if is_made_up(series):
        lines.append(tr("These values are made up. Import your own, or type or paste them in the table."))
    elif series.periods is not None:
        lines.append(tr("It is given by time of day. Editing a value turns it into a list that covers the plan."))
    elif series.of:
        lines.append(tr("To edit its values, edit “{name}”.", name=title(series.of)))
    return lines
