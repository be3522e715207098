"""The optimiser in two markets: it commits each day on its forecasts, then plans the rest of it again in each step."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.check.audit import ABSOLUTE
from engine.devices import Device, Load
from engine.hub.inputs import Inputs
from engine.hub.state import Handover
from engine.market.accounts import plan_part
from engine.market.diary import Diary
from engine.market.known import Known, forecasting, power_of
from engine.market.outcome import NoOutcomeError
from engine.plan import Plan
from engine.solve.market_kept import KeptDay
from engine.solve.market_model import Ends, Settlement
from engine.studies.market_afresh import Question, afresh, own_ends
from engine.studies.options import Options
from engine.studies.windows import window_inputs
from resources.translations import tr


class Optimiser:
    """With `foresight`, a day's real-time prices are all known in its first step."""

    def __init__(self, known: Known, options: Options, deadline: float, *, foresight: bool = False) -> None:
        self._known = known
        self.diary, self.foresight = Diary(known.hub, len(known.timeline)), foresight
        self._options, self._deadline = options, deadline
        # How much of a load can move depends on its size, which is more than a bound of the kept model.
        shifts = any(isinstance(device, Load) and device.shift_share for device in known.hub.devices.values())
        self.keeps = options.solver == "highs" and not shifts

    def options(self) -> Options:
        """With the time that is left."""
        if (left := self._deadline - time.monotonic()) <= 0:
            raise NoOutcomeError(tr("The time limit ran out."))
        return replace(self._options, time_limit=None if np.isinf(left) else left)

    def days(self) -> Iterator[int]:
        """Fills the diary, and yields the number of days that are done."""
        for steps, stretch in self._known.stretches():
            devices = stretch.hub.devices
            for span in stretch.timeline.days:
                day = _Day(self, stretch, devices, span, steps.start + span.start)
                day.run()
                if span.stop < len(steps):
                    devices = day.state_after(len(span))
                self.diary.days += 1
                yield self.diary.days


class _Day:
    """`steps` are those of its stretch, and `first` is its place in the diary."""

    def __init__(self, run: Optimiser, stretch: Known, devices: dict[str, Device], steps: range, first: int) -> None:
        self._run, self._diary, self._stretch, self._devices = run, run.diary, stretch, devices
        self._steps, self._first, self._count = steps, first, len(steps)
        self._known = stretch.part(steps)
        self._inputs = window_inputs(stretch.forecast, devices, steps)
        self._fixed = {name: np.zeros(len(steps)) for name in stretch.prices}

    def run(self) -> None:
        wanted, kept = own_ends(self._inputs), self._kept()
        plan = (
            kept.plan()
            if kept
            else self._afresh(Question(self._stretch.forecast, self._devices, self._steps, {}, wanted))
        )
        self._diary.planned.write(self._first, plan, self._count)
        self._fixed = {name: plan.flows[name][self._devices[name].get("bus")] for name in self._fixed}
        ends = {name: (plan.levels[name][-1],) * 2 for name in wanted}
        news = self._steps_with_news()
        if kept and news:
            news = self._follow(kept, news)
            plan = kept.plan()
        self._diary.gap = max(self._diary.gap, kept.gap if kept else 0)
        self._diary.happened.write(self._first, plan, self._count)
        for step in news:
            self._diary.happened.write(self._first + step, self._replanned(step, ends), self._count - step)
        for name, (least, most) in wanted.items():
            level = self._diary.happened.plan.levels[name][self._first + self._count - 1]
            if not least - ABSOLUTE <= level <= most + ABSOLUTE:
                self._diary.free_ends.add(name)

    def _steps_with_news(self) -> list[int]:
        """In any other step the plan is still the best one."""
        known = self._known
        pairs = [(known.forecast.series[key], values) for key, values in known.actuals.items()]
        pairs += [pair for p in known.prices.values() for pair in ((p.buy, p.realtime_buy), (p.sell, p.realtime_sell))]
        steps: list[int] = np.flatnonzero(np.any([hoped != real for hoped, real in pairs], axis=0)).tolist()
        return [0] if steps and self._run.foresight else steps

    def _settlements(self, step: int | None, first: int = 0) -> dict[str, Settlement]:
        """From step `first` on, as they are expected in `step`, or with none a day ahead."""
        seen = np.arange(self._count) < (0 if step is None else self._count if self._run.foresight else step + 1)
        return {
            name: Settlement(
                self._fixed[name][first:],
                np.where(seen, prices.realtime_buy, prices.buy)[first:],
                np.where(seen, prices.realtime_sell, prices.sell)[first:],
            )
            for name, prices in self._known.prices.items()
        }

    def _kept(self) -> KeptDay | None:
        """With the day-ahead plan in it, if it can find that."""
        gap = self._run.options().gap
        if not self._run.keeps:
            return None
        kept = KeptDay(self._inputs, self._settlements(None), gap)
        self._run.keeps = kept.is_linear
        return kept if kept.is_linear and kept.solve() else None

    def _follow(self, kept: KeptDay, news: list[int]) -> list[int]:
        """Returns the steps from the first that the kept model cannot plan."""
        kept.commit(self._fixed)
        power = {name: power_of(self._known.actual, name) for name in forecasting(self._known.hub)}
        for done, step in enumerate(news):
            kept.learn(step, {name: kw[step] for name, kw in power.items()}, self._settlements(step))
            if not kept.solve():
                return news[done:]
        return []

    def _replanned(self, step: int, ends: Ends) -> Plan:
        now, devices = self._steps.start + step, self.state_after(step) if step else self._devices
        question = Question(
            self._seen_in(now), devices, range(now, self._steps.stop), self._settlements(step, step), ends
        )
        return self._afresh(question)

    def _seen_in(self, now: int) -> Inputs:
        forecast = self._stretch.forecast
        seen = {
            key: np.r_[real[: now + 1], forecast.series[key][now + 1 :]] for key, real in self._stretch.actuals.items()
        }
        return replace(forecast, series={**forecast.series, **seen})

    def _afresh(self, question: Question) -> Plan:
        found = afresh(question, self._run.options())
        self._diary.gap = max(self._diary.gap, found.gap)
        self._diary.loose.update(found.loose)
        return found.plan

    def state_after(self, done: int) -> dict[str, Device]:
        happened = plan_part(self._diary.happened.plan, range(self._first, self._first + done))
        following = int(self._stretch.timeline.starts[self._steps.start + done])
        handover = Handover(self._inputs, happened, done, following)
        return {
            name: device.changed(**handover.keys(name, device, self._inputs.setting(name).capacity))
            for name, device in self._devices.items()
        }
