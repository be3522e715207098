"""The risk study."""

from engine.hub.model import Hub
from engine.studies.options import Listener, Options, ignore
from engine.studies.risk_result import Risk


def risk(hub: Hub, options: Options, listen: Listener = ignore) -> Risk:
    raise NotImplementedError
