"""Small networks. Every bus but `power` carries what its pipes do."""

from engine.hub.model import Bus
from tests.hubs import connection, hub, load


def gas_pipe(start, end, capacity=600, k=10, **keys):
    return {"type": "gas_pipe", "from": start, "to": end, "capacity": capacity, "k": k} | keys


def heat_pipe(start, end, mass_flow=10, **keys):
    return {"type": "heat_pipe", "from": start, "to": end, "mass_flow": mass_flow} | keys


def gas_hub(steps=1, pressures=None, **devices):
    """From 30 to 50 bar, unless `pressures` says otherwise."""
    plain = hub(steps, **devices)
    buses = {name: Bus(carrier="gas", pressure=(pressures or {}).get(name, (30, 50))) for name in plain.buses}
    return plain.changed(buses=buses)


def heat_hub(steps=1, **devices):
    plain = hub(steps, **devices)
    return plain.changed(buses={name: Bus(carrier="heat") for name in plain.buses})


def ring(demand, direct=None, **more):
    """Two ways from a to c: one pipe, or two in a row of which one is drawn against the flow."""
    devices = {
        "main": connection(0.25, "a"),
        "truck": connection(0.6, "c"),
        "burner": load(demand, "c"),
        "direct": gas_pipe("a", "c") | (direct or {}),
        "first": gas_pipe("a", "b"),
        "second": gas_pipe("c", "b"),
    }
    return gas_hub(len(demand), **{name: device for name, device in (devices | more).items() if device})


def street(demand=(1000,), **keys):
    """The worked example: 10 kg/s leave at 90 °C, along 2 km."""
    pipe = heat_pipe("plant", "town", length=2000, heat_loss=0.4, ground=10) | keys
    return heat_hub(len(demand), boiler=connection(0.3, "plant"), homes=load(list(demand), "town"), pipe=pipe)


def junction(**more):
    """Two plants feed one main, which serves a school on its way to the town."""
    lossy = {"length": 1000, "heat_loss": 0.4}
    devices = {
        "cheap": connection(0.1, "east"),
        "dear": connection(0.5, "west"),
        "from_east": heat_pipe("east", "joint", 4, **lossy),
        "from_west": heat_pipe("west", "joint", 6, **lossy),
        "main": heat_pipe("joint", "school", 10, **lossy),
        "last": heat_pipe("school", "town", 7, **lossy),
        "pupils": load(400, "school"),
        "homes": load(1100, "town"),
    }
    return heat_hub(**{name: device for name, device in (devices | more).items() if device})
