"""The yearly cost against each size, and how flat it is near the best one."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.hub.sizes import SizeRange
from engine.reports.saving import joined
from engine.reports.sizing.view import Sized, SizingView
from engine.reports.table import Entry, Table
from engine.reports.wording import with_unit
from engine.studies.sizing_result import Curve
from resources.translations import later, tr

NEAR = 0.01  # of the yearly cost

METHODS = {
    "resized": later("At each point the other sizes are chosen anew, and the year is planned again."),
    "typical": later(
        "At each point the other sizes are chosen anew on the typical days, so these costs are estimates, and differ"
        " from that of the whole year."
    ),
    "held": later(
        "The other sizes are held at their best, the budget is left aside, and on/off rules are eased. Choosing the"
        " others anew could make a curve flatter."
    ),
}

Point = tuple[float, float | None]


@dataclass(frozen=True)
class SizeCurve:
    sized: Sized
    points: Sequence[Point]  # by rising size
    best: tuple[float, float]
    span: tuple[float, float]  # the sizes around the best that cost at most `NEAR` more

    @property
    def axis(self) -> str:
        return with_unit(self.sized.label, self.sized.unit.label)

    def text(self) -> str:
        (low, high), sized = self.span, self.sized
        facts = {"best": sized.unit.text(self.best[0]), "low": sized.amount(low), "high": sized.unit.text(high)}
        if low == high:
            return tr("Best at {best}. No neighbouring size that was tried comes within 1 % of its cost.", **facts)
        sentences = [tr("Best at {best}. From {low} to {high} the yearly cost is within 1 % of that.", **facts)]
        if high == self.points[-1][0] < sized.range.high:
            sentences.append(tr("Larger sizes were not tried."))
        return joined(sentences)

    def table(self, view: SizingView) -> Table:
        def cells(size: float, cost: float | None) -> list[Entry]:
            if cost is None:
                return [self.sized.amount(size), tr("No plan"), ""]
            return [self.sized.amount(size), view.sum(cost), view.sum(view.difference(cost, self.best[1]))]

        headers = [self.axis, view.in_money(tr("Yearly cost")), view.in_money(tr("Above the best"))]
        rows = [cells(*point) for point in self.points]
        return Table(self.sized.label, headers, rows, self.text(), bold=[self.points.index(self.best)])


def size_curves(view: SizingView) -> list[SizeCurve]:
    return [found for curve in view.result.curves if (found := _described(view, curve))]


def method_text(view: SizingView) -> str:
    sentences = [tr(METHODS[method]) for method in {curve.method for curve in view.result.curves}]
    if view.chosen.billing:
        sentences.append(tr("Billed by: {way}.", way=view.billing_text(view.chosen.billing)))
    if any(None in curve.costs for curve in view.result.curves):
        sentences.append(tr("A size with no plan cannot serve the loads, or is over the budget."))
    return joined(sentences)


def _described(view: SizingView, curve: Curve) -> SizeCurve | None:
    """None until it has a cost at the chosen size, and another point."""
    points = list(zip(curve.sizes, curve.costs, strict=True))
    size, sized = view.chosen.sizes[curve.name], view.sized[curve.name]
    at = min(range(len(points)), key=lambda index: abs(curve.sizes[index] - size))
    if (cost := curve.costs[at]) is None or len(points) < 2 or abs(curve.sizes[at] - size) > 1e-6 * max(size, 1):
        return None
    most = cost + NEAR * abs(cost)
    span = _reach(sized.range, points[at::-1], most), _reach(sized.range, points[at:], most)
    return SizeCurve(sized, points, (curve.sizes[at], cost), span)


def _reach(one: SizeRange, outward: Sequence[Point], most: float) -> float:
    """How far from the first point the cost stays under `most`, along straight lines between the points."""
    size, cost = outward[0]
    for further, dearer in outward[1:]:
        if dearer is None or cost is None:
            break
        if dearer > most:
            # A fixed price is a jump just above what stands, which no straight line follows.
            jumps = one.fixed_price and min(size, further) <= one.existing
            way = 0 if one.choices or jumps else (further - size) * (most - cost) / (dearer - cost)
            return size + (int(way / one.step) * one.step if one.step else way)
        size, cost = further, dearer
    return size
