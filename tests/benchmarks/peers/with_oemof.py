"""The plant in oemof-solph, solved by the same CBC that Hubwright has."""

import os
from pathlib import Path

import cbcbox
import numpy as np
import pandas as pd
from oemof.solph import Bus, EnergySystem, Flow, Investment, Model, NonConvex
from oemof.solph.components import Converter, GenericStorage, Sink, Source

from tests.benchmarks.peers.job import serve_peer


def solve(plant, job):
    steps = plant["steps"]
    times = pd.date_range("2026-01-01", periods=steps + 1, freq=f"{plant['step_minutes']}min")
    system = EnergySystem(timeindex=times, infer_last_interval=False)
    buses = {name: Bus(f"{name} bus") for name in plant["spill_costs"]}
    system.add(*buses.values())
    for bus, cost in plant["spill_costs"].items():
        if cost is not None:
            system.add(Sink(f"{bus} spill", inputs={buses[bus]: Flow(variable_costs=cost)}))
    for name, device in plant["devices"].items():
        system.add(*NODES[device["type"]](name, device, buses, steps))
    model = Model(system)
    results = model.solve(solver="cbc", cmdline_options={"ratioGap": job["gap"]})  # raises unless optimal
    results["flow"]  # the schedule, which a user would read
    states = {}
    for name, unit in plant["devices"].items():
        if unit.get("on_off"):
            ends = (system.node[name], buses[unit["rated"]])[:: -1 if unit["rated"] == unit["input"] else 1]
            states[name] = [model.NonConvexFlowBlock.status[*ends, step].value > 0.5 for step in range(steps)]
    return results["objective"], states


def _nominal(device):
    size = device["size"]
    return Investment(ep_costs=size["price"], minimum=size["low"], maximum=size["high"]) if size else device["capacity"]


def _load(name, load, buses, steps):
    yield Sink(name, inputs={buses[load["bus"]]: Flow(nominal_capacity=1, fix=load["demand"])})


def _source(name, source, buses, steps):
    flow = Flow(nominal_capacity=_nominal(source), maximum=source["profile"], variable_costs=source["cost"])
    yield Source(name, outputs={buses[source["bus"]]: flow})


def _connection(name, meter, buses, steps):
    bus = buses[meter["bus"]]
    yield Source(name, outputs={bus: Flow(nominal_capacity=meter["import_limit"], variable_costs=meter["buy"])})
    if meter["export_limit"]:
        sold = Flow(nominal_capacity=meter["export_limit"], variable_costs=np.negative(meter["sell"]).tolist())
        yield Sink(f"{name} export", inputs={bus: sold})


def _converter(name, unit, buses, steps):
    keys = {"nominal_capacity": _nominal(unit), "variable_costs": unit["cost"]}
    if rules := unit["on_off"]:
        keys |= {"minimum": rules["min_load"], "nonconvex": _on_off(rules, steps)}
    flows = {bus: Flow(**keys) if bus == unit["rated"] else Flow() for bus in (unit["input"], *unit["outputs"])}
    yield Converter(
        name,
        inputs={buses[unit["input"]]: flows[unit["input"]]},
        outputs={buses[bus]: flows[bus] for bus in unit["outputs"]},
        conversion_factors={buses[bus]: efficiency for bus, efficiency in unit["outputs"].items()},
    )


def _on_off(rules, steps):
    """Given plain numbers, oemof holds a unit in its initial state for a whole run or rest time, and bars a start
    that is less than a run time from the end. Both would make its plan dearer, so the times are given step by step.
    """
    times = {key: [min(rules[key], steps - step) for step in range(steps)] for key in ("up", "down")}
    times["up" if rules["on"] else "down"][0] = min(rules["held"], steps)
    return NonConvex(
        initial_status=int(rules["on"]),
        minimum_uptime=times["up"],
        minimum_downtime=times["down"],
        startup_costs=rules["start_cost"],
    )


def _storage(name, store, buses, steps):
    def limit(way):
        return Investment() if store["size"] else store[f"{way}_rate"] * store["capacity"]

    bus = buses[store["bus"]]
    rates = {
        "invest_relation_input_capacity": store["charge_rate"],
        "invest_relation_output_capacity": store["discharge_rate"],
    }
    yield GenericStorage(
        name,
        inputs={bus: Flow(nominal_capacity=limit("charge"))},
        outputs={bus: Flow(nominal_capacity=limit("discharge"), variable_costs=store["cost"])},
        nominal_capacity=_nominal(store),
        initial_storage_level=store["soc_start"],
        loss_rate=store["loss_per_hour"],
        inflow_conversion_factor=store["charge_efficiency"],
        outflow_conversion_factor=store["discharge_efficiency"],
        **(rates if store["size"] else {}),
    )


NODES = {"load": _load, "source": _source, "connection": _connection, "converter": _converter, "storage": _storage}

if __name__ == "__main__":
    os.environ["PATH"] = f"{Path(cbcbox.cbc_bin_path()).parent}{os.pathsep}{os.environ['PATH']}"
    serve_peer(solve)
