"""The price of caution, for people."""

from engine.display import DisplayUnits, shown_unit
from engine.hub.model import Hub
from engine.reports.table import Amount, Entry, Table
from engine.reports.uncertainty.summary import Chart, Outcomes, Summary
from engine.reports.uncertainty.wording import percent_text
from engine.reports.wording import with_unit
from engine.studies.caution_result import Caution, Level, fuzzy_names
from engine.units import Unit, listed, quoted
from resources import colours
from resources.translations import tr

NOTHING_KWH = 0.05


def caution_summary(hub: Hub, result: Caution, units: DisplayUnits) -> Summary:
    levels = [result.forecast, *result.points] if result.forecast else []
    money = Outcomes(hub, units, (point.cost for point in levels))
    served = [point for point in result.points if point.cost is not None]
    failed = [point for point in result.points if point.cost is None]
    warnings = [*result.notices]
    if failed:
        warnings.append(tr("{name}: {what}", name=_name(failed[0]), what=failed[0].message))
    trusted = (result.forecast and result.forecast.lost_kwh) or 0
    if short := next((point for point in served if (point.lost_kwh or 0) > trusted + NOTHING_KWH), None):
        text = tr("From {level} on, the plant cannot cover all the load. The price then includes that of lost load.")
        warnings.append(text.format(level=_name(short)))
    if any(point.status == "feasible" for point in levels):
        warnings.append(tr("Time ran out at some levels, so their plans may not be the cheapest."))
    if len(result.points) < len(result.planned):
        warnings.append(tr("Levels done: {done} of {count}.", done=len(result.points), count=len(result.planned)))
    remarks = [
        tr("A higher level plans for more load and less supply. The margin is a reserve, which no load pays for.")
    ]
    if own := [quoted(name) for name in fuzzy_names(hub) if hub.devices[name].confidence]:
        remarks.append(tr("These keep their own level throughout: {names}.", names=listed(own)))
    return Summary(
        tr("Price of caution"),
        _headline(result, served, money),
        remarks,
        warnings,
        charts=[_chart(result, money)] if served else [],
        tables=[_table(hub, result, levels, money, units)] if levels else [],
    )


def _name(point: Level) -> str:
    return tr("As forecast") if point.confidence is None else percent_text(point.confidence)


def _headline(result: Caution, served: list[Level], money: Outcomes) -> str:
    if not served:
        return tr("No level has a plan so far.") if result.status == "stopped" else tr("No level has a plan.")
    top, price = served[-1], result.price_of(served[-1])
    if price is None:
        return tr("The highest level that has a plan is {level}.", level=_name(top))
    facts = {"level": _name(top), "amount": money.text(abs(price))}
    if price < -1e-6:
        return tr("Planning at {level} confidence costs {amount} less than trusting the forecasts.", **facts)
    if result.points[-1].status == "infeasible":
        return tr(
            "{level} is the highest level with a plan. It costs {amount} more than trusting the forecasts.", **facts
        )
    return tr("Planning at {level} confidence costs {amount} more than trusting the forecasts.", **facts)


def _chart(result: Caution, money: Outcomes) -> Chart:
    base = result.forecast.cost if result.forecast else None
    rows = [
        [Amount.of((point.confidence or 0) * 100), money.outcome(point.cost), money.outcome(base)]
        for point in result.points
    ]
    headers = [with_unit(tr("Confidence"), "%"), tr("At this level"), tr("As forecast")]
    return Chart(
        Table(tr("Profit against confidence") if money.earns else tr("Cost against confidence"), headers, rows),
        money.heading(money.kind),
        [colours.COST, colours.SPILL],
        [(point.confidence or 0) * 100 for point in result.points if point.status == "infeasible"],
        (result.planned[0] * 100, result.planned[-1] * 100),
    )


def _table(hub: Hub, result: Caution, levels: list[Level], money: Outcomes, units: DisplayUnits) -> Table:
    energy = shown_unit(Unit.KWH, None, hub.currency, units)
    headers = [tr("Confidence"), money.heading(money.kind), money.heading(tr("Price of caution"))]
    rows: list[list[Entry]] = [
        [_name(one), money.outcome(one.cost), "" if (price := result.price_of(one)) is None else money.amount(price)]
        for one in levels
    ]
    if any((point.lost_kwh or 0) > 1e-6 for point in levels):
        headers.append(with_unit(tr("Load left uncovered"), energy.label))
        for row, point in zip(rows, levels, strict=True):
            row.append("" if point.lost_kwh is None else Amount(point.lost_kwh * energy.factor, 1))
    return Table(tr("All levels"), headers, rows)
