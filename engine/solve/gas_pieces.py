"""The parabola of one gas pipe, in one step and one direction, enclosed by straight lines that can be refined.

Flow and drop are scaled so that the true relation is drop = flow². Tangents bound it from below, and need no
switches. Chords bound it from above, each on its own piece. No true state is ever cut off.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from engine.solve.program import Program

# Closer together toward zero, where a small drop drives much flow. The flow is then nowhere 0.3 % too large.
FIRST_TANGENTS = np.linspace(0, 1, 15)[1:] ** 2
NARROWEST = 1e-6


@dataclass(frozen=True)
class Piece:
    low: float
    high: float
    chosen: Any  # 1 or 0; at 0, so are its flow and drop
    flow: Any
    drop: Any


def _piece(program: Program, low: float, high: float, chosen: Any) -> Piece:
    flow, drop = program.variables(2)
    program.rows([low * chosen - flow, flow - high * chosen, drop - (low + high) * flow + low * high * chosen], None, 0)
    return Piece(low, high, chosen, flow, drop)


class Parabola:
    def __init__(self, program: Program, most: float, chosen: Any) -> None:
        self._program = program
        self.whole = _piece(program, 0, most, chosen)
        self._pieces = [self.whole]
        self._tangents = [0.0]
        self.touch((FIRST_TANGENTS * most).tolist())

    def touch(self, flows: list[float]) -> bool:
        """Add tangents there. Whether any was new."""
        whole = self.whole
        new = [at for at in flows if min(abs(at - other) for other in self._tangents) > NARROWEST]
        self._tangents += new
        self._program.rows([2 * at * whole.flow - at * at * whole.chosen - whole.drop for at in new], None, 0)
        return bool(new)

    def split(self, flows: list[float]) -> bool:
        """Break the piece that holds the first of these, at each of them. Whether there was such a piece."""
        old = next((one for one in self._pieces if one.low + NARROWEST < flows[0] < one.high - NARROWEST), None)
        if old is None:
            return False
        breaks = [old.low, *sorted({at for at in flows if old.low + NARROWEST < at < old.high - NARROWEST}), old.high]
        switches = self._program.variables(len(breaks) - 1, binary=True)
        new = [_piece(self._program, *ends, switch) for ends, switch in zip(pairwise(breaks), switches, strict=True)]
        sums = [sum(getattr(one, part) for one in new) - getattr(old, part) for part in ("chosen", "flow", "drop")]
        self._program.rows(sums, 0, 0)
        self._pieces = [one for one in self._pieces if one is not old] + new
        return True
