"""What is known a day ahead, and what only as it happens. Whatever the hub lacks of the second is drawn."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Converter, Device, Load, Source, Storage
from engine.devices.device import MARKET_KEYS
from engine.errors import HubError, Problem
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.review import Review, inputs_of, review
from engine.hub.state import with_known_start, without_state
from engine.market.settings import MarketSettings
from engine.reports.saving import joined
from engine.studies.market_result import Prices
from engine.time.timeline import Timeline
from resources.translations import tr


@dataclass(frozen=True, eq=False)
class Known:
    """Each load and source names a series of its own, which differs between `forecast` and `actual`."""

    forecast: Inputs
    actuals: dict[str, Floats]  # by those names
    prices: dict[str, Prices]

    @property
    def hub(self) -> Hub:
        return self.forecast.hub

    @property
    def timeline(self) -> Timeline:
        return self.forecast.timeline

    @property
    def actual(self) -> Inputs:
        return replace(self.forecast, series={**self.forecast.series, **self.actuals})

    def foreseen(self) -> "Known":
        return replace(self, forecast=self.actual)

    def of_hub(self, hub: Hub) -> "Known":
        return replace(self, forecast=replace(self.forecast, hub=hub))

    def part(self, steps: range) -> "Known":
        cut = slice(steps.start, steps.stop)
        return Known(
            self.forecast.part(steps),
            {key: values[cut] for key, values in self.actuals.items()},
            {name: Prices(*(each[cut] for each in vars(four).values())) for name, four in self.prices.items()},
        )

    def stretches(self) -> Iterator[tuple[range, "Known"]]:
        """The runs of days that follow each other: the whole horizon, or each typical day alone."""
        if self.timeline.typical_months is None:
            yield range(len(self.timeline)), self
            return
        for day, months in zip(self.timeline.days, self.timeline.typical_months, strict=True):
            part = self.part(day)
            timeline = replace(part.timeline, month_weight=len(months))
            yield day, replace(part, forecast=replace(part.forecast, timeline=timeline))


def power_of(inputs: Inputs, name: str) -> Floats:
    """The kW that a load needs, or that a source offers."""
    device, setting = inputs.hub.devices[name], inputs.setting(name)
    return (
        device.offer(setting) if isinstance(device, Source) else inputs.values(device.get("demand")) * setting.service
    )


def forecasting(hub: Hub) -> dict[str, Load | Source]:
    return {name: device for name, device in hub.devices.items() if isinstance(device, Load | Source)}


def forecasts_come_true(hub: Hub) -> bool:
    has_actuals = any(device.actual is not None for device in forecasting(hub.switched_on()).values())
    return not has_actuals and not (hub.market and hub.market.error)


def traders(hub: Hub) -> list[str]:
    """The connections with real-time prices; where none has any, those that a premium would give some."""
    meters = {name: meter for name, meter in hub.devices.items() if isinstance(meter, Connection)}
    priced = [name for name, meter in meters.items() if any(meter.get(key) is not None for key in MARKET_KEYS)]
    buses = [name for name, bus in hub.buses.items() if bus.carrier == "electricity"]
    return priced or [name for name, meter in meters.items() if meter.bus in buses] or list(meters)


def market_problems(hub: Hub, found: Review) -> list[Problem]:
    """What keeps a hub that can be dispatched from being simulated in two markets."""
    hub = hub.switched_on()
    if not (names := traders(hub)):
        return [Problem(("devices",), tr("The hub has no connection, so it has no market to trade in."))]
    wanted = [(name, key) for name in names for key in sorted(MARKET_KEYS)]
    lacking = tr(
        "It has no real-time price. Give one, or a real-time premium to make it from the day-ahead price "
        "(--premium 0.1; --error 0.1 also draws forecast errors)."
    )
    has_premium = hub.market is not None and hub.market.premium is not None
    problems = [
        Problem(("devices", name, key), lacking)
        for name, key in wanted
        if hub.devices[name].get(key) is None and not has_premium
    ]
    for name, key in [*wanted, *((name, "actual") for name in forecasting(hub))]:
        if (series := hub.devices[name].get(key)) in hub.series and (text := _fault(hub, found, series, key)):
            problems.append(Problem(("devices", name, key), text))
    for name in (hub.market and hub.market.outside) or ():
        if name in hub.devices and not isinstance(hub.devices[name], Load):
            problems.append(Problem(("market", "outside"), tr("“{name}” is no load, so it is no customer.", name=name)))
    return problems


def _fault(hub: Hub, found: Review, series: str, key: str) -> str | None:
    """A review only warns of these, since a dispatch does not read such series."""
    if found.timeline is None:
        return None
    if series not in found.series:
        chain = [series]
        while (base := hub.series[chain[-1]].of) in hub.series and base not in chain:
            chain.append(str(base))
        why = (problem.text for problem in found.problems if problem.place[0] == "series" and problem.place[1] in chain)
        return joined([tr("The series “{name}” does not cover the plan.", name=series), *why])
    allowed, values = Device.declared()[key].range, found.series[series]
    if not (outside := allowed.excludes(values)).any():
        return None
    step = int(np.argmax(outside))
    value, when = f"{values[step]:g}", found.timeline.moment_text(step)
    return joined(
        [tr("The series “{name}” is {value} at {when}.", name=series, value=value, when=when), allowed.demand()]
    )


def known_of(hub: Hub) -> Known:
    """Raises all the hub's faults together."""
    found = review(hub)
    if faults := found.faults or market_problems(hub, found):
        raise HubError(faults)
    inputs, settings = inputs_of(hub), hub.market or MarketSettings()
    noise = partial(_normal, settings.seed, list(hub.devices), len(inputs.timeline))
    hub = with_known_start(timeless(inputs.hub) if inputs.timeline.typical else inputs.hub)
    devices, series, actuals = dict(hub.devices), dict(inputs.series), {}
    for name, device in forecasting(hub).items():
        key = "demand" if isinstance(device, Load) else "forecast" if device.profile is None else "profile"
        own = f"\0{name}"
        devices[name], series[own] = device.changed(**{key: own}), inputs.values(device.get(key))
        if device.actual is None:
            drawn = np.maximum(series[own] * (1 + settings.error * noise(name)), 0)
            actuals[own] = np.minimum(drawn, np.maximum(series[own], 1)) if key == "profile" else drawn
        else:
            actuals[own] = inputs.values(device.actual)
    prices = {name: _prices(inputs, name, settings, noise(name)) for name in traders(hub)}
    return Known(replace(inputs, hub=hub.changed(devices=devices, confidence=None), series=series), actuals, prices)


