"""Check loads and sources."""

import numpy as np

from engine.arrays import Floats
from engine.check.audit import Audit
from engine.devices import Load, Source
from engine.devices.equations import Account
from resources.translations import later


def check_load(audit: Audit, load: Load) -> None:
    caution, forecast = _caution(audit, load, (2, 3)), audit.inputs.values(load.demand or 0) * audit.available
    demand = forecast * caution
    shed = audit.state.get("shed", np.zeros(audit.steps))
    shift = _checked_shift(audit, load, demand)
    audit.within(later("load shed"), shed, 0, 0 if load.shed_cost is None else demand + shift.clip(max=0))
    audit.flows_are((load.bus, shed - demand - shift))
    audit.book(Account.LOST_LOAD, load.shed_cost or 0, shed)
    audit.book(Account.LOAD_REVENUE, load.price, (shed - shift) / (caution or 1) - forecast)


def _checked_shift(audit: Audit, load: Load, demand: Floats) -> Floats:
    if not load.shift_share:
        return np.zeros(audit.steps)
    shift, movable = audit.state["shift"], load.shift_share * demand
    most = movable if load.shift_limit is None else load.shift_limit * audit.available
    audit.within(later("load moved"), shift, -movable, most)
    owed = load.shift_owed * ((audit.day == 0) & (not audit.inputs.timeline.typical))
    taken, given = (np.bincount(audit.day, kw.clip(min=0) * audit.hours)[audit.day] for kw in (shift, -shift))
    audit.equal(later("moved load made up within the day"), taken, given + owed)
    audit.book(Account.RUNNING, load.shift_cost, -shift.clip(max=0))
    return shift


def check_source(audit: Audit, source: Source) -> None:
    values, output = audit.inputs.values, audit.state["output"]
    full = values(source.forecast) if source.forecast is not None else audit.capacity * values(source.profile or 0)
    full = full * _caution(audit, source, (1, 0))
    audit.within(later("limit"), output, 0, full * audit.available)
    audit.flows_are((source.bus, output))
    audit.book(Account.RUNNING, source.cost, output)
    audit.book(Account.SUBSIDY, source.subsidy, -output)
    audit.book(Account.CURTAILMENT, source.curtail_cost, full * audit.available - output)


def _caution(audit: Audit, device: Load | Source, corners: tuple[int, int]) -> float:
    """From the trapezoid's shoulder at a confidence of 0.5 to its foot at 1."""
    asked = audit.inputs.hub.confidence
    if asked is None or device.fuzzy is None:
        return 1
    return float(np.interp(device.confidence or asked, (0.5, 1), [device.fuzzy[corner] for corner in corners]))
