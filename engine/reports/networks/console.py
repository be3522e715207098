"""The networks of a plan, for programs."""

import math
from typing import Any

from engine.reports.networks.view import SIDES, NetworkView


def as_json(network: NetworkView) -> dict[str, Any]:
    view = network.view
    nodes: dict[str, dict[str, Any]] = {bus: {} for bus in network.buses}
    states = {"price": {bus: view.prices[bus] for bus in network.priced}, "pressure": network.pressures}
    for key, buses in (states | {f"{side}_c": network.temperatures(side) for side in SIDES}).items():
        for bus, values in buses.items():
            nodes[bus][key] = [None if math.isnan(value) else value for value in values.tolist()]
    return {
        "most_loaded": network.most_loaded,
        "congested_hours": network.congested_hours,
        "pressure_limited_hours": network.pressure_hours,
        "linearisation_error": network.linearisation_error,
        "heat_lost_kwh": network.heat_lost_kwh,
        "links": {
            name: {"loading": loading.tolist(), "hours_full": network.hours_full(name)}
            for name, loading in network.loading.items()
        },
        "nodes": nodes,
    }
