"""The last steps of a search. Breeding finds a hill but seldom its top, and each way of billing is another hill."""

from collections.abc import Callable, Sequence
from functools import partial

from engine.studies.market_design import Choice, Verdict
from engine.studies.market_genes import Genome

Judge = Callable[[list[Choice]], list[Verdict]]

LONG_STRIDES, SHORT_STRIDE = (0.1, 0.03), 0.01  # shares of a size's range
MOST_MOVES = 6  # of each length


def best_of(verdicts: Sequence[Verdict]) -> Verdict:
    return max(verdicts, key=lambda verdict: verdict.rank)


def climb(verdict: Verdict, around: Callable[[Choice], list[Choice]], judge: Judge) -> Verdict:
    """To the best of the choices around it, until none is better."""
    for _ in range(MOST_MOVES):
        if (design := verdict.design) is None:
            break
        verdict = best_of([verdict, *judge(around(Choice(design.sizes, design.billing)))])
        if verdict.design is design:
            break
    return verdict


def _settled(genome: Genome, verdict: Verdict, judge: Judge) -> Verdict:
    for stride in LONG_STRIDES:
        verdict = climb(verdict, partial(genome.nearby, stride=stride), judge)
    return verdict


def polish(genome: Genome, tried: Sequence[Verdict], judge: Judge) -> None:
    """From the best under each billing. `judge` keeps the best that it sees.

    A smaller transformer may pay only with a larger battery, so each is judged after the other sizes have settled.
    """

    def settling(choices: list[Choice]) -> list[Verdict]:
        return [_settled(genome, verdict, judge) for verdict in judge(choices)]

    by_billing: dict[tuple[str, ...], list[Verdict]] = {}
    for verdict in tried:
        if verdict.design:
            by_billing.setdefault(tuple(verdict.design.billing.values()), []).append(verdict)
    starts = (_settled(genome, best_of(by_billing[ways]), judge) for ways in sorted(by_billing))
    top = best_of([climb(start, genome.standard_below, settling) for start in starts])
    climb(top, partial(genome.nearby, stride=SHORT_STRIDE), judge)
