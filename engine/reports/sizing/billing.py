"""Two-part billing: the way that was chosen against the others, and the demand to declare in each month."""

from dataclasses import dataclass

from engine.devices.equations import Account
from engine.reports.bill import statements
from engine.reports.saving import joined
from engine.reports.sizing.view import SizingView
from engine.reports.table import Amount, Entry, Table
from engine.reports.wording import with_unit
from engine.tariffs.wording import month_name
from engine.units import number_text, title
from resources.translations import tr


@dataclass(frozen=True)
class Month:
    label: str
    peak: float  # kW
    declared: float  # kW
    charge: float  # its part of the year's


def has_billing(view: SizingView) -> bool:
    return bool(view.chosen.billing) or any(meter.bills_demand for meter in view.plan.connections.values())


def billing_sentence(view: SizingView) -> str:
    """Empty where there was no choice."""
    if not view.chosen.billing:
        return ""
    way = view.billing_text(view.chosen.billing)
    if not (others := view.result.other_billings):
        if view.result.status == "optimal":
            return tr("Billed by: {way}. No other way of billing can cost less.", way=way)
        return tr("Billed by: {way}. The search ended before another way of billing had a plan.", way=way)
    rival = min(others, key=lambda other: other.cost)
    amount = view.sum_text(view.difference(rival.cost, view.chosen.total))
    return tr(
        "Billed by: {way}. That is {amount} a year cheaper than the best found with the other way ({other}).",
        way=way,
        amount=amount,
        other=view.billing_text(rival.billing),
    )


def billing_table(view: SizingView) -> Table | None:
    chosen = view.chosen
    if not view.result.other_billings:
        return None
    ways = [(chosen.billing, chosen.total, chosen.sizes)]
    ways += sorted(((o.billing, o.cost, o.sizes) for o in view.result.other_billings), key=lambda way: way[1])
    rows: list[list[Entry]] = [
        [view.in_money(tr("Yearly cost")), *(view.sum(cost) for _, cost, _ in ways)],
        [view.in_money(tr("Above the best")), *(view.sum(view.difference(c, chosen.total)) for _, c, _ in ways)],
    ]
    for name, one in view.sized.items():
        rows.append([with_unit(one.label, one.unit.label), *(one.amount(sizes[name]) for _, _, sizes in ways)])
    headers = [tr("Billed by"), *(view.billing_text(billing) for billing, _, _ in ways)]
    return Table(tr("Ways of billing, each at its own best sizes"), headers, rows, bold=[0])


def declared_demand(view: SizingView) -> dict[str, list[Month]]:
    """For each connection that is billed by demand."""
    plan, found = view.plan, dict[str, list[Month]]()
    timeline = plan.timeline
    for statement in statements(plan) if any(meter.bills_demand for meter in plan.connections.values()) else ():
        for line in statement.of(Account.DEMAND_CHARGE):
            month = statement.month or 0
            label = month_name(month) if timeline.typical else f"{1970 + month // 12}-{month % 12 + 1:02}"
            peak = float(plan.plan.states[statement.device]["import"][timeline.billing_months[month]].max())
            entry = Month(label, peak, line.quantity / timeline.month_weight, line.amount)
            found.setdefault(statement.device, []).append(entry)
    return found


def demand_table(view: SizingView, name: str, months: list[Month]) -> Table:
    """The total is in the last row."""
    meter, weight = view.plan.connections[name], view.plan.timeline.month_weight
    charges = view.parts([month.charge for month in months])
    rows: list[list[Entry]] = [
        [month.label, Amount(month.peak, 1), Amount(month.declared, 1), charge]
        for month, charge in zip(months, charges, strict=True)
    ]
    rows.append([tr("Total"), "", "", view.sum(sum(month.charge for month in months))])
    notes = [tr("Declare {percent} % of the month's peak.", percent=number_text(100 * meter.demand_margin))]
    if meter.ratchet:
        share = number_text(100 * meter.ratchet)
        notes.append(tr("The ratchet counts at least {percent} % of the highest earlier peak.", percent=share))
    if weight != 1:
        notes.append(tr("Each month's charge is counted {times} times to make a year.", times=number_text(weight)))
    notes.append(tr("The plan knows every load ahead, so real peaks may be higher."))
    powers = [with_unit(tr("Peak import"), "kW"), with_unit(tr("Demand to declare"), "kW")]
    heading = tr("{name}: {what}", name=title(name), what=tr("Demand to declare"))
    headers = [tr("Month"), *powers, view.in_money(tr("Demand charge"))]
    return Table(heading, headers, rows, joined(notes), bold=[len(months)])
