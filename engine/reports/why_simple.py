"""Why a connection, a source, a load or a line does what it does."""

from engine.devices import Connection, Line, Load, Source
from engine.devices.network import Link
from engine.reports.prices import carbon_cost
from engine.reports.why_facts import (
    CLOSE_KW,
    Explanation,
    Moment,
    Reason,
    compare,
    explained,
    kw_text,
    kwh_text,
    unknown,
)
from resources.translations import tr


def explain_connection(at: Moment, meter: Connection) -> Explanation:
    bought, sold, price = at.now("import"), at.now("export"), at.price(meter.bus)
    buy, sell = at.value(meter.buy or 0), at.value(meter.sell or 0)
    carbon = float(carbon_cost(at.view.inputs, meter)[at.step])
    cost = buy + carbon + at.pollutant_cost(meter)
    buys = meter.buy is not None and meter.import_limit != 0
    lines = [at.line(tr("Buy price"), buy)] if buys else []
    lines += at.extras({tr("Carbon"): carbon, tr("Other pollutants"): at.pollutant_cost(meter)} if buys else {})
    lines += [at.line(tr("Sell price"), sell)] if meter.export_limit else []
    lines.append(at.marginal_line(meter.bus))
    gain_in = compare(price, cost) if buys else -1
    gain_out = compare(sell, price) if meter.export_limit else -1
    if bought > CLOSE_KW:
        action, way, gain = tr("It buys {kw}.", kw=kw_text(bought)), "import", gain_in
    elif sold > CLOSE_KW:
        action, way, gain = tr("It sells {kw}.", kw=kw_text(sold)), "export", gain_out
    else:
        action, way, gain = (
            tr("It trades nothing."),
            "import" if gain_in >= gain_out else "export",
            max(gain_in, gain_out),
        )
    trades = max(bought, sold) > CLOSE_KW
    verdict = _trade_verdict(way, gain, trades, buys, bool(meter.export_limit))
    reasons = _trade_limits(at, meter, way) or [unknown()] if gain > 0 else [unknown()] if gain < 0 and trades else []
    if trades and (gain_out if way == "import" else gain_in) > 0:
        reasons.append(("one way", tr("It cannot buy and sell in the same step.")))
    return explained(action, lines, verdict, reasons)


def _trade_verdict(way: str, gain: int, trades: bool, buys: bool, sells: bool) -> str:
    if gain > 0 and way == "import":
        return tr("Energy is worth more in the plant than it costs to buy, so more would be welcome.")
    if gain > 0:
        return tr("Selling earns more than the energy is worth in the plant, so more would be sold if it could be.")
    if gain == 0 and not trades:
        return tr("No device would gain anything by trading at its price.")
    if gain == 0 and way == "import":
        return tr("It covers what cheaper supplies do not, so its buy price sets the marginal price.")
    if gain == 0:
        return tr("It takes the surplus, so its sell price sets the marginal price.")
    if trades or not (buys or sells):
        return ""
    if buys and sells:
        return tr("Buying costs more than the marginal price, and selling earns less.")
    return (
        tr("Buying costs more than the marginal price.") if buys else tr("Selling earns less than the marginal price.")
    )


def _trade_limits(at: Moment, meter: Connection, way: str) -> list[Reason]:
    reasons, kw = [], at.state[way]
    if kw[at.step] >= (limit := float(meter.limit(way, at.setting)[at.step])) - CLOSE_KW:
        reasons.append(at.capacity_reason(limit))
    for quota in meter.quotas:
        for steps, kwh in quota.allowances(way, at.timeline):
            if at.step in steps and kw[steps].sum() * at.timeline.step_hours >= kwh - CLOSE_KW:
                reasons.append(("quota", tr("The day's quota of {kwh} for these hours is used up.", kwh=kwh_text(kwh))))
    if way == "import" and meter.bills_demand:
        for index, steps in enumerate(at.timeline.billing_months.values()):
            peak = max(float(kw[steps].max()), 0 if index else meter.peak_so_far)
            if at.step in steps and kw[at.step] >= peak - CLOSE_KW:
                text = tr(
                    "It is at the month's peak of {kw}. The demand charge is {rate} for each kW of that peak.",
                    kw=kw_text(peak),
                    rate=at.money_text(meter.demand_charge * meter.demand_margin),
                )
                return [*reasons, ("demand peak", text)]
    return reasons


