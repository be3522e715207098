"""The bands on offer for painting: those of the tariff, and those that are not painted yet."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.tariffs.bands import KINDS, Band, kind_of


@dataclass(frozen=True)
class Brush:
    name: str | None
    price: float | None = None  # it cannot paint until it has one

    @property
    def band(self) -> Band | None:
        return None if self.price is None else Band(self.name, self.price)


def brushes_for(used: Sequence[Band], before: Sequence[Brush] = ()) -> list[Brush]:
    """Brushes keep their places from `before`, and a band that was painted over keeps its price."""
    brushes = list(before) or [Brush(kind.label) for kind in KINDS]
    for band in used:
        if band not in (brush.band for brush in brushes):
            idle = [at for at, brush in enumerate(brushes) if brush.band not in used]
            at = _place_of(band, brushes, idle)
            brushes[at : at + 1] = [Brush(band.name, band.price)]
    return [
        brush
        for at, brush in enumerate(brushes)
        if brush not in brushes[:at] and (brush.name or brush.band in used) and not _is_doubled(brush, brushes)
    ]


def _place_of(band: Band, brushes: list[Brush], idle: list[int]) -> int:
    """That of the idle brush which it was before its price or its name changed; or else the end."""
    kind = kind_of(band.name)
    same_name = [at for at in idle if brushes[at].name == band.name]
    same_kind = [at for at in idle if kind and brushes[at].price is None and kind_of(brushes[at].name) is kind]
    same_price = [at for at in idle if brushes[at].price == band.price]
    return next(iter(same_name + same_kind + same_price), len(brushes))


def _is_doubled(brush: Brush, brushes: list[Brush]) -> bool:
    """An empty usual band gives way to one that was named after it. One that was added later is a second price."""
    at = brushes.index(brush)
    kind = kind_of(brush.name)
    return brush.price is None and kind is not None and any(kind_of(b.name) is kind for b in brushes[at + 1 :])
