"""The passes that plan a battery by rules. They work on many days at once: arrays are [day, step].

`power` is the kW into the battery. Levels are reckoned as the energy that they would have been at the start of the
steps, before any standing loss, so that a move of some energy changes every later level by the same amount.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.arrays import Floats, Ints, Mask

TINY = 1e-7  # kW or kWh
LOST = 1e9  # for each kWh beyond the transformer, or beyond the battery's levels
MISSED = 1e6  # for each kWh off the day's end level
MOVES_A_STEP = 20  # far more than any day needs; each move uses up some power, room or need


@dataclass(frozen=True)
class Battery:
    lowest: float = 0  # kWh
    highest: float = 0
    hours: float = 1  # of a step
    charging: float = 1  # efficiency
    discharging: float = 1
    kept: float = 1  # of its level, over a step
    wear: float = 0
    curtailing: float = 0  # what a kWh costs that neither it nor the market takes

    def stored(self, power: Floats) -> Floats:
        return power * np.where(power > 0, self.hours * self.charging, self.hours / self.discharging)

    def power_for(self, kwh: Floats) -> Floats:
        return kwh / np.where(kwh > 0, self.hours * self.charging, self.hours / self.discharging)

    def growth(self, steps: int) -> Floats:
        return self.kept ** -np.arange(1.0, steps + 1)

    def levels(self, start: Floats, power: Floats) -> Floats:
        growth = self.growth(power.shape[1])
        return np.asarray((start[:, None] + np.cumsum(self.stored(power) * growth, axis=1)) / growth)


@dataclass(frozen=True, eq=False)
class Days:
    load: Floats
    net: Floats  # the load less what the sources offer
    fixed: Floats  # the exchange that is committed already
    buy: Floats  # for taking more than that
    sell: Floats
    most_in: Floats  # kW through the transformer
    most_out: Floats
    most_charge: Floats
    most_discharge: Floats

    def __getitem__(self, index: Any) -> "Days":
        return Days(*(values[index] for values in vars(self).values()))

    def exchange(self, power: Floats) -> Floats:
        return np.clip(self.net + power, -self.most_out, self.most_in)

    def within_power(self, power: Floats) -> Floats:
        return np.clip(power, -self.most_discharge, self.most_charge)


@dataclass(frozen=True, eq=False)
class _Offer:
    """How far each step's power can move one way before its price changes."""

    energy: Floats
    price: Floats  # of that energy
    kw_each: Floats
    exchange: Floats  # midway, were there no transformer


def _offer(battery: Battery, days: Days, power: Floats, way: Floats | float) -> _Offer:
    """`way` is 1 toward charging, and -1 toward discharging."""
    limit = np.where(way > 0, days.most_charge, -np.minimum(days.most_discharge, days.most_out + days.load))
    kw = np.maximum(way * (limit - power), 0)
    exchange = days.net + power
    for edge in (-power, days.fixed - exchange, days.most_in - exchange, -days.most_out - exchange):
        ahead = way * edge
        kw = np.where((ahead > TINY) & (ahead < kw), ahead, kw)
    exchange = exchange + way * kw / 2
    discharges = power + way * kw / 2 < 0
    price = np.where(exchange > days.fixed, days.buy, days.sell)
    price = np.where(exchange > days.most_in, LOST, np.where(exchange < -days.most_out, -battery.curtailing, price))
    each = battery.growth(power.shape[1]) * np.where(discharges, 1 / battery.discharging, battery.charging)
    price = (price - battery.wear * discharges) / each
    return _Offer(kw * each * battery.hours, price, 1 / (each * battery.hours), exchange)


def _room(battery: Battery, start: Floats, power: Floats) -> tuple[Floats, Floats]:
    """Above and below each step's level."""
    growth = battery.growth(power.shape[1])
    level = start[:, None] + np.cumsum(battery.stored(power) * growth, axis=1)
    return battery.highest * growth - level, level - battery.lowest * growth


def _least_until(room: Floats, stop: Ints) -> Floats:
    """From each step up to `stop`, which is left out."""
    room = np.where(np.arange(room.shape[1]) < stop[:, None], room, np.inf)
    return np.minimum.accumulate(room[:, ::-1], axis=1)[:, ::-1]


def mend(battery: Battery, days: Days, power: Floats, start: Floats, end: Floats) -> None:
    """Bring the levels within their limits and to `end`, as far as can be, in the steps where that costs least."""
    count, steps = power.shape
    rows, hopeless = np.arange(count), np.full((count, steps + 1), False)
    to_end = (end - battery.lowest) * battery.growth(steps)[-1]
    for _ in range(MOVES_A_STEP * steps):
        above, below = _room(battery, start[rows], power[rows])
        needs = np.column_stack([np.maximum(-below, 0) + np.minimum(above, 0), to_end[rows] - below[:, -1]])
        off = (np.abs(needs) > TINY) & ~hopeless[rows]
        if not (busy := off.any(axis=1)).any():
            return
        rows, first = rows[busy], off[busy].argmax(axis=1)
        each = np.arange(len(rows))
        need = needs[busy][each, first]
        way = np.sign(need)[:, None]
        offer = _offer(battery, part := days[rows], power[rows], way)
        energy = np.minimum(offer.energy, _least_until(np.where(way > 0, above[busy], below[busy]), first))
        sheds_for_end = (first == steps)[:, None] & (way > 0) & (offer.exchange > part.most_in)
        usable = (energy > TINY) & (np.arange(steps) <= first[:, None]) & ~sheds_for_end
        best = np.where(usable, way * offer.price, np.inf).argmin(axis=1)
        found = usable[each, best]
        power[rows, best] += (
            found * way[:, 0] * np.minimum(energy[each, best], np.abs(need)) * offer.kw_each[each, best]
        )
        hopeless[rows, first] = ~found


