"""Check gas pipes and heat pipes."""

import numpy as np

from engine.check.audit import ABSOLUTE, Audit
from engine.check.network import check_line
from engine.devices import GasPipe, HeatPipe
from resources.translations import later

WEYMOUTH_ERROR = 0.01  # of capacity
HEAT_CAPACITY = 4186  # J/(kg·K)


def check_gas_pipe(audit: Audit, pipe: GasPipe) -> None:
    check_line(audit, pipe)
    hub, state = audit.inputs.hub, audit.state
    for port in pipe.ports():
        low, high = hub.buses[port.bus].pressure or ()
        audit.within(later("pressure"), state[f"pressure_{port.key}"], low, high)
        for name, other in hub.devices.items():
            for end in other.ports() if isinstance(other, GasPipe) else ():
                if end.bus == port.bus:
                    theirs = audit.plan.states[name][f"pressure_{end.key}"]
                    audit.equal(later("pressure"), state[f"pressure_{port.key}"], theirs)
    fall = state["pressure_from"] ** 2 - state["pressure_to"] ** 2
    true, off = pipe.k * np.sign(fall) * np.abs(fall) ** 0.5, WEYMOUTH_ERROR * audit.capacity
    is_open = audit.capacity * audit.available > ABSOLUTE
    audit.within(later("gas flow"), state["flow"], true - off, true + off, is_open)


def check_heat_pipe(audit: Audit, pipe: HeatPipe) -> None:
    state, running = audit.state, audit.available > 0
    watts_per_kelvin = HEAT_CAPACITY * pipe.mass_flow
    for side in ("supply", "return"):
        inlet, outlet = state[f"{side}_in"], state[f"{side}_out"]
        cooled = pipe.ground + (inlet - pipe.ground) * np.exp(-pipe.heat_loss * pipe.length / watts_per_kelvin)
        audit.equal(later("heat loss"), outlet, cooled, running)
        for end in (inlet, outlet):
            audit.within(later("temperature"), end, pipe.get(f"{side}_min"), pipe.get(f"{side}_max"), running)
    for key, warm, cool in (("sent", "supply_in", "return_out"), ("flow", "supply_out", "return_in")):
        # In kelvin, since a temperature's last digit is worth much heat in a large pipe.
        audit.equal(later("heat carried"), state[key] * 1000 / watts_per_kelvin, running * (state[warm] - state[cool]))
    audit.within(later("limit"), state["sent"], 0, np.where(running, audit.capacity, 0) * audit.available)
    audit.within(later("limit"), state["flow"], 0, np.where(running, np.inf, 0))
    audit.flows_are((pipe.from_bus, -state["sent"]), (pipe.to_bus, state["flow"]))


def check_mixing(audit: Audit) -> None:
    """Water leaves a bus at one temperature: the mean, by mass, of what arrives and of what the bus itself adds."""
    hub, states = audit.inputs.hub, audit.plan.states
    pipes = {name: pipe for name, pipe in hub.devices.items() if isinstance(pipe, HeatPipe)}
    kg = {name: pipe.mass_flow * (audit.of_device(name).available > 0) for name, pipe in pipes.items()}
    for bus in hub.buses:
        ending = [name for name, pipe in pipes.items() if pipe.to_bus == bus]
        starting = [name for name, pipe in pipes.items() if pipe.from_bus == bus]
        for side, arriving, leaving in (("supply", ending, starting), ("return", starting, ending)):
            if not leaving:
                continue
            part, nothing = audit.of_bus(bus), np.zeros(audit.steps)
            kg_in, kg_out = (sum((kg[name] for name in names), nothing) for names in (arriving, leaving))
            heat_in = sum((kg[name] * states[name][f"{side}_out"] for name in arriving), nothing)
            mixed = sum(kg[name] * states[name][f"{side}_in"] for name in leaving) / np.where(kg_out > 0, kg_out, 1)
            for name in leaving:
                part.equal(later("mixing"), states[name][f"{side}_in"], mixed, kg[name] > 0)
            own = (kg_out - kg_in).clip(min=0)
            coolest = min(pipes[name].get(f"{side}_min") for name in arriving + leaving)
            warmest = max(pipes[name].get(f"{side}_max") for name in arriving + leaving)
            low, high = ((heat_in + own * end) / np.where(kg_out > 0, kg_in + own, 1) for end in (coolest, warmest))
            part.within(later("mixing"), mixed, low, high, kg_out > 0)
