"""The bands of a time-of-use tariff: their names, marks and colours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from engine.units import number_text, title
from resources.translations import LANGUAGES, catalogue, language, tr


@dataclass(frozen=True)
class Kind:
    """A band that utilities have a word for. The catalogue holds it as `band:peak`, and its mark as `mark:peak`."""

    key: str
    colour: str
    words: str  # the pattern of names that mean it

    @property
    def label(self) -> str:
        return catalogue(language()).get(f"band:{self.key}", title(self.key))

    @property
    def mark(self) -> str:
        return catalogue(language()).get(f"mark:{self.key}", self.key[0].upper())


# Dearest first, from dark red through yellow to dark blue, which colour-blind eyes tell apart too.
KINDS = SHARP, PEAK, FLAT, VALLEY, DEEP_VALLEY = (
    Kind("sharp", "#B2282F", r"尖|sharp|critical"),
    Kind("peak", "#F0964A", r"峰|peak"),
    Kind("flat", "#F3E7AE", r"平|非高?峰|flat|shoulder|(mid|non).?peak"),
    Kind("valley", "#8CC3E3", r"谷|valley|off.?peak"),
    Kind("deep valley", "#2F62A8", r"深谷|deep|super.?off"),
)
_OWN_COLOURS = ("#44AA99", "#CC79A7", "#999933", "#7B68C8", "#8C6D4F", "#117733", "#99AABB", "#882255")
_CHEAPEST, _DEAREST = "#DDD8EE", "#54399B"


@dataclass(frozen=True)
class Band:
    """One name may have several prices, as where summer's peak is dearer: each is a band."""

    name: str | None
    price: float


@dataclass(frozen=True)
class Look:
    mark: str
    colour: str


@lru_cache(256)
def kind_of(name: str | None) -> Kind | None:
    """Names that hold another's word, as "off-peak" and 尖峰 do, are tried first."""
    tried = (DEEP_VALLEY, SHARP, VALLEY, FLAT, PEAK)
    return next((kind for kind in tried if re.search(kind.words, (name or "").lower())), None)


def band_label(name: str) -> str:
    """A usual name in the user's language, whichever it was written in; any other as it is."""
    kind = kind_of(name)
    if kind and any(name.lower() == catalogue(code).get(f"band:{kind.key}", kind.key) for code in LANGUAGES):
        return kind.label
    return name


def band_text(band: Band) -> str:
    return band_label(band.name) if band.name else tr("Unnamed band")


def price_text(price: float) -> str:
    """Notices give up to six decimals."""
    return number_text(price, 6).rstrip("0").rstrip(".")


def looks(bands: Sequence[tuple[str | None, float | None]]) -> list[Look]:
    """For each name and price. No two have one mark. Those with no name are numbered, and darken, by price."""
    unnamed = sorted({price or 0 for name, price in bands if not name})
    own = list(dict.fromkeys(name for name, _ in bands if name and not kind_of(name)))
    found, marks = [], []
    for name, price in bands:
        if not name:
            rank = unnamed.index(price or 0)
            found.append(Look(str(rank + 1), _blend(_CHEAPEST, _DEAREST, rank / max(len(unnamed) - 1, 1))))
            continue
        kind = kind_of(name)
        mark = kind.mark if kind else name[:2].title() if name.isascii() else name[0]
        colour = kind.colour if kind else _OWN_COLOURS[own.index(name) % len(_OWN_COLOURS)]
        marks.append(mark)
        again = marks.count(mark) - 1
        found.append(Look(f"{mark}{again + 1}" if again else mark, _blend(colour, "#000000", 0.16 * (again % 4))))
    return found


def _blend(first: str, second: str, share: float) -> str:
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(one + (other - one) * share) for one, other in pairs).hex().upper()
