"""The pareto study."""

from engine.hub.model import Hub
from engine.studies.options import Listener, Options, ignore
from engine.studies.pareto_result import Front


def pareto(hub: Hub, options: Options, listen: Listener = ignore) -> Front:
    raise NotImplementedError
