"""The plant in PyPSA, handed to HiGHS in memory."""

import logging

import numpy as np
import pypsa

from tests.benchmarks.peers.job import serve_peer


def solve(plant, job):
    network = pypsa.Network()
    network.set_snapshots(range(plant["steps"]))
    network.snapshot_weightings = network.snapshot_weightings * (plant["step_minutes"] / 60)
    network.add("Bus", list(plant["spill_costs"]))
    for bus, cost in plant["spill_costs"].items():
        if cost is not None:
            network.add("Generator", f"{bus} spill", bus=bus, sign=-1, p_nom=np.inf, marginal_cost=cost)
    for name, device in plant["devices"].items():
        ADD[device["type"]](network, name, device)
    options = {"mip_rel_gap": job["gap"]}
    if job["solver"] == "ipm":  # it stops at the same gap, and needs no basis
        options = {"solver": "ipm", "run_crossover": "off"}
        options |= dict.fromkeys(("ipm_optimality_tolerance", "optimality_tolerance"), job["gap"])
    status, condition = network.optimize(
        solver_name="highs",
        solver_options=options,
        io_api="direct",
        log_to_console=False,
        include_objective_constant=False,
    )
    if condition != "optimal":
        raise SystemExit(f"PyPSA ended as {status}, {condition}.")
    switched = [name for name, device in plant["devices"].items() if device.get("on_off")]
    return network.objective, {name: (network.links_t.status[name] > 0.5).tolist() for name in switched}


def _nominal(device, kw_per_unit=1):
    if not (size := device["size"]):
        return {"p_nom": device["capacity"] * kw_per_unit}
    return {
        "p_nom_extendable": True,
        "p_nom_min": size["low"] * kw_per_unit,
        "p_nom_max": size["high"] * kw_per_unit,
        "capital_cost": size["price"] / kw_per_unit,
    }


def _load(network, name, load):
    network.add("Load", name, bus=load["bus"], p_set=load["demand"])


def _source(network, name, source):
    keys = {"bus": source["bus"], "p_max_pu": source["profile"], "marginal_cost": source["cost"]}
    network.add("Generator", name, **keys, **_nominal(source))


def _connection(network, name, meter):
    limit = np.inf if meter["import_limit"] is None else meter["import_limit"]
    network.add("Generator", name, bus=meter["bus"], p_nom=limit, marginal_cost=meter["buy"])
    if meter["export_limit"]:
        keys = {"p_nom": meter["export_limit"], "p_min_pu": -1, "p_max_pu": 0, "marginal_cost": meter["sell"]}
        network.add("Generator", f"{name} export", bus=meter["bus"], **keys)


def _converter(network, name, unit):
    rated = unit["outputs"].get(unit["rated"], 1)  # a link is rated on its input
    keys = {"bus0": unit["input"], "marginal_cost": unit["cost"] * rated}
    for number, (bus, efficiency) in enumerate(unit["outputs"].items(), 1):
        keys |= {f"bus{number}": bus, f"efficiency{number if number > 1 else ''}": efficiency}
    if rules := unit["on_off"]:
        before = max(rules["up" if rules["on"] else "down"], 1) - rules["held"]
        keys |= {
            "committable": True,
            "p_min_pu": rules["min_load"],
            "start_up_cost": rules["start_cost"],
            "min_up_time": rules["up"],
            "min_down_time": rules["down"],
            "up_time_before": before * rules["on"],
            "down_time_before": before * (not rules["on"]),
        }
    network.add("Link", name, **keys, **_nominal(unit, 1 / rated))


def _storage(network, name, store):
    keys = {
        "bus": store["bus"],
        "max_hours": 1 / store["discharge_rate"],
        "p_min_pu": -store["charge_rate"] / store["discharge_rate"],
        "efficiency_store": store["charge_efficiency"],
        "efficiency_dispatch": store["discharge_efficiency"],
        "standing_loss": store["loss_per_hour"],
        "marginal_cost": store["cost"],
        "cyclic_state_of_charge": store["soc_start"] is None,
    }
    if store["soc_start"] is not None:
        level = store["soc_start"] * store["capacity"]
        # PyPSA takes no standing loss from the starting level in the first step.
        kept = (1 - store["loss_per_hour"]) ** network.snapshot_weightings.stores.iloc[0]
        ends = [np.nan] * (len(network.snapshots) - 1) + [level]
        keys |= {"state_of_charge_initial": level * kept, "state_of_charge_set": ends}
    network.add("StorageUnit", name, **keys, **_nominal(store, store["discharge_rate"]))


ADD = {"load": _load, "source": _source, "connection": _connection, "converter": _converter, "storage": _storage}

if __name__ == "__main__":
    logging.disable(logging.WARNING)
    serve_peer(solve)
