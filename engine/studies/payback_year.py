"""A year's plan, boiled down to what a payback needs."""

from dataclasses import replace

import numpy as np

from engine.devices import Connection, Converter, Source, Storage
from engine.devices.equations import Account
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.yearly import Billing, capacity_charges
from engine.plan import Entry, Plan
from engine.reports.tallies import unserved_kwh
from engine.studies.payback_result import Duty, OperatedYear, Trade

RUNNING = (Account.RUNNING, Account.STARTS, Account.WEAR, Account.POLLUTANTS)
TOKEN_WEAR = 1e-5  # for each kWh: far below any price, and above the solvers' tolerances


def _stores(hub: Hub) -> dict[str, Storage]:
    return {name: device for name, device in hub.devices.items() if isinstance(device, Storage)}


def with_token_wear(inputs: Inputs) -> Inputs:
    """Where cycling is free, as on spare wind, an optimum may cycle for nothing, and that would count as use."""
    stores = {name: store.changed(cost=store.cost + TOKEN_WEAR) for name, store in _stores(inputs.hub).items()}
    return replace(inputs, hub=inputs.hub.changed(devices=inputs.hub.devices | stores))


def operated_year(inputs: Inputs, plan: Plan, billing: Billing) -> OperatedYear:
    """Of a plan that was solved with the token wear, which is taken out again."""
    hub, energy = inputs.hub, inputs.timeline.energy
    refunds = (Entry(name, Account.WEAR, -TOKEN_WEAR * energy(plan.states[name]["discharge"])) for name in _stores(hub))
    plan = replace(plan, ledger=(*plan.ledger, *refunds))
    electric = {n: d for n, d in hub.devices.items() if hub.buses[d.ports()[0].bus].carrier == "electricity"}
    meters = [name for name, device in electric.items() if isinstance(device, Connection)]

    def trade(way: str, account: Account) -> Trade:
        kwh = sum(energy(plan.states[name][way]) for name in meters if way in plan.states[name])
        return Trade(float(kwh), _booked(plan, meters, (account,)))

    return OperatedYear(
        costs={account: float(amount) for account, amount in plan.costs.items()},
        capacity_charges=float(sum(capacity_charges(hub).values())),
        billing=billing,
        doubt=None,
        bought=trade("import", Account.PURCHASES),
        sold=trade("export", Account.SALES),
        curtailed_kwh={
            name: energy(device.offer(inputs.setting(name)) - plan.states[name]["output"])
            for name, device in electric.items()
            if isinstance(device, Source)
        },
        unserved_kwh=unserved_kwh(inputs, plan),
        duties={
            name: _duty(inputs, plan, name)
            for name, device in hub.devices.items()
            if isinstance(device, Source | Converter | Storage) and not device.shares_capacity_with
        },
    )


def _booked(plan: Plan, owners: list[str], accounts: tuple[Account, ...]) -> float:
    return float(sum(entry.amount for entry in plan.ledger if entry.owner in owners and entry.account in accounts))


def _duty(inputs: Inputs, plan: Plan, machine: str) -> Duty:
    hub, energy = inputs.hub, inputs.timeline.energy
    modes = [name for name in hub.devices if hub.machine_of(name) == machine]
    delivered = drawn = energy_cost = 0.0
    for name in modes:
        for bus, kw in plan.flows[name].items():
            delivered += energy(np.maximum(kw, 0))
            energy_cost += energy(np.maximum(-kw, 0) * plan.prices.get(bus, 0))
        if isinstance(store := hub.devices[name], Storage):
            drawn += energy(plan.states[name]["discharge"]) / store.discharge_efficiency
    return Duty(delivered, drawn, _booked(plan, modes, RUNNING), energy_cost)
