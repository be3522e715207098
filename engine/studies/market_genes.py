"""A genetic search over sizes and ways of billing. Each gene runs from 0 to 1."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import Any

from engine.hub.sizes import HALVINGS, SizeRange, spending
from engine.hub.yearly import Billing
from engine.studies.market_design import Choice

Genes = list[float]
Merit = tuple[float, float]

NEAR = 0.15  # how far most of the first population lies from the start
STRANGERS = 0.25  # the share of it that lies anywhere
FIRST_STRIDE, LAST_STRIDE = 0.15, 0.02  # of a mutation, which shrinks as the search goes on
OPEN_TIMES, OPEN_SHARE = 3, 2e-3  # a range with no greatest size ends at so many times the start, or this share of it
GRADES = 1000  # sizes are rounded to about this fraction of their range, so that near twins are simulated once


class Genome:
    def __init__(
        self, ranges: list[SizeRange], billings: Sequence[Billing], start: Choice, budget: float | None
    ) -> None:
        self._ranges, self._billings, self._budget = ranges, billings, budget
        self._spans = [
            min(one.high - one.low, max(OPEN_TIMES * start.sizes[one.name], OPEN_SHARE * one.high))
            if one.open_ended
            else one.high - one.low
            for one in ranges
        ]

    def is_affordable(self, choice: Choice) -> bool:
        return self._budget is None or spending(self._ranges, choice.sizes).investment <= self._budget * (1 + 1e-6)

    def choice(self, genes: Genes) -> Choice:
        """What costs too much shrinks until the budget buys it, since the best sizes often spend all of that."""
        if self.is_affordable(choice := self._shrunk(genes, 1)):
            return choice
        fits, too_much = 0.0, 1.0
        for _ in range(HALVINGS):
            share = (fits + too_much) / 2
            fits, too_much = (share, too_much) if self.is_affordable(self._shrunk(genes, share)) else (fits, share)
        return self._shrunk(genes, fits)

    def _shrunk(self, genes: Genes, share: float) -> Choice:
        sizes = {}
        for one, span, gene in zip(self._ranges, self._spans, genes, strict=False):
            gene *= share if one.price or one.fixed_price else 1
            digits = -math.floor(math.log10(span / GRADES)) if span else 0
            size = one.choices[_place(gene, one.choices)] if one.choices else round(one.low + gene * span, digits)
            sizes[one.name] = one.nearest(size)
        return Choice(sizes, self._billings[_place(genes[-1], self._billings)])

    def neighbours(self, choice: Choice) -> list[Choice]:
        """With the next standard size of each device that has such, and with the least of each that has not.
        Last, with the greatest standard sizes under each billing.

        Errors call for more room than forecasts do, and may take away all that a small purchase earns.
        """
        others = [
            {one.name: next((size for size in one.choices or () if size > choice.sizes[one.name]), one.high)}
            if one.choices
            else {one.name: one.low}
            for one in self._ranges
        ]
        roomy = choice.sizes | {one.name: one.high for one in self._ranges if one.choices}
        return [
            *(Choice(choice.sizes | other, choice.billing) for other in others),
            *(Choice(roomy, billing) for billing in self._billings),
        ]

    def standard_below(self, choice: Choice) -> list[Choice]:
        """Each has the next smaller standard size of one device."""
        below = {one.name: [s for s in one.choices or () if s < choice.sizes[one.name]] for one in self._ranges}
        return [Choice(choice.sizes | {name: sizes[-1]}, choice.billing) for name, sizes in below.items() if sizes]

    def nearby(self, choice: Choice, stride: float) -> list[Choice]:
        """Each differs in one size, by this share of its range. Standard sizes stay."""
        genes = self.genes(choice)
        return [
            self.choice([*genes[:at], min(max(genes[at] + move, 0), 1), *genes[at + 1 :]])
            for at, one in enumerate(self._ranges)
            if not one.choices
            for move in (-stride, stride)
        ]

    def genes(self, choice: Choice) -> Genes:
        genes = [
            _gene(choice.sizes[one.name], one.choices)
            if one.choices
            else (choice.sizes[one.name] - one.low) / (span or 1)
            for one, span in zip(self._ranges, self._spans, strict=True)
        ]
        return [*(min(gene, 1) for gene in genes), _gene(choice.billing, self._billings)]


def _place(gene: float, among: Sequence[object]) -> int:
    return min(int(gene * len(among)), len(among) - 1)


def _gene(value: object, among: Sequence[object]) -> float:
    return (among.index(value) + 0.5) / len(among)


def evolve(
    genome: Genome,
    seeds: Sequence[Choice],
    merits: Callable[[list[Choice]], list[Merit]],
    goes_on: Callable[[int], bool],
    *,
    population: int,
    generations: int,
    seed: int,
) -> None:
    """`merits` sees every choice that is tried. `goes_on` is asked after each generation, with its number from 0."""
    from inspyred import ec  # only the searches need it

    start = genome.genes(seeds[0])

    def founder(random: Random, args: Any) -> Genes:
        if random.random() < STRANGERS:
            return [random.random() for _ in start]
        return [*(min(max(random.gauss(gene, NEAR), 0), 1) for gene in start[:-1]), random.random()]

    def is_over(num_generations: int, args: dict[str, Any], **_: Any) -> bool:
        args["gaussian_stdev"] = FIRST_STRIDE * (LAST_STRIDE / FIRST_STRIDE) ** (num_generations / max(generations, 1))
        return not goes_on(num_generations) or num_generations >= generations

    search = ec.GA(Random(seed))
    search.selector = ec.selectors.tournament_selection
    search.variator = [ec.variators.blend_crossover, ec.variators.gaussian_mutation]
    search.replacer = ec.replacers.plus_replacement
    search.terminator = is_over
    search.evolve(
        generator=founder,
        evaluator=lambda candidates, args: merits([genome.choice(genes) for genes in candidates]),
        pop_size=population,
        seeds=[genome.genes(choice) for choice in (*seeds, *genome.neighbours(seeds[0]))][:population],
        bounder=ec.Bounder(0.0, 1.0),
        blx_alpha=0.3,
        mutation_rate=0.4,
    )
