"""The payback study."""

from engine.hub.model import Hub
from engine.studies.options import Listener, Options, ignore
from engine.studies.payback_result import PaybackResult


def payback(hub: Hub, options: Options, listen: Listener = ignore) -> PaybackResult:
    raise NotImplementedError
