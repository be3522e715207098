"""A battery, a tank or a gas holder."""

import math
from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats, runs_of
from engine.devices.device import (
    AT_LIMIT,
    COSTS,
    FORECAST_KEYS,
    INVESTMENT,
    MARKET_KEYS,
    NEARLY,
    WIRING,
    Device,
    Port,
    Size,
    State,
)
from engine.devices.equations import Account, Equations, Setting, Terms, into_buses, previous, totals
from engine.devices.linking import link_days
from engine.errors import Problem
from engine.fields import EFFICIENCY, NOT_NEGATIVE, POSITIVE, REQUIRED, SHARE, Flag, Number, Range, declare, fault
from engine.time.timeline import Timeline
from engine.units import Unit
from resources.translations import later, tr

LEVELS = later("Levels")
LIMITS = later("Rates and losses")
TANK = later("Water tank")


class Storage(Device):
    kind_label = later("Store")
    size_unit = Unit.KWH
    unused = FORECAST_KEYS | MARKET_KEYS
    rules = {
        "soc_end": later("reach its end level"),
        "soc_start": later("return to its starting level"),
        "soc_min": later("stay above its lowest level"),
        "soc_max": later("stay below its highest level"),
        "cycles_per_day": later("keep to its daily cycles"),
    }
    set_points = {"charge": later("charge"), "discharge": later("discharge")}

    bus: str = declare(REQUIRED, "Bus", "The bus that it is connected to.", group=WIRING, names="bus")
    power: Number | None = declare(None, "Power", "The most that it charges or discharges.", Unit.KW, NOT_NEGATIVE)
    charge_efficiency: Number = declare(
        1, "Charge efficiency", "The share of what it takes that is stored.", Unit.SHARE, EFFICIENCY
    )
    discharge_efficiency: Number = declare(
        1, "Discharge efficiency", "The share of what is drawn that reaches the bus.", Unit.SHARE, EFFICIENCY
    )
    soc_min: Number = declare(0, "Lowest level", "At the end of each step.", Unit.SHARE, SHARE, group=LEVELS)
    soc_max: Number = declare(1, "Highest level", "At the end of each step.", Unit.SHARE, SHARE, group=LEVELS)
    soc_start: Number | None = declare(
        None, "Starting level", "If empty, the plan chooses it.", Unit.SHARE, SHARE, group=LEVELS
    )
    soc_end: Number | None = declare(
        None, "End level", "The least at the end. If empty, it returns to its start.", Unit.SHARE, SHARE, group=LEVELS
    )
    soc_now: Number | None = declare(
        None,
        "Level now",
        "As measured just before the plan. The plan still ends at the end level, or else at the starting level.",
        Unit.SHARE,
        SHARE,
        group=LEVELS,
    )
    charge_rate: Number | None = declare(
        None, "Charge rate", "The most kW for each kWh of capacity.", Unit.RATE, NOT_NEGATIVE, group=LIMITS
    )
    discharge_rate: Number | None = declare(
        None, "Discharge rate", "The most kW for each kWh of capacity.", Unit.RATE, NOT_NEGATIVE, group=LIMITS
    )
    loss_per_hour: Number = declare(
        0, "Loss per hour", "The share of its level that it loses standing.", Unit.SHARE, SHARE, group=LIMITS
    )
    cycles_per_day: Number | None = declare(
        None, "Cycles a day", "The most drawn in a day, in capacities.", within=NOT_NEGATIVE, group=LIMITS
    )
    drawn_so_far: Number = declare(
        0,
        "Drawn so far",
        "On the plan's first day, before it starts. It counts toward that day's cycles.",
        Unit.KWH,
        NOT_NEGATIVE,
        group=LIMITS,
    )
    temperature_range: Number | None = declare(
        None,
        "Temperature range",
        "Between a water tank's full and empty state. With it, the capacity can be given in m³.",
        Unit.KELVIN,
        POSITIVE,
        group=TANK,
    )
    usable_share: Number = declare(1, "Usable share", "Of a water tank's volume.", Unit.SHARE, EFFICIENCY, group=TANK)
    cost: Number = declare(0, "Wear", "For each kWh discharged.", Unit.PER_KWH, NOT_NEGATIVE, group=COSTS)
    charge_bus: str | None = declare(
        None, "Charges from", "Another bus to charge from, such as a wind farm's.", group=WIRING, names="bus"
    )
    aux: dict[str, Number] = declare(
        {},
        "Pumps and fans",
        "Further kW drawn for each kW charged or discharged, by bus.",
        Unit.SHARE,
        NOT_NEGATIVE,
        group=WIRING,
        names="bus",
    )
    power_size: Size | None = declare(
        None, "Power range", "The powers that sizing may choose from, apart from capacity.", Unit.KW, group=INVESTMENT
    )
    power_capex: Number = declare(
        0, "Price of power", "For each kW of power.", Unit.PER_KW, NOT_NEGATIVE, group=INVESTMENT
    )
    cycle_life: Number | None = declare(
        None, "Cycle life", "The full cycles that it lasts. Payback counts them.", within=Range(1), group=INVESTMENT
    )
    fade: Number = declare(
        0, "Fade", "The share of its capacity that is lost over its cycle life.", Unit.SHARE, SHARE, group=INVESTMENT
    )
    replace_by_cycles: Flag = declare(
        False, "Replace when worn", "In payback, its life ends early if its cycles are used up.", group=INVESTMENT
    )

    def ports(self) -> list[Port]:
        pumps = [Port("aux", bus, "draws") for bus in self.aux]
        if self.charge_bus in (None, self.bus):
            return [Port("bus", self.bus, "both"), *pumps]
        return [Port("bus", self.bus, "supplies"), Port("charge_bus", self.charge_bus, "draws"), *pumps]

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.missing_capacity()
        if self.power is None and self.power_size is None and None in (self.charge_rate, self.discharge_rate):
            yield fault("power", tr("Give its power, or both a charge rate and a discharge rate."))
        if self.soc_min > self.soc_max:
            yield fault("soc_min", tr("The lowest level is above the highest."))
        if self.soc_end is not None and self.soc_start is None and self.soc_now is None:
            yield fault("soc_end", tr("An end level needs a starting level (soc_start)."))

    def limit(self, way: str, setting: Setting) -> Floats:
        """The most kW that it can `charge` or `discharge`."""
        power = self.power if self.power is not None else self.power_size.existing if self.power_size else math.inf
        rate = self.get(f"{way}_rate")
        return float(min(power, math.inf if rate is None else rate * setting.capacity)) * setting.service

    def equations(self, model: Equations, setting: Setting) -> None:
        timeline, capacity = setting.timeline, setting.capacity
        pumps = [(bus, -share) for bus, share in self.aux.items()]
        # No step moves more than fills it. Twice that never binds, so it cannot disturb the prices.
        ample = 2 * capacity / self.charge_efficiency / timeline.step_hours
        charge = model.flow(
            "charge",
            np.minimum(self.limit("charge", setting), ample),
            into_buses((self.charge_bus or self.bus, -1), *pumps),
        )
        discharge = model.flow(
            "discharge", np.minimum(self.limit("discharge", setting), ample), into_buses((self.bus, 1), *pumps)
        )
        model.either(charge, discharge)
        self._keep_to_sizes(model, setting, charge, discharge)
        model.cost(Account.WEAR, self.cost * timeline.hours_counted, discharge)
        stored = charge * (timeline.step_hours * self.charge_efficiency)
        drawn = discharge * (timeline.step_hours / self.discharge_efficiency)
        if timeline.sequence is None:
            self._keep_level(model, setting, stored, drawn)
        else:
            link_days(self, model, timeline, stored - drawn)
        if self.cycles_per_day is not None:
            allowed = np.ones(len(timeline.days)) * (self.cycles_per_day * model.size())
            if self.drawn_so_far and not timeline.typical:
                allowed[0] = max(allowed[0] - self.drawn_so_far, 0)
            model.at_most("cycles_per_day", totals(drawn, list(timeline.days)), allowed)

    def _keep_to_sizes(self, model: Equations, setting: Setting, charge: Terms, discharge: Terms) -> None:
        """Only one of the two runs, so one row can limit both, and leaves less room for doing both at once."""
        if model.chosen("power") is not None:
            model.within_size(charge + discharge, setting.service, "power")
        if model.chosen() is not None:
            rated = [
                flow / rate for flow, rate in ((charge, self.charge_rate), (discharge, self.discharge_rate)) if rate
            ]
            if rated:
                model.within_size(sum(rated[1:], rated[0]), setting.service)

    def _keep_level(self, model: Equations, setting: Setting, stored: Terms, drawn: Terms) -> None:
        timeline, capacity = setting.timeline, model.size()
        in_service = timeline.in_months(self.months)
        cycles = self._cycles(timeline)
        now = None if timeline.typical or not in_service[0] else self.soc_now
        home = now if self.soc_start is None else self.soc_start  # where its cycles start and end
        given = [share for share in (now, home) if share is not None]
        start = None if home is None else home * capacity
        starts_too_full = max(given, default=0) > self.soc_max
        level = model.variable("level", in_service * setting.capacity * (1 if starts_too_full else self.soc_max))
        if starts_too_full:  # only then can the highest level be at fault, and need a rule to be named by
            model.at_most("soc_max", level[in_service], self.soc_max * capacity)
        model.within_size(level[in_service], self.soc_max)
        if self.soc_min:
            model.at_least("soc_min", level[in_service], self.soc_min * capacity)
        # Where its levels force it to charge: toward its end level, and against its standing loss.
        rise = max(self.soc_end or 0, self.soc_min, *given) - min(given) if given else 0
        forced = setting.capacity * (rise / timeline.step_hours + self.loss_per_hour * max([self.soc_min, *given]))
        model.expect(np.minimum(forced / self.charge_efficiency, self.limit("charge", setting)))
        before = previous(level, cycles, start)
        if now is not None:
            before[0] = now * capacity
        before = before * (1 - self.loss_per_hour) ** timeline.step_hours
        model.equal(None, level[in_service], (before + stored - drawn)[in_service])
        if model.tight and not starts_too_full:
            model.at_most(None, (before + stored)[in_service], self.soc_max * capacity)
        if start is None:
            return
        ends = level[[cycle[-1] for cycle in cycles]]
        if self.soc_end is not None and not timeline.typical:
            model.at_least("soc_end", ends[-1:], self.soc_end * capacity)
            ends = ends[:-1]
        model.equal("soc_start", ends, start)

    def _cycles(self, timeline: Timeline) -> tuple[range, ...]:
        in_service = timeline.in_months(self.months)
        return tuple(
            range(cycle.start + run.start, cycle.start + run.stop)
            for cycle in timeline.cycles
            for run in runs_of(in_service[cycle.start : cycle.stop])
        )

    def why_no_more(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        if bus == (self.charge_bus or self.bus) and state["charge"][step] > NEARLY:
            return later("{name} has to charge")
        if state["discharge"][step] >= self.limit("discharge", setting)[step] - NEARLY:
            return AT_LIMIT
        return later("{name} has no energy to spare")

    def why_no_less(self, bus: str, step: int, state: State, setting: Setting) -> str | None:
        if bus != (self.charge_bus or self.bus):
            return None
        if state["charge"][step] >= self.limit("charge", setting)[step] - NEARLY:
            return AT_LIMIT
        return later("{name} has no room to spare")