# From the days and their offers to charge and to discharge: where it may charge, where it may discharge, and the
# steps of which a pair must hold one.
_Rule = Callable[[Days, _Offer, _Offer], tuple[Mask, Mask, Mask, Mask]]


def _move(battery: Battery, days: Days, power: Floats, start: Floats, rule: _Rule) -> None:
    """Pair the dearest step to discharge in with the cheapest to charge in, while that pays for the losses."""
    rows, steps = np.arange(len(power)), np.arange(power.shape[1])
    spent = np.full(power.shape, False)
    for _ in range(MOVES_A_STEP * len(steps)):
        part, now, each = days[rows], power[rows], np.arange(len(rows))
        up, down = _offer(battery, part, now, 1), _offer(battery, part, now, -1)
        takes, gives, cheap, dear = rule(part, up, down)
        takes = takes & (up.energy > TINY) & (now > -TINY) & (up.exchange < part.most_in)
        gives = gives & (down.energy > TINY) & (now < TINY) & (down.exchange > -part.most_out) & ~spent[rows]
        least = [np.where(takes & among, up.price, np.inf).min(axis=1, keepdims=True) for among in (True, cheap)]
        gives &= down.price > np.where(dear, *least) + TINY
        out = np.where(gives, down.price, -np.inf).argmax(axis=1)
        above, below = _room(battery, start[rows], now)
        # Charging earlier raises the levels in between, and charging later lowers them.
        lowered = np.minimum.accumulate(np.where(steps >= out[:, None], below, np.inf), axis=1)
        room = np.where(steps < out[:, None], _least_until(above, out), np.roll(lowered, 1, axis=1))
        takes &= (room > TINY) & (steps != out[:, None]) & (cheap | dear[each, out, None])
        takes &= up.price + TINY < down.price[each, out, None]
        into = np.where(takes, up.price, np.inf).argmin(axis=1)
        busy = gives[each, out]
        found = busy & takes[each, into]
        energy = np.where(found, np.minimum(np.minimum(up.energy, room)[each, into], down.energy[each, out]), 0)
        power[rows, into] += energy * up.kw_each[each, into]
        power[rows, out] -= energy * down.kw_each[each, out]
        spent[rows, out] = ~found
        if not len(rows := rows[busy]):
            return


def _surplus(days: Days, up: _Offer, down: _Offer) -> tuple[Mask, Mask, Mask, Mask]:
    anywhere = np.full(days.net.shape, True)
    return up.exchange < 0, down.exchange > 0, anywhere, anywhere


def _prices(days: Days, up: _Offer, down: _Offer) -> tuple[Mask, Mask, Mask, Mask]:
    anywhere = np.full(days.net.shape, True)
    cheap, dear = days.buy < days.sell.mean(axis=1)[:, None], days.sell > days.buy.mean(axis=1)[:, None]
    return anywhere, anywhere, cheap, dear


def day_ahead(battery: Battery, days: Days, start: Floats, end: Floats) -> Floats:
    """The three passes: the transformer, the surplus, and the prices."""
    power = days.within_power(days.exchange(0 * days.net) - days.net)
    mend(battery, days, power, start, end)
    for rule in (_surplus, _prices):
        _move(battery, days, power, start, rule)
    return power


def real_time(battery: Battery, hoped: Days, real: Days, planned: Floats, start: Floats) -> Floats:
    """Step by step, an error is traded or covered by the battery: whichever is cheaper with the rest planned again."""
    count, steps = planned.shape
    power, level, end = planned.copy(), start, np.tile(battery.levels(start, planned)[:, -1], 2)
    twice = np.tile(np.arange(count), 2)  # trading, then covering
    hoped = replace(hoped, fixed=hoped.exchange(planned))[twice]
    real = replace(real[twice], fixed=hoped.fixed)
    for step in range(steps):
        now, rest, ways, left = real[:, step], hoped[:, step + 1 :], power[twice, step:], level[twice] * battery.kept
        ways[count:, 0] -= (now.net - hoped.net[:, step])[count:]
        wanted = np.clip(ways[:, 0], -now.most_out - now.load, now.most_in - now.net)
        limits = (battery.power_for(kwh - left) for kwh in (battery.lowest, battery.highest))
        ways[:, 0] = now.within_power(np.clip(wanted, *limits))
        levels = (left + battery.stored(ways[:, 0]))[:, None]
        cost = _cost(battery, real[:, step : step + 1], ways[:, :1])
        if step + 1 < steps:
            mend(battery, rest, ways[:, 1:], levels[:, 0], end)
            cost += _cost(battery, rest, ways[:, 1:])
            levels = np.column_stack([levels, battery.levels(levels[:, 0], ways[:, 1:])])
        beyond = np.maximum(battery.lowest - levels, levels - battery.highest)
        cost += LOST * _clear(beyond).sum(axis=1) + MISSED * _clear(np.abs(levels[:, -1] - end))
        chosen = np.arange(count) + count * (cost[count:] < cost[:count] - TINY)
        power[:, step:], level = ways[chosen], levels[chosen, 0]
    return power


def _clear(excess: Floats) -> Floats:
    """Without rounding noise, which a penalty would make count."""
    return np.where(excess > 10 * TINY, excess, 0)


def _cost(battery: Battery, days: Days, power: Floats) -> Floats:
    exchange = days.exchange(power)
    off, beyond = exchange - days.fixed, days.net + power - exchange
    hourly = off * np.where(off > 0, days.buy, days.sell) + battery.wear * np.maximum(-power, 0)
    hourly += LOST * _clear(beyond) + battery.curtailing * np.maximum(-beyond, 0)
    return np.asarray(hourly.sum(axis=1) * battery.hours)
