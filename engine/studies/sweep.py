"""The sweep study."""

from engine.hub.model import Hub
from engine.studies.options import Listener, Options, ignore
from engine.studies.sweep_result import Sweep


def sweep(hub: Hub, options: Options, listen: Listener = ignore) -> Sweep:
    raise NotImplementedError
