"""A payback in sentences, which the window, the command line and Excel share."""

from collections.abc import Iterator

from engine.devices.equations import Account
from engine.display import DisplayUnits, Shown, large_money
from engine.finance.additions import extents, payback_problems
from engine.finance.appraisal import Appraisal, Purchase
from engine.finance.drivers import rescued_kwh
from engine.finance.returns import CENT
from engine.hub.equipment_shapes import on_made_up_data
from engine.reports.saving import joined, names_text
from engine.studies.options import SOLVERS
from engine.studies.payback_result import OperatedYear
from engine.units import listed, money_label, number_text, title
from resources.translations import later, tr

NOTICEABLE_DOUBT = 0.005  # of the saving

SOURCES_METHOD = later(
    "Each part is a difference between the two years' bills. The change in kWh of electricity, at the baseline's mean "
    "price, is the amount; the rest of that bill is the price spread. Of the amount, what comes from wind and sun "
    "that were curtailed before counts as less curtailment, with its penalty."
)
SWINGS_METHOD = later("Each input is 20 % lower and higher in turn.")
SWINGS_HELD = later(
    "A bar marked * holds the operation fixed: at such prices the plant would be run differently. A sweep solves again."
)
LEVELISED_METHOD = later(
    "The levelised cost spreads purchases, upkeep and running costs over each kWh delivered, before subsidy, loan and "
    "tax. The energy that a device takes in is valued at what one more kWh costs at that hour."
)


def money_unit(currency: str, units: DisplayUnits | None) -> Shown:
    return large_money(currency) if units and units.money == "large" else Shown(money_label(currency))


def sum_text(amount: float, money: Shown) -> str:
    """Without its unit."""
    return number_text(amount * money.factor, 0 if money.factor == 1 else 2)


def percent_text(share: float) -> str:
    return f"{number_text(round(share * 100, 2))} %"


def headline(appraisal: Appraisal, money: Shown) -> str:
    flows = appraisal.flows
    amount = f"{sum_text(-float(flows.net[0]), money)} {money.label}"
    if flows.loan:
        amount = tr("{amount} of your own money", amount=amount)
    elif flows.settings.subsidy_share:
        amount = tr("{amount} after subsidy", amount=amount)
    facts = {"amount": amount, "life": flows.terms.years}
    if not flows.investment:
        return tr("Nothing is invested, so there is nothing to pay back. Give the prices.")
    if flows.net[0] > -CENT:
        return tr("None of your own money is invested, so judge by the net present value.")
    if flows.simple_payback is None:
        return tr("The investment of {amount} never pays back in the project's {life} years.", **facts)
    years = number_text(flows.simple_payback, 1)
    if _penalty_saved(appraisal) > max(flows.saving, 1) / 2:
        return tr(
            "The investment of {amount} pays back in {years} years, but mostly by avoiding the penalty for lost load.",
            years=years,
            **facts,
        )
    if flows.relapse is not None:
        return tr(
            "The investment of {amount} pays back in {years} years, but is below zero again in year {year}.",
            years=years,
            year=flows.relapse,
            **facts,
        )
    if flows.npv < -CENT:
        return tr(
            "The investment of {amount} pays back in {years} years, but earns less than the discount rate.",
            years=years,
            **facts,
        )
    return tr("The investment of {amount} pays back in {years} years.", years=years, **facts)


def _penalty_saved(appraisal: Appraisal) -> float:
    """For lost load. It is often set very high only to forbid shedding, and is then no money that anyone pays."""
    if appraisal.years is None:
        return 0
    before, after = (year.costs.get(Account.LOST_LOAD, 0) for year in appraisal.years)
    return before - after


def basis(appraisal: Appraisal) -> str:
    """What is compared with what, and how well it was solved."""
    if (result := appraisal.result) is None:
        return tr("From typed figures. Nothing was solved.")
    names = names_text([one.bought.name for one in appraisal.purchases])
    if result.against is not None:
        compared = tr("Against the scheme “{name}”. The hub has more of {names}.", name=result.against, names=names)
    elif any(one.bought.name in result.extents_before for one in appraisal.purchases):
        compared = tr("Against the hub with only what stands already of {names}.", names=names)
    else:
        compared = tr("Against the hub without {names}.", names=names)
    solver, seconds = SOLVERS[result.solver], number_text(result.seconds, 1)
    solved = tr("Solved by {solver} in {seconds} s, and checked against the hub.", solver=solver, seconds=seconds)
    return joined([compared, *_counted_days(appraisal), solved])


def _counted_days(appraisal: Appraisal) -> list[str]:
    """Typical days may stand for one season only, and the yearly saving is then that season's."""
    days = sum(day.weight for day in appraisal.hub.time.days or ())
    if not days or round(days) in (365, 366):
        return []
    return [tr("A year counts as {days} days of operation.", days=number_text(days))]


