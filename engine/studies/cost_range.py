"""The cost_range study."""

from engine.hub.model import Hub
from engine.studies.cost_range_result import CostRange
from engine.studies.options import Listener, Options, ignore


def cost_range(hub: Hub, options: Options, listen: Listener = ignore) -> CostRange:
    raise NotImplementedError
