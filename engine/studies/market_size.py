"""The sizes that earn most in the simulation of two markets, by a genetic search from the exact answer on forecasts."""

import math
import time
from contextlib import closing
from dataclasses import replace
from functools import partial

from engine.errors import InputError
from engine.hub.model import Hub
from engine.hub.sizes import SizeRange, ranges_of
from engine.hub.yearly import billing_choices
from engine.market.known import Known, known_of, timeless
from engine.market.notices import setting_notices
from engine.market.settings import MarketSettings
from engine.studies.market_design import Choice, Verdict, judge, sizing_policy
from engine.studies.market_genes import Genome, Merit, evolve
from engine.studies.market_polish import best_of, climb, polish
from engine.studies.market_result import USUAL_GENERATIONS, MarketSizing
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.sizing import size
from engine.studies.sweep_pool import Pool, process_count
from resources.translations import later, tr

STARTING = later("Sizing on forecasts")
BREEDING = later("Searching for sizes")

POPULATION = 20
# Forecast errors move the profit by more than this, so a closer start is no better. Unlike a time limit, a gap
# gives the same start on any machine.
START_GAP = 0.005
PATIENCE, WORTHWHILE = 8, 1e-4  # it ends after so many generations that gain less than this share
QUICK_SECONDS = 0.02  # a simulation that takes less is not worth sending to another process
PROCESS_BYTES = 250e6


def market_size(
    hub: Hub,
    options: Options,
    listen: Listener = ignore,
    *,
    generations: int = USUAL_GENERATIONS,
    population: int = POPULATION,
    processes: int | None = None,
) -> MarketSizing:
    """The answer is the same for any number of `processes`. Raises InputError for a hub that cannot be sized."""
    if generations < 0:
        raise InputError(tr("The number of generations cannot be negative."))
    search = _Search(hub, options, listen, generations)
    listen(Progress(STARTING))
    limit = options.time_limit and options.time_limit / 2
    exact = size(hub, replace(options, gap=max(options.gap, START_GAP), time_limit=limit), partial(_starting, listen))
    if exact.chosen is None:
        return replace(search.result(), status=exact.status, message=exact.message, shortfalls=exact.shortfalls)
    return search.run(Choice(exact.chosen.sizes, exact.chosen.billing), population, processes)


def _starting(listen: Listener, event: object) -> None:
    if isinstance(event, Progress):
        listen(replace(event, phase=STARTING))


def sizable(hub: Hub) -> tuple[Known, list[SizeRange]]:
    """As in any yearly study, today's state is left out. Raises all that keeps the hub from this search."""
    known = known_of(timeless(hub))
    return known, ranges_of(known.forecast)


class _Search:
    def __init__(self, hub: Hub, options: Options, listen: Listener, generations: int) -> None:
        self._began, self._listen = time.monotonic(), listen
        self._deadline = self._began + (math.inf if options.time_limit is None else options.time_limit)
        self._known, self._ranges = sizable(hub)
        self._judge = partial(judge, self._known, options, self._deadline)
        self._verdicts: dict[tuple[object, ...], Verdict] = {}
        self._best, self._merits = Verdict(), list[Merit]()
        self._pool: Pool[Verdict] | None = None
        notices, policy = list(setting_notices(hub, self._known)), sizing_policy(self._known)
        if policy == "optimiser":
            notices.append(tr("The rules cannot run this hub, so the optimiser simulates it, which takes far longer."))
        self._result = MarketSizing(
            "stopped", options.solver, notices=tuple(notices), policy=policy, generations=generations
        )

    def run(self, start: Choice, population: int, processes: int | None) -> MarketSizing:
        began, hub = time.monotonic(), self._known.hub
        self._result = replace(self._result, start=self._verdicts_of([start])[0].design)
        is_quick = time.monotonic() - began < QUICK_SECONDS
        processes = processes or (1 if is_quick else process_count(population, PROCESS_BYTES))
        seeds, billings = [start], billing_choices(hub)
        genome = Genome(self._ranges, billings, start, hub.budget)
        if (today := self._today()) and genome.is_affordable(Choice(today, {})):
            seeds.append(Choice(today, billings[0]))
            self._result = replace(self._result, today=self._verdicts_of(seeds)[1].design)
        self._listen(self.result())
        self._listen(Progress(BREEDING, done=0))
        with closing(Pool[Verdict](processes)) as pool:
            self._pool = pool if processes > 1 else None
            evolve(
                genome,
                seeds,
                lambda choices: [verdict.merit for verdict in self._verdicts_of(choices)],
                partial(self._goes_on, genome),
                population=population,
                generations=self._result.generations,
                seed=(hub.market or MarketSettings()).seed,
            )
            if self._result.generations and self._best.design:
                polish(genome, list(self._verdicts.values()), self._verdicts_of)
                self._result = replace(self._result, history=(*self._result.history[:-1], self._best.design))
        return replace(self.result(), finished=not self._is_late())

    def _today(self) -> dict[str, float] | None:
        sizes = {one.name: self._known.hub.devices[one.device].get(one.key) for one in self._ranges}
        fits = all(
            sizes[one.name] is not None and sizes[one.name] == one.nearest(sizes[one.name]) for one in self._ranges
        )
        return sizes if fits else None

    def _is_late(self) -> bool:
        return time.monotonic() > self._deadline

    def _verdicts_of(self, choices: list[Choice]) -> list[Verdict]:
        """Once time is up, nothing more is simulated."""
        is_over = bool(self._verdicts) and self._is_late()
        new = [] if is_over else list({c.key: c for c in choices if c.key not in self._verdicts}.values())
        work, tasks = partial(self._judge, new), range(len(new))
        died = Verdict(message=tr("The solver ended unexpectedly. It may have run out of memory."))
        for task, verdict in self._pool.answers(work, tasks) if self._pool else ((at, work(at)) for at in tasks):
            self._verdicts[new[task].key] = verdict or died
            if self._is_late():
                break
        verdicts = [self._verdicts.get(choice.key, Verdict()) for choice in choices]
        # Not in the order in which they came, or the winner of a tie would depend on the machine.
        self._best = best_of([self._best, *verdicts])
        return verdicts

    def _goes_on(self, genome: Genome, generation: int) -> bool:
        climb(self._best, genome.standard_below, self._verdicts_of)
        if (best := self._best.design) is None:
            return not self._is_late()
        self._result = replace(self._result, history=(*self._result.history, best))
        self._merits.append(self._best.merit)
        self._listen(self.result())
        self._listen(Progress(BREEDING, done=(generation + 1) / (self._result.generations + 1)))
        unserved, profit = self._merits[-PATIENCE - 1] if len(self._merits) > PATIENCE else Verdict().merit
        return not self._is_late() and self._best.merit > (unserved, profit + WORTHWHILE * abs(best.profit))

    def result(self) -> MarketSizing:
        best = self._best
        return replace(
            self._result,
            status="feasible" if best.design else "stopped",
            best=best.design,
            accounts=best.accounts,
            simulated=len(self._verdicts),
            seconds=time.monotonic() - self._began,
            message="" if best.design else next((verdict.message for verdict in self._verdicts.values()), ""),
        )
