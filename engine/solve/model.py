"""A hub as a mathematical program: each device's equations, and a balance for each bus."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from pyomo.common.gc_manager import PauseGC

from engine.arrays import Floats, Ints
from engine.devices import GasPipe
from engine.devices.equations import Account, Amount, Terms
from engine.errors import HubError
from engine.hub.inputs import Inputs
from engine.hub.limits import refuse_too_large_a_model
from engine.hub.pipes import of_kind
from engine.hub.sizes import SizeRange, at_sizes
from engine.plan import Entry, Plan
from engine.solve.either import Either
from engine.solve.flows import Flow, by_bus, reach
from engine.solve.gas import GasNetwork
from engine.solve.mixing import add_mixing
from engine.solve.program import Products, Program, set_upper, stepwise_totals, total, values_of
from engine.solve.purchases import size_variables
from engine.solve.solver import Answer

LEAST_CEILING = 1e6  # kW


@dataclass
class Booking:
    constant: float = 0
    products: Products = field(default_factory=list)

    def amount(self) -> float:
        return self.constant + sum(float(np.sum(price * values_of(terms))) for price, terms in self.products)


class HubModel:
    """No flow may pass a ceiling far above the hub's demands, so that no limit is infinite or absurd.

    `headroom` multiplies that ceiling. `gaps` are the buses that may be out of balance, to find what is lacking.
    `ranges` are the sizes that are variables. `tight` adds rows that hold anyway once every decision is whole.
    A model `beside` another shares its program and its sizes; whoever makes them sets the objective.
    """

    def __init__(
        self,
        inputs: Inputs,
        headroom: float = 1,
        gaps: Collection[str] = (),
        waived: Collection[str] = (),
        *,
        ranges: Sequence[SizeRange] = (),
        tight: bool = False,
        beside: "HubModel | None" = None,
    ) -> None:
        refuse_too_large_a_model(inputs)
        self.inputs = inputs = at_sizes(inputs, {one.name: one.high for one in ranges}) if ranges else inputs
        self.steps = len(inputs.timeline)
        self.program: Program = beside.program if beside else Program()
        self.waived, self.tight = waived, tight
        self.sizes: dict[str, Terms] = beside.sizes if beside else size_variables(self.program, list(ranges))
        self.flows: dict[int, Flow] = {}  # by the identity of their variables
        self.draws: dict[str, dict[str, Floats]] = {bus: {} for bus in inputs.hub.buses}
        self.states: dict[str, dict[str, Terms]] = {name: {} for name in inputs.hub.devices}
        self.ledger: dict[tuple[str, Account], Booking] = defaultdict(Booking)
        self.bus_states: dict[tuple[str, str], Terms] = {}
        self.switched: list[tuple[Terms, Terms]] = []
        self.rivals: list[list[Terms]] = []
        self.modes: dict[str, list[Terms]] = defaultdict(list)
        self.largest_need = 0.0
        with PauseGC():
            self._add_devices()
            self._device_flows = list(self.flows.values())
            self._spill = self._add_spill()
            self.lacking = {bus: self.add_flow(bus, "lacking", np.inf, {bus: 1}) for bus in gaps}
            self.surplus = {bus: self.add_flow(bus, "surplus", np.inf, {bus: -1}) for bus in gaps}
            self.ceiling = max(LEAST_CEILING, 100 * self.largest_need) * headroom
            self._gas = self._add_pipes()
            self.eithers: list[Either | GasNetwork] = [*self._limit_flows(), *self._gas]
            meeting = by_bus(self.flows.values())
            self.balances = {bus: self._balance(bus, meeting[bus]) for bus in inputs.hub.buses}
            bookings = self.ledger.values()
            self.cost = total([p for b in bookings for p in b.products], sum(b.constant for b in bookings))
            self.program.minimise(self.cost)

    def add_flow(self, owner: str, name: str, limit: Amount, into: Mapping[str, Amount], both: bool = False) -> Terms:
        variables = self.program.variables(self.steps, -limit if both else 0)
        self.flows[id(variables)] = Flow(owner, name, variables, np.broadcast_to(limit, self.steps), into, both)
        return variables

    def _add_devices(self) -> None:
        for name, device in self.inputs.hub.devices.items():
            try:
                device.equations(DeviceEquations(self, name), self.inputs.setting(name))
            except HubError as error:
                raise HubError([problem.under("devices", name) for problem in error.problems]) from None

    def _add_pipes(self) -> list[GasNetwork]:
        """The rules that several pipes share."""
        add_mixing(self.program, self.inputs, self.states, self.bus_states)
        pipes = {} if "pressure" in self.waived else of_kind(self.inputs.hub, GasPipe)
        flows = [self.states[name]["flow"] for name in pipes]
        return [GasNetwork(self.program, self.inputs, pipes, flows, self.sizes)] if pipes else []

    def _add_spill(self) -> dict[str, Terms]:
        spill = {}
        for name, bus in self.inputs.hub.buses.items():
            if bus.spill_cost is not None:
                spill[name] = self.add_flow(name, "spill", np.inf, {name: -1})
                price = bus.spill_cost * self.inputs.timeline.hours_counted
                self.ledger[name, Account.SPILL].products.append((price, spill[name]))
        return spill

    def _drawn(self, bus: str) -> Floats:
        return sum(self.draws[bus].values(), np.zeros(self.steps))

    def _limit_flows(self) -> list[Either]:
        """Bound each flow. One that a switch controls gets what the hub can carry, not what was typed."""
        groups = [*self.rivals, *(group for group in self.modes.values() if len(group) > 1)]
        for group in groups:
            members = [self.flows[id(side)] for side in group if id(side) in self.flows]
            for flow in members:
                flow.rivals += [other for other in members if other is not flow]
        most = reach(list(self.flows.values()), {bus: self._drawn(bus) for bus in self.draws})
        switched = {id(flow) for flow, _ in self.switched}
        for key, flow in self.flows.items():
            # The margin keeps a derived limit from ever binding, where it would take the place of a bus's price.
            derived = most[flow] * 1.1 + 1 if flow.rivals or key in switched else np.inf
            flow.limit = np.minimum(np.minimum(flow.limit, derived), self.ceiling)
            set_upper(flow.variables, flow.limit)
        for variables, switch in self.switched:
            self.program.rows(variables - switch * self._limit(variables), None, 0)
        return [Either(group, [self._limit(side) for side in group], np.full(self.steps, False)) for group in groups]

    def _limit(self, variables: Terms) -> Floats:
        """Of a flow or a switch."""
        return self.flows[id(variables)].limit if id(variables) in self.flows else np.ones(self.steps)

    def _balance(self, bus: str, flows: list[Flow]) -> Ints:
        products: Products = [(flow.into[bus], flow.variables) for flow in flows]
        nothing = products or [(1, self.program.variables(self.steps, 0, 0))]
        return self.program.rows(stepwise_totals(nothing), self._drawn(bus), self._drawn(bus))

    def largest_flows(self) -> dict[Flow, Floats]:
        """The values of the flows that are near the ceiling, if any flow is at it."""
        sizes = {flow: np.abs(values_of(flow.variables)) for flow in self.flows.values()}
        if all(size.max() < 0.999 * self.ceiling for size in sizes.values()):
            return {}
        return {flow: size for flow, size in sizes.items() if size.max() > 0.02 * self.ceiling}

    def plan(self, answer: Answer) -> Plan:
        """Read the answer to a solve with every switch held, which alone has prices."""
        flows: dict[str, dict[str, Floats]] = {name: {} for name in self.states}
        for bus, draws in self.draws.items():
            for name, kw in draws.items():
                flows[name][bus] = -kw
        pipes = {name: state for network in self._gas for name, state in network.states().items()}
        for flow in self._device_flows:
            kw = pipes[flow.owner]["flow"] if flow.owner in pipes else values_of(flow.variables)
            for bus, share in flow.into.items():
                flows[flow.owner][bus] = flows[flow.owner].get(bus, 0) + share * kw
        states = {name: {k: _tidy(values_of(v)) for k, v in state.items()} for name, state in self.states.items()}
        # Pressures are not rounded: near zero flow, their last digits drive much of it.
        states |= {name: state | {"flow": _tidy(state["flow"])} for name, state in pipes.items()}
        hours = self.inputs.timeline.hours_counted
        entries = (Entry(*key, booking.amount()) for key, booking in self.ledger.items())
        return Plan(
            flows={name: {bus: _tidy(kw) for bus, kw in buses.items()} for name, buses in flows.items()},
            states=states,
            spill={bus: _tidy(values_of(variables)) for bus, variables in self._spill.items()},
            prices={bus: _tidy(answer.duals[rows] / hours) for bus, rows in self.balances.items()},
            ledger=tuple(entry for entry in entries if abs(entry.amount) > 1e-9),
        )


def _tidy(values: Floats) -> Floats:
    """Without rounding noise and negative zeros."""
    return np.round(values, 9) + 0.0


class DeviceEquations:
    """Implements `engine.devices.equations.Equations` for one device."""

    def __init__(self, model: HubModel, name: str) -> None:
        self._model, self._program, self._name = model, model.program, name

    def _keep(self, name: str | None, variables: Terms) -> Terms:
        if name is not None:
            self._model.states[self._name][name] = variables
        return variables

    def _need(self, kw: Amount) -> None:
        self._model.largest_need = max(self._model.largest_need, float(np.max(kw)))

    def flow(self, name: str, limit: Amount, into: Mapping[str, Amount], *, both_ways: bool = False) -> Terms:
        return self._keep(name, self._model.add_flow(self._name, name, limit, into, both_ways))

    def draw(self, bus: str, kw: Floats) -> None:
        self._model.draws[bus][self._name] = kw
        self._need(kw)

    def expect(self, kw: Amount) -> None:
        self._need(kw / 10)  # sizes may be typed absurdly large, so they get less room above them than loads

    def variable(
        self, name: str | None, upper: Amount = np.inf, *, count: int | None = None, lower: float = 0
    ) -> Terms:
        return self._keep(name, self._program.variables(count or self._model.steps, lower, upper))

    def chosen(self, key: str = "capacity") -> Terms | None:
        hub = self._model.inputs.hub
        return self._model.sizes.get(hub.machine_of(self._name) if key == "capacity" else f"{self._name}.{key}")

    def size(self) -> Terms | float:
        hub, chosen = self._model.inputs.hub, self.chosen()
        return hub.devices[hub.machine_of(self._name)].own_capacity() if chosen is None else chosen

    def within_size(self, terms: Terms, share: Amount, key: str = "capacity") -> None:
        if (size := self.chosen(key)) is not None:
            shares = np.broadcast_to(share, len(terms))
            self._program.rows(terms[shares > 0] - size * shares[shares > 0], None, 0)

    @property
    def tight(self) -> bool:
        return self._model.tight

    def switch(self, name: str | None, *, count: int | None = None) -> Terms:
        return self._keep(name, self._program.variables(count or self._model.steps, binary=True))

    def at_bus(self, name: str, bus: str, low: Amount = -np.inf, high: Amount = np.inf) -> Terms:
        if (name, bus) not in self._model.bus_states:
            self._model.bus_states[name, bus] = self._program.variables(self._model.steps, low, high)
        return self._model.bus_states[name, bus]

    def equal(self, rule: str | None, left: Terms, right: Terms | Amount) -> None:
        if rule not in self._model.waived:
            self._program.rows(left - right, 0, 0)

    def at_most(self, rule: str | None, left: Terms | float, right: Terms | Amount) -> None:
        if rule not in self._model.waived:
            self._program.rows(left - right, None, 0)

    def at_least(self, rule: str | None, variables: Terms, floor: Terms | Amount) -> None:
        floors = np.broadcast_to(floor, len(variables))
        if floors.dtype == object:  # it grows with a size
            binds = np.array([not isinstance(term, int | float) or term > 0 for term in floors], dtype=bool)
            self.at_most(rule, floors[binds], variables[binds])
            return
        if id(variables) in self._model.flows:
            self._need(floor)
        if rule not in self._model.waived:
            self._program.rows(variables[floors > 0], floors[floors > 0], None)

    def only_when(self, flow: Terms, switch: Terms) -> None:
        self._model.switched.append((flow, switch))

    def either(self, *flows: Terms) -> None:
        self._model.rivals.append(list(flows))

    def mode(self, running: Terms) -> None:
        self._model.modes[self._model.inputs.hub.machine_of(self._name)].append(running)

    def cost(self, account: Account, price: Amount, variables: Terms | None = None) -> None:
        if not np.any(price):
            return
        booking = self._model.ledger[self._name, account]
        if variables is None:
            booking.constant += float(np.sum(price))
        else:
            booking.products.append((price, variables))
