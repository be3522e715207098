"""One case of an uncertain hub, at its own checked optimum."""

from dataclasses import replace

from engine.check import breaches
from engine.errors import InputError
from engine.hub.inputs import Inputs
from engine.solve.explain import unbounded_sentence
from engine.solve.kept import OutOfTimeError
from engine.solve.model import HubModel
from engine.solve.search import Budget, search
from engine.solve.solver import SolverError
from engine.studies.options import ignore
from resources.translations import tr


def checked_cost(inputs: Inputs, budget: Budget) -> tuple[float | None, float]:
    """The cost, None if there is no plan, and its gap. Raises OutOfTimeError: an unproven cost would widen a range."""
    outcome = search(lambda headroom: HubModel(inputs, headroom), replace(budget, listen=ignore))
    if outcome.status == "infeasible":
        return None, 0
    if outcome.best is None or outcome.status != "optimal":
        if budget.is_spent() or outcome.best is None:
            raise OutOfTimeError
        raise SolverError(tr("it could not prove that its plan is the cheapest"))
    if outcome.best.runaways:
        raise InputError(unbounded_sentence(inputs, outcome.best.runaways))
    if faults := breaches(inputs, outcome.best.plan, outcome.best.objective):
        raise SolverError(tr("its plan did not pass the check ({fault})", fault=faults[0]))
    return outcome.best.plan.cost, outcome.gap or 0
