"""Sizing under risk, for people."""

from engine.display import DisplayUnits, Shown
from engine.hub.model import Hub
from engine.reports.designs import NamedSizes, named_sizes
from engine.reports.table import Amount, Entry, Table
from engine.reports.uncertainty.summary import Chart, Outcomes, Summary
from engine.reports.uncertainty.wording import confidence_text, percent_text
from engine.reports.wording import with_unit
from engine.studies.risk_result import Choice, Risk
from engine.units import title
from resources import colours
from resources.translations import tr


def risk_summary(hub: Hub, result: Risk, units: DisplayUnits) -> Summary:
    warnings = [*result.notices, *filter(None, [result.message])]
    if not (points := result.points):
        return Summary(tr("Sizing under risk"), tr("No sizes have been found."), warnings=warnings)
    money = Outcomes(hub, units, (cost for point in points for cost in _totals(point)))
    if (done := sum(point.finished for point in points)) < len(result.planned):
        warnings.append(tr("Weights done: {done} of {count}.", done=done, count=len(result.planned)))
    remarks = [
        tr("A weight of 100 % seeks the best mean of the two ends. Lower weights pay more for a narrower range."),
        tr("Figures are for a year, with the purchases."),
        confidence_text(hub),
    ]
    if any(point.method == "swarm" for point in points):
        remarks.append(tr("A particle swarm finds good sizes, but cannot prove that they are the best."))
        if points[-1].gamma < 0.5:
            warnings.append(tr("Below 50 %, a worse best case counts as a gain, since it narrows the range."))
    sized = named_sizes(hub, units)
    return Summary(
        tr("Sizing under risk"),
        _headline(points, money),
        list(filter(None, remarks)),
        warnings,
        charts=_charts(hub, result, sized, money) if result.planned[1:] else [],
        tables=[_table(points, sized, money)],
    )


def _totals(point: Choice) -> tuple[float, float]:
    return point.design.purchases + point.design.best, point.design.purchases + point.design.worst


def _headline(points: tuple[Choice, ...], money: Outcomes) -> str:
    """A weight that is still being searched starts from the sizes before it, so it proves nothing yet."""
    first, last = points[0], next((point for point in reversed(points) if point.finished), points[0])
    if first is last:
        low, high = sorted(money.sign * cost for cost in _totals(first))
        facts = {"weight": percent_text(first.gamma), "low": money.text(low), "high": money.text(high)}
        if money.earns:
            return tr("Sized at a weight of {weight}, the yearly profit lies between {low} and {high}.", **facts)
        return tr("Sized at a weight of {weight}, the yearly cost lies between {low} and {high}.", **facts)
    facts = {"first": percent_text(first.gamma), "last": percent_text(last.gamma)}
    narrower = (first.design.worst - first.design.best) - (last.design.worst - last.design.best)
    if narrower <= 1e-6 * abs(first.design.worst):
        return tr("Lowering the weight from {first} to {last} does not narrow the range.", **facts)
    return tr(
        "Lowering the weight from {first} to {last} narrows the range by {amount}, for {price} more a year on average.",
        amount=money.text(narrower),
        price=money.text((sum(_totals(last)) - sum(_totals(first))) / 2),
        **facts,
    )


def _size(point: Choice, name: str, unit: Shown) -> Amount:
    return Amount.of(point.design.sizes[name] * unit.factor)


def _charts(hub: Hub, result: Risk, sized: NamedSizes, money: Outcomes) -> list[Chart]:
    """Sizes get a chart for each unit."""
    points, across = result.points[::-1], with_unit(tr("Risk weight"), "%")
    span = (result.planned[-1] * 100, result.planned[0] * 100)
    rows = [[Amount.of(point.gamma * 100), *map(money.outcome, _totals(point))] for point in points]
    table = Table(tr("Range against the weight"), [across, tr("Best case"), tr("Worst case")], rows)
    charts = [Chart(table, money.heading(money.kind), [colours.REVENUE, colours.COST], span=span)]
    own = colours.device_colours(hub.devices)
    for unit in dict.fromkeys(unit.label for _, unit in sized.values()):
        names = [name for name in sized if sized[name][1].label == unit]
        rows = [[Amount.of(p.gamma * 100), *(_size(p, name, sized[name][1]) for name in names)] for p in points]
        table = Table(tr("Sizes in {unit}", unit=unit), [across, *(sized[name][0] for name in names)], rows)
        inks = [own.get(name) or own[name.rpartition(".")[0]] for name in names]
        charts.append(Chart(table, with_unit(tr("Capacity"), unit), inks, span=span))
    return charts


def _method(point: Choice) -> str:
    if not point.finished:
        return tr("Best so far")
    return tr("Exact") if point.method == "exact" else tr("Swarm")


def _table(points: tuple[Choice, ...], sized: NamedSizes, money: Outcomes) -> Table:
    rows: list[list[Entry]] = [
        [with_unit(label, unit.label), *(_size(point, name, unit) for point in points)]
        for name, (label, unit) in sized.items()
    ]
    for name in points[0].design.billing:
        ways = (tr("Demand charge") if p.design.billing[name] == "demand" else tr("Capacity charge") for p in points)
        rows.append([tr("{name}: {what}", name=title(name), what=tr("Billed by")), *ways])
    ends = [tr("Best profit"), tr("Worst profit")] if money.earns else [tr("Best cost"), tr("Worst cost")]
    rows += [
        [money.heading(tr("Yearly purchases")), *(money.amount(point.design.purchases) for point in points)],
        *([money.heading(end), *(money.outcome(_totals(p)[at]) for p in points)] for at, end in enumerate(ends)),
        [money.heading(tr("Weighted cost")), *(money.amount(point.cost) for point in points)],
        [tr("Found by"), *map(_method, points)],
    ]
    return Table(
        tr("Sizes and yearly figures"),
        [tr("Risk weight"), *(percent_text(point.gamma) for point in points)],
        rows,
        tr("The weighted cost is what the search makes least. It is no bill, and cannot be compared across weights."),
        bold=[len(rows) - 4, len(rows) - 3],
    )
