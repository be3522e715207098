"""Sizes that were searched against the simulation: the best so far, and the best for each number of customers."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from engine.devices import Storage
from engine.display import DisplayUnits, shown_unit
from engine.forms.context import Context
from engine.forms.words import choice_label
from engine.hub.model import Hub
from engine.hub.pipes import of_kind
from engine.reports.designs import named_sizes
from engine.reports.market.accounts import yearly_table
from engine.reports.market.answer import Answer, Chart, Drawn, origin_text, percent, return_heading, return_note
from engine.reports.money import Money
from engine.reports.saving import joined
from engine.reports.sizing.view import CHOSEN_COLOUR, NOTHING_COLOUR, TODAY_COLOUR
from engine.reports.table import Amount, Entry, Table
from engine.reports.view import Figure
from engine.reports.wording import with_unit
from engine.studies.market_result import Customers, Design, Line, MarketSizing, Policy
from engine.units import Unit, listed
from resources import colours
from resources.translations import tr

MOST_DRAWN_RETURN = 2


class _Measures:
    """What is told of each design: its sizes, and then its money."""

    def __init__(self, hub: Hub, units: DisplayUnits, designs: Sequence[Design]) -> None:
        self._hub, self._designs = hub, designs
        self.money = Money(hub, units, max(max(abs(one.profit), one.investment) for one in designs))
        self.sizes, self.energy = named_sizes(hub, units), shown_unit(Unit.KWH, None, hub.currency, units)

    def size(self, design: Design, name: str) -> Amount:
        unit = self.sizes[name][1]
        sizes = [one.sizes[name] * unit.factor for one in self._designs]
        is_large = unit.factor == 1 and max(sizes) >= 100
        decimals = 0 if is_large else max(Amount.of(round(size, 3)).decimals for size in sizes)
        return Amount(round(design.sizes[name] * unit.factor, decimals), decimals)

    def unserved(self, design: Design) -> Amount:
        return Amount(design.unserved_kwh * self.energy.factor, 1 if self.energy.factor == 1 else 3)

    def of(self, design: Design) -> dict[str, Entry]:
        found: dict[str, Entry] = {
            with_unit(label, unit.label): self.size(design, name) for name, (label, unit) in self.sizes.items()
        }
        if any(one.billing for one in self._designs):
            found[tr("Billed by")] = ", ".join(
                choice_label(way, Context.of(self._hub)) for way in design.billing.values()
            )
        if any(one.unserved_kwh for one in self._designs):
            found[with_unit(tr("Not served"), self.energy.label)] = self.unserved(design)
        return found | {
            self.money.heading(tr("Investment")): self.money.amount(design.investment),
            return_heading(): percent(design.roi),
            self.money.heading(tr("Yearly profit")): self.money.amount(design.profit),
        }


def _method_text(policy: Policy) -> str:
    if policy == "rules":
        how = tr("Each set of sizes is simulated day by day with the rule-based schedule.")
    else:
        how = tr("Each set of sizes is simulated day by day with the optimiser.")
    return joined([how, tr("A genetic search finds good sizes, but cannot prove that there are no better ones.")])


def _reasons(result: MarketSizing | Customers, *more: str) -> list[str]:
    return list(dict.fromkeys(filter(None, [result.message, *more, *result.notices])))


def sizing_answer(hub: Hub, result: MarketSizing, units: DisplayUnits, *, is_live: bool = False) -> Answer:
    if (best := result.best) is None:
        return Answer(tr("No sizes were found."), cautions=_reasons(result))
    named = {tr("Today's sizes"): result.today, tr("Sized on forecasts"): result.start, tr("Best sizes found"): best}
    cases = {label: design for label, design in named.items() if design}
    measures = _Measures(hub, units, list(cases.values()))
    money, counts = measures.money, {"done": max(len(result.history) - 1, 0), "count": result.generations}
    stopped = tr(
        "The search was stopped after {done} of {count} generations. These are the best sizes so far.", **counts
    )
    unserved = tr("Even these sizes leave load unserved. Widen their ranges.") * (best.unserved_kwh > 0)
    cautions = _reasons(result) if is_live else _reasons(result, stopped * (not result.finished), unserved)
    columns = [measures.of(design) for design in cases.values()]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    note = tr("Sizes that serve all load come first, even where others earn more.")
    is_outearned = any(money.shown(one.profit) > money.shown(best.profit) for one in cases.values())
    tables = [Table(tr("Sizes"), ["", *cases], rows, note * is_outearned, bold=[len(rows) - 1])]
    tables += [yearly_table({tr("Best sizes found"): result.accounts}, money)] if result.accounts else []
    if is_live:
        headline = tr("Searching: {done} of {count} generations are done.", **counts)
    elif money.shown(best.profit) < 0:
        headline = tr("The best sizes found lose {sum} a year.", sum=money.text(-best.profit))
    else:
        headline = tr("The best sizes found earn {sum} a year.", sum=money.text(best.profit))
    figures, charts = list(_sizing_figures(result, best, measures)), [_progress_chart(result, best, money)]
    return Answer(headline, figures, cautions, charts, tables, list(filter(None, _sizing_remarks(hub, result))))


def _serves_less(design: Design, best: Design) -> bool:
    """Its profit is then no mark to measure the best against."""
    return design.unserved_kwh > best.unserved_kwh + 0.05


def _sizing_figures(result: MarketSizing, best: Design, measures: _Measures) -> Iterator[Figure]:
    money = measures.money
    how = tr("with the rule-based schedule") if result.policy == "rules" else tr("with the optimiser")
    yield money.figure(tr("Yearly profit"), best.profit, how)
    if best.roi is not None:
        note = tr("on {sum}", sum=money.text(best.investment))
        yield Figure(tr("Return on investment"), 100 * best.roi, "%", 1, note)
    for other, name, gain in (
        (result.today, tr("Today's sizes"), tr("Gain on today's sizes")),
        (result.start, tr("Sized on forecasts"), tr("Gain on sizing by forecasts")),
    ):
        if other and _serves_less(other, best):
            kwh = measures.unserved(other)
            yield Figure(name, kwh.value, measures.energy.label, kwh.decimals, tr("would not be served"))
        elif other:
            yield money.figure(gain, money.difference(best.profit, other.profit), tr("a year"))


def _sizing_remarks(hub: Hub, result: MarketSizing) -> Iterator[str]:
    start = tr(
        "It starts from the exact answer of the Sizing page, and has tried {count} sets.", count=result.simulated
    )
    yield joined([_method_text(result.policy), start])
    pays_for_peaks = result.accounts and result.accounts.yearly[Line.DEMAND_CHARGE]
    if result.policy == "rules" and pays_for_peaks and of_kind(hub.switched_on(), Storage):
        yield tr(
            "The rules do not shave the month's peak, so a larger battery may pay under the optimiser. "
            "Apply the sizes and simulate to compare."
        )
    yield from (origin_text(hub), return_note())


def _progress_chart(result: MarketSizing, best: Design, money: Money) -> Chart:
    profits = [money.shown(design.profit) for design in result.history or [best]]
    drawn = [Drawn(tr("Best so far"), CHOSEN_COLOUR, "line", profits)]
    if (start := result.start) and not _serves_less(start, best):
        level = [money.shown(start.profit)] * len(profits)
        drawn.append(Drawn(tr("Sized on forecasts"), NOTHING_COLOUR, "dashes", level))
    titles = tr("Yearly profit as the search goes on"), tr("Generation of the search"), money.label
    return Chart(*titles, range(len(profits)), drawn, money.decimals, from_zero=False)


def _drawn_return(design: Design) -> Entry:
    """A return on next to no investment would flatten all the others. The table still has it."""
    return percent(design.roi) if abs(design.roi or 0) <= MOST_DRAWN_RETURN else ""


def _subsidy_label(has_subsidy: bool) -> str:
    return tr("With the subsidy") if has_subsidy else tr("Without the subsidy")


def customers_answer(hub: Hub, result: Customers, units: DisplayUnits, *, is_live: bool = False) -> Answer:
    found = {(point.subsidy, point.customers): point.design for point in result.points if point.design}
    counts = {"done": len(result.points), "count": result.planned}
    stopped = tr("It was stopped after {done} of {count} points.", **counts)
    failures = [
        tr(
            "{case}, {count} customers: {why}",
            case=_subsidy_label(point.subsidy),
            count=point.customers,
            why=point.message,
        )
        for point in result.points
        if point.design is None
    ]
    if short := sorted({count for (_, count), design in found.items() if design.unserved_kwh > 0}):
        text = tr("With {counts} customers, the best sizes found leave load unserved. Widen their ranges.")
        failures.append(text.format(counts=listed(list(map(str, short)))))
    cautions = _reasons(result, stopped * (not is_live and len(result.points) < result.planned), *failures)
    live = tr("Sizing for each number of customers: {done} of {count} points are done.", **counts)
    if not found:
        return Answer(live if is_live else tr("No sizes were found."), cautions=cautions)
    measures, numbers = _Measures(hub, units, list(found.values())), sorted({count for _, count in found})
    cases, money = list(dict.fromkeys(case for case, _ in found)), measures.money
    compares = any(not point.subsidy for point in result.points) or result.planned > len(result.points)

    def label(case: bool) -> str:
        return _subsidy_label(case) if compares else tr("Best sizes found")

    def chart(heading: str, up: str, measure: Callable[[Design], Entry]) -> Chart:
        cells = {point: cell for point, design in found.items() if isinstance(cell := measure(design), Amount)}
        drawn = [
            Drawn(
                label(case),
                colours.REVENUE if case else TODAY_COLOUR,
                "line",
                [cells[case, count].value if (case, count) in cells else None for count in numbers],
            )
            for case in cases
        ]
        decimals = max((cell.decimals for cell in cells.values()), default=0)
        return Chart(heading, tr("Number of outside customers"), up, numbers, drawn, decimals)

    charts = [
        chart(tr("Return on investment"), "%", _drawn_return),
        chart(tr("Yearly profit"), money.label, lambda design: money.amount(design.profit)),
        *(chart(text, unit.label, partial(measures.size, name=name)) for name, (text, unit) in measures.sizes.items()),
    ]
    tables = []
    for case in cases:
        rows = [(count, measures.of(design)) for (own, count), design in found.items() if own == case]
        cells: list[list[Entry]] = [[Amount(count, 0), *row.values()] for count, row in rows]
        tables.append(Table(label(case), [tr("Customers"), *rows[0][1]], cells))
    headline = live if is_live else _customers_headline(found, cases[0], money)
    chance = tr("Where a size barely moves the profit, it may vary from point to point by chance.")
    remarks = [joined([_method_text(result.policy), chance]), *filter(None, [origin_text(hub), return_note()])]
    return Answer(headline, (), cautions, charts, tables, remarks)


def _customers_headline(found: dict[tuple[bool, int], Design], case: bool, money: Money) -> str:
    numbers = [count for own, count in found if own == case]
    few, many = min(numbers), max(numbers)
    facts = {
        "few": few,
        "many": many,
        "first": money.text(found[case, few].profit),
        "last": money.text(found[case, many].profit),
    }
    if few == many:
        sentences = [tr("Outside customers: {many}. The yearly profit is {last}.", **facts)]
    else:
        sentences = [
            tr("From {few} to {many} outside customers, the yearly profit goes from {first} to {last}.", **facts)
        ]
    if case and (bare := found.get((False, many))):
        sentences.append(tr("Without the subsidy, it comes to {sum}.", sum=money.text(bare.profit)))
    return joined(sentences)
