"""Either/or rules, such as charge or discharge.

They seldom bind, so the model starts without them, and gets switches only where an answer breaks one.
"""

from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices.equations import Terms
from engine.solve.program import Program, set_upper, values_of

RUNNING = 1e-6  # above this, a flow counts as running


@dataclass(eq=False)
class Either:
    sides: list[Terms]
    limits: list[Floats]
    enforced: Mask
    _mended: Mask | bool = field(default=False, init=False)
    mendable = True  # by closing the lesser sides

    def _values(self) -> Floats:
        return np.array([values_of(side) for side in self.sides])

    def broken(self) -> Mask:
        return np.asarray((self._values() > RUNNING).sum(axis=0) > 1)

    def enforce(self, program: Program, steps: Mask) -> bool:
        """Whether that added anything.

        Steps that were mended count too: pricing an answer that keeps the rule may find one as cheap that breaks it.
        """
        steps = (steps | self._mended) & ~self.enforced
        if not steps.any():
            return False
        self.enforced |= steps
        switches = [program.variables(int(steps.sum()), binary=True) for _ in self.sides[1:]]
        if len(switches) > 1:
            program.rows(sum(switches), None, 1)
        for side, limit, switch in zip(self.sides, self.limits, [1 - sum(switches), *switches], strict=True):
            program.rows(side[steps] - switch * limit[steps], None, 0)
        return True

    def close_lesser_sides(self) -> None:
        """In each step where something runs, bar all but the greatest side."""
        self._mended = self.broken() | self._mended
        values = self._values()
        busy, greatest = values.max(axis=0) > RUNNING, values.argmax(axis=0)
        for index, side in enumerate(self.sides):
            closed = side[busy & (greatest != index)]
            set_upper(closed, 0)
            for variable in closed:
                if variable.fixed:
                    variable.fix(0)

    def reopen(self) -> None:
        for side, limit in zip(self.sides, self.limits, strict=True):
            set_upper(side, limit)
