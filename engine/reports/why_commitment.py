"""The limits of a converter that bind in one step, and the rules that keep it on or off."""

import math
from collections.abc import Callable, Iterator

from engine.arrays import Floats
from engine.devices import Converter
from engine.reports.why_facts import CLOSE_KW, Moment, Reason, kw_text
from engine.units import number_text
from resources.translations import tr


class Runs:
    def __init__(self, at: Moment, unit: Converter) -> None:
        self._at, self._unit = at, unit
        self._output = at.state["output"]
        self._on = at.state["on"] > 0.5 if "on" in at.state else None
        self._initial = None if at.timeline.typical else unit.initial
        self._most = at.setting.capacity * at.setting.service
        self._least = max(unit.min_load * at.setting.capacity, min((unit.curve or {}).get(unit.rated_bus, [0])))
        self.is_on = self._on is None or bool(self._on[at.step])

    def held_down(self) -> list[Reason]:
        """What keeps it, running, from giving more."""
        step = self._at.step
        if self._output[step] >= self._most[step] - CLOSE_KW:
            return [self._at.capacity_reason(float(self._most[step]))]
        mode = self._at.other_mode()
        return [mode] if mode else self._ramps(1)

    def held_up(self) -> list[Reason]:
        """What keeps it from giving less."""
        output, order = self._output[self._at.step], float(self._unit.least_output(self._at.setting)[self._at.step])
        if output <= order + CLOSE_KW:
            return [("must-run", tr("It must run at {kw} or more in this step.", kw=kw_text(order)))]
        if output <= self._least + CLOSE_KW:
            return [("minimum load", tr("It is at its minimum load of {kw}.", kw=kw_text(self._least)))]
        return self._ramps(-1)

    def _walk(self, way: int) -> Iterator[int]:
        """The other steps, going forward (1) or back (-1). With no present state, the run is a cycle."""
        step, cycle = self._at.step, self._at.cycle
        for distance in range(1, len(cycle)):
            other = step + way * distance
            if self._initial and other not in cycle:
                return
            yield cycle[(other - cycle.start) % len(cycle)]

    def _ramps(self, sign: int) -> list[Reason]:
        """The ramps that bar more (1) or less (-1): from the step before, and to the step after."""
        unit, now = self._unit, self._output[self._at.step]
        before, after = (next((float(self._output[step]) for step in self._walk(way)), None) for way in (-1, 1))
        if before is None and self._initial:
            before = self._initial.output
        rates = (unit.ramp_up, unit.ramp_down)[::sign]
        reasons: list[Reason] = []
        for other, rate, is_before in ((before, rates[0], True), (after, rates[1], False)):
            if other is None or rate is None or sign * (now - other) < rate * self._at.timeline.step_hours - CLOSE_KW:
                continue
            facts = {"kw": kw_text(other), "rate": number_text(rate)}
            if is_before:
                reasons.append(("ramp", tr("It comes from {kw}, and can ramp only {rate} kW/h.", **facts)))
            else:
                reasons.append(("ramp", tr("It has to reach {kw} next, and can ramp only {rate} kW/h.", **facts)))
        return reasons

    def _stretch(self, way: int, holds: Callable[[int], bool]) -> tuple[list[int], int | None]:
        """The steps next to this one for which something holds, and the first for which it does not."""
        steps: list[int] = []
        for step in self._walk(way):
            if not holds(step):
                return steps, step
            steps.append(step)
        return steps, None

    def _is_held(self, least_hours: float, margin: Floats) -> bool:
        """Whether a run or rest time of this length keeps it on or off, as it is now.

        It does where the spell is no longer than it must be. It does too where a switch now would leave too short a
        spell on one side, and that spell is wanted: it began before the plan, or the prices call for it.
        """
        on, hours, initial = self._on, self._at.timeline.step_hours, self._initial
        assert on is not None
        least = least_hours - 1e-6
        (earlier, began), (later, ends) = (self._stretch(way, lambda step: on[step] == self.is_on) for way in (-1, 1))
        before, after = len(earlier) * hours, math.inf if ends is None else len(later) * hours
        if began is None and (initial is None or initial.is_on == self.is_on):
            before += math.inf if initial is None or initial.hours is None else initial.hours
            if before < least:
                return True
        if least > hours and before + after < least:
            return True
        wanted = margin * (1 if self.is_on else -1) > 1e-9
        return any(length < least and wanted[steps].any() for length, steps in ((before, earlier), (after, later)))

    def kept_on(self, margin: Floats) -> list[Reason]:
        """What keeps it from stopping, at its minimum load."""
        unit, at, on = self._unit, self._at, self._on
        if on is None:
            return []
        hours = at.timeline.step_hours
        if self._is_held(unit.min_up_hours, margin):
            text = tr("Once started, it must run for {hours} h.", hours=number_text(unit.min_up_hours))
            return [("run time", text)]
        (earlier, last), (later, following) = (
            self._stretch(way, lambda step: bool(on[step]) and margin[step] < 0) for way in (-1, 1)
        )
        ran_before = on[last] if last is not None else bool(self._initial and self._initial.is_on)
        if following is None or not (ran_before and on[following]):
            return []
        lean = [*earlier, at.step, *later]
        if len(lean) * hours < unit.min_down_hours - 1e-6:
            text = tr(
                "It pays again from {time}, and once stopped it must rest for {hours} h.",
                time=at.timeline.moment_text(following),
                hours=number_text(unit.min_down_hours),
            )
            return [("rest time", text)]
        if (loss := -float(margin[lean] @ self._output[lean]) * hours) <= unit.start_cost:
            text = tr(
                "Staying on until {time} loses {loss}; starting again would cost {cost}.",
                time=at.timeline.moment_text(following),
                loss=at.money_text(loss),
                cost=at.money_text(unit.start_cost),
            )
            return [("start cost", text)]
        return []

    def kept_off(self, margin: Floats) -> list[Reason]:
        """What keeps it from starting, where its first kWh would gain."""
        unit, at = self._unit, self._at
        if mode := at.other_mode():
            return [mode]
        if self._most[at.step] < self._least - CLOSE_KW:
            text = tr(
                "Only {most} is available, below its minimum load of {kw}.",
                most=kw_text(self._most[at.step]),
                kw=kw_text(self._least),
            )
            return [("minimum load", text)]
        if self._is_held(unit.min_down_hours, margin):
            text = tr("Between two runs, it must rest for {hours} h.", hours=number_text(unit.min_down_hours))
            return [("rest time", text)]
        if reasons := self._start_costs(margin) or self._too_little_use():
            return reasons
        text = tr(
            "Marginal prices hold only for small changes. They do not show whether its minimum load of {kw} would pay.",
            kw=kw_text(self._least),
        )
        return [("unknown", text)] if self._least else []

    def _start_costs(self, margin: Floats) -> list[Reason]:
        """Marginal prices fall as a unit gives more, so a gain that is reckoned at them is the most that it can be."""
        unit, at, on, hours = self._unit, self._at, self._on, self._at.timeline.step_hours
        assert on is not None
        (earlier, last), (later, following) = (
            self._stretch(way, lambda step: not on[step] and margin[step] > 1e-9) for way in (-1, 1)
        )
        ran_before = on[last] if last is not None else bool(self._initial and self._initial.is_on)
        if ran_before or (following is not None and on[following]):
            return []  # it could lengthen a run, with no further start
        good = list({*earlier, at.step, *later})
        if (gain := float(margin[good] @ self._most[good]) * hours) <= unit.start_cost:
            text = tr(
                "A start costs {cost}, and these {hours} h would gain at most {gain}.",
                cost=at.money_text(unit.start_cost),
                hours=number_text(len(good) * hours),
                gain=at.money_text(gain),
            )
            return [("start cost", text)]
        if following is not None and len(good) * hours < unit.min_up_hours - 1e-6:
            text = tr(
                "It would gain for only {good} h, and once started it must run for {hours} h.",
                good=number_text(len(good) * hours),
                hours=number_text(unit.min_up_hours),
            )
            return [("run time", text)]
        return []

    def _too_little_use(self) -> list[Reason]:
        """Its minimum load is more than all that others now give its rated bus."""
        at, unit = self._at, self._unit
        flows = [buses[unit.rated_bus][at.step] for buses in at.view.plan.flows.values() if unit.rated_bus in buses]
        used = float(sum(kw for kw in flows if kw > 0))
        if unit.rated_bus == unit.input or used >= self._least - CLOSE_KW:
            return []
        text = tr(
            "Its minimum load is {kw}, and only {used} is used on its bus.", kw=kw_text(self._least), used=kw_text(used)
        )
        return [("minimum load", text)]
