"""Check a store's limits and levels."""

import numpy as np

from engine.check.audit import Audit
from engine.devices import Storage
from engine.devices.equations import Account
from resources.translations import later


def check_storage(audit: Audit, store: Storage) -> None:
    charge, discharge = audit.state["charge"], audit.state["discharge"]
    power = store.power_size.existing if store.power is None and store.power_size else store.power
    for flow, rate in ((charge, store.charge_rate), (discharge, store.discharge_rate)):
        limits = [limit for limit in (power, None if rate is None else rate * audit.capacity) if limit is not None]
        audit.within(later("limit"), flow, 0, min(limits) * audit.available)
    audit.never_together(later("charge and discharge together"), charge, discharge)
    pumps = [(bus, -share * (charge + discharge)) for bus, share in store.aux.items()]
    audit.flows_are((store.bus, discharge), (store.charge_bus or store.bus, -charge), *pumps)
    if store.cycles_per_day is not None:
        drawn = discharge / store.discharge_efficiency * audit.hours
        audit.daily_at_most(later("daily cycles"), drawn, store.cycles_per_day * audit.capacity, store.drawn_so_far)
    audit.book(Account.WEAR, store.cost, discharge)
    _check_levels(audit, store)


def _check_levels(audit: Audit, store: Storage) -> None:
    level, serving, typical = audit.state["level"], audit.in_season, audit.inputs.timeline.typical
    full = audit.capacity * serving
    audit.within(later("level"), level, store.soc_min * full, store.soc_max * full)

    new_day = np.diff(audit.day, prepend=-1) != 0
    first = serving & (~np.r_[False, serving[:-1]] | (new_day & typical))
    last = serving & np.r_[first[1:] | ~serving[1:], True]
    before = np.roll(level, 1)
    measured = store.soc_now is not None and serving[0] and not typical
    home = store.soc_now if measured and store.soc_start is None else store.soc_start
    before[first] = level[last] if home is None else home * audit.capacity
    if measured:
        before[0] = (store.soc_now or 0) * audit.capacity
    net = audit.state["charge"] * store.charge_efficiency - audit.state["discharge"] / store.discharge_efficiency
    expected = before * (1 - store.loss_per_hour) ** audit.hours + net * audit.hours
    audit.equal(later("level"), level, expected, where=serving)

    if home is not None and serving.any():
        if store.soc_end is not None and not typical:
            final = np.arange(audit.steps) == np.flatnonzero(last)[-1]
            audit.within(later("end level"), level, store.soc_end * audit.capacity, np.inf, where=final)
            last &= ~final
        audit.equal(later("end level"), level, home * audit.capacity, where=last)
