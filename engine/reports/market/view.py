"""A simulated year in the project's units: its policies side by side, and the accounts of each."""

import datetime as dt
from collections.abc import Iterator, Sequence
from functools import cached_property

from engine.display import DisplayUnits, Shown, main_carrier, shown_unit
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import inputs_of
from engine.reports.market.accounts import booked_lines, by_month, monthly_table, yearly_table
from engine.reports.market.answer import Answer, Chart, Drawn, origin_text, percent, return_note
from engine.reports.money import Money
from engine.reports.sizing.view import CHOSEN_COLOUR, NOTHING_COLOUR, TODAY_COLOUR
from engine.reports.table import Amount, Entry, Table
from engine.reports.view import Figure
from engine.reports.wording import made_up_text, period_text, with_unit
from engine.studies.market_result import POLICIES, Line, Market, Outcome, Policy, of_policies
from engine.time.timeline import Timeline
from engine.units import Unit, listed, title
from resources import colours
from resources.translations import later, tr

COLOURS: dict[Policy, str] = {"optimiser": CHOSEN_COLOUR, "rules": TODAY_COLOUR, "foresight": NOTHING_COLOUR}
MOST_NAMED_DAYS = 4
_PROFITS: dict[Policy, tuple[str, str]] = {
    "optimiser": (
        later("With the optimiser, the profit is {profit} a year."),
        later("With the optimiser, the loss is {profit} a year."),
    ),
    "rules": (
        later("With the rule-based schedule, the profit is {profit} a year."),
        later("With the rule-based schedule, the loss is {profit} a year."),
    ),
    "foresight": (
        later("With perfect foresight, the profit would be {profit} a year."),
        later("With perfect foresight, the loss would be {profit} a year."),
    ),
}


def policy_label(policy: Policy) -> str:
    return tr(POLICIES[policy])


def _has_part_month(timeline: Timeline) -> bool:
    first, last = timeline.moment(0), timeline.moment(len(timeline) - 1)
    return not timeline.typical and (first.day, (last + dt.timedelta(days=1)).day) != (1, 1)


