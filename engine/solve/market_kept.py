"""One day's model, kept in HiGHS. Each re-plan changes a few bounds and costs, and goes on from the last basis."""

from collections.abc import Mapping
from itertools import combinations

import highspy
import numpy as np

from engine.arrays import Floats, Ints
from engine.devices import Load
from engine.hub.inputs import Inputs
from engine.plan import Plan
from engine.solve import highs
from engine.solve.either import RUNNING, Either
from engine.solve.market_model import MarketModel, Settlement
from engine.solve.solver import Answer, relative_gap

MOST_NODES = 300  # beyond these, a model with on/off decisions is the quicker way


class KeptDay:
    """It starts as the day-ahead problem. It knows only what it is told, so it cannot use what is yet to happen."""

    def __init__(self, inputs: Inputs, settlements: Mapping[str, Settlement], gap: float) -> None:
        # With gaps, no limit is derived from the forecasts, which the actual values would then break.
        self._model = model = MarketModel(inputs, 1, settlements, {}, gaps=inputs.hub.buses)
        eithers = [either for either in model.eithers if isinstance(either, Either)]
        self.is_linear = len(eithers) == len(model.eithers) and not model.program.switches
        matrix, columns = model.program.matrix(), model.program.columns
        self._lower, self._upper = matrix.lower.copy(), matrix.upper.copy()
        for closed in (*model.lacking.values(), *model.surplus.values()):
            self._upper[columns(closed)] = 0
        self._deviations = {name: (columns(d.more), columns(d.less)) for name, d in model.deviations.items()}
        # Levels follow from the flows, and holding them too would leave no room for rounding.
        states = [terms for state in model.states.values() for key, terms in state.items() if key != "level"]
        decided = {id(terms): columns(terms) for terms in (*states, *(flow.variables for flow in model.flows.values()))}
        self._decided = np.array([*decided.values(), *(way for ways in self._deviations.values() for way in ways)]).T
        pairs = [pair for either in eithers for pair in combinations(map(columns, either.sides), 2)]
        self._pairs = np.concatenate([np.array(pair) for pair in pairs], axis=1)
        self._highs, self._gap = highs.loaded(matrix.relaxed()), gap
        self._highs.setOptionValue("presolve", "off")
        self._all = np.arange(len(self._lower), dtype=np.int32)
        self._values = np.zeros(len(self._lower))
        self._done = 0
        self.gap = 0.0  # the greatest that any solve has left

    def commit(self, exchange: Mapping[str, Floats]) -> None:
        """The exchange is fixed from now on, and each store must end where the present plan has it."""
        for name, kw in exchange.items():
            self._set_rows(self._model.deviations[name].rows, kw)
            self._values[np.concatenate(self._deviations[name])] = 0
        levels = [state["level"][-1:] for state in self._model.states.values() if "level" in state]
        for level in levels:
            self._hold(self._model.program.columns(level))

    def learn(self, step: int, power: Mapping[str, float], settlements: Mapping[str, Settlement]) -> None:
        """What loads need and sources offer in that step, and the prices as they are now expected."""
        model = self._model
        for name, kw in power.items():
            device = model.inputs.hub.devices[name]
            for flow in model.states[name].values():  # a source's output, or what a load may shed
                self._upper[model.program.columns(flow[step : step + 1])] = min(kw, model.ceiling)
            if isinstance(device, Load):
                draws = model.draws[device.bus]
                draws[name][step] = kw
                drawn = sum(each[step] for each in draws.values())
                self._set_rows(model.balances[device.bus][step : step + 1], np.array([drawn]))
        for name, settlement in settlements.items():
            for way, cost in zip(self._deviations[name], model.deviation_costs(settlement), strict=True):
                self._highs.changeColsCost(len(way), way, cost)
        self._hold(self._decided[self._done : step].ravel())
        self._done = step

    def _set_rows(self, rows: Ints, values: Floats) -> None:
        for row, value in zip(rows.tolist(), values.tolist(), strict=True):
            self._highs.changeRowBounds(row, value, value)

    def _hold(self, columns: Ints) -> None:
        self._lower[columns] = self._upper[columns] = self._values[columns]

    def solve(self) -> bool:
        """Whether it found the best plan. If not, the plan before stays.

        Where an answer breaks an either/or rule, it is solved again with each of the two sides closed in turn.
        """
        best, least, bound = None, np.inf, np.inf
        waiting: list[list[int]] = [[]]
        for _ in range(MOST_NODES):
            closed = waiting.pop()
            upper = self._upper.copy()
            upper[closed] = 0
            self._highs.changeColsBounds(len(upper), self._all, self._lower, upper)
            self._highs.run()
            status = self._highs.getModelStatus()
            if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible):
                return False
            cost = self._highs.getObjectiveValue() if status == highspy.HighsModelStatus.kOptimal else np.inf
            if cost >= least or (best is not None and relative_gap(least, cost) <= self._gap):
                bound = min(bound, cost)
            else:
                values = np.array(self._highs.getSolution().col_value)
                both = values[self._pairs].min(axis=0)
                if both.max() > RUNNING:
                    sides = self._pairs[:, both.argmax()]
                    waiting += [[*closed, side] for side in sides[np.argsort(-values[sides])].tolist()]
                else:
                    best, least = values, cost
            if not waiting:
                break
        if waiting or best is None or np.abs(best[self._decided]).max() > 0.999 * self._model.ceiling:
            return False
        self._values, self.gap = best, max(self.gap, min(relative_gap(least, bound), self._gap))
        return True

    def plan(self) -> Plan:
        """Of the whole day, with no prices."""
        answer = Answer("optimal", 0, values=self._values, duals=np.zeros(self._highs.getNumRow()))
        self._model.program.load(answer)
        return self._model.plan(answer)
