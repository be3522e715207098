"""Find out why a hub has no plan."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from engine.devices import GasPipe, HeatPipe, Load
from engine.hub.inputs import Inputs
from engine.plan import Shortfall
from engine.solve.explain import conflict_sentence, shortfall_sentences
from engine.solve.model import HubModel
from engine.solve.program import Products, total
from engine.solve.search import Budget, Outcome, energy_lacking, search
from engine.solve.solver import SolverError
from engine.studies.options import DIAGNOSING, Progress
from engine.units import listed, quoted
from resources.translations import later, tr

LEAST_SHORTFALL = 1e-6  # kW
# Of equal shortfalls, this prefers the one that is not passed through a store to another hour.
DETOUR_COST = 1e-5


@dataclass(frozen=True)
class Diagnosis:
    message: str
    shortfalls: tuple[Shortfall, ...] = ()


def diagnose(inputs: Inputs, budget: Budget) -> Diagnosis:
    listen = budget.listen
    budget = replace(budget, gap=min(budget.gap, 1e-6), listen=lambda _: listen(Progress(DIAGNOSING)))
    outcome = _least_shortfall(inputs, budget)
    if outcome.status == "infeasible":
        return Diagnosis(_own_conflicts(inputs, budget))
    if outcome.best is None:
        return Diagnosis(_out_of_time())
    shortfalls = tuple(
        Shortfall(bus, int(step), round(float(kw[step]), 6))
        for bus, kw in outcome.best.lacking.items()
        for step in np.flatnonzero(np.abs(kw) > LEAST_SHORTFALL)
    )
    if not shortfalls:
        raise SolverError(tr("it found no plan, though nothing is lacking"))
    sentences = shortfall_sentences(inputs, outcome.best.plan, shortfalls)
    if outcome.status != "optimal" and budget.is_spent():
        sentences.append(tr("The time limit ran out, so less than this may be enough."))
    return Diagnosis("\n".join(sentences), shortfalls)


def _out_of_time() -> str:
    return tr("No plan can keep all the rules. The time limit ran out before the cause was found.")


def _least_shortfall(inputs: Inputs, budget: Budget) -> Outcome:
    """On the buses with loads if that is enough; otherwise with the least on the others."""
    with_loads = {device.bus for device in inputs.hub.devices.values() if isinstance(device, Load)}
    served = [bus for bus in inputs.hub.buses if bus in with_loads]
    others = [bus for bus in inputs.hub.buses if bus not in with_loads]

    def least(on: list[str], gaps: list[str], allowance: float | None = None) -> Outcome:
        def build(headroom: float) -> HubModel:
            model = HubModel(inputs, headroom, gaps)
            detours: Products = [(DETOUR_COST, side) for group in model.rivals for side in group]
            model.program.minimise(total(_imbalance(model, on) + detours))
            if allowance is not None:
                model.program.rows([total(_imbalance(model, others))], None, allowance)
            return model

        return search(build, budget)

    outcome = least(served, served) if served else Outcome("infeasible")
    if outcome.status == "infeasible" and others:
        outcome = least(others, served + others)
        if outcome.best and served:
            both = least(served, served + others, energy_lacking(outcome.best, others) + 1e-7)
            return both if both.best else outcome
    return outcome


def _imbalance(model: HubModel, buses: list[str]) -> Products:
    return [(1, side[bus]) for bus in buses for side in (model.lacking, model.surplus)]


def _own_conflicts(inputs: Inputs, budget: Budget) -> str:
    """Try each machine alone, with buses that give and take anything."""
    hub = inputs.hub
    sentences = []
    for machine in dict.fromkeys(hub.machine_of(name) for name, device in hub.devices.items() if device.rules):
        modes = {name: device for name, device in hub.devices.items() if hub.machine_of(name) == machine}
        alone = replace(inputs, hub=hub.changed(devices=modes))
        if not _is_impossible(alone, budget, ()):
            continue
        # Waive each rule that the conflict does not need. Those that are left are its cause.
        waived: set[str] = set()
        for rule in hub.devices[machine].rules:
            if _is_impossible(alone, budget, waived | {rule}):
                waived.add(rule)
        # Any machine can stand idle once all its rules are waived. A solver that denies it is wrong.
        if causes := [rule for rule in hub.devices[machine].rules if rule not in waived]:
            sentences.append(conflict_sentence(alone, causes))
    if not sentences and budget.is_spent():
        return _out_of_time()
    pipes = [quoted(name) for name, device in hub.devices.items() if isinstance(device, GasPipe | HeatPipe)]
    if not sentences and len(pipes) > 1:
        text = later("The pipes {names} cannot all keep their limits of pressure or temperature. Widen those limits.")
        return tr(text, names=listed(pipes))
    if not sentences:
        raise SolverError(tr("it found no plan, though nothing is lacking"))
    return "\n".join(sentences)


def _is_impossible(inputs: Inputs, budget: Budget, waived: Collection[str]) -> bool:
    def build(headroom: float) -> HubModel:
        model = HubModel(inputs, headroom, list(inputs.hub.buses), waived)
        model.program.minimise(0)
        return model

    return search(build, budget).status == "infeasible"
