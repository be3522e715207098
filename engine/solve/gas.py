"""The pressures of gas pipes.

Like either/or rules they seldom bind, so the model starts with flows alone. Where pressures can be found for an answer,
it stands. In the other steps the Weymouth relation joins the model, piecewise linear, and is refined until it holds.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices import GasPipe
from engine.devices.device import NEARLY
from engine.devices.equations import Terms
from engine.devices.network import driven
from engine.hub.inputs import Inputs
from engine.hub.pipes import pressure_range
from engine.solve.gas_flow import fitted_squares, true_flows
from engine.solve.gas_pieces import Parabola
from engine.solve.program import Program, values_of

AIM = 0.005  # of capacity; half of what a plan may be off


@dataclass(frozen=True)
class GasState:
    flows: Floats  # [step, pipe]
    squares: Floats  # [step, bus]: pressure²
    errors: Floats  # [step, pipe]: the flow less that which the pressures drive, in units of what is allowed


class GasNetwork:
    """All of a hub's gas pipes. The search treats it as it does an `Either`, but cannot mend its breaches."""

    mendable = False

    def __init__(
        self,
        program: Program,
        inputs: Inputs,
        pipes: Mapping[str, GasPipe],
        flows: list[Terms],
        sizes: Mapping[str, Terms],
    ) -> None:
        self._pipes, self._flows = pipes, np.array(flows).T
        self._buses = list(dict.fromkeys(port.bus for pipe in pipes.values() for port in pipe.ports()))
        self._from = [self._buses.index(pipe.from_bus) for pipe in pipes.values()]
        self._to = [self._buses.index(pipe.to_bus) for pipe in pipes.values()]
        self._ends = np.eye(len(self._buses))[self._from] - np.eye(len(self._buses))[self._to]
        self._k = np.array([pipe.k for pipe in pipes.values()], dtype=float)
        self._low, self._high = np.array([pressure_range(inputs.hub, bus) for bus in self._buses], dtype=float).T ** 2
        self._capacity = np.array([inputs.setting(name).capacity for name in pipes], dtype=float)
        self._service = np.array([inputs.setting(name).service for name in pipes]).T
        self._sizes = {index: sizes[name] for index, name in enumerate(pipes) if name in sizes}
        # [way, pipe]: the most that the pressures can drive, forward and back.
        falls = [self._high[self._from] - self._low[self._to], self._high[self._to] - self._low[self._from]]
        self._reach = np.minimum(driven(np.array(falls).clip(min=0), self._k), self._capacity)
        self._scale = self._reach.max(axis=0).clip(min=NEARLY)
        for index, flow in enumerate(flows):
            for sign, most in zip((1, -1), self._reach[:, index], strict=True):
                if most < self._capacity[index]:
                    program.rows(flow * sign, None, most)
        self._squares: dict[int, Terms] = {}  # by step, where the relation is in the model
        self._parabolas: dict[tuple[int, int], list[Parabola]] = {}  # by step and pipe: forward and back
        self._built: dict[int, Any] = {}
        self._faults: list[tuple[int, GasState]] = []  # answers that were found wanting, and are yet to be cut off

    def _sizes_now(self) -> Floats:
        sizes = self._capacity.copy()
        for index, size in self._sizes.items():
            sizes[index] = size[0].value
        return sizes

    def _state(self, flows: Floats, squares: Floats) -> GasState:
        sizes = self._sizes_now()
        limits, allowed = sizes * self._service, AIM * np.minimum(sizes, self._scale).clip(min=NEARLY)
        errors = np.where(limits > NEARLY, (flows - driven(squares @ self._ends.T, self._k)) / allowed, 0)
        return GasState(flows, squares, np.where(np.abs(flows) > limits * (1 + 1e-7) + NEARLY / 2, np.inf, errors))

    def _answered(self) -> GasState:
        """As the solver has it. Steps that have no pressures in the model are given the highest."""
        squares = np.tile(self._high, (len(self._flows), 1))
        for step, variables in self._squares.items():
            squares[step] = values_of(variables).clip(self._low, self._high)
        return self._state(np.array([values_of(flow) for flow in self._flows.T]).T, squares)

    def _nearest(self, answered: GasState) -> GasState:
        """The truest state with the answer's balance at each bus. Pipes cost nothing to use, so it is as cheap."""
        flows, squares = answered.flows.copy(), answered.squares.copy()
        is_open = self._sizes_now() * self._service > NEARLY
        for pattern in np.unique(is_open, axis=0):
            if pattern.any():
                steps, ends, k = (pattern == is_open).all(axis=1), self._ends[pattern], self._k[pattern]
                true = flows[np.ix_(steps, pattern)] = true_flows(ends, k, flows[np.ix_(steps, pattern)])
                squares[steps] = fitted_squares(ends, true * np.abs(true) / k**2, self._low, self._high)
        states = [self._state(flows, squares), self._state(answered.flows, squares), answered]
        best = np.argmin([np.abs(state.errors).max(axis=1) for state in states], axis=0), np.arange(len(flows))
        return GasState(*(np.array([getattr(state, part) for state in states])[best] for part in vars(answered)))

    def states(self) -> dict[str, dict[str, Floats]]:
        """[pipe], for the plan."""
        state = self._nearest(self._answered())
        bar = np.sqrt(state.squares).T
        return {
            name: {"flow": flow, "pressure_from": bar[start], "pressure_to": bar[end]}
            for name, flow, start, end in zip(self._pipes, state.flows.T, self._from, self._to, strict=True)
        }

    def broken(self) -> Mask:
        answered = self._answered()
        steps = ~np.asarray((np.abs(self._nearest(answered).errors) <= 1).all(axis=1))
        self._faults += [(int(step), answered) for step in np.flatnonzero(steps)]
        return steps

    def enforce(self, program: Program, steps: Mask) -> bool:
        """Cut off the answers that were found broken, whatever `steps` are: each step costs many switches."""
        faults, self._faults = self._faults, []
        refined = [self._refine(step, state) for step, state in faults if step in self._squares]
        new = sorted({step for step, _ in faults} - self._squares.keys())
        for step in new:
            self._add_step(program, step)
        return bool(new) or any(refined)

    def close_lesser_sides(self) -> None:
        """It has none."""

    reopen = close_lesser_sides

    def _add_step(self, program: Program, step: int) -> None:
        squares = self._squares[step] = program.variables(len(self._buses), self._low, self._high)
        for pipe in np.flatnonzero(self._capacity * self._service[step] > NEARLY).tolist():
            scale, built = float(self._scale[pipe]), self._is_built(program, pipe)
            ways = program.variables(2, binary=True)
            most = np.minimum(self._reach[:, pipe], self._capacity[pipe] * self._service[step, pipe]) / scale
            both = [Parabola(program, top, way) for top, way in zip(most.tolist(), ways, strict=True)]
            self._parabolas[step, pipe] = both
            forward, back = (parabola.whole for parabola in both)
            program.rows([sum(ways) - built, self._flows[step, pipe] - scale * (forward.flow - back.flow)], 0, 0)
            factor = float(self._k[pipe] / scale) ** 2
            miss = factor * (squares[self._from[pipe]] - squares[self._to[pipe]]) - forward.drop + back.drop
            slack = factor * float(self._high.max() - self._low.min()) * (1 - built)
            program.rows([miss - slack, -miss - slack], None, 0)

    def _is_built(self, program: Program, pipe: int) -> Any:
        """A pipe that is sized to nothing does not tie the pressures of its ends."""
        if pipe in self._sizes and pipe not in self._built:
            self._built[pipe] = program.variables(1, binary=True)[0]
            program.rows([self._sizes[pipe][0] - float(self._capacity[pipe]) * self._built[pipe]], None, 0)
        return self._built.get(pipe, 1)

    def _refine(self, step: int, state: GasState) -> bool:
        """Tangents where a flow is more than its pressures drive. Only if there are none, breaks where it is less."""
        flows, true = state.flows[step], driven(self._ends @ state.squares[step], self._k)
        wrong = [
            (
                self._parabolas[step, pipe][int(flows[pipe] + true[pipe] < 0)],
                [float(abs(kw[pipe]) / self._scale[pipe]) for kw in (flows, true)],
            )
            for pipe in np.flatnonzero(np.abs(state.errors[step]) > 0.5).tolist()
        ]
        touched = [parabola.touch(points) for parabola, points in wrong if points[0] > points[1]]
        split = [] if any(touched) else [parabola.split(points) for parabola, points in wrong if points[0] < points[1]]
        return any(touched + split)
