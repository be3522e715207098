"""Prices, efficiencies and shares that look as if they were typed in another unit."""

from collections.abc import Iterator

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Converter, Device, Source, Storage
from engine.display import main_carrier
from engine.errors import Problem
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.slips.slip import RIGHT_UNIT, Figure, slip
from engine.units import Unit, number_text
from resources.translations import later

# Roughly what a euro's worth of energy costs in each currency. Prices in any other currency are not judged.
PRICE_LEVELS = {"CNY": 6.0, "JPY": 160, "KRW": 1500, "INR": 80, "HKD": 8, "TWD": 30, "CZK": 25, "PLN": 4.3, "DKK": 7.5}
PRICE_LEVELS |= {"SEK": 11, "NOK": 11, "AUD": 1.6, "CAD": 1.5, "NZD": 1.8, "SGD": 1.4}
PRICE_LEVELS |= dict.fromkeys(("EUR", "USD", "GBP", "CHF"), 1.0)
DEAREST, DEAREST_GAS, CHEAPEST = 3, 0.25, 0.001  # for each kWh, at a price level of 1
MOST_CO2, MOST_GAS_CO2 = 1.6, 0.7  # kg/kWh; lignite power is about 1.2, and natural gas 0.2

_HIGH = later("{price} is a very high price.")
_PER_MWH = later("Is it the price per MWh?")
_PER_M3 = later("Is it the price per m³? Pick the unit beside the field.")
_PER_GJ = later("Is it the price per GJ or per MWh?")
_SHARE = later("{share} is very low. Did you mean {meant}?")


def odd_hub_values(hub: Hub) -> Iterator[Problem]:
    if hub.currency in PRICE_LEVELS and hub.carbon_price > PRICE_LEVELS[hub.currency]:
        text = later("Is it the price per tonne?")
        yield slip(("carbon_price",), _HIGH, text, price=Figure(hub.carbon_price, Unit.PER_KG, None, hub.currency))
    if hub.finance and 0 < (rate := hub.finance.discount_rate or 0) < 0.002:
        yield _low_share(("finance", "discount_rate"), rate)


def _low_share(place: tuple[str, ...], share: float) -> Problem:
    return slip(place, _SHARE, share=Figure(share, Unit.SHARE), meant=Figure(share * 100, Unit.SHARE))


def odd_device_values(inputs: Inputs, name: str) -> Iterator[Problem]:
    device, place = inputs.hub.devices[name], ("devices", name)
    prices = list(_prices(inputs, device, place))
    yield from prices
    if isinstance(device, Connection):
        yield from _co2(inputs, device, place)
        yield from () if prices else _selling_dearer(inputs, device, place)
    elif isinstance(device, Source) and device.profile is not None:
        if (most := inputs.values(device.profile).max()) > 1.1:
            text = later(
                "The profile reaches {most}, where 1 is full capacity. If it is a power, use it as the forecast."
            )
            yield slip((*place, "profile"), text, most=number_text(most))
    elif isinstance(device, Converter):
        yield from _efficiencies(inputs, device, place)
        if 0 < device.min_load < 0.01:
            yield _low_share((*place, "min_load"), device.min_load)
    elif isinstance(device, Storage):
        for key in ("charge_efficiency", "discharge_efficiency", "soc_max"):
            if 0 < device.get(key) <= 0.01:
                yield _low_share((*place, key), device.get(key))


def _typical(inputs: Inputs, signal: float | str) -> float:
    """The median leaves the spikes of a spot market aside."""
    return float(np.median(inputs.series[signal])) if isinstance(signal, str) else signal