def explain_source(at: Moment, source: Source) -> Explanation:
    offer, output = float(source.offer(at.setting)[at.step]), at.now("output")
    if offer <= CLOSE_KW:
        return explained(tr("It gives nothing."), [], "", [("capacity", tr("Its forecast for this step is 0."))])
    cost = source.cost - source.subsidy - source.curtail_cost
    parts = {
        tr("Running cost"): source.cost,
        tr("Subsidy"): -source.subsidy,
        tr("Penalty avoided"): -source.curtail_cost,
    }
    lines = [*at.extras(parts), at.line(tr("Cost of using it"), cost, is_total=True), at.marginal_line(source.bus)]
    gain = compare(at.price(source.bus), cost)
    if output >= offer - CLOSE_KW:
        action = tr("It gives all that it has, {kw}.", kw=kw_text(output))
        if gain < 0:
            return explained(action, lines, "", [unknown()])
        verdict = tr("Using it costs no more than the marginal price.")
        return explained(action, lines, verdict, [("capacity", tr("Its forecast is the limit."))])
    action = tr("It gives {kw}, and {rest} is curtailed.", kw=kw_text(output), rest=kw_text(offer - output))
    if gain > 0:
        return explained(action, lines, "", [unknown()])
    return explained(action, lines, tr("No device would take more of it at a price that gains anything."), [])


def explain_load(at: Moment, load: Load) -> Explanation:
    served, shed = -float(at.view.plan.flows[at.name][load.bus][at.step]), at.now("shed")
    pays = at.value(load.price)
    lines = [
        *at.extras({tr("It pays"): pays, tr("Cost of lost load"): load.shed_cost or 0}),
        at.marginal_line(load.bus),
    ]
    dearer = compare(at.price(load.bus), pays + (load.shed_cost or 0))
    if shed > CLOSE_KW:
        action = tr("It gets {kw}, and {rest} is not served.", kw=kw_text(served), rest=kw_text(shed))
        if dearer < 0:
            return explained(action, lines, "", [unknown()])
        return explained(action, lines, tr("No more can be supplied for less than it costs to go without."), [])
    if abs(shift := at.now("shift")) > CLOSE_KW:
        amounts = {"kw": kw_text(served + 0.0), "moved": kw_text(abs(shift))}
        taken = tr("It gets {kw}, of which {moved} is moved here from other steps.", **amounts)
        given = tr("It gets {kw}, and {moved} is moved to other steps.", **amounts)
        verdict = tr("Load is moved within its day to where it costs least, counting the cost of moving.")
        return explained(taken if shift > 0 else given, lines, verdict, [])
    action = tr("It gets all that it needs, {kw}.", kw=kw_text(served + 0.0))
    if load.shed_cost is None or served <= CLOSE_KW:
        return explained(action, lines, tr("One more kWh for it would cost the marginal price."), [])
    if dearer > 0:
        return explained(action, lines, "", [unknown()])
    return explained(action, lines, tr("Serving it costs no more than going without."), [])


def explain_line(at: Moment, line: Link, bound_by: str = "") -> Explanation:
    """`bound_by` says what else than its limit governs its flow."""
    flow, limit = at.now("flow"), float(at.setting.capacity * at.setting.service[at.step])
    start, end = (line.from_bus, line.to_bus) if flow >= 0 else (line.to_bus, line.from_bus)
    action = tr("It carries {kw} from “{start}” to “{end}”.", kw=kw_text(abs(flow)), start=start, end=end)
    lines = [at.marginal_line(start), at.marginal_line(end)]
    gain = compare(at.price(end), at.price(start))
    if gain == 0:
        return explained(action, lines, tr("Both its ends have the same marginal price."), [])
    if gain > 0 and abs(flow) >= limit - CLOSE_KW:
        return explained(action, lines, tr("Energy is dearer at its far end."), [at.capacity_reason(limit)])
    if isinstance(line, Line) and line.reactance is not None:
        bound_by = tr("Its flow is not free: it follows from the reactances of the network.")
    return explained(action, lines, bound_by, [] if bound_by else [unknown()])