def assumptions(appraisal: Appraisal) -> list[str]:
    """The options that are on."""
    flows, found = appraisal.flows, []
    settings = flows.settings
    if settings.escalation or settings.upkeep_escalation:
        rises = {"energy": percent_text(settings.escalation), "upkeep": percent_text(settings.upkeep_escalation)}
        found.append(tr("Each year energy prices rise by {energy}, and upkeep by {upkeep}.", **rises))
    if settings.subsidy_share:
        found.append(tr("A subsidy pays {share} of the investment.", share=percent_text(settings.subsidy_share)))
    if flows.loan:
        text = tr(
            "{share} is borrowed at {rate} for {years} years, so payback and returns are those of your own money.",
            share=percent_text(settings.loan_share),
            rate=percent_text(settings.loan_rate),
            years=flows.loan_years,
        )
        found.append(text)
    if settings.tax_rate:
        rate, years = percent_text(settings.tax_rate), settings.depreciation_years
        found.append(tr("After income tax of {rate}, with depreciation over {years} years.", rate=rate, years=years))
        carried, at_once = tr("Losses are carried forward."), tr("A loss lowers the tax on the company's other profit.")
        found.append(carried if settings.carry_losses else at_once)
    if (flows.after_fade < 1).any():
        found.append(tr("The saving falls as the stores fade, each by its share of the investment."))
    return found


def cautions(appraisal: Appraisal, money: Shown) -> list[str]:
    """What the signer must know, beyond the result's own notices."""
    flows, found = appraisal.flows, []
    if len(flows.rates) > 1:
        rates = listed([percent_text(rate) for rate in flows.rates])
        found.append(
            tr("The rate of return is ambiguous: {rates} all fit. Judge by the net present value.", rates=rates)
        )
    if flows.discounted_relapse is not None:
        found.append(tr("The discounted total falls below zero again in year {year}.", year=flows.discounted_relapse))
    found += [text for one in appraisal.purchases if (text := _wear_caution(one))]
    return [*found, *_input_cautions(appraisal), *_saving_cautions(appraisal, money)]


def notices(appraisal: Appraisal, money: Shown) -> list[str]:
    return [*(appraisal.result.notices if appraisal.result else ()), *cautions(appraisal, money)]


def _wear_caution(one: Purchase) -> str | None:
    if one.years_to_wear is None or one.years_to_wear + 1e-6 >= min(one.life, one.terms.years):
        return None
    return tr(
        "“{name}” uses up its cycles in {years} years, but is counted as lasting {life}.",
        name=title(one.bought.name),
        years=number_text(one.years_to_wear, 1),
        life=one.life,
    )


def _input_cautions(appraisal: Appraisal) -> Iterator[str]:
    if (result := appraisal.result) is None:
        return
    hub = appraisal.hub
    problems = payback_problems(hub, result.extents_before, against_scheme=result.against is not None)
    if free := [problem.place[1] for problem in problems if problem.place[2:] == ("capex",)]:
        yield tr("No price is given for {names}, so the investment may be too low.", names=names_text(free))
    for problem in problems:
        if problem.place[2:] not in ((), ("capex",)):
            yield tr("{name}: {what}", name=title(problem.place[1]), what=problem.text)
    now = extents(hub)
    if fewer := [name for name, old in result.extents_before.items() if name not in now or old.exceeds(now[name])]:
        yield tr(
            "The scheme has more of {names}. Nothing is credited for its price or upkeep.", names=names_text(fewer)
        )
    if names := on_made_up_data(hub.switched_on()):
        yield tr(
            "This plan rests on made-up data for {names}. Load your own before you act on it.", names=names_text(names)
        )


def _saving_cautions(appraisal: Appraisal, money: Shown) -> Iterator[str]:
    if appraisal.result is None or appraisal.years is None:
        return
    if (doubt := appraisal.result.doubt) is None:
        yield tr("Time ran out, and how far the saving may be off is not known.")
    elif doubt > max(NOTICEABLE_DOUBT * abs(appraisal.flows.saving), 1):
        amount = f"{sum_text(doubt, money)} {money.label}"
        yield tr("The solver stopped short of proof: the yearly saving may be off by {amount}.", amount=amount)
    before, after = appraisal.years
    if before.unserved_kwh > after.unserved_kwh + 1:
        penalty = _penalty_saved(appraisal)
        amount = f"{sum_text(penalty, money)} {money.label}"
        yield tr("The baseline sheds more load: {amount} of the saving is that penalty, not a bill.", amount=amount)


def sources_method(before: OperatedYear, after: OperatedYear) -> str:
    if (kwh := rescued_kwh(before, after)) < 1:
        return tr(SOURCES_METHOD)
    text = tr(
        "Curtailment falls by {kwh} kWh a year; where that replaces fuel, it counts as fuel.", kwh=number_text(kwh, 0)
    )
    return joined([tr(SOURCES_METHOD), text])


def swings_method(appraisal: Appraisal) -> str:
    return joined([tr(SWINGS_METHOD), *[tr(SWINGS_HELD)] * (appraisal.result is not None)])


def repriced_text(kept: Appraisal, run: str, units: DisplayUnits) -> str:
    money = money_unit(kept.hub.currency, units)
    return tr(
        "Shown at the prices and rates now set, which need no new run. {run} had a net present value of {amount}.",
        run=run,
        amount=f"{sum_text(kept.flows.npv, money)} {money.label}",
    )
