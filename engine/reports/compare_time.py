"""One quantity of several plans, on one time axis."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.hub.model import carrier_label
from engine.reports.compare import Comparison
from engine.reports.view import PlanView, Trace
from engine.time.clock import DAY
from engine.time.timeline import Timeline
from resources.translations import tr


@dataclass(frozen=True)
class Overlay:
    timeline: Timeline
    quantities: dict[str, list[Trace]]  # by label: a trace for each plan that has it
    shifted: bool  # some plans are of other dates, and were moved by whole days

    def most_telling(self) -> str:
        """The power in which the plans differ most."""

        def spread(label: str) -> float:
            traces = self.quantities[label]
            return float(np.nansum(np.ptp([trace.values for trace in traces], axis=0))) * (traces[0].unit == "kW")

        return max(self.quantities, key=spread)


def overlay(comparison: Comparison) -> Overlay | None:
    """On the steps of the longest plan. None where there is no plan."""
    pairs = zip(comparison.entrants, comparison.colours, strict=True)
    plans = [(entrant.name, entrant.view, colour) for entrant, colour in pairs if entrant.view]
    if not plans:
        return None
    timeline = max((view.timeline for _, view, _ in plans), key=lambda one: (one.minutes.size, len(one)))
    quantities: dict[str, list[Trace]] = {}
    for name, view, colour in plans:
        for trace in _quantities(view):
            traces = quantities.setdefault(trace.label, [])
            if not traces or traces[0].unit == trace.unit:  # prices in another currency stay out
                traces.append(Trace(name, trace.unit, resampled(trace.values, view.timeline, timeline), colour))
    return Overlay(timeline, quantities, any(not _meet(view.timeline, timeline) for _, view, _ in plans))


def _quantities(view: PlanView) -> list[Trace]:
    traces = []
    for carrier in view.hub.carriers():
        name = carrier_label(carrier)
        labels = {"import": tr("{carrier} bought", carrier=name), "export": tr("{carrier} sold", carrier=name)}
        meters = [meter for meter in view.connections.values() if view.hub.buses[meter.bus].carrier == carrier]
        for way, label in labels.items():
            if any(way == "import" or meter.export_limit for meter in meters):
                traces.append(Trace(label, "kW", view.traded(carrier, way), ""))
    if view.curtailed:
        traces.append(Trace(tr("Curtailed"), "kW", np.sum(list(view.curtailed.values()), axis=0), ""))
    prices = [trace for carrier in view.hub.carriers() for trace in view.marginal_prices(carrier)]
    return [*traces, *view.set_points(), *prices]


def _meet(one: Timeline, other: Timeline) -> bool:
    return bool(np.isin(one.starts // DAY, other.starts // DAY).any())


def resampled(values: Floats, source: Timeline, target: Timeline) -> Floats:
    """Longer steps are held and shorter ones averaged; NaN where the source does not reach."""
    if np.array_equal(source.minutes, target.minutes):
        return values
    theirs, ours = source.minutes.ravel(), target.minutes.ravel()
    if not _meet(source, target):
        theirs = theirs + (ours[0] // DAY - theirs[0] // DAY) * DAY
    order = np.argsort(theirs, kind="stable")
    nearest = order[np.minimum(np.searchsorted(theirs[order], ours), len(order) - 1)]
    by_minute = np.where(theirs[nearest] == ours, values[nearest // source.step_minutes], np.nan)
    return np.asarray(by_minute.reshape(target.minutes.shape).mean(axis=1))
