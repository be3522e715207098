"""A plan arranged for people. The window, the command line and Excel all show these, so they cannot disagree."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Mask
from engine.devices import Connection, Converter, Source
from engine.devices.device import NEARLY
from engine.devices.emitter import POLLUTANTS
from engine.devices.equations import Account
from engine.hub.inputs import Inputs
from engine.hub.model import carrier_label
from engine.plan import Plan
from engine.reports.prices import idle_steps, shown_prices
from engine.reports.renewables import renewable_share
from engine.reports.saving import joined
from engine.reports.tallies import pollutant_kg, unserved_kwh
from engine.reports.wording import period_text
from engine.studies.result import Baseline
from engine.units import Unit, money_label, number_text, title
from resources import colours
from resources.translations import tr


@dataclass(frozen=True)
class Trace:
    """A value for each step."""

    label: str
    unit: str
    values: Floats
    colour: str
    device: str = ""  # of a set point


@dataclass(frozen=True)
class Figure:
    label: str
    value: float
    unit: str
    decimals: int = 1
    note: str = ""  # a few words on what it is a share of, or when it occurs
    leads: bool = True

    @property
    def text(self) -> str:
        return number_text(self.value, self.decimals)


class PlanView:
    def __init__(self, inputs: Inputs, plan: Plan) -> None:
        self.inputs, self.plan = inputs, plan
        self.hub, self.timeline = inputs.hub, inputs.timeline
        self.money = money_label(self.hub.currency)
        self.price_unit = Unit.PER_KWH.label(self.hub.currency)
        self.colours = colours.device_colours(inputs.all_devices or self.hub.devices)
        self.connections = {name: d for name, d in self.hub.devices.items() if isinstance(d, Connection)}

    @cached_property
    def co2_kg(self) -> float:
        emitted = (self.inputs.values(d.co2) * self.plan.states[name]["import"] for name, d in self.connections.items())
        return sum(map(self.timeline.energy, emitted), 0.0)

    @cached_property
    def curtailed(self) -> dict[str, Floats]:
        return {
            name: np.maximum(device.offer(self.inputs.setting(name)) - self.plan.states[name]["output"], 0)
            for name, device in self.hub.devices.items()
            if isinstance(device, Source)
        }

    @property
    def curtailed_kwh(self) -> float:
        return sum(map(self.timeline.energy, self.curtailed.values()), 0.0)

    def traded(self, carrier: str, way: str) -> Floats:
        """The kW of a carrier that all connections together `import` or `export`."""
        meters = [name for name, meter in self.connections.items() if self.hub.buses[meter.bus].carrier == carrier]
        nothing = np.zeros(len(self.timeline))
        return sum((self.plan.states[name].get(way, nothing) for name in meters), nothing)

    @cached_property
    def prices(self) -> dict[str, Floats]:
        """[bus]: the cost of one more kWh."""
        return shown_prices(self.inputs, self.plan, self.idle_steps)

    @cached_property
    def idle_steps(self) -> dict[str, Mask]:
        """[bus]: where nothing flows on it."""
        return idle_steps(self.plan)

    @cached_property
    def renewable_share(self) -> float | None:
        return renewable_share(self.inputs, self.plan)

    @cached_property
    def pollutants_kg(self) -> dict[str, float]:
        """By the keys of `POLLUTANTS`."""
        return {key: pollutant_kg(self.inputs, self.plan, key) for key in POLLUTANTS}

    def saving(self, baseline: Baseline | None) -> float | None:
        return None if baseline is None or baseline.cost is None else baseline.cost - self.plan.cost

    def figures(self, baseline: Baseline | None = None) -> list[Figure]:
        """The few numbers that lead a result, then the energy traded."""
        cost = self.plan.cost
        figures = [Figure(tr("Cost") if cost >= 0 else tr("Profit"), abs(cost), self.money, 2)]
        if (saving := self.saving(baseline)) is not None:
            note = tr("against the plain plant")
            if cost >= 0 and (plain := cost + saving) > 0:
                note = tr("{percent} % of the plain plant's cost", percent=number_text(100 * saving / plain, 1))
            figures.append(Figure(tr("Saving"), saving, self.money, 2, note))
        return [*figures, *self._energy_figures(), *self._trade_figures()]

    def _energy_figures(self) -> Iterator[Figure]:
        if (share := self.renewable_share) is not None:
            yield Figure(tr("Renewable share"), 100 * share, "%", note=tr("of what the loads use"))
        if self.curtailed:
            used = sum(self.timeline.energy(self.plan.states[name]["output"]) for name in self.curtailed)
            percent = number_text(100 * self.curtailed_kwh / (used + self.curtailed_kwh or 1), 1)
            note = tr("{percent} % of what is offered", percent=percent)
            yield Figure(tr("Curtailed"), self.curtailed_kwh, "kWh", note=note)
        if self.co2_kg:
            yield Figure("CO₂", self.co2_kg, "kg", note=tr("from energy bought"))
        for key, kg in self.pollutants_kg.items():
            if kg:
                yield Figure(POLLUTANTS[key], kg, "kg", 1 if kg >= 100 else 2 if kg >= 1 else 3, leads=False)
        if any(self.hub.buses[meter.bus].carrier == "electricity" for meter in self.connections.values()):
            bought = self.traded("electricity", "import")
            first = int(np.argmax(bought >= bought.max() - NEARLY))
            note = tr("first at {time}", time=self.timeline.moment_text(first)) * bool(bought.any())
            yield Figure(tr("Peak import"), float(bought.max()), "kW", note=note)
        if shed := unserved_kwh(self.inputs, self.plan):
            yield Figure(tr("Load not served"), shed, "kWh")

    def _trade_figures(self) -> Iterator[Figure]:
        for carrier in self.hub.carriers():
            name = carrier_label(carrier)
            labels = {"import": tr("{carrier} bought", carrier=name), "export": tr("{carrier} sold", carrier=name)}
            for way, label in labels.items():
                if (kwh := self.timeline.energy(self.traded(carrier, way))) > 0:
                    yield Figure(label, kwh, "kWh", leads=False)

    def headline(self, baseline: Baseline | None = None) -> str:
        facts = {"period": period_text(self.inputs), "amount": f"{number_text(abs(self.plan.cost), 2)} {self.money}"}
        if self.plan.cost < 0:
            sentence = tr("The plan for {period} earns {amount}.", **facts)
        else:
            sentence = tr("The plan for {period} costs {amount}.", **facts)
        if not (saving := round(self.saving(baseline) or 0, 2)):
            return sentence
        amount = f"{number_text(abs(saving), 2)} {self.money}"
        if saving > 0:
            return joined([sentence, tr("It saves {amount} against the plain plant.", amount=amount)])
        return joined([sentence, tr("The plain plant would do {amount} better.", amount=amount)])

    def balance(self, carrier: str) -> list[Trace]:
        """What each device gives a carrier's buses (above 0) or takes from them. In each step they add up to 0."""
        buses = [name for name, bus in self.hub.buses.items() if bus.carrier == carrier]
        nothing = np.zeros(len(self.timeline))
        traces = []
        for name, flows in self.plan.flows.items():
            own = [kw for bus, kw in flows.items() if self.hub.buses[bus].carrier == carrier]
            net = sum(own, nothing)
            only_passes_on = len(own) > 1 and not net.any()
            if own and not only_passes_on:
                traces.append(Trace(title(name), "kW", net, self.colours[name]))
        if self.plan.spill.keys() & buses:
            spill = sum((self.plan.spill.get(bus, nothing) for bus in buses), nothing)
            traces.append(Trace(tr("Spilled"), "kW", 0 - spill, colours.SPILL))
        return traces

    def levels(self) -> list[Trace]:
        """At the end of each step."""
        return [Trace(title(name), "kWh", level, self.colours[name]) for name, level in self.plan.levels.items()]

    def marginal_prices(self, carrier: str) -> list[Trace]:
        buses = [name for name, bus in self.hub.buses.items() if bus.carrier == carrier]
        shades = colours.bus_colours(carrier, buses)
        labels = {bus: tr("Marginal price: {bus}", bus=title(bus)) for bus in buses}
        return [Trace(labels[bus], self.price_unit, self.prices[bus], shades[bus]) for bus in buses]

    def tariffs(self, carrier: str) -> list[Trace]:
        traces = []
        for name, meter in self.connections.items():
            sell = meter.sell if meter.export_limit else None
            for label, price, colour in (
                (tr("{name}: buy", name=title(name)), meter.buy, self.colours[name]),
                (tr("{name}: sell", name=title(name)), sell, _paler(self.colours[name])),
            ):
                if price is not None and self.hub.buses[meter.bus].carrier == carrier:
                    traces.append(Trace(label, self.price_unit, self.inputs.values(price), colour))
        return traces

    def costs(self) -> list[tuple[Account, float]]:
        return list(self.plan.costs.items())

    def set_points(self) -> list[Trace]:
        """What the shift sets or watches. A trace with no unit is on (1) or off (0)."""
        traces = []
        for name, device in self.hub.devices.items():
            state = self.plan.states[name]
            columns = [(tr(label), "kW", state[key]) for key, label in device.set_points.items() if key in state]
            if isinstance(device, Converter):
                carrier = carrier_label(self.hub.buses[device.rated_bus].carrier).lower()
                rated_on_input = device.rated_bus == device.input
                label = tr("{carrier} in", carrier=carrier) if rated_on_input else tr("{carrier} out", carrier=carrier)
                columns = [(tr("on or off"), "", state["on"])] if "on" in state else []
                columns.append((label, "kW", state["output"]))
            if "level" in state:
                columns.append((tr("level at end"), "kWh", state["level"]))
            if name in self.curtailed and self.curtailed[name].max() > NEARLY:
                columns.append((tr("curtailed"), "kW", self.curtailed[name]))
            traces += [
                Trace(tr("{name}: {what}", name=title(name), what=what), unit, values, self.colours[name], name)
                for what, unit, values in columns
                if values is not state.get("shed") or values.any()
            ]
        return traces


def _paler(colour: str) -> str:
    return "#" + "".join(f"{(part + 255) // 2:02X}" for part in bytes.fromhex(colour[1:]))
