"""The trading study."""

from engine.hub.model import Hub
from engine.studies.options import Listener, Options, ignore
from engine.studies.trading_result import Trading


def trading(hub: Hub, options: Options, listen: Listener = ignore) -> Trading:
    raise NotImplementedError
