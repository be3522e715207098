"""Small hubs for tests. A list where the file takes a number or a series name becomes a series."""

from engine.hub.parse import draft_of
from engine.studies.dispatch import dispatch
from engine.studies.options import Options

SOLVERS = ("cbc", "highs")
SIGNALS = {"available", "buy", "sell", "co2", "demand", "price", "forecast", "profile", "min_output"}


def hub(steps=1, *, minutes=60, start="2026-01-15T00:00", days=None, timezone=None, spill=None, **parts):
    """Keywords are devices, apart from `series` and `carbon_price`. `spill` maps buses to their spill costs.

    Buses are made as the devices name them, and carry what their names say; any other name carries electricity.
    """
    series = dict(parts.pop("series", {}))
    head = {"carbon_price": parts.pop("carbon_price", 0)}
    time = {"step_minutes": minutes} | ({"days": days} if days else {"start": start, "steps": steps})
    devices = {name: _with_series(name, device, series) for name, device in parts.items()}
    buses = {bus: {"carrier": _carrier(bus)} for device in devices.values() for bus in _buses_of(device)}
    for bus, cost in (spill or {}).items():
        buses[bus] = {"carrier": _carrier(bus), "spill_cost": cost}
    time |= {"timezone": timezone} if timezone else {}
    return draft_of(head | {"time": time, "buses": buses, "devices": devices, "series": series}).finished()


def _with_series(name, device, series):
    def named(key, value):
        if not isinstance(value, list):
            return value
        series[f"{name} {key}"] = {"values": value}
        return f"{name} {key}"

    device = {key: named(key, value) if key in SIGNALS else value for key, value in device.items() if value is not None}
    if "outputs" in device:
        device["outputs"] = {bus: named(bus, share) for bus, share in device["outputs"].items()}
    return device


def _buses_of(device):
    single = [device[key] for key in ("bus", "input", "charge_bus", "from", "to") if key in device]
    return [*single, *device.get("outputs", ()), *device.get("curve", ()), *device.get("aux", ())]


def _carrier(bus):
    return bus if bus in ("heat", "cold", "gas", "hydrogen") else "electricity"


def connection(buy, bus="power", **keys):
    return {"type": "connection", "bus": bus, "buy": buy} | keys


def load(demand, bus="power", **keys):
    return {"type": "load", "bus": bus, "demand": demand} | keys


def source(forecast=None, bus="power", **keys):
    return {"type": "source", "bus": bus, "forecast": forecast} | keys


def storage(capacity, power=None, bus="power", **keys):
    return {"type": "storage", "bus": bus, "capacity": capacity, "power": power} | keys


def converter(input, outputs=None, capacity=None, **keys):
    return {"type": "converter", "input": input, "outputs": outputs, "capacity": capacity} | keys


def line(start, end, capacity, **keys):
    return {"type": "line", "from": start, "to": end, "capacity": capacity} | keys


def day(date, weight=1, months=None):
    return {"date": date, "weight": weight} | ({"months": months} if months else {})


def solve(hub, solver="cbc", **options):
    """The result of this very solver: a fallback would hide its faults."""
    result = dispatch(hub, Options(solver, **{"gap": 1e-9} | options))
    assert (result.solver, result.notices) == (solver, ()), result.notices
    return result


def plan_of(hub, solver="cbc"):
    result = solve(hub, solver)
    assert result.status == "optimal", result.message
    return result.plan
