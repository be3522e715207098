"""A front in the project's units: its sentences and its tables."""

from functools import cached_property
from itertools import pairwise

from engine.devices import Connection, Source
from engine.display import DisplayUnits, Shown
from engine.hub.model import Hub
from engine.hub.sizes import sized_fields
from engine.reports.saving import joined
from engine.reports.sizing.applying import with_result
from engine.reports.sizing.view import Sized, SizingView, costs_by_kind
from engine.reports.table import Amount, Entry, Table
from engine.reports.view import Figure, PlanView
from engine.reports.wording import quality_text, with_unit
from engine.studies.pareto_result import Against, Front
from engine.studies.sizing_result import Sizing
from engine.units import money_label
from resources.translations import later, tr

AIMS: dict[Against, str] = {"curtailment": later("Curtailment rate"), "co2": later("CO₂ a year")}
FRONT_COLOUR, COMPROMISE_COLOUR = "#0072B2", "#E69F00"
TONNES_FROM = 10_000  # kg


def nothing_to_trade(hub: Hub, against: Against) -> str:
    """Why a hub can have no front at all; empty if it may have one."""
    devices = hub.switched_on().devices.values()
    if against == "curtailment" and not any(isinstance(device, Source) for device in devices):
        return tr("The hub has no wind, sun or other source, so nothing can be curtailed.")
    if against == "co2" and not any(isinstance(device, Connection) and device.co2 for device in devices):
        return tr("No connection has a CO₂ factor, so no CO₂ is counted. Give one to the grid and to each fuel.")
    return ""


