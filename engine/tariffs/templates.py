"""Tariffs to start from. Their hours and prices are made up: they are no utility's."""

from engine.hub.series import Period
from engine.tariffs.bands import DEEP_VALLEY, FLAT, PEAK, SHARP, VALLEY, Kind
from engine.tariffs.schedule import WEEK
from resources.translations import tr


def _period(kind: Kind, price: float, *hours: str, **when: tuple[int, ...]) -> Period:
    return Period(name=kind.label, price=price).changed(hours=hours or None, **when)


def templates() -> dict[str, tuple[Period, ...]]:
    night = _period(VALLEY, 0.3, "23:00-07:00")
    three = (
        _period(PEAK, 1, "08:00-11:00", "17:00-22:00"),
        _period(FLAT, 0.6, "07:00-08:00", "11:00-17:00", "22:00-23:00"),
    )
    return {
        tr("Day and night"): (_period(PEAK, 0.8, "07:00-23:00"), night),
        tr("Peak, flat and valley"): (*three, night),
        tr("With sharp hours in summer and winter"): (
            *three,
            night,
            _period(SHARP, 1.2, "20:00-22:00", months=(7, 8)),
            _period(SHARP, 1.2, "18:00-20:00", months=(1, 12)),
        ),
        tr("With a valley at midday"): (
            _period(PEAK, 1, "16:00-22:00"),
            _period(FLAT, 0.6, "06:00-10:00", "15:00-16:00", "22:00-02:00"),
            _period(VALLEY, 0.3, "02:00-06:00", "10:00-15:00"),
            _period(DEEP_VALLEY, 0.2, "11:00-14:00", months=(3, 4, 5, 9, 10, 11)),
        ),
        tr("Peak on weekdays only"): (_period(VALLEY, 0.4), _period(PEAK, 0.9, "08:00-20:00", weekdays=WEEK[:5])),
    }
