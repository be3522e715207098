"""What the explanations of all devices share."""

from dataclasses import dataclass
from typing import Literal

from engine.devices.emitter import Emitter
from engine.reports.prices import pollutant_cost
from engine.reports.view import PlanView
from engine.units import number_text, quoted, title
from resources.translations import tr

CLOSE_KW = 1e-3

Cause = Literal[
    "price",  # no limit binds: the prices alone decide
    "capacity",
    "outage",
    "must-run",
    "minimum load",
    "run time",
    "rest time",
    "ramp",
    "start cost",
    "other mode",
    "full",
    "empty",
    "cycles",
    "quota",
    "demand peak",
    "one way",
    "unknown",
]
Reason = tuple[Cause, str]


@dataclass(frozen=True)
class Line:
    """A row of the sum behind an explanation."""

    label: str
    amount: str
    is_total: bool = False


@dataclass(frozen=True)
class Explanation:
    action: str  # what the device does
    lines: list[Line]
    reasons: list[str]
    cause: Cause
    basis: str = ""  # what the lines are counted for


def compare(one: float, other: float) -> int:
    """1, 0 or -1, for prices: a solver's rounding is no difference."""
    close = abs(one - other) <= 1e-6 + 1e-5 * min(abs(one), abs(other))
    return 0 if close or one == other else 1 if one > other else -1


def kw_text(kw: float) -> str:
    return f"{number_text(kw)} kW"


def kwh_text(kwh: float) -> str:
    return f"{number_text(kwh)} kWh"


def unknown() -> Reason:
    return "unknown", tr("This step's prices and limits do not show why. The plan is chosen for the whole run at once.")


class Moment:
    """One device of a plan, in one step."""

    def __init__(self, view: PlanView, name: str, step: int) -> None:
        self.view, self.name, self.step = view, name, step
        self.timeline, self.setting, self.state = view.timeline, view.inputs.setting(name), view.plan.states[name]
        self.cycle = next(cycle for cycle in self.timeline.cycles if step in cycle)

    def now(self, variable: str) -> float:
        return float(self.state[variable][self.step]) if variable in self.state else 0.0

    def value(self, signal: float | str) -> float:
        return float(self.setting.values(signal)[self.step])

    def price(self, bus: str) -> float:
        return float(self.view.prices[bus][self.step])

    def pollutant_cost(self, device: Emitter) -> float:
        return pollutant_cost(self.view.inputs, self.name, device)

    def bus_text(self, bus: str) -> str:
        return self.view.hub.bus_label(bus)

    def price_text(self, price: float) -> str:
        return f"{number_text(price, 4 if abs(price) < 100 else 2)} {self.view.price_unit}"

    def money_text(self, amount: float) -> str:
        return f"{number_text(amount, 2)} {self.view.money}"

    def line(self, label: str, price: float, *, is_total: bool = False) -> Line:
        return Line(label, self.price_text(price), is_total)

    def extras(self, parts: dict[str, float]) -> list[Line]:
        """The lines of those costs that are not 0."""
        return [self.line(label, price) for label, price in parts.items() if price]

    def marginal_line(self, bus: str) -> Line:
        return self.line(tr("Marginal price: {bus}", bus=self.bus_text(bus)), self.price(bus), is_total=True)

    def capacity_reason(self, kw: float) -> Reason:
        share = float(self.setting.service[self.step])
        if share < 1:
            text = tr(
                "It is at its limit of {kw}, being {percent} % available.",
                kw=kw_text(kw),
                percent=number_text(100 * share),
            )
            return "capacity", text
        return "capacity", tr("It is at its limit of {kw}.", kw=kw_text(kw))

    def other_mode(self) -> Reason | None:
        hub, states = self.view.hub, self.view.plan.states
        for name in hub.devices:
            if name != self.name and hub.machine_of(name) == hub.machine_of(self.name):
                running = states[name].get("on", states[name].get("output"))
                if running is not None and running[self.step] > CLOSE_KW:
                    return "other mode", tr("The same machine is running as {name}.", name=quoted(title(name)))
        return None


def explained(action: str, lines: list[Line], verdict: str, reasons: list[Reason], basis: str = "") -> Explanation:
    """Its cause is that of the first reason; with none, the prices decide."""
    texts = [text for text in (verdict, *(text for _, text in reasons)) if text]
    return Explanation(action, lines, texts, reasons[0][0] if reasons else "price", basis)
