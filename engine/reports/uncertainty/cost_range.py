"""The range of cost, for people."""

import math

from engine.display import DisplayUnits
from engine.hub.model import Hub
from engine.reports.table import Entry, Table
from engine.reports.uncertainty.summary import Chart, Outcomes, Summary
from engine.reports.uncertainty.wording import confidence_text, percent_text
from engine.studies.cost_range_corners import shift_text
from engine.studies.cost_range_result import CostRange
from engine.units import title
from resources import colours
from resources.translations import tr

SIDE_COLOURS = tuple(colours.device_colours(["low", "high"]).values())


def range_summary(hub: Hub, result: CostRange, units: DisplayUnits) -> Summary:
    best, worst = result.best, result.worst
    warnings = [*result.notices, *filter(None, [result.message])]
    if not (best and worst and best.cost is not None):
        return Summary(tr("Range of cost"), tr("No case has a plan so far."), warnings=warnings)
    money = Outcomes(hub, units, (case.cost for case in (*result.cases, *result.alone)))
    if not result.is_whole:
        counts = {"done": len(result.cases), "count": result.planned}
        warnings.append(tr("Only {done} of {count} cases are tried, so the range may be wider.", **counts))
    ends = {tr("Best case"): best.cost, tr("As forecast"): result.forecast, tr("Worst case"): worst.cost}
    remarks = [
        _widest(result, money),
        tr("It is the range over the forecast and the corners, where each input is wholly low or wholly high."),
        tr("Each case is planned knowing its values."),
        confidence_text(hub),
    ]
    return Summary(
        tr("Range of cost"),
        _headline(best.cost, worst.cost, money),
        list(filter(None, remarks)),
        warnings,
        [money.figure(label, money.sign * cost, money.kind) for label, cost in ends.items() if cost is not None],
        [_chart(hub, result, money)] if result.swings and result.forecast is not None else [],
        [_ends(hub, result, money), *[_swings(hub, result, money)] * bool(result.swings)],
    )


def _headline(best: float, worst: float | None, money: Outcomes) -> str:
    if worst is None:
        return tr("The worst case has no plan, so the range has no end.")
    if money.earns:
        return tr("The profit lies between {low} and {high}.", low=money.text(-worst), high=money.text(-best))
    return tr("The cost lies between {low} and {high}.", low=money.text(best), high=money.text(worst))


def _widest(result: CostRange, money: Outcomes) -> str:
    if len(result.swings) < len(result.names) or result.forecast is None or result.swings[0].width < 1e-6:
        return ""
    widest = result.swings[0]
    if math.isinf(widest.width):
        return tr("“{name}” alone can leave the hub without a plan.", name=title(widest.name))
    return tr(
        "“{name}” widens it most: by {amount} on its own.", name=title(widest.name), amount=money.text(widest.width)
    )


def _label(hub: Hub, name: str) -> str:
    return tr("{name}: prices", name=title(name)) if hub.devices[name].type == "connection" else title(name)


def _chart(hub: Hub, result: CostRange, money: Outcomes) -> Chart:
    def change(cost: float | None) -> Entry:
        return money.outcome(None if cost is None else cost - (result.forecast or 0))

    rows = [[_label(hub, swing.name), change(swing.low), change(swing.high)] for swing in result.swings]
    table = Table(tr("What widens the range"), [tr("Uncertain input"), tr("When low"), tr("When high")], rows)
    return Chart(table, money.heading(tr("Change in profit") if money.earns else tr("Change in cost")), SIDE_COLOURS)


def _ends(hub: Hub, result: CostRange, money: Outcomes) -> Table:
    ends = [case for case in (result.best, result.worst) if case]
    rows: list[list[Entry]] = [
        [_label(hub, name), *(shift_text(hub, name, e.sides[name]) if e.sides else tr("As forecast") for e in ends)]
        for name in result.names
    ]
    rows.append([money.heading(money.kind), *(money.outcome(case.cost) for case in ends)])
    headers = [tr("Uncertain input"), tr("Best case"), tr("Worst case")]
    return Table(tr("The corners that give the ends"), headers, rows, bold=[len(rows) - 1])


def _swings(hub: Hub, result: CostRange, money: Outcomes) -> Table:
    rows = [
        [
            _label(hub, swing.name),
            f"±{percent_text(hub.devices[swing.name].spread or 0)}",
            money.outcome(swing.low),
            money.outcome(swing.high),
            "" if math.isinf(swing.width) else money.amount(swing.width),
        ]
        for swing in result.swings
    ]
    headers = [tr("Uncertain input"), tr("Spread"), tr("When low"), tr("When high"), tr("Swing")]
    return Table(tr("{figure}, with one input off its forecast", figure=money.heading(money.kind)), headers, rows)