def timeless(hub: Hub) -> Hub:
    """Without what describes today; for typical days, also without what holds on given dates."""
    hub = without_state(hub)

    def cleared(device: Device) -> Device:
        keys = ["soc_end"] if isinstance(device, Storage) else []
        if hub.time.days:
            keys += ["outages", "must_run"] if isinstance(device, Converter) else ["outages"]
        return device.changed(**dict.fromkeys(keys))

    return hub.changed(devices={name: cleared(device) for name, device in hub.devices.items()})


def _normal(seed: int, devices: list[str], count: int, name: str) -> Floats:
    """A draw depends on the seed, the step's number and the device's place in the hub, but not on its name."""
    return np.random.default_rng([seed, devices.index(name)]).standard_normal(count)


def _prices(inputs: Inputs, name: str, settings: MarketSettings, noise: Floats) -> Prices:
    meter = inputs.hub.devices[name]
    sell = inputs.values(meter.get("sell") or 0)
    buy = sell if meter.get("buy") is None else inputs.values(meter.get("buy"))  # or it could renege for free
    back = buy if meter.get("sell") is None else sell  # what it does not take of a purchase is sold back
    # Both move by the same amount, so that an error never makes it pay to buy and sell at once.
    moved = settings.price_error * np.abs(back) * noise
    made = {"realtime_buy": buy + (settings.premium or 0) * np.abs(buy) + moved}
    made["realtime_sell"] = back - (settings.premium or 0) * np.abs(back) + moved
    return Prices(buy, sell, *(made[key] if meter.get(key) is None else inputs.values(meter.get(key)) for key in made))
