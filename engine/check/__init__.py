"""Check a plan against its hub.

This is plain NumPy, and shares nothing with the model but the hub's fields and sampled series. It works out limits,
levels and costs again from the rules, so a fault in either the equations or a solver shows as a breach.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from engine.check.audit import Audit
from engine.check.connection import check_connection
from engine.check.converter import check_converter, check_modes
from engine.check.network import check_line, check_loops
from engine.check.pipes import check_gas_pipe, check_heat_pipe, check_mixing
from engine.check.simple import check_load, check_source
from engine.check.storage import check_storage
from engine.devices.equations import Account
from engine.hub.inputs import Inputs
from engine.plan import Entry, Plan
from resources.translations import later, tr

CHECKS: dict[str, Callable[[Audit, Any], None]] = {
    "connection": check_connection,
    "converter": check_converter,
    "gas_pipe": check_gas_pipe,
    "heat_pipe": check_heat_pipe,
    "line": check_line,
    "load": check_load,
    "source": check_source,
    "storage": check_storage,
}


def breaches(inputs: Inputs, plan: Plan, objective: float | None = None) -> list[str]:
    """Each rule that the plan breaks. `objective` is the cost that the solver claimed."""
    audit = Audit(inputs, plan)
    try:
        _go_through(audit)
    except (KeyError, ValueError, IndexError):
        return [*audit.found, tr("the plan is not complete")]
    _check_ledger(audit, objective)
    return audit.found


def ledger_of(inputs: Inputs, plan: Plan) -> tuple[Entry, ...]:
    """What a plan's flows cost, for one that was put together from several solves."""
    _go_through(audit := Audit(inputs, plan))
    return tuple(Entry(*key, amount) for key, amount in audit.costs.items() if abs(amount) > 1e-9)


def _go_through(audit: Audit) -> None:
    for name, device in audit.inputs.hub.devices.items():
        CHECKS[device.type](audit.of_device(name), device)
    check_modes(audit)
    check_loops(audit)
    check_mixing(audit)
    _check_buses(audit)


def _check_buses(audit: Audit) -> None:
    plan, by_bus = audit.plan, audit.plan.flows_by_bus()
    for name, bus in audit.inputs.hub.buses.items():
        part = audit.of_bus(name)
        flows = np.array([np.zeros(audit.steps), *by_bus[name]])
        spill = plan.spill.get(name, np.zeros(audit.steps))
        part.within(later("spill"), spill, 0, 0 if bus.spill_cost is None else np.inf)
        part.equal(later("balance"), flows.clip(min=0).sum(axis=0), spill - flows.clip(max=0).sum(axis=0))
        part.require(later("price"), np.isfinite(plan.prices[name]))
        part.book(Account.SPILL, bus.spill_cost or 0, spill)


def _check_ledger(audit: Audit, objective: float | None) -> None:
    claimed = dict.fromkeys(audit.costs, 0.0)
    for entry in audit.plan.ledger:
        claimed[entry.owner, entry.account] = claimed.get((entry.owner, entry.account), 0) + entry.amount
    tolerance = 1e-4 + 1e-6 * sum(abs(amount) for amount in audit.costs.values()) + audit.rounding
    for (owner, account), amount in claimed.items():
        if not abs(amount - audit.costs.get((owner, account), 0)) <= tolerance:
            audit.found.append(tr("“{name}”: {rule}", name=owner, rule=account.label))
    if objective is not None and not abs(objective - sum(audit.costs.values())) <= tolerance:
        audit.found.append(tr("the total cost"))
