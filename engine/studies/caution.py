"""The caution study."""

from engine.hub.model import Hub
from engine.studies.caution_result import Caution
from engine.studies.options import Listener, Options, ignore


def caution(hub: Hub, options: Options, listen: Listener = ignore) -> Caution:
    raise NotImplementedError
