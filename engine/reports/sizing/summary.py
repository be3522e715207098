"""The answer of a sizing in words and a few figures."""

from collections.abc import Iterator

from engine.forms.messages import problem_text
from engine.hub.sizes import size_problems
from engine.reports.saving import joined
from engine.reports.sizing.billing import billing_sentence
from engine.reports.sizing.days import estimate_text
from engine.reports.sizing.view import Sized, SizingView
from engine.reports.table import Table
from engine.reports.view import Figure
from engine.reports.wording import made_up_text, period_text, quality_text
from engine.studies.options import SOLVERS
from engine.studies.sizing_result import Trial
from engine.units import listed, number_text
from resources.translations import tr

MOST_NAMED = 3


def headline(view: SizingView) -> str:
    result = view.result
    if result.chosen:
        return joined([_purchase_text(view), _gain_text(view)])
    if result.unchecked:
        return tr("The search was stopped. These sizes have no checked plan.")
    return tr("No sizes can keep all the rules.") if result.status == "infeasible" else tr("No sizes were found.")


def _purchase_text(view: SizingView) -> str:
    sizes = view.chosen.sizes
    bought = [one for name, one in view.sized.items() if sizes[name] > one.range.existing + 1e-9]
    if not bought:
        return tr("It is best to buy nothing.")
    priced = [one for one in bought if one.range.price or one.range.fixed_price]
    items = [
        tr("{name} ({size})", name=one.label, size=_bought_text(one, sizes[one.range.name])) for one in priced or bought
    ]
    if not priced:
        return tr("It is best to have {items}.", items=listed(items))
    amount = view.sum_text(view.chosen.spending.investment)
    if len(priced) > MOST_NAMED:
        return tr("Invest {amount} in the sizes below.", amount=amount)
    return tr("Invest {amount} in {items}.", amount=amount, items=listed(items))


def _bought_text(one: Sized, size: float) -> str:
    text = one.unit.text(size - one.range.existing)
    return tr("{size} more", size=text) if one.range.existing else text


def _gain_text(view: SizingView) -> str:
    total, before = view.chosen.total, view.result.nothing_bought
    if before and not view.saves_mostly_lost_load(before) and (saving := view.difference(before.total, total)):
        amount = view.sum_text(abs(saving))
        if saving > 0:
            return tr("After paying for it, that is {amount} a year better than buying nothing.", amount=amount)
        return tr("That costs {amount} a year more than buying nothing.", amount=amount)
    if total < 0:
        return tr("The plant then earns {amount} a year.", amount=view.sum_text(-total))
    return tr("The plant then costs {amount} a year.", amount=view.sum_text(total))


def figures(view: SizingView) -> list[Figure]:
    def in_money(label: str, money: float, note: str) -> Figure:
        return Figure(label, view.sum(money).value, view.money.label, view.decimals, note)

    chosen, result, budget = view.chosen, view.result, view.hub.budget
    allowed = tr("at the start") if budget is None else tr("of a budget of {amount}", amount=view.sum_text(budget))
    name = tr("Yearly cost") if chosen.total >= 0 else tr("Yearly profit")
    found = [
        in_money(tr("Investment"), chosen.spending.investment, allowed),
        in_money(name, abs(chosen.total), tr("with purchases and upkeep")),
    ]
    for before, note in (
        (result.nothing_bought, tr("against buying nothing")),
        (result.as_drawn, tr("against buying today's sizes")),
    ):
        if before and not view.saves_mostly_lost_load(before):
            found.append(in_money(tr("Net saving a year"), view.difference(before.total, chosen.total), note))
    if (share := chosen.electric_heat_share) is not None:
        first = view.compared[0]
        old = None if first.cost is chosen else first.cost.electric_heat_share
        note = "" if old is None else tr("{name}: {what}", name=first.label, what=f"{number_text(100 * old, 1)} %")
        if share or old:
            found.append(Figure(tr("Heat from electricity"), 100 * share, "%", note=note))
    return found


