"""The flexibility study."""

from engine.hub.model import Hub
from engine.studies.flexibility_result import Flexibility
from engine.studies.options import Listener, Options, ignore


def flexibility(hub: Hub, options: Options, listen: Listener = ignore) -> Flexibility:
    raise NotImplementedError
