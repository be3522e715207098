"""The summary of whichever study of uncertainty."""

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.reports.uncertainty.caution import caution_summary
from engine.reports.uncertainty.cost_range import range_summary
from engine.reports.uncertainty.risk import risk_summary
from engine.reports.uncertainty.summary import Summary
from engine.studies.caution_result import Caution
from engine.studies.cost_range_result import CostRange
from engine.studies.result import Result
from engine.studies.risk_result import Risk


def summary_of(hub: Hub, result: Result, units: DisplayUnits | None = None) -> Summary:
    units = units or DisplayUnits()
    if isinstance(result, Caution):
        return caution_summary(hub, result, units)
    if isinstance(result, CostRange):
        return range_summary(hub, result, units)
    assert isinstance(result, Risk)
    return risk_summary(hub, result, units)
