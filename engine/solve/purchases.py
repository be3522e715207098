"""Sizes as variables, with the rules and the yearly cost of buying them."""

from typing import Any

import numpy as np

from engine.devices.equations import Terms
from engine.hub.sizes import SizeRange
from engine.solve.program import Products, Program, total

# A year's price on every unit, so that of equally good sizes the smallest wins. It is above the solvers' tolerances.
TIE_BREAK = 2e-6


def size_variables(program: Program, ranges: list[SizeRange]) -> dict[str, Terms]:
    return {one.name: program.variables(1, one.low, one.high) for one in ranges}


def add_purchases(program: Program, ranges: list[SizeRange], sizes: dict[str, Terms], budget: float | None) -> Any:
    """Returns their yearly cost."""
    yearly: Products = [(one.yearly_price + TIE_BREAK, sizes[one.name]) for one in ranges]
    paid: Products = [(one.price, sizes[one.name]) for one in ranges]
    built: dict[str, Terms] = {}
    for one in ranges:
        size = sizes[one.name]
        _keep_whole(program, one, size)
        if one.fixed_price and one.high > one.existing:
            if one.device not in built:
                built[one.device] = program.variables(1, binary=True)
                yearly.append((one.fixed_price * one.share, built[one.device]))
                paid.append((one.fixed_price, built[one.device]))
            program.rows(size - built[one.device] * (one.high - one.existing), None, one.existing)
    if budget is not None and any(price for price, _ in paid):
        program.rows([total(paid)], None, budget + sum(one.price * one.existing for one in ranges))
    return total(yearly, -sum(one.price * one.share * one.existing for one in ranges))


def _keep_whole(program: Program, one: SizeRange, size: Terms) -> None:
    if one.choices:
        chosen = program.variables(len(one.choices), binary=True)
        program.rows([total([(1, chosen)])], 1, 1)
        program.rows([total([(np.array(one.choices), chosen), (-1, size)])], 0, 0)
    elif one.step:
        count = program.whole_numbers(1, round((one.high - one.existing) / one.step))
        program.rows(size - count * one.step, one.existing, one.existing)