def _prices(inputs: Inputs, device: Device, place: tuple[str, ...]) -> Iterator[Problem]:
    currency, carrier = inputs.hub.currency, main_carrier(inputs.hub, device)
    if currency not in PRICE_LEVELS:
        return
    for key in ("buy", "sell", "price", "cost", "subsidy"):
        if key not in device.declared() or not device.get(key):
            continue
        price = _typical(inputs, device.get(key))
        level = price / PRICE_LEVELS[currency]
        if level > DEAREST:
            text, question = _HIGH, _PER_GJ if carrier in ("heat", "cold") else _PER_MWH
        elif carrier == "gas" and level > DEAREST_GAS and key in ("buy", "sell", "price"):
            text, question = _HIGH, _PER_M3
        elif key == "buy" and 0 < level < CHEAPEST:
            text, question = later("{price} is a very low price."), RIGHT_UNIT
        else:
            continue
        yield slip((*place, key), text, question, price=Figure(price, Unit.PER_KWH, carrier, currency))


def _co2(inputs: Inputs, device: Connection, place: tuple[str, ...]) -> Iterator[Problem]:
    carrier, kg = main_carrier(inputs.hub, device), _typical(inputs, device.co2)
    if kg > (MOST_GAS_CO2 if carrier == "gas" else MOST_CO2):
        text = later("{co2} is more than any usual supply emits.")
        yield slip((*place, "co2"), text, RIGHT_UNIT, co2=Figure(kg, Unit.CO2, carrier))


def _selling_dearer(inputs: Inputs, device: Connection, place: tuple[str, ...]) -> Iterator[Problem]:
    """A feed-in price may well be above the valley price, so only one that is always higher is doubted."""
    if device.buy and device.sell is not None and (inputs.values(device.sell) > inputs.values(device.buy)).all():
        yield slip((*place, "sell"), later("The sell price is always above the buy price. Are the two swapped?"))


def output_shares(inputs: Inputs, device: Converter) -> dict[str, Floats]:
    """Each output's efficiency: step by step, or at each point of the curve that has any input."""
    if not device.curve:
        return {bus: inputs.values(share) for bus, share in (device.outputs or {}).items()}
    drawn = np.array(device.curve[device.input])
    return {bus: np.array(device.curve[bus])[drawn > 0] / drawn[drawn > 0] for bus in device.output_buses}


def _efficiencies(inputs: Inputs, device: Converter, place: tuple[str, ...]) -> Iterator[Problem]:
    buses, shares = inputs.hub.buses, output_shares(inputs, device)
    source = buses[device.input].carrier
    best = {bus: float(values.max(initial=0)) for bus, values in shares.items()}
    doubts: list[Problem] = []
    for bus, share in best.items():
        at = (*place, "curve") if device.curve else (*place, "outputs", bus)
        carrier = buses[bus].carrier
        if share > _most(source, carrier):
            if carrier == "cold" or (source, carrier) == ("electricity", "heat"):
                text = later("A COP of {cop} is beyond any usual machine of this kind.")
                doubts.append(slip(at, text, cop=number_text(share)))
            else:
                text = later("An efficiency of {share} is beyond any usual machine of this kind.")
                doubts.append(slip(at, text, share=Figure(share, Unit.SHARE)))
        elif (0 < share <= 0.01 or 0 < sum(best.values()) < 0.08) and _most(source, carrier) < np.inf:
            doubts.append(_low_share(at, share))
    yield from doubts
    burnt = [values for bus, values in shares.items() if buses[bus].carrier in ("electricity", "heat")]
    if not doubts and source in ("gas", "hydrogen") and burnt and (total := sum(burnt).max(initial=0)) > 1.2:  # type: ignore[union-attr]
        text = later("Electricity and heat add up to {share} of the fuel.")
        yield slip((*place, "curve" if device.curve else "outputs"), text, share=Figure(total, Unit.SHARE))


def _most(source: str, output: str) -> float:
    """The highest efficiency that is believed. Carriers of the user's own are not judged."""
    if source == "electricity":
        return {"heat": 12, "cold": 30, "electricity": 1, "gas": 1, "hydrogen": 1}.get(output, np.inf)
    if source in ("gas", "hydrogen"):
        return {"electricity": 0.7, "heat": 2, "cold": 2.5, "gas": 1, "hydrogen": 1}.get(output, np.inf)
    if source == "heat":
        return {"electricity": 0.5, "heat": 2.5, "cold": 2}.get(output, np.inf)
    return np.inf
