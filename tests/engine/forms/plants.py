"""A small plant with nothing odd about it, and variations of it."""

from tests.hubs import connection, converter, hub, load, source, storage

DEVICES = {
    "grid": connection([0.3, 1.0], sell=0.35, export_limit=500, co2=0.6),
    "main": connection(0.3, "gas", co2=0.2),
    "wind": source(profile=[0.2, 0.9], capacity=1500),
    "chp": converter("gas", {"power": 0.4, "heat": 0.45}, 600, min_load=0.5),
    "boiler": converter("gas", {"heat": 0.9}, 2000),
    "pump": converter("power", {"heat": 3.5}, 700),
    "battery": storage(2000, 1000),
    "tank": storage(4186.8, 500, "heat", temperature_range=40, usable_share=0.9),
    "site": load([800, 1200]),
    "radiators": load([1500, 900], "heat"),
}


def plant(**changes):
    """Each keyword gives a device other keys, adds one, or with None takes it away."""
    names = [name for name in DEVICES | changes if changes.get(name, {}) is not None]
    return hub(2, **{name: DEVICES.get(name, {}) | changes.get(name, {}) for name in names})
