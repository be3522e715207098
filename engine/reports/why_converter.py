"""Why a converter runs or rests: what a kWh of it costs and is worth, and what keeps it from following that."""

import numpy as np

from engine.arrays import Floats
from engine.devices import Converter
from engine.reports.why_commitment import Runs
from engine.reports.why_facts import CLOSE_KW, Explanation, Line, Moment, Reason, compare, explained, kw_text, unknown
from engine.units import number_text
from resources.translations import tr

Shares = dict[str, Floats]  # [bus]: the kWh of its input and of each output, for one on the rated bus


class Sums:
    """The cost and the worth of a kWh on the rated bus in each step, at that step's marginal prices."""

    def __init__(self, at: Moment, unit: Converter, shares: Shares) -> None:
        self._at, self._unit = at, unit
        prices = at.view.prices
        self._taken = [(unit.input, shares[unit.input]), *((b, shares[unit.input] * n) for b, n in unit.aux.items())]
        self._made = [(bus, shares[bus]) for bus in unit.output_buses]
        self.cost = np.sum([kwh * prices[bus] for bus, kwh in self._taken], 0) + unit.cost + at.pollutant_cost(unit)
        self.worth = np.sum([kwh * prices[bus] for bus, kwh in self._made], 0)
        self.margin: Floats = self.worth - self.cost
        self.gain = compare(float(self.worth[at.step]), float(self.cost[at.step]))

    def lines(self) -> list[Line]:
        at, unit = self._at, self._unit

        def priced(parts: list[tuple[str, Floats]]) -> list[Line]:
            return [
                at.line(
                    tr(
                        "{name}: {what}",
                        name=at.bus_text(bus),
                        what=f"{number_text(kwh[at.step])} kWh × {number_text(at.price(bus))}",
                    ),
                    kwh[at.step] * at.price(bus),
                )
                for bus, kwh in parts
            ]

        return [
            *priced(self._taken),
            *at.extras({tr("Running cost"): unit.cost, tr("Other pollutants"): at.pollutant_cost(unit)}),
            at.line(tr("What it costs"), self.cost[at.step], is_total=True),
            *priced(self._made),
            at.line(tr("What it is worth"), self.worth[at.step], is_total=True),
        ]


def explain_converter(at: Moment, unit: Converter) -> Explanation:
    output, runs = at.now("output"), Runs(at, unit)
    lower, upper = _sums(at, unit, output if runs.is_on else None)
    # On a corner of its curve, more is judged by the segment above, and less by the one below.
    sums = upper if upper.gain > 0 else lower
    bus = at.bus_text(unit.rated_bus)
    if unit.rated_bus == unit.input:
        action = tr("It takes {kw} ({bus}).", kw=kw_text(output), bus=bus)
        basis = tr("For each kWh that it takes ({bus}), at marginal prices", bus=bus)
    else:
        action = tr("It gives {kw} ({bus}).", kw=kw_text(output), bus=bus)
        basis = tr("For each kWh that it gives ({bus}), at marginal prices", bus=bus)
    if output <= CLOSE_KW:
        action = tr("It is on, at 0 kW.") if runs.is_on and "on" in at.state else tr("It rests.")
    verdict, reasons = _judge(at, runs, sums, upper)
    return explained(action, sums.lines(), verdict, reasons, basis)


def _judge(at: Moment, runs: Runs, sums: Sums, upper: Sums) -> tuple[str, list[Reason]]:
    output, margin = at.now("output"), at.price_text(abs(sums.margin[at.step]))
    if output <= CLOSE_KW and sums.gain <= 0:
        verdict = tr("Running would lose {margin}.", margin=margin) if sums.gain else tr("Running would gain nothing.")
        return verdict, []
    if sums.gain == 0:
        limits = [reason for reason in runs.held_down() if reason[0] == "capacity"]
        return tr("Its cost equals its worth, so neither more nor less would gain anything."), limits
    if sums.gain < 0:
        reasons = runs.held_up()
        if reasons and reasons[0][0] == "minimum load":
            rules = runs.kept_on(sums.margin)
            doubt = tr("Marginal prices hold only for small changes. They do not show what stopping it would cost.")
            reasons = [*rules, *reasons] if rules else [*reasons, ("unknown", doubt)]
        return tr("It loses {margin} at these prices.", margin=margin), reasons or [unknown()]
    if not runs.is_on:
        return tr("Running would gain {margin} at these prices.", margin=margin), runs.kept_off(sums.margin) or [
            unknown()
        ]
    verdict = tr("It gains {margin}.", margin=margin)
    reasons = runs.held_down()
    if not reasons and upper.gain <= 0:
        return verdict, [("price", tr("Above this point of its part-load curve, more would gain nothing."))]
    return verdict, reasons or [unknown()]


def _sums(at: Moment, unit: Converter, output: float | None) -> tuple[Sums, Sums]:
    """For the last kWh and for the next. A unit on a curve that is off is judged by its best point, as a whole."""
    ones = np.ones(len(at.timeline))
    if not unit.curve:
        made = {bus: at.setting.values(efficiency) for bus, efficiency in (unit.outputs or {}).items()}
        per_input = {unit.input: ones} | made
        sums = Sums(at, unit, {bus: kwh / per_input[unit.rated_bus] for bus, kwh in per_input.items()})
        return sums, sums
    order = np.argsort(unit.curve[unit.rated_bus])
    points = {bus: np.array(kw, dtype=float)[order] for bus, kw in unit.curve.items()}
    rated = points[unit.rated_bus]
    if output is None:
        wholes = [{bus: ones * kw[n] / rated[n] for bus, kw in points.items()} for n in np.flatnonzero(rated)]
        best = max((Sums(at, unit, shares) for shares in wholes), key=lambda sums: sums.margin[at.step])
        return best, best
    segments = np.clip(np.searchsorted(rated, [output - CLOSE_KW, output + CLOSE_KW]) - 1, 0, len(rated) - 2)
    slopes = [{bus: ones * np.diff(kw)[n] / np.diff(rated)[n] for bus, kw in points.items()} for n in segments]
    return Sums(at, unit, slopes[0]), Sums(at, unit, slopes[1])
