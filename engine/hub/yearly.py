"""A hub as a year of operation, for sizing and payback."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from engine.devices import Connection, Storage
from engine.errors import HubError, Problem
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.hub.state import without_state
from engine.time.timeline import Timeline
from engine.units import number_text
from resources.translations import tr

YEAR_HOURS = 8760
SHORT_HOURS = 28 * 24

Billing = dict[str, str]  # [connection]: "demand" or "capacity"


def yearly_inputs(hub: Hub) -> Inputs:
    """Today's state is left out, so no starting charge is free. A run that is no year is weighted to make one."""
    hub = without_state(hub)
    ends = {name: store.changed(soc_end=None) for name, store in hub.devices.items() if isinstance(store, Storage)}
    inputs = inputs_of(hub.changed(devices=hub.devices | ends))
    if faults := list(billing_problems(inputs.hub)):
        raise HubError(faults)
    timeline = inputs.timeline
    if _is_a_year(timeline):
        return inputs
    weights = timeline.weights * YEAR_HOURS / _hours(timeline)
    return replace(inputs, timeline=replace(timeline, weights=weights, month_weight=12 / len(timeline.billing_months)))


def _hours(timeline: Timeline) -> float:
    return timeline.minutes.size / 60


def _is_a_year(timeline: Timeline) -> bool:
    return timeline.typical or _hours(timeline) in (YEAR_HOURS, YEAR_HOURS + 24)


def yearly_notices(timeline: Timeline) -> list[str]:
    if _is_a_year(timeline):
        return []
    facts = {"hours": number_text(_hours(timeline)), "times": number_text(YEAR_HOURS / _hours(timeline))}
    notices = [tr("The plan covers {hours} h, and is counted {times} times to make a year.", **facts)]
    if _hours(timeline) < SHORT_HOURS:
        notices.append(tr("That is too short to stand for a year. Import a year of data, or use typical days."))
    return notices


def billing_problems(hub: Hub) -> Iterator[Problem]:
    """A charge that lacks its rate or its transformer would come to 0, and always look the cheaper."""
    for name, meter in hub.devices.items():
        if not isinstance(meter, Connection):
            continue
        if meter.billing == "cheaper" and not (meter.demand_charge and meter.capacity_charge):
            yield Problem(("devices", name, "billing"), tr("To find the cheaper billing, give both charges."))
        elif meter.capacity_charge and meter.billing != "demand" and meter.capacity is None and meter.size is None:
            yield Problem(("devices", name, "billing"), tr("A capacity charge needs the transformer's size."))


def billing_choices(hub: Hub) -> list[Billing]:
    """Each way to bill the connections that are billed by the cheaper charge. With none, one empty choice."""
    names = [
        name for name, meter in hub.devices.items() if isinstance(meter, Connection) and meter.billing == "cheaper"
    ]
    return [dict(zip(names, ways, strict=True)) for ways in product(("demand", "capacity"), repeat=len(names))]


def billed(inputs: Inputs, billing: Billing) -> Inputs:
    meters = {name: inputs.hub.devices[name].changed(billing=way) for name, way in billing.items()}
    return replace(inputs, hub=inputs.hub.changed(devices=inputs.hub.devices | meters))


def capacity_charges(hub: Hub) -> dict[str, float]:
    """For a year, by connection."""
    meters = {name: meter for name, meter in hub.devices.items() if isinstance(meter, Connection)}
    return {name: m.yearly_capacity_rate * (m.capacity or 0) for name, m in meters.items() if m.yearly_capacity_rate}
