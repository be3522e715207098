"""Plans side by side. The Runs page, the Schemes page, the command line and Excel all show a `Comparison`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.devices.emitter import POLLUTANTS
from engine.devices.equations import Account
from engine.display import DisplayUnits, Shown, shown_unit
from engine.hub.differences import Difference, differences
from engine.hub.model import Hub, carrier_label
from engine.hub.review import inputs_of
from engine.reports.saving import joined
from engine.reports.tallies import unserved_kwh
from engine.reports.view import PlanView
from engine.reports.wording import period_text
from engine.studies.result import Result
from engine.units import Unit, listed, money_label, number_text, quoted
from resources import colours
from resources.translations import later, tr

STATUS = {
    "optimal": later("Optimal"),
    "feasible": later("Best found"),
    "infeasible": later("No feasible plan"),
    "stopped": later("Stopped with no plan"),
}
NEGLIGIBLE = 5e-4  # solvers leave traces of this size where there is nothing

Key = tuple[str, str]  # a kind of figure, and its carrier, pollutant or account


@dataclass(frozen=True, eq=False)
class Outcome:
    """A hub and its result."""

    hub: Hub
    result: Result

    @cached_property
    def view(self) -> PlanView | None:
        return PlanView(inputs_of(self.hub), self.result.plan) if self.result.plan else None

    @cached_property
    def amounts(self) -> dict[Key, float]:
        """In the units of files. Empty where there is no plan."""
        if (view := self.view) is None:
            return {}
        amounts = {
            (way, carrier): view.timeline.energy(view.traded(carrier, way))
            for way in ("import", "export")
            for carrier in view.hub.carriers()
        }
        amounts |= {("account", account.value): amount for account, amount in view.costs()}
        amounts |= {("emitted", key): kg for key, kg in {"co2": view.co2_kg, **view.pollutants_kg}.items()}
        return amounts | {
            ("cost", ""): view.plan.cost,
            ("curtailed", ""): view.curtailed_kwh,
            ("renewable", ""): view.renewable_share or 0,
            ("peak", ""): float(view.traded("electricity", "import").max()),
            ("unserved", ""): unserved_kwh(view.inputs, view.plan),
        }


@dataclass(frozen=True)
class Entrant:
    name: str
    outcome: Outcome | None = None
    state: str = ""  # in a word or two, where the outcome does not say it all
    faults: Sequence[str] = ()  # why it cannot be solved
    stale: bool = False  # its figures are shown, but not ranked

    @property
    def view(self) -> PlanView | None:
        return self.outcome.view if self.outcome else None

    @property
    def verdict(self) -> str:
        if self.state or not self.outcome:
            return self.state or (tr("Cannot be run") if self.faults else tr("Not run yet"))
        return tr(STATUS[self.outcome.result.status])

    @property
    def reasons(self) -> list[str]:
        """Why it has no plan."""
        return list(self.faults) or (self.outcome.result.message.splitlines() if self.outcome else [])


@dataclass(frozen=True)
class Measure:
    """One figure of every entrant, in the unit that is shown; None for those with no plan."""

    key: Key
    label: str
    unit: str
    decimals: int
    values: tuple[float | None, ...]

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})"

    def text(self, value: float | None, *, signed: bool = False) -> str:
        if value is None:
            return ""
        return "+" * (signed and round(value, self.decimals) > 0) + number_text(value, self.decimals)


class Comparison:
    def __init__(self, entrants: Sequence[Entrant], units: DisplayUnits) -> None:
        self.entrants, self.units = list(entrants), units
        self.colours = list(colours.device_colours(map(str, range(len(entrants)))).values())
        planned = [at for at, entrant in enumerate(entrants) if entrant.view]
        self.ranked = [at for at in planned if not entrants[at].stale]
        self.reference = next(iter(self.ranked or planned), None)  # differences are counted from this one
        self.currency = "" if self.reference is None else self._view(self.reference).hub.currency

    def _view(self, at: int) -> PlanView:
        view = self.entrants[at].view
        assert view
        return view

    def _measure(self, key: Key, label: str, unit: Shown, decimals: int | None = None) -> Measure:
        values = tuple(self._amount(entrant, key) for entrant in self.entrants)
        shown = tuple(None if value is None else value * unit.factor for value in values)
        if decimals is None:
            largest = max((abs(value or 0) for value in shown), default=0)
            decimals = 1 if largest >= 100 or not self._occurs(key) else 2 if largest >= 1 else 4
        return Measure(key, label, unit.label, decimals, shown)

    def _amount(self, entrant: Entrant, key: Key) -> float | None:
        if not (entrant.outcome and entrant.view):
            return None
        if key[0] in ("cost", "account") and entrant.outcome.hub.currency != self.currency:
            return None  # it would stand under the wrong unit
        return entrant.outcome.amounts.get(key, 0)

    def _occurs(self, key: Key) -> bool:
        return any(abs(self._amount(entrant, key) or 0) > NEGLIGIBLE for entrant in self.entrants)

    def unit(self, unit: Unit, carrier: str | None = None) -> Shown:
        return shown_unit(unit, carrier, self.currency, self.units)

    @cached_property
    def cost(self) -> Measure:
        return self._measure(("cost", ""), tr("Cost"), Shown(money_label(self.currency)), 2)

    @cached_property
    def figures(self) -> list[Measure]:
        """Cost, trade by carrier, curtailment and emissions, as far as any of the plans has them."""
        return [] if self.reference is None else [self.cost, *self._energy_figures()]

    def _energy_figures(self) -> Iterator[Measure]:
        views = [entrant.view for entrant in self.entrants if entrant.view]
        for way, label in (("import", later("{carrier} bought")), ("export", later("{carrier} sold"))):
            for carrier in dict.fromkeys(carrier for view in views for carrier in view.hub.carriers()):
                if self._occurs(key := (way, carrier)):
                    yield self._measure(key, tr(label, carrier=carrier_label(carrier)), self.unit(Unit.KWH, carrier))
        if any(view.curtailed for view in views):
            yield self._measure(("curtailed", ""), tr("Curtailed"), self.unit(Unit.KWH))
        for name, label in {"co2": "CO₂", **POLLUTANTS}.items():
            if self._occurs(("emitted", name)):
                yield self._measure(("emitted", name), label, Shown("kg"))
        if self._occurs(("unserved", "")):
            yield self._measure(("unserved", ""), tr("Load not served"), self.unit(Unit.KWH))

    @cached_property
    def further_figures(self) -> list[Measure]:
        found = [
            self._measure(("renewable", ""), tr("Renewable share"), Shown("%", 100), 1),
            self._measure(("peak", ""), tr("Peak import"), self.unit(Unit.KW)),
        ]
        return [measure for measure in found if self._occurs(measure.key)]

    @cached_property
    def costs(self) -> list[Measure]:
        """By kind."""
        kinds = {("account", account.value): account.label for account in Account}
        return [
            self._measure(key, label, Shown(self.cost.unit), 2) for key, label in kinds.items() if self._occurs(key)
        ]

    def changes(self, measure: Measure) -> list[float | None]:
        """Each value less that of the reference."""
        base = None if self.reference is None else measure.values[self.reference]
        return [None if value is None or base is None else value - base for value in measure.values]

    def savings(self) -> list[Measure]:
        """Against the reference: one measure, or none where the costs do not rank the plans."""
        if self.obstacle or len(self.ranked) < 2:
            return []
        changes = enumerate(self.changes(self.cost))
        values = tuple(0 - change if change is not None and at in self.ranked else None for at, change in changes)
        return [Measure(("saving", ""), tr("Saving"), self.cost.unit, 2, values)]

    def failures(self) -> list[str]:
        """A line for each that has no plan, saying why."""
        failed = [each for each in self.entrants if each.reasons and (each.faults or not (each.view or each.stale))]
        return [tr("{name}: {what}", name=each.name, what=joined(each.reasons)) for each in failed]

    @cached_property
    def inputs(self) -> list[Difference]:
        """Those that differ. An entrant that was never solved has blanks."""
        hubs = [entrant.outcome.hub for entrant in self.entrants if entrant.outcome]
        found = [(difference.label, iter(difference.texts)) for difference in differences(hubs, self.units)]
        return [Difference(label, tuple(next(t) if e.outcome else "" for e in self.entrants)) for label, t in found]

    @cached_property
    def obstacle(self) -> str:
        """Why the costs do not rank the plans, if they do not."""
        views = [self._view(at) for at in self.ranked]
        if len({view.hub.currency for view in views}) > 1:
            return tr("These plans are in different currencies. Only costs in {money} are shown.", money=self.cost.unit)
        if len({(view.timeline.minutes.tobytes(), round(view.timeline.hours_counted.sum(), 6)) for view in views}) > 1:
            return tr("These plans cover different periods, so their costs do not rank them.")
        return ""

    @cached_property
    def best(self) -> list[int]:
        """The cheapest, with all that the solver's gap cannot tell from it."""
        if self.obstacle or not self.ranked:
            return []
        costs = {at: self._view(at).plan.cost for at in self.ranked}
        gaps = {at: outcome.result.gap or 0 for at in costs if (outcome := self.entrants[at].outcome)}
        least = min(costs.values())
        return [at for at, cost in costs.items() if cost - least <= max(0.005, gaps[at] * abs(cost))]

    def headline(self) -> str:
        if not self.best:
            if any(entrant.stale for entrant in self.entrants) and not self.ranked:
                return tr("These results are out of date. Run the schemes again.")
            return self.obstacle or tr("None of these has a plan.")
        winner = min(self.best, key=lambda at: self._view(at).plan.cost)
        cost = self._view(winner).plan.cost
        amount = f"{number_text(abs(cost), 2)} {self.cost.unit}"
        outlay = tr("costs {amount}", amount=amount) if cost >= 0 else tr("earns {amount}", amount=amount)
        facts = {"name": listed([quoted(self.entrants[at].name) for at in self.best]), "outlay": outlay}
        others = sorted(set(self.ranked) - set(self.best), key=lambda at: (at != self.reference, self.cost.values[at]))
        if len(self.best) > 1:
            return tr("{name} do equally well, as far as the solver can tell: the best {outlay}.", **facts)
        if not others:
            return tr("{name} {outlay}.", **facts)
        rival = self._view(others[0]).plan.cost
        saving = f"{number_text(rival - cost, 2)} {self.cost.unit}"
        if cost >= 0:
            saving += f" ({number_text(100 * (rival - cost) / rival, 1)} %)"
        other = quoted(self.entrants[others[0]].name)
        return tr("{name} is best: it {outlay}, and beats {other} by {saving}.", saving=saving, other=other, **facts)

    def scope(self) -> str:
        """What the costs cover."""
        if self.reference is None or self.obstacle:
            return ""
        period = period_text(self._view(self.reference).inputs)
        text = tr("Running costs for {period}. The price of the equipment is not counted.", period=period)
        against = tr("Differences are counted from {name}.", name=quoted(self.entrants[self.reference].name))
        unranked = [quoted(e.name) for e in self.entrants if e.stale or not (e.outcome or e.faults)]
        left_out = tr("Not ranked, for want of an up-to-date plan: {names}.", names=listed(unranked))
        return joined([text, *[against] * bool(self.savings()), *[left_out] * bool(unranked and self.ranked)])
