"""Check a connection's limits, quotas and bill."""

import numpy as np

from engine.arrays import Floats
from engine.check.audit import Audit
from engine.devices import Connection
from engine.devices.equations import Account
from engine.time.clock import minutes_covered
from resources.translations import later


def check_connection(audit: Audit, meter: Connection) -> None:
    bought, sold = audit.state["import"], audit.state.get("export", np.zeros(audit.steps))
    transformer = np.inf if meter.capacity is None else meter.capacity * meter.power_factor / meter.margin
    for flow, limit in ((bought, 0 if meter.buy is None else meter.import_limit), (sold, meter.export_limit)):
        most = min(transformer, np.inf if limit is None else limit)
        scaled = np.where(audit.available > 0, np.inf, 0) if np.isinf(most) else most * audit.available
        audit.within(later("limit"), flow, 0, scaled)
    audit.never_together(later("import and export together"), bought, sold)
    audit.flows_are((meter.bus, bought - sold))

    minute = (audit.clock - audit.clock.astype("datetime64[D]")).astype(int)
    for quota in meter.quotas:
        months = range(1, 13) if quota.months is None else quota.months
        counted = minutes_covered(quota.hours)[minute] * np.isin(audit.month, months) * audit.hours
        for flow, kwh, used in (
            (bought, quota.import_kwh, quota.import_so_far),
            (sold, quota.export_kwh, quota.export_so_far),
        ):
            if kwh is not None:
                audit.daily_at_most(later("quota"), flow * counted, kwh, used)

    audit.book(Account.PURCHASES, meter.buy or 0, bought)
    audit.book(Account.SALES, meter.sell or 0, -sold)
    carbon_price = 0 if meter.carbon_exempt else audit.inputs.hub.carbon_price
    audit.book(Account.CARBON, audit.inputs.values(meter.co2) * carbon_price, bought)
    audit.book_pollutants(meter.nox, meter.so2, bought)
    if meter.demand_charge and meter.billing != "capacity":
        rate = meter.demand_charge * meter.demand_margin * audit.inputs.timeline.month_weight
        audit.charge(Account.DEMAND_CHARGE, rate * _billed(audit, meter, bought))


def _billed(audit: Audit, meter: Connection, bought: Floats) -> float:
    """The kW that are charged, over all months."""
    peaks: dict[int, float] = {}
    for day in np.unique(audit.day):
        steps = audit.day == day
        typical = audit.inputs.hub.time.days
        months = typical[day].months or () if typical else [audit.clock[steps][0].astype("datetime64[M]").astype(int)]
        for month in months:
            peaks[month] = max(peaks.get(month, 0), bought[steps].max())
    peaks[min(peaks)] = max(peaks[min(peaks)], meter.peak_so_far)
    earlier = () if audit.inputs.timeline.typical else meter.earlier_peaks
    known = peaks | {min(peaks) - back: peak for back, peak in enumerate(earlier, 1)}
    billed = sum(
        max(peak, *(meter.ratchet * known.get(month - back, 0) for back in range(1, 12)))
        for month, peak in peaks.items()
    )
    return float(billed - max(meter.peak_so_far, meter.ratchet * max(earlier[:11], default=0)))
