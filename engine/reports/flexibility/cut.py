"""The answer to "can we cut our import?"."""

import numpy as np

from engine.devices import Connection, Load
from engine.devices.device import NEARLY
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.reports.payback.tables import Cell, Table
from engine.reports.sections.section import Section, StepChart, Units, decimals, figure
from engine.reports.view import Trace
from engine.reports.wording import step_text, with_unit
from engine.studies.flexibility_result import Cut, Flexibility, Response
from engine.studies.flexibility_terms import POWER, quotas_can_hold, with_import_caps
from engine.units import Unit, number_text, title
from resources import colours
from resources.translations import tr

WITH_CUT = "#0072B2"


class CutView:
    def __init__(self, inputs: Inputs, result: Flexibility, response: Response, units: Units) -> None:
        assert result.plan
        self._inputs, self._response, self._units, self._wanted = inputs, response, units, result.question.cut_kw
        self._timeline, self.steps = inputs.timeline, np.array(response.steps)
        self.own = result.plan.states[response.meter]["import"]
        self._kw, self._kwh, self._price = (units.of(unit, POWER) for unit in (Unit.KW, Unit.KWH, Unit.PER_KWH))

    def energy(self, cut: Cut) -> float:
        return cut.kw * float(self._timeline.hours_counted[self.steps].sum())

    def rebound(self, cut: Cut) -> float:
        """The kWh more that are imported in all other steps."""
        return self._timeline.energy(self._outside(cut))

    def _outside(self, cut: Cut) -> np.ndarray:
        return np.where(np.isin(np.arange(len(self.own)), self.steps), 0, cut.imports - self.own)

    @property
    def can_be_held(self) -> bool:
        return quotas_can_hold(self._timeline, self.steps)

    def held(self, hub: Hub) -> Hub:
        """The hub whose cheapest plan makes the cut."""
        assert self._response.asked
        caps = self.own[self.steps] - self._response.asked.kw
        return with_import_caps(hub, self._response.meter, self._timeline, self.steps, caps)

    def section(self) -> Section:
        response, units = self._response, self._units
        cut = response.asked
        figures = [
            figure(tr("Extra cost"), cut.extra_cost if cut else None, units.money, 2),
            figure(tr("Cost of the energy cut"), cut.extra_cost / self.energy(cut) if cut else None, self._price, 3),
            figure(tr("Most, with no load lost"), response.most_kw, self._kw),
            figure(tr("Rebound in other hours"), self.rebound(cut) if cut else None, self._kwh),
        ]
        if (own_kw := self.own[self.steps]).min() <= NEARLY:
            step = step_text(self._timeline, int(self.steps[own_kw.argmin()]))
            headline = tr("The hub's own plan imports nothing in {step}, so there is nothing to cut.", step=step)
            return Section(tr("Cut in import"), headline, charts=[self._chart()] * bool(self.own.max() > NEARLY))
        return Section(
            tr("Cut in import"),
            self._headline(),
            self._remarks(),
            figures,
            [self._providers(cut)] if cut else [],
            [self._chart()],
            self._curve() if len(response.curve) > 1 else None,
            next((at for at, one in enumerate(response.curve) if cut and one.kw == cut.kw), None),
        )

    def _chart(self) -> StepChart:
        """Of the day of the cut and those on either side: in a whole year it could not be seen."""
        days, cut, kw = self._timeline.days, self._response.asked, self._kw
        at = next(at for at, day in enumerate(days) if self.steps[0] in day)
        first, end = days[max(at - 1, 0)].start, days[min(at + 1, len(days) - 1)].stop

        def trace(label: str, imports: np.ndarray, colour: str) -> list[Trace]:
            return [Trace(label, kw.label, imports[first:end] * kw.factor, colour)]

        return StepChart(
            tr("Import through “{name}”", name=title(self._response.meter)),
            self._timeline.part(range(first, end)),
            trace(tr("The hub's own plan"), self.own, colours.carrier_colour(POWER)),
            trace(tr("With the cut"), cut.imports, WITH_CUT) if cut else [],
        )

    def _when(self) -> str:
        runs = np.split(self.steps, np.flatnonzero(np.diff(self.steps) > 1) + 1)
        return tr(", ").join(self._timeline.span_text(range(run[0], run[-1] + 1)) for run in runs)

    def _headline(self) -> str:
        response, cut, when = self._response, self._response.asked, self._when()
        if cut is None and not response.most_kw:
            return tr("No: import cannot be cut {when} with every load served.", when=when)
        if cut is None:
            asked, most = self._kw.text(self._wanted or 0), self._kw.text(response.most_kw)
            return tr("No: {when}, import can be cut by {most}, not by {kw}.", when=when, most=most, kw=asked)
        facts = {"kw": self._kw.text(cut.kw), "when": when, "cost": self._units.money_text(cut.extra_cost)}
        if cut.unserved_kwh:
            lost = self._kwh.text(cut.unserved_kwh)
            return tr("Cutting {kw} {when} costs {cost} more, and leaves {lost} of load unserved.", lost=lost, **facts)
        if self._wanted is None:
            return tr("Import can be cut by up to {kw} {when}, for {cost} more.", **facts)
        return tr("Yes: import can be cut by {kw} {when}, for {cost} more.", **facts)

    def _remarks(self) -> list[str]:
        response, own, text = self._response, self.own[self.steps], self._kw.text
        lowest = step_text(self._timeline, int(self.steps[own.argmin()]))
        remarks = [
            tr(
                "The cut holds in every step, against the hub's own plan, whose lowest import then is {kw} ({step}).",
                kw=text(own.min()),
                step=lowest,
            )
        ]
        if response.most_shedding_kw > response.most_kw:
            remarks.append(tr("By shedding load, up to {kw} can be cut.", kw=text(response.most_shedding_kw)))
        if response.asked and (rises := self._outside(response.asked)).max() > 100 * NEARLY:
            step = step_text(self._timeline, int(rises.argmax()))
            remarks.append(tr("Import rises most in {step}, by {kw}.", step=step, kw=text(rises.max())))
        if self._timeline.typical:
            days = number_text(float(self._timeline.weights[self.steps[0]]))
            remarks.append(tr("Costs and energies are for all {days} days that this typical day counts as.", days=days))
        return remarks

    def _curve(self) -> Table:
        money, kw, kwh, price = self._units.money, self._kw, self._kwh, self._price
        names = [tr("Import cut"), tr("Extra cost"), tr("Cost of the energy cut"), tr("Rebound"), tr("Load not served")]
        rows: list[list[Cell]] = [
            [
                cut.kw * kw.factor,
                cut.extra_cost * money.factor,
                cut.extra_cost / self.energy(cut) * price.factor if cut.kw else None,
                self.rebound(cut) * kwh.factor,
                cut.unserved_kwh * kwh.factor,
            ]
            for cut in self._response.curve
        ]
        columns = [with_unit(name, one.label) for name, one in zip(names, (kw, money, price, kwh, kwh), strict=True)]
        return Table(tr("Cost against the cut"), columns, [decimals(kw), 2, 3, decimals(kwh), decimals(kwh)], rows)

    def _providers(self, cut: Cut) -> tuple[Table, str]:
        parts = [(title(name), self._how(name, kw), kw) for name, kw in cut.providers.items()]
        if abs(cut.less_spill) > 10 * NEARLY:
            parts.append((tr("Spilled"), "", cut.less_spill))
        parts = [*sorted(parts, key=lambda part: -part[2]), (tr("Total"), "", sum(part[2] for part in parts))]
        rows: list[list[Cell]] = [[name, how, kw * self._kw.factor] for name, how, kw in parts]
        columns = [tr("Device"), tr("What it does"), with_unit(tr("Mean power"), self._kw.label)]
        table = Table(tr("Who provides the cut"), columns, [0, 0, decimals(self._kw)], rows, has_total=True)
        return table, tr("Electricity given more, or taken less, than in the hub's own plan during those hours.")

    def _how(self, name: str, kw: float) -> str:
        hub = self._inputs.hub
        device = hub.devices[name]
        if isinstance(device, Connection):
            return tr("Buys more or sells less") if kw > 0 else tr("Buys less or sells more")
        ways = {port.direction for port in device.ports() if hub.buses[port.bus].carrier == POWER}
        if isinstance(device, Load) or ways <= {"draws"}:
            return tr("Takes less") if kw > 0 else tr("Takes more")
        if ways == {"supplies"}:
            return tr("Gives more") if kw > 0 else tr("Gives less")
        return tr("Gives more or takes less") if kw > 0 else tr("Gives less or takes more")
