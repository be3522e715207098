"""The benchmark's own hubs: one small town over a day, a week and a year. All of its data is made up."""

import datetime as dt

import numpy as np
import tomli_w

from projects.examples.made_up_year import HOURS, factory_year

NEW_YEAR, SPRING = dt.datetime(2026, 1, 1), dt.datetime(2026, 3, 12)
ON_OFF = {"min_load": 0.5, "start_cost": 25, "min_up_hours": 3, "min_down_hours": 2, "initial": {"output": 0}}


def write_hubs(folder):
    """Hub files that read their series from one sheet of a year, as a user's would."""
    columns = town_year()
    times = [f"{NEW_YEAR + dt.timedelta(hours=hour):%Y-%m-%d %H:%M}" for hour in range(HOURS)]
    rows = [("time", *columns), *zip(times, *columns.values(), strict=True)]
    (folder / "year.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
    series = {name: {"file": "year.csv", "column": name} for name in columns} | {"buy": {"of": "spot", "offset": 0.14}}
    for name, start, minutes, steps, rules in (
        ("day", SPRING, 15, 96, ON_OFF),
        ("week", SPRING, 60, 168, ON_OFF),
        ("year", NEW_YEAR, 60, HOURS, {}),
        ("year-committed", NEW_YEAR, 60, HOURS, ON_OFF),
    ):
        hub = {
            "currency": "EUR",
            "time": {"start": start, "step_minutes": minutes, "steps": steps},
            "finance": {"years": 20, "discount_rate": 0.05},
            "buses": {
                "power": {"carrier": "electricity"},
                "gas": {"carrier": "gas"},
                "heat": {"carrier": "heat", "spill_cost": 0},
            },
            "devices": town_devices(rules),
            "series": series,
        }
        path = folder / f"made-up-{name}.toml"
        path.write_text(tomli_w.dumps(hub), encoding="utf-8")
        yield path


def town_year():
    """The spot price rises with the load and falls with wind and sun, at times below zero."""
    year = factory_year()
    noise = np.random.RandomState(1).standard_normal(HOURS)
    spot = 0.028 + 3e-5 * year["power_load"] - 0.04 * year["wind"] - 0.025 * year["sun"] + 0.005 * noise
    return {name: year[name] for name in ("power_load", "heat_load", "sun", "wind")} | {"spot": spot.round(5)}


def town_devices(rules):
    def store(bus, capacity, most, capex, rate, efficiency):
        rates = dict.fromkeys(("charge_rate", "discharge_rate"), rate)
        losses = dict.fromkeys(("charge_efficiency", "discharge_efficiency"), efficiency)
        sizes = {"capacity": capacity, "size": {"max": most}, "capex": capex}
        return {"type": "storage", "bus": bus} | sizes | rates | losses

    def converter(source, outputs, capacity):
        return {"type": "converter", "input": source, "outputs": outputs, "capacity": capacity}

    limits = {"import_limit": 3000, "export_limit": 1000}
    return {
        "grid": {"type": "connection", "bus": "power", "buy": "buy", "sell": "spot"} | limits,
        "gas_main": {"type": "connection", "bus": "gas", "buy": 0.055},
        "pv": {"type": "source", "bus": "power", "profile": "sun", "capacity": 1500}
        | {"size": {"max": 6000}, "capex": 700},
        "wind_farm": {"type": "source", "bus": "power", "profile": "wind", "capacity": 1500},
        "chp": converter("gas", {"power": 0.38, "heat": 0.47}, 600) | {"cost": 0.012} | rules,
        "gas_boiler": converter("gas", {"heat": 0.9}, 2000),
        "heat_pump": converter("power", {"heat": 3}, 200) | {"rated": "power"},
        "battery": store("power", 1500, 10_000, 160, 0.5, 0.95),
        "heat_tank": store("heat", 6000, 60_000, 12, 0.25, 0.98) | {"loss_per_hour": 0.002},
        "power_load": {"type": "load", "bus": "power", "demand": "power_load"},
        "heat_load": {"type": "load", "bus": "heat", "demand": "heat_load"},
    }
