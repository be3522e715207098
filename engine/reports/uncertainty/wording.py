"""Phrases about confidence and weights."""

from engine.hub.model import Hub
from engine.studies.caution_result import fuzzy_names
from engine.units import number_text
from resources.translations import tr


def percent_text(share: float) -> str:
    return f"{number_text(share * 100)} %"


def confidence_text(hub: Hub) -> str:
    """Empty unless the hub plans at a confidence level."""
    if hub.confidence is None:
        return ""
    level = percent_text(hub.confidence)
    if not fuzzy_names(hub):
        return tr("The confidence is set to {level}, but changes nothing while no forecast is fuzzy.", level=level)
    return tr("Planned at {level} confidence: with more load and less supply than forecast.", level=level)
