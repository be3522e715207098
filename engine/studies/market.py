"""A microgrid in two markets, day by day, under each policy."""

import math
import time
from collections.abc import Collection
from dataclasses import replace

from engine.devices import Connection
from engine.hub.model import Hub
from engine.hub.pipes import of_kind
from engine.market.diary import Diary
from engine.market.known import Known, forecasting, known_of, power_of
from engine.market.notices import outcome_notices, setting_notices
from engine.market.outcome import NoOutcomeError, outcome_of
from engine.market.rules import by_rules
from engine.studies.market_days import Optimiser
from engine.studies.market_result import POLICIES, Market, Outcome, Policy, of_policies
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.result import Status

QUICKEST_FIRST: tuple[Policy, ...] = ("rules", "optimiser", "foresight")
TELL_SECONDS = 2.0  # between two unfinished results, each of which is checked and settled


def market(
    hub: Hub, options: Options, listen: Listener = ignore, *, policies: Collection[Policy] = tuple(POLICIES)
) -> Market:
    """Raises InputError for a hub that is faulty or unbounded, or that lacks real-time prices."""
    study = _Study(hub, options, listen)
    for policy in QUICKEST_FIRST:
        if policy in policies:
            study.simulate(policy)
    return study.result()


class _Study:
    def __init__(self, hub: Hub, options: Options, listen: Listener) -> None:
        self._began, self._options, self._listen = time.monotonic(), options, listen
        self._deadline = self._began + (math.inf if options.time_limit is None else options.time_limit)
        self._known = known = known_of(hub)
        self._outcomes: dict[Policy, Outcome] = {}
        self._left_out: dict[Policy, str] = {}
        self._notices = tuple(setting_notices(hub, known))
        self._remarks: list[tuple[Policy, str]] = []
        self._gap: float | None = None
        self._empty = _empty_result(known, options.solver)

    def simulate(self, policy: Policy) -> None:
        began, known = time.monotonic(), self._known.foreseen() if policy == "foresight" else self._known
        try:
            diary = by_rules(known) if policy == "rules" else self._by_optimiser(known, policy)
            outcome = outcome_of(known, diary)
        except NoOutcomeError as error:
            self._outcomes.pop(policy, None)
            self._left_out[policy] = str(error)
        else:
            self._outcomes[policy] = replace(outcome, seconds=time.monotonic() - began)
            self._remarks += [(policy, text) for text in outcome_notices(self._known, policy, outcome, diary)]
            self._gap = self._gap if policy == "rules" else max(self._gap or 0, diary.gap)
        self._listen(self.result())

    def _by_optimiser(self, known: Known, policy: Policy) -> Diary:
        optimiser = Optimiser(known, self._options, self._deadline, foresight=policy == "foresight")
        told, count = time.monotonic(), self._empty.days
        self._listen(Progress(POLICIES[policy], done=0))
        for done in optimiser.days():
            self._listen(Progress(POLICIES[policy], done=done / count))
            if time.monotonic() > told + TELL_SECONDS and done < count and not self._known.timeline.typical:
                self._outcomes[policy] = outcome_of(known, optimiser.diary)
                self._listen(self.result())
                told = time.monotonic()
        return optimiser.diary

    def result(self) -> Market:
        outcomes = {policy: self._outcomes[policy] for policy in POLICIES if policy in self._outcomes}
        notices = (*self._notices, *of_policies(self._remarks))
        result = replace(self._empty, outcomes=outcomes, left_out=dict(self._left_out), notices=notices)
        status: Status = "feasible" if outcomes else "stopped"
        if result.policy in ("optimiser", "foresight") and not outcomes[result.policy].shortfalls:
            status = "optimal" if (self._gap or 0) <= self._options.gap else "feasible"
        return replace(
            result,
            status=status,
            gap=self._gap,
            seconds=time.monotonic() - self._began,
            shortfalls=outcomes[result.policy].shortfalls if result.policy else (),
            message="" if outcomes else "\n".join(of_policies(self._left_out.items())),
        )


def _empty_result(known: Known, solver: str) -> Market:
    meters, names = of_kind(known.hub, Connection), forecasting(known.hub)
    kw = {name: meter.own_capacity() * meter.power_factor / meter.margin for name, meter in meters.items()}
    return Market(
        "stopped",
        solver,
        days=len(known.timeline.days),
        prices=known.prices,
        forecast={name: power_of(known.forecast, name) for name in names},
        actual={name: power_of(known.actual, name) for name in names},
        transformers={name: most for name, most in kw.items() if math.isfinite(most)},
    )