class MarketView:
    def __init__(
        self, hub: Hub, result: Market, units: DisplayUnits | None = None, inputs: Inputs | None = None
    ) -> None:
        """A year's `inputs` are slow to make, so those of an earlier view of the same hub may be given."""
        self.hub, self.result, self.units, self.inputs = hub, result, units or DisplayUnits(), inputs or inputs_of(hub)
        self.outcomes = {policy: result.outcomes[policy] for policy in POLICIES if policy in result.outcomes}
        self.finished = {policy: one for policy, one in self.outcomes.items() if one.days == result.days}
        sums = [abs(total) for one in self.outcomes.values() for total in one.accounts.lines.values()]
        self.money = Money(hub, self.units, max((float(months.sum()) for months in sums), default=0))

    def unit(self, unit: Unit, device: str) -> Shown:
        return shown_unit(unit, main_carrier(self.hub, self.hub.devices[device]), self.hub.currency, self.units)

    def summary(self, *, is_live: bool = False) -> Answer:
        if not self.outcomes:
            why = [self.result.message, *self.result.left_out.values(), *self.result.notices]
            return Answer(tr("No day could be simulated."), cautions=list(dict.fromkeys(filter(None, why))))
        columns = {policy_label(policy): one.accounts for policy, one in self.finished.items()}
        tables = [yearly_table(columns, self.money)] if columns else []
        return Answer(
            self._headline(is_live),
            list(self._figures()),
            list(self._cautions(is_live)),
            [self._profit_chart(), *self._peak_charts()],
            [*tables, *filter(None, [self._unserved_table()])],
            list(filter(None, self._remarks())),
        )

    def _headline(self, is_live: bool) -> str:
        policy = next(iter(self.finished), None)
        running = next((each for each in self.outcomes if each not in self.finished), None)
        if running and (is_live or policy is None):
            facts = {"policy": policy_label(running), "done": self.outcomes[running].days, "days": self.result.days}
            return tr("{policy}: {done} of {days} days are simulated.", **facts)
        assert policy
        profit = self.finished[policy].accounts.profit
        return tr(_PROFITS[policy][self.money.shown(profit) < 0], profit=self.money.text(abs(profit)))

    def _figures(self) -> Iterator[Figure]:
        money, profits = self.money, {policy: one.accounts.profit for policy, one in self.finished.items()}
        for policy, one in self.finished.items():
            roi = percent(one.accounts.roi)
            note = tr("profit a year; return {share} %", share=roi) if roi else tr("profit a year")
            yield money.figure(policy_label(policy), one.accounts.profit, note)
        if "optimiser" in profits and "rules" in profits:
            worth = money.difference(profits["optimiser"], profits["rules"])
            yield money.figure(tr("Optimising is worth"), worth, tr("a year, against the rules"))
        if "optimiser" in profits and "foresight" in profits:
            cost = money.difference(profits["foresight"], profits["optimiser"])
            yield money.figure(tr("Forecast errors cost"), cost, tr("a year, against perfect foresight"))

    def _unserved_text(self, outcome: Outcome) -> str:
        days = list(outcome.unserved_days)
        if len(days) > MOST_NAMED_DAYS:
            days[MOST_NAMED_DAYS - 1 :] = [tr("{count} more", count=len(days) - MOST_NAMED_DAYS + 1)]
        kwh = self.energy.text(outcome.unserved_kwh)
        return tr("{kwh} could not be served, on {days}.", kwh=kwh, days=listed(days))

    def _cautions(self, is_live: bool) -> Iterator[str]:
        short = {policy: self._unserved_text(one) for policy, one in self.outcomes.items() if one.unserved_days}
        yield from of_policies([*short.items(), *self.result.left_out.items()])
        for policy, one in self.outcomes.items():
            if policy not in self.finished and not is_live:
                text = tr("{policy} was stopped after {done} of {days} days, so it has no yearly figures.")
                yield text.format(policy=policy_label(policy), done=one.days, days=self.result.days)
        yield from filter(None, [*self.result.notices, made_up_text(self.inputs)])

    @cached_property
    def energy(self) -> Shown:
        return shown_unit(Unit.KWH, None, self.hub.currency, self.units)

    def _remarks(self) -> Iterator[str]:
        yield tr("Simulated day by day: {period}.", period=period_text(self.inputs))
        yield origin_text(self.hub)
        yield tr(
            "The optimiser plans the rest of the day again in each step. The rule-based schedule moves the battery by "
            "fixed rules. Perfect foresight knows each day's actual values and real-time prices a day ahead."
        )
        profits = [self.money.shown(one.accounts.profit) for one in self.finished.values()]
        if "foresight" in self.finished and max(profits) > profits[-1]:
            yield tr("Perfect foresight earns less here, as it plans each day alone, or as the errors fell luckily.")
        booked = booked_lines(*(one.accounts for one in self.finished.values()))
        if {Line.DEMAND_CHARGE, Line.CAPACITY_CHARGE} & set(booked) and _has_part_month(self.inputs.timeline):
            yield tr("A month that is simulated only in part still bears a whole month's demand or transformer charge.")
        if any(one.accounts.investment for one in self.finished.values()):
            yield return_note()

    @cached_property
    def _months(self) -> Sequence[str]:
        return max((one.accounts.months for one in self.outcomes.values()), key=len)

    def _bars(self, policy: Policy, values: Sequence[float]) -> Drawn:
        """Blank in the months that it has not reached."""
        return Drawn(
            policy_label(policy), COLOURS[policy], "area", [*values, *[None] * len(self._months)][: len(self._months)]
        )

    def _profit_chart(self) -> Chart:
        """A month that is under way is left out, as it bears a whole month's charges."""
        bars = []
        for policy, one in self.outcomes.items():
            *months, _ = (amount.value for amount in by_month(one.accounts, self.money)[-1])
            bars.append(self._bars(policy, months if policy in self.finished else months[:-1]))
        return Chart(tr("Profit by month"), tr("Month"), self.money.label, self._months, bars, self.money.decimals)

    def _peak_charts(self) -> Iterator[Chart]:
        for name in self.result.prices or self.result.transformers:
            unit = self.unit(Unit.KW, name)
            drawn = [
                self._bars(policy, (one.peaks[name] * unit.factor).tolist()) for policy, one in self.outcomes.items()
            ]
            heading = tr("Each month's peak import")
            if (limit := self.result.transformers.get(name)) is not None:
                heading = tr("Each month's peak against the transformer")
                drawn.append(
                    Drawn(tr("Transformer's limit"), colours.COST, "dashes", [limit * unit.factor] * len(self._months))
                )
            if len(self.result.prices) > 1:
                heading = tr("{name}: {what}", name=title(name), what=heading)
            yield Chart(heading, tr("Month"), unit.label, self._months, drawn, 1 if unit.factor >= 0.05 else 3)

    def unserved_kwh(self, outcome: Outcome) -> dict[str, float]:
        """By date. A surplus with nowhere to go counts too."""
        timeline, days = self.inputs.timeline, dict.fromkeys(outcome.unserved_days, 0.0)
        for short in outcome.shortfalls:
            day = str(timeline.moment(short.step).date())
            days[day] = days.get(day, 0) + abs(short.kw) * float(timeline.hours_counted[short.step])
        return days

    def _unserved_table(self) -> Table | None:
        found, unit = {policy: self.unserved_kwh(one) for policy, one in self.outcomes.items()}, self.energy
        rows: list[list[Entry]] = [
            [day, *(Amount.of(kwh[day] * unit.factor) if day in kwh else "" for kwh in found.values())]
            for day in sorted({day for days in found.values() for day in days})
        ]
        heading = with_unit(tr("Days that could not be served"), unit.label)
        return Table(heading, [tr("Date"), *map(policy_label, found)], rows) if rows else None

    def accounts(self, policy: Policy) -> Answer:
        accounts, money, is_finished = self.outcomes[policy].accounts, self.money, policy in self.finished
        heading = tr("{name}: {what}", name=policy_label(policy), what=tr("Accounts by month"))
        table = monthly_table(accounts, money, heading, is_finished=is_finished)
        if not is_finished:
            facts = {"policy": policy_label(policy), "done": self.outcomes[policy].days, "days": self.result.days}
            return Answer(tr("{policy}: {done} of {days} days are simulated.", **facts), tables=[table])
        figures = [money.figure(tr("Yearly profit"), accounts.profit, tr("after equipment annuities"))]
        if accounts.roi is not None:
            earned = money.text(accounts.profit - accounts.yearly[Line.ANNUITIES])
            figures += [
                money.figure(tr("Investment"), accounts.investment, tr("in the equipment")),
                Figure(
                    tr("Return on investment"),
                    100 * accounts.roi,
                    "%",
                    1,
                    tr("{sum} a year before annuities", sum=earned),
                ),
            ]
        headline = tr(_PROFITS[policy][money.shown(accounts.profit) < 0], profit=money.text(abs(accounts.profit)))
        return Answer(headline, figures, tables=[table])
