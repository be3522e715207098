"""What the same loads would cost in a plain plant: one with no stores and no fuel-fired generators."""

import math
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from engine.check import breaches
from engine.devices import Converter, Device, Source, Storage
from engine.devices.device import NEARLY
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.plan import Plan
from engine.reports.tallies import level_fall, unserved_kwh
from engine.solve.model import HubModel
from engine.solve.search import Budget, Outcome, search, solver_named
from engine.solve.solver import SolverError
from engine.studies.options import SOLVERS, Listener, Options, Progress, ignore
from engine.studies.result import Baseline, Result
from resources.translations import later

COMPARING = later("Solving the plain plant, to compare")


def with_baseline(inputs: Inputs, result: Result, options: Options, listen: Listener = ignore) -> Result:
    """`result` holds a plan for all of `inputs`, however it was found. One without a plan is returned as it is."""
    if result.plan is None:
        return result
    return replace(result, baseline=_baseline(inputs, result.plan, options, lambda _: listen(Progress(COMPARING))))


def _baseline(inputs: Inputs, plan: Plan, options: Options, listen: Listener) -> Baseline:
    deadline = time.monotonic() + (math.inf if options.time_limit is None else options.time_limit)
    choices = _choices(inputs.hub)
    if not choices:
        return Baseline("plain")
    for without in choices:
        falls = {name: kwh for name in without if (kwh := level_fall(inputs, plan, name)) > NEARLY}
        plain = _plain_inputs(inputs, without, falls)
        outcome = _solve(plain, options, deadline, listen)
        if outcome.status == "infeasible":
            continue
        if outcome.status != "optimal" or outcome.best is None:  # a dearer plan than need be would swell the saving
            return Baseline("unsolved", without=without)
        # So would the penalty for load that only the plain plant sheds.
        if unserved_kwh(plain, outcome.best.plan) <= unserved_kwh(inputs, plan) * (1 + 1e-6) + NEARLY:
            kept = tuple(name for name in choices[0] if name not in without)
            return Baseline("solved", outcome.best.plan.cost, without, kept, sum(falls.values(), 0.0))
    return Baseline("needed", without=choices[0])


def _choices(hub: Hub) -> list[tuple[str, ...]]:
    """What to leave out, the plainest plant first. With no store or generator, that is the wind and sun."""
    machines = {hub.machine_of(name) for name, device in hub.devices.items() if generates_power(hub, device)}
    generators = tuple(name for name in hub.devices if hub.machine_of(name) in machines)
    stores = tuple(name for name, device in hub.devices.items() if isinstance(device, Storage))
    sources = tuple(name for name, device in hub.devices.items() if isinstance(device, Source))
    return [names for names in dict.fromkeys([generators + stores or sources, stores, generators]) if names]


def generates_power(hub: Hub, device: Device) -> bool:
    if not isinstance(device, Converter) or hub.buses[device.input].carrier == "electricity":
        return False
    return any(hub.buses[bus].carrier == "electricity" for bus in device.output_buses)


def _plain_inputs(inputs: Inputs, without: tuple[str, ...], falls: dict[str, float]) -> Inputs:
    devices = {name: device for name, device in inputs.hub.devices.items() if name not in without}
    devices |= {name: _starting_charge(inputs, name, kwh) for name, kwh in falls.items()}
    return replace(inputs, hub=inputs.hub.changed(devices=devices))


def _starting_charge(inputs: Inputs, name: str, kwh: float) -> Storage:
    """The energy by which the plan runs a store down, for the plain plant to use too. It cannot be refilled."""
    store = inputs.hub.devices[name]
    assert isinstance(store, Storage)
    return Storage(
        type=store.type,
        bus=store.bus,
        capacity=kwh,
        power=float(store.limit("discharge", inputs.setting(name)).max()),
        charge_rate=0,
        discharge_efficiency=store.discharge_efficiency,
        soc_start=1,
        soc_end=0,
        cost=store.cost,
        aux=store.aux,
    )


def _solve(plain: Inputs, options: Options, deadline: float, listen: Listener) -> Outcome:
    """Any plan in the outcome has passed the check. Unlike a dispatch, it does not ask why there is none."""
    with TemporaryDirectory(prefix="hubwright-", ignore_cleanup_errors=True) as folder:
        for name in dict.fromkeys([options.solver, *SOLVERS]):
            with suppress(SolverError):
                budget = Budget(solver_named(name), Path(folder), options.gap, deadline, listen)
                outcome = search(lambda headroom: HubModel(plain, headroom), budget)
                best = outcome.best
                if best is None or not (best.runaways or breaches(plain, best.plan, best.objective)):
                    return outcome
    return Outcome("stopped")
