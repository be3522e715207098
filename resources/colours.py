"""One colour for each carrier and device, the same on the canvas, in charts and in Excel.

The carriers use Okabe and Ito's palette, and the devices start from it and Paul Tol's; both are made for
colour-blind eyes.
"""

from collections.abc import Iterable
from itertools import cycle

_CARRIERS = {
    "electricity": "#E69F00",
    "heat": "#D55E00",
    "cold": "#56B4E9",
    "gas": "#009E73",
    "hydrogen": "#CC79A7",
    "diesel": "#8C6D4F",
}
_OTHER_CARRIER = "#8A8F98"
_DEVICES = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#999933", "#7B68C8"),
    *("#44AA99", "#A6567B", "#DDCC77", "#8C6D4F", "#EE8866", "#5E8C31", "#99AABB", "#AA4499"),
)
SPILL = "#B0B4BA"
COST = "#D55E00"
REVENUE = "#009E73"


def carrier_colour(carrier: str) -> str:
    return _CARRIERS.get(carrier, _OTHER_CARRIER)


def bus_colours(carrier: str, buses: Iterable[str]) -> dict[str, str]:
    """For charts that must tell one carrier's buses apart."""
    own = carrier_colour(carrier)
    return dict(zip(buses, cycle([own, *(colour for colour in reversed(_DEVICES) if colour != own)])))


def device_colours(names: Iterable[str]) -> dict[str, str]:
    """By their order in the hub, so that a device keeps its colour when others are added."""
    return dict(zip(names, cycle(_DEVICES)))
