"""A curve while it is being typed: as powers, or as load and efficiency. Cells may still be empty."""

import math
from dataclasses import dataclass, replace
from itertools import zip_longest

from engine.errors import InputError
from engine.fields import NOT_NEGATIVE, Range
from engine.forms.context import Context, Machine
from engine.forms.curves import Curve, checked, efficiencies, from_loads
from engine.forms.words import Field, efficiency_field, flow_field
from engine.units import Unit
from resources.translations import tr

Row = tuple[float | None, ...]


@dataclass(frozen=True)
class CurveDraft:
    context: Context
    by_load: bool
    capacity: float  # the kW at 100 % load
    rows: tuple[Row, ...]  # in the file's units

    @classmethod
    def of(cls, curve: Curve, context: Context, *, by_load: bool) -> "CurveDraft":
        machine = context.machine
        assert machine
        rated = curve.get(machine.rated, ())
        capacity = max(rated, default=0)
        if by_load:
            shares = efficiencies(curve, machine)
            columns = [tuple(kw / (capacity or 1) for kw in rated), *(_filled(shares[bus]) for bus in machine.outputs)]
        else:
            columns = [curve.get(bus, ()) for bus in (machine.input, *machine.outputs)]
        return cls(context, by_load, capacity, tuple(zip_longest(*columns)))

    @property
    def machine(self) -> Machine:
        assert self.context.machine
        return self.context.machine

    def columns(self) -> list[Field]:
        if not self.by_load:
            return [flow_field(bus, self.context) for bus in (self.machine.input, *self.machine.outputs)]
        load = Field(tr("Part load"), "", Unit.SHARE, Range(0, 2), self.context)
        return [
            load,
            *(replace(efficiency_field(bus, self.context), range=NOT_NEGATIVE) for bus in self.machine.outputs),
        ]

    def with_cell(self, row: int, column: int, value: float | None) -> "CurveDraft":
        """A row past the end is a new point, and a row that is emptied goes."""
        rows = [list(cells) for cells in self.rows] + [[None] * (len(self.machine.outputs) + 1)]
        rows[min(row, len(self.rows))][column] = value
        return replace(self, rows=tuple(tuple(cells) for cells in rows if any(cell is not None for cell in cells)))

    def without_rows(self, rows: set[int]) -> "CurveDraft":
        return replace(self, rows=tuple(cells for at, cells in enumerate(self.rows) if at not in rows))

    def curve(self) -> Curve:
        """Raises InputError while it is not a curve yet."""
        machine = self.machine
        for number, cells in enumerate(self.rows, 1):
            if None in cells:
                raise InputError(tr("Fill in the rest of point {number}.", number=number))
        first, *rest = ([cells[at] or 0 for cells in self.rows] for at in range(len(machine.outputs) + 1))
        others = dict(zip(machine.outputs, rest, strict=True))
        if self.by_load:
            return checked(from_loads(machine, self.capacity, first, others), machine)
        return checked({bus: tuple(kw) for bus, kw in (others | {machine.input: first}).items()}, machine)


def _filled(shares: tuple[float, ...]) -> tuple[float, ...]:
    """A point at no load has no efficiency, and any will do there."""
    known = next((share for share in shares if not math.isnan(share)), 0)
    return tuple(known if math.isnan(share) else share for share in shares)
