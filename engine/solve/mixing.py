"""Where heat pipes meet. The water that the pipes leave over passes through the bus's own plant or consumers."""

from collections.abc import Mapping

import numpy as np

from engine.devices import HeatPipe
from engine.devices.equations import Terms
from engine.hub.inputs import Inputs
from engine.hub.pipes import NO_WATER, of_kind
from engine.solve.program import Program


def add_mixing(
    program: Program, inputs: Inputs, states: Mapping[str, Mapping[str, Terms]], at_bus: Mapping[tuple[str, str], Terms]
) -> None:
    pipes = of_kind(inputs.hub, HeatPipe)
    for bus in inputs.hub.buses if pipes else ():
        here = [name for name, pipe in pipes.items() if bus in (pipe.from_bus, pipe.to_bus)]
        running = np.array([inputs.setting(name).service > 0 for name in here])
        for pattern in np.unique(running, axis=1).T if here else ():
            steps = (pattern == running.T).all(axis=1)
            open_pipes = {name: pipes[name] for name, is_open in zip(here, pattern, strict=True) if is_open}
            feeding = [name for name, pipe in open_pipes.items() if pipe.to_bus == bus]
            fed = [name for name in open_pipes if name not in feeding]
            for side, arriving, leaving in (("supply", feeding, fed), ("return", fed, feeding)):
                if not arriving:
                    continue  # all of it is the bus's own water, which the leaving pipes keep within their limits
                mass = sum(pipes[name].mass_flow for name in arriving)
                own = sum(pipes[name].mass_flow for name in leaving) - mass
                brought = sum(states[name][f"{side}_out"][steps] * pipes[name].mass_flow for name in arriving)
                if own <= NO_WATER:
                    # With no pipe leaving, the bus's temperature is in no other row, and there is nothing to hold.
                    if leaving:
                        program.rows(at_bus[side, bus][steps] * mass - brought, 0, 0)
                    continue
                added = (at_bus[side, bus][steps] * (mass + own) - brought) / own  # the own water's temperature
                program.rows(added, min(pipe.get(f"{side}_min") for pipe in open_pipes.values()), None)
                program.rows(added, None, max(pipe.get(f"{side}_max") for pipe in open_pipes.values()))