def basis_text(view: SizingView) -> str:
    """What the answer rests on, and how far it can be trusted."""
    result, period = view.result, period_text(view.inputs)
    if not (result.typical and result.estimate is not None):
        return joined([tr("Sized on {period}.", period=period), quality_text(result)])
    count = len(result.typical.chosen)
    facts = {"solver": SOLVERS[result.solver], "seconds": number_text(result.seconds, 1)}
    sentences = [
        tr("Sized on {count} typical days, then run on every day of {period}.", count=count, period=period),
        tr("Other sizes may do better on the whole year.")
        if result.gap is None
        else tr(
            "The gap of {gap} % is that of these two solves: it is no proof that these sizes are best for the year.",
            gap=number_text(100 * result.gap),
        ),
        tr("Solved by {solver} in {seconds} s, and checked against the hub.", **facts),
    ]
    return joined(sentences)


def findings(view: SizingView) -> list[str]:
    """What the other parts of the result come to."""
    return list(filter(None, [estimate_text(view) if view.result.typical else "", billing_sentence(view)]))


def cautions(view: SizingView) -> list[str]:
    """What a reader must know before acting on the sizes."""
    free = [problem_text(view.hub, problem, view.units) for problem in size_problems(view.hub)]
    return [*filter(None, [made_up_text(view.inputs), joined(list(view.result.notices))]), *free, *limit_texts(view)]


def limit_texts(view: SizingView) -> Iterator[str]:
    result = view.result
    for name, limit in result.limits.items():
        one = view.sized[name]
        facts = {"name": one.label, "size": one.unit.text(view.chosen.sizes[name])}
        if limit == "most":
            yield tr("“{name}” is at its greatest size, {size}. If there is room, allow more and run again.", **facts)
        else:
            yield tr("“{name}” is at its least size, {size}. Less may be cheaper: allow it and run again.", **facts)
    if result.spends_budget:
        yield tr("The whole budget is spent. A larger one may save more: raise it and run again.")
    for case in view.cases:
        if case not in view.compared:
            yield tr(
                "“{case}” leaves load unserved. Its cost is swollen by the penalty for that, so no saving is given"
                " against it.",
                case=case.label,
            )
    if result.curves and not result.nothing_bought:  # the curves come after it, so it was tried
        yield tr("No plan was found that serves the loads with nothing bought, so no saving is given against that.")


def sizes_table(view: SizingView) -> Table | None:
    if view.result.chosen:
        return view.sizes_table(view.chosen.sizes, tr("Sizes"))
    trial = view.result.unchecked
    return view.sizes_table(trial.sizes, tr("Best sizes so far, not checked")) if trial else None


def trial_text(view: SizingView, trial: Trial) -> str:
    sentences = [tr("Their yearly cost is estimated at {amount}.", amount=view.sum_text(trial.cost))]
    if trial.billing:
        sentences.append(tr("Billed by: {way}.", way=view.billing_text(trial.billing)))
    if trial.bound is not None:
        gap = number_text(100 * max(trial.cost - trial.bound, 0) / max(abs(trial.cost), 1), 2)
        facts = {"amount": view.sum_text(trial.bound), "gap": gap}
        sentences.append(
            tr("Billed so, no sizes cost less than {amount}: a gap of {gap} %.", **facts)
            if trial.billing
            else tr("No sizes cost less than {amount}: a gap of {gap} %.", **facts)
        )
    return joined(sentences)


def reasons(view: SizingView) -> list[str]:
    """For a result with no plan: why, and what to do."""
    result = view.result
    if result.unchecked:
        advice = tr("Run again and let it finish, before you act on them.")
        return [joined([trial_text(view, result.unchecked), advice])]
    advice = (
        tr("Widen the ranges, raise the budget, or size another device too. Then run again.")
        if result.status == "infeasible"
        else tr("Allow more time, or size on typical days.")
    )
    return [*result.message.splitlines(), advice]
