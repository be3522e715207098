"""A machine that turns one carrier into others: a boiler, a turbine, a heat pump, a chiller."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats
from engine.devices.commitment import Initial, commit
from engine.devices.device import (
    AT_LIMIT,
    COSTS,
    FORECAST_KEYS,
    MARKET_KEYS,
    NEARLY,
    WIRING,
    Port,
    State,
)
from engine.devices.emitter import Emitter
from engine.devices.equations import Account, Amount, Equations, Setting, Terms, into_buses
from engine.errors import Problem
from engine.fields import NOT_NEGATIVE, REQUIRED, SHARE, Number, Signal, declare, fault
from engine.time.spans import Span
from engine.units import Unit
from resources.translations import later, tr

RUNNING = later("Start and stop")
PART_LOAD = later("Part-load curve")


class MustRun(Span):
    output: Number = declare(REQUIRED, "At least", "On its rated bus.", Unit.KW, NOT_NEGATIVE)


class Converter(Emitter):
    kind_label = later("Converter")
    emitting = "output"
    unused = FORECAST_KEYS | MARKET_KEYS
    rules = {
        "min_output": later("give its must-run output"),
        "min_load": later("stay at or above its minimum load"),
        "min_up_hours": later("keep its minimum run time"),
        "min_down_hours": later("keep its minimum rest time"),
        "ramp_up": later("keep to its ramp-up limit"),
        "ramp_down": later("keep to its ramp-down limit"),
    }

    input: str = declare(REQUIRED, "Input", "The bus that it draws from.", group=WIRING, names="bus")
    outputs: dict[str, Signal] | None = declare(
        None,
        "Efficiency",
        "Output for each kW of input, by bus. A heat pump or a chiller is above 100 %.",
        Unit.SHARE,
        NOT_NEGATIVE,
        names="bus",
        signal=True,
    )
    rated: str | None = declare(
        None,
        "Rated on",
        "The bus whose flow the capacity, cost and limits refer to; the first output if empty.",
        group=WIRING,
        names="bus",
    )
    aux: dict[str, Number] = declare(
        {},
        "Pumps and fans",
        "Further kW drawn for each kW of input, by bus.",
        Unit.SHARE,
        NOT_NEGATIVE,
        group=WIRING,
        names="bus",
    )
    curve: dict[str, tuple[Number, ...]] | None = declare(
        None,
        "Part-load curve",
        "Datasheet points for the input and each output, instead of efficiency and capacity.",
        Unit.KW,
        NOT_NEGATIVE,
        group=PART_LOAD,
        names="bus",
    )
    min_load: Number = declare(
        0, "Minimum load", "It is off, or at least at this share of its capacity.", Unit.SHARE, SHARE, group=RUNNING
    )
    min_output: Signal = declare(
        0, "Must run at", "It must give at least this.", Unit.KW, NOT_NEGATIVE, group=RUNNING, signal=True
    )
    must_run: tuple[MustRun, ...] = declare(
        (), "Must run", "It gives at least so much in any step that one of these touches.", group=RUNNING
    )
    start_cost: Number = declare(0, "Start cost", "For each start.", Unit.MONEY, NOT_NEGATIVE, group=RUNNING)
    min_up_hours: Number = declare(
        0, "Minimum run time", "Once started, it stays on this long.", Unit.HOURS, NOT_NEGATIVE, group=RUNNING
    )
    min_down_hours: Number = declare(
        0, "Minimum rest time", "Once stopped, it stays off this long.", Unit.HOURS, NOT_NEGATIVE, group=RUNNING
    )
    ramp_up: Number | None = declare(
        None, "Ramp up", "The fastest rise. A start may jump to minimum load.", Unit.RAMP, NOT_NEGATIVE, group=RUNNING
    )
    ramp_down: Number | None = declare(
        None,
        "Ramp down",
        "The fastest fall. A stop may drop from minimum load.",
        Unit.RAMP,
        NOT_NEGATIVE,
        group=RUNNING,
    )
    initial: Initial | None = declare(
        None, "Present state", "Its state just before the plan. Without it, the plan is a cycle.", group=RUNNING
    )
    cost: Number = declare(0, "Running cost", "For each kWh on its rated bus.", Unit.PER_KWH, group=COSTS)

    @property
    def output_buses(self) -> list[str]:
        return [bus for bus in self.curve or self.outputs or () if bus != self.input]

    @property
    def rated_bus(self) -> str:
        return self.rated or next(iter(self.output_buses), self.input)

    def ports(self) -> list[Port]:
        return [
            Port("input", self.input, "draws"),
            *(Port("curve" if self.curve else "outputs", bus, "supplies") for bus in self.output_buses),
            *(Port("aux", bus, "draws") for bus in self.aux),
        ]

    def own_capacity(self) -> float:
        return max(self.curve.get(self.rated_bus) or [0]) if self.curve else super().own_capacity()

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.curve:
            yield from self._curve_problems(self.curve)
        else:
            yield from self.missing_capacity()
        if self.input in (self.outputs or ()):
            yield fault("outputs", tr("An output cannot be on the input's bus."))
        elif not self.output_buses:
            yield fault("outputs", tr("It has no output. Give an efficiency for each, or a part-load curve."))
        elif self.rated_bus not in (self.input, *self.output_buses):
            yield fault("rated", tr("“{bus}” is neither its input nor one of its outputs.", bus=self.rated_bus))

    def _curve_problems(self, curve: dict[str, tuple[float, ...]]) -> Iterator[Problem]:
        for key in ("outputs", "capacity", "size"):
            if self.get(key) is not None:
                yield fault(key, tr("The part-load curve sets this. Take one of the two away."))
        rises = np.diff(curve.get(self.rated_bus, ()))
        if self.input not in curve:
            yield fault("curve", tr("The curve has no points for the input, “{bus}”.", bus=self.input))
        elif len({len(points) for points in curve.values()}) > 1 or len(curve[self.input]) < 2:
            yield fault("curve", tr("Give each bus the same number of points, at least two."))
        elif not ((rises > 0).all() or (rises < 0).all()):
            yield fault("curve", tr("The points of “{bus}” must be in order, with none twice.", bus=self.rated_bus))

    def equations(self, model: Equations, setting: Setting) -> None:
        if self.curve:
            output, on = self._follow_curve(self.curve, model, setting)
            least = max(min(self.curve[self.rated_bus]), self.min_load * setting.capacity)
        else:
            output = model.flow("output", setting.capacity * setting.service, self._shares(setting))
            model.within_size(output, setting.service)
            switched = self.min_load or self.start_cost or self.min_up_hours or self.min_down_hours
            on = model.switch("on") if switched else None
            least = self.min_load * setting.capacity
            if on is not None:
                model.only_when(output, on)
        model.at_least("min_output", output, self.least_output(setting))
        model.cost(Account.RUNNING, self.cost * setting.timeline.hours_counted, output)
        self.book_pollutants(model, setting, output)
        model.mode(output if on is None else on)
        size = model.chosen()
        commit(self, model, setting.timeline, output, on, least, None if size is None else size * self.min_load)

    def least_output(self, setting: Setting) -> Floats:
        """The kW that it must give in each step."""
        orders = [order.steps(setting.timeline) * order.output for order in self.must_run]
        least: Floats = np.max([setting.values(self.min_output), *orders], axis=0) * (setting.service > 0)
        return least

    def _shares(self, setting: Setting) -> dict[str, Amount]:
        """The kW into each bus for each kW on the rated one."""
        made = {bus: setting.values(efficiency) for bus, efficiency in (self.outputs or {}).items()}
        per_input = into_buses(*self._drawn().items(), *made.items())
        return {bus: share / made.get(self.rated_bus, 1) for bus, share in per_input.items()}

    def _drawn(self) -> dict[str, Amount]:
        return into_buses((self.input, -1), *((bus, -share) for bus, share in self.aux.items()))

    def _follow_curve(
        self, curve: dict[str, tuple[float, ...]], model: Equations, setting: Setting
    ) -> tuple[Terms, Terms | None]:
        """One segment is chosen, and filled by a share. That is exact whether or not the curve is convex."""
        segments = [(model.switch(None), model.variable(None, 1)) for _ in curve[self.input][1:]]
        on = model.switch("on")
        model.equal(None, on, sum(chosen for chosen, _ in segments))
        for chosen, filled in segments:
            model.at_most(None, filled, chosen)
        flows = {}
        for bus, points in curve.items():
            rated = bus == self.rated_bus
            flows[bus] = model.flow(
                "output" if rated else f"curve {bus}",
                min(max(points), setting.capacity) * setting.service if rated else max(points),
                self._drawn() if bus == self.input else {bus: 1},
            )
            lines = zip(segments, points, np.diff(points).tolist(), strict=False)
            model.equal(None, flows[bus], sum(chosen * low + filled * rise for (chosen, filled), low, rise in lines))
        return flows[self.rated_bus], on

    def why_no_more(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        output = state["output"]
        if output[step] >= setting.capacity * setting.service[step] - NEARLY:
            return AT_LIMIT
        if "on" in state and not state["on"][step]:
            return self._why_off(step, setting)
        return later("{name} is ramping as fast as it can") if self._ramping(step, state, setting) else None

    def _why_off(self, step: int, setting: Setting) -> str:
        initial = None if setting.timeline.typical else self.initial
        if initial and not initial.is_on and initial.hours is not None:
            rested = initial.hours + step * setting.timeline.step_hours
            if rested < self.min_down_hours:
                return later("{name} has not rested long enough to start")
        if not self.min_up_hours and not self.min_down_hours:
            return later("{name} cannot run below its minimum load")
        return later("{name} is held off by its minimum load or its run and rest times")

    def why_no_less(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        output = state["output"][step]
        if bus not in self.output_buses:
            return AT_LIMIT if output >= setting.capacity * setting.service[step] - NEARLY else None
        if output < NEARLY:
            return None
        if output <= self.least_output(setting)[step] + NEARLY:
            return later("{name} must run")
        if output <= max(self.min_load * setting.capacity, min((self.curve or {}).get(self.rated_bus, [0]))) + NEARLY:
            return later("{name} is at its minimum load")
        if self._ramping(step, state, setting):
            return later("{name} is ramping as fast as it can")
        return later("{name} is needed for its other output") if len(self.output_buses) > 1 else None

    def _ramping(self, step: int, state: State, setting: Setting) -> bool:
        output = state["output"]
        before = self.initial.output if step == 0 and self.initial else output[step - 1]
        rates = np.diff([before, output[step], output[(step + 1) % len(output)]]) / setting.timeline.step_hours
        limits = [(self.ramp_up, rates), (self.ramp_down, -rates)]
        return any(limit is not None and (rate >= limit - NEARLY).any() for limit, rate in limits)