class FrontView:
    def __init__(self, hub: Hub, front: Front, units: DisplayUnits | None = None) -> None:
        self.hub, self.front, self.points, self.units = hub, front, front.points, units or DisplayUnits()
        self.compromise = front.compromise
        self.sums = SizingView(hub, front.sizing(0) if self.points else Sizing(front.status, front.solver), units)
        self.harm_label = tr(AIMS[front.against])
        self._co2 = Shown("t", 1e-3) if any(one.co2_kg >= TONNES_FROM for one in self.points) else Shown("kg")
        self.harm_unit = self._co2 if front.against == "co2" else Shown("%", 100)
        self.harms = [one.harm(front.against) * self.harm_unit.factor for one in self.points]
        self.costs = [one.cost * self.sums.money.factor for one in self.points]
        self.cost_heading = self.sums.in_money(tr("Yearly cost"))
        self.harm_heading = with_unit(self.harm_label, self.harm_unit.label)
        closest = min((first - second for first, second in pairwise(self.harms)), default=1)
        self._decimals = next((digits for digits in (1, 2, 3) if closest >= 2 * 10**-digits), 4)

    @cached_property
    def sized(self) -> dict[str, Sized]:
        return self.sums.sized if any(sized_fields(self.hub.switched_on())) else {}

    def _sizing(self, index: int) -> SizingView:
        return SizingView(self.hub, self.front.sizing(index), self.units)

    def plan(self, index: int) -> PlanView:
        return self._sizing(index).plan

    def applied(self, hub: Hub, index: int) -> Hub:
        """With a point's sizes and billing."""
        return with_result(hub, self._sizing(index))

    def harm(self, index: int) -> Amount:
        return Amount(self.harms[index], self._decimals)

    def harm_text(self, index: int) -> str:
        return f"{self.harm(index)} {self.harm_unit.label}"

    def role(self, index: int) -> str:
        if len(self.points) < 2:
            return ""
        roles = {tr("Cheapest"): 0, tr("Compromise"): self.compromise, tr("Cleanest"): len(self.points) - 1}
        return " · ".join(role for role, at in roles.items() if at == index)

    def name(self, index: int) -> str:
        place = tr("Point {number} of {count}", number=index + 1, count=len(self.points))
        return " · ".join(filter(None, (place, self.role(index))))

    def about(self, index: int) -> str:
        figures = {
            tr("Yearly cost"): self.sums.sum_text(self.points[index].cost),
            self.harm_label: self.harm_text(index),
        }
        return "\n".join([self.name(index), *(tr("{name}: {what}", name=k, what=v) for k, v in figures.items())])

    def _extra(self, index: int) -> float:
        return self.sums.difference(self.points[index].cost, self.points[0].cost)

    def headline(self) -> str:
        if self.compromise is None:
            return tr("No front was found.")
        aim = tr("CO₂ emissions") if self.front.against == "co2" else tr("curtailment")
        if len(self.points) == 1:
            facts = {"aim": aim, "cost": self.sums.sum_text(self.points[0].cost), "harm": self.harm_text(0)}
            if self.front.is_complete:
                return tr("There is nothing to trade: the cheapest plan already has the least {aim}, {harm}.", **facts)
            return tr("Only the cheapest plan was found: {cost} a year, with {aim} at {harm}.", **facts)
        at = self.compromise or len(self.points) - 1
        facts = {"aim": aim, "first": self.harm_text(0), "then": self.harm_text(at)}
        facts["extra"] = self.sums.sum_text(self._extra(at))
        if self.compromise:
            return tr("The compromise cuts {aim} from {first} to {then}, for {extra} more a year.", **facts)
        return tr("Cutting {aim} from {first} to {then} costs {extra} more a year.", **facts)

    def remarks(self) -> list[str]:
        front, last = self.front, len(self.points) - 1
        if not self.points:
            return []
        texts = [nothing_to_trade(self.hub, front.against)]
        other = next(aim for aim in AIMS if aim != front.against)
        if front.is_complete and not last and not nothing_to_trade(self.hub, other):
            texts.append(tr("Try the other aim, “{aim}”.", aim=tr(AIMS[other])))
        if self.points[0].cost < 0:
            texts.append(tr("A negative cost is a profit."))
        if last and not self.compromise:
            texts.append(
                tr("No point between the ends is a better balance, so the cheapest is marked as the compromise.")
            )
        elif self.compromise and self.compromise < last:
            facts = {"harm": self.harm_text(last), "extra": self.sums.sum_text(self._extra(last))}
            texts.append(tr("Going all the way, to {harm}, costs {extra} more a year than the cheapest plan.", **facts))
        if front.is_complete and 0 < last < front.asked - 1:
            counts = {"asked": front.asked, "count": last + 1}
            texts.append(
                tr(
                    "The {asked} searches gave {count} points: the rest were repeats, or beaten on both counts.",
                    **counts,
                )
            )
        return list(filter(None, texts))

    def cautions(self) -> list[str]:
        front = self.front
        texts = [*front.message.splitlines(), *front.notices]
        if self.points and not front.is_complete:
            counts = {"done": front.searched, "count": front.asked}
            texts.insert(0, tr("Only {done} of {count} points were searched, so the compromise may move.", **counts))
        return texts

    def quality(self) -> str:
        return quality_text(self.front)

    def applying_text(self) -> str:
        later_runs = tr("A later dispatch seeks least cost alone, so it may curtail or emit more than this point does.")
        held = tr("No device has a size range, so the points differ only in how the plant is run.")
        return joined([tr("Applying takes over the sizes, not the schedule.") if self.sized else held, later_runs])

    def figures(self, index: int) -> list[Figure]:
        point, sums = self.points[index], self.sums
        extra = tr("{extra} above the cheapest", extra=sums.sum_text(self._extra(index))) if index else ""
        figures = [Figure(tr("Yearly cost"), sums.sum(point.cost).value, sums.money.label, sums.decimals, extra)]
        note = tr("{harm} at the cheapest", harm=self.harm_text(0)) if index else ""
        return [*figures, Figure(self.harm_label, self.harms[index], self.harm_unit.label, self._decimals, note)]

    def _price(self, index: int) -> Entry:
        """Of each unit that is avoided on the way from the point before."""
        if not index:
            return ""
        before, point = self.points[index - 1 : index + 1]
        if self.front.against == "co2":
            return Amount((point.cost - before.cost) / (before.co2_kg - point.co2_kg) * 1000, 2)
        return self.sums.sum((point.cost - before.cost) / (self.harms[index - 1] - self.harms[index]))

    def points_table(self) -> Table:
        is_co2, has_billing = self.front.against == "co2", any(one.year.billing for one in self.points)
        unit = f"{money_label(self.hub.currency)}/t" if is_co2 else f"{self.sums.money.label}/%"
        headers = [tr("Point"), self.cost_heading, self.harm_heading, with_unit(tr("Price of this step"), unit)]
        headers += [with_unit(one.label, one.unit.label) for one in self.sized.values()] + [tr("Billing")] * has_billing
        rows: list[list[Entry]] = []
        for at, point in enumerate(self.points):
            row: list[Entry] = [f"{at + 1} {self.role(at)}".strip(), self.sums.sum(point.cost), self.harm(at)]
            row += [self._price(at), *(one.amount(point.year.sizes[name]) for name, one in self.sized.items())]
            rows.append([*row, *[self.sums.billing_text(point.year.billing)] * has_billing])
        note = tr("A step's price is what each further tonne, or percentage point, costs from the point above.")
        return Table(tr("Points of the front"), headers, rows, note * (len(rows) > 1), bold=[self.compromise or 0])

    def sizes_table(self, index: int) -> Table | None:
        year, cheapest = self.points[index].year, self.points[0].year
        rows: list[list[Entry]] = []
        for name, one in self.sized.items():
            today = "—" if one.today is None else one.amount(one.today)
            rows.append(
                [one.label, one.unit.label, today, one.amount(cheapest.sizes[name]), one.amount(year.sizes[name])]
            )
        notes = {tr("Investment"): self.sums.sum_text(year.spending.investment) if rows else ""}
        notes[tr("Billing")] = self.sums.billing_text(year.billing)
        note = "\n".join(tr("{name}: {what}", name=name, what=what) for name, what in notes.items() if what)
        headers = [tr("Device"), tr("Unit"), tr("Today's size"), tr("Cheapest"), tr("This point")]
        return Table(tr("Sizes"), headers, rows, note) if note else None

    def costs_table(self, index: int) -> Table:
        years = [self.points[at].year for at in (0, index)]
        kinds = [costs_by_kind(year) for year in years]
        labels = [label for label in kinds[0] if any(abs(each[label]) > 1e-6 for each in kinds)]
        alike = [at for at, label in enumerate(labels) if len({self.sums.sum(each[label]) for each in kinds}) == 1]
        cheapest, chosen = (
            [*self.sums.parts([each[label] for label in labels], alike), self.sums.sum(year.total)]
            for each, year in zip(kinds, years, strict=True)
        )
        rows: list[list[Entry]] = [
            [label, old, new, Amount(round(new.value - old.value, 2), old.decimals)]
            for label, old, new in zip([*labels, tr("Total")], cheapest, chosen, strict=True)
        ]
        headers = [tr("Kind"), tr("Cheapest"), tr("This point"), tr("Difference")]
        return Table(self.sums.in_money(tr("Yearly cost by kind")), headers, rows, bold=[len(labels)])
