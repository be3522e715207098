"""Weather from a file or the project, brought to the models' units and turned into a profile."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.hub.model import Hub
from engine.hub.sampling import sample
from engine.hub.series import Series
from engine.series.change import is_whole_year
from engine.series.extent import own_extent
from engine.series.tilt import Plane
from engine.series.uses import unit_of, written_unit
from engine.series.weather import Panels, Turbine
from engine.sheets import Reading
from engine.sheets.epw import shown_name
from engine.sheets.stamps import plain_text
from engine.time.clock import DAY
from engine.time.timeline import Timeline
from engine.units import number_text, title
from resources.translations import tr

Element = Literal["sun", "air", "wind"]

# For each element, its names from the likeliest down.
_WORDS: dict[Element, tuple[str, ...]] = {
    "sun": (r"\bpoa|g\(i\)|斜面|in.plane", r"global|ghi|g\(h\)|总辐", r"irradia|radiation|辐[照射]|w/m2"),
    "air": (r"dry.bulb|t2m|气温|环境温|ambient|air temp", r"^(?!.*(dew|露点|组件|module|cell)).*(temp|温度|°c)"),
    "wind": (r"wind ?speed|风速|ws\d+m", r"m/s"),
}
_PLAUSIBLE: dict[Element, tuple[float, float, str]] = {
    "sun": (-50, 1800, "W/m²"),
    "air": (-80, 70, "°C"),
    "wind": (0, 80, "m/s"),
}
_FACTORS: dict[Element, dict[str, float]] = {
    "sun": {"w/m2": 1, "kw/m2": 1000, "瓦/平方米": 1, "w/平方米": 1},
    "air": dict.fromkeys(("°c", "degc", "摄氏度", "°"), 1),
    "wind": {"m/s": 1, "km/h": 1 / 3.6},
}
_WH_PER_M2 = {"wh/m2": 1, "kwh/m2": 1000, "kj/m2": 1 / 3.6, "mj/m2": 1000 / 3.6}


@dataclass(frozen=True)
class Weather:
    name: str
    series: Series  # a list of values, with its step
    unit: str | None
    latitude: float | None = None  # where its file tells


def weather_in_hub(hub: Hub) -> list[Weather]:
    """The lists of values that are not known to be powers, prices or shares."""
    return [
        Weather(title(name), one.changed(step_minutes=one.step_minutes or hub.time.step_minutes), written_unit(one))
        for name, one in hub.series.items()
        if one.values and not any(one.problems()) and unit_of(hub, name) is None
    ]


def weather_in_file(reading: Reading, step_minutes: int) -> list[Weather]:
    """`step_minutes` serves where the file has no times."""
    return [
        Weather(
            shown_name(column.name),
            Series(origin=reading.file).changed(
                values=column.values,
                step_minutes=column.step_minutes or step_minutes,
                start=column.start,
                clock_changes=column.clock_changes or None,
            ),
            column.unit,
            _latitude(reading),
        )
        for column in reading.columns
        if not column.fault
    ]


def _latitude(reading: Reading) -> float | None:
    """From the first line of an EPW or a PVGIS file."""
    sheet = reading.sheets[0]
    line = plain_text(",".join(sheet.text(0, column) for column in range(min(sheet.width, 8))))
    found = re.match(r"(?:location(?:,[^,]*){5},|latitude[^\d-]*)(-?\d\d?(?:\.\d+)?)", line)
    return float(found[1]) if found else None


def is_weather(name: str) -> bool:
    return any(re.search(words, plain_text(name)) for words in (*_WORDS["sun"], *_WORDS["wind"]))


def is_on_plane(sun: Weather) -> bool:
    return re.search(_WORDS["sun"][0], plain_text(sun.name)) is not None


def likeliest(offered: Sequence[Weather], element: Element) -> int | None:
    names = [plain_text(f"{weather.name} {weather.unit or ''}") for weather in offered]
    return next((at for words in _WORDS[element] for at, name in enumerate(names) if re.search(words, name)), None)


def pv_profile(sun: Weather, air: Weather | None, panels: Panels, plane: Plane | None = None) -> Series:
    """With a `plane` the irradiance is horizontal; without, it is that on the panels."""
    irradiance = _measured(sun, "sun")
    if (sun.series.step_minutes or 0) > 60:
        raise InputError(tr("“{name}” has steps of more than an hour, too long for this model.", name=sun.name))
    if 0 < np.nanmax(irradiance, initial=0) < 2:
        raise InputError(tr("“{name}” stays below 2 W/m². If it is in kW/m², write that in its header.", name=sun.name))
    if plane:
        irradiance = plane.irradiance(irradiance, _days_of_year(sun))
    values = panels.output(irradiance, _at_times_of(sun, air, _measured(air, "air")) if air else None)
    return _profile(sun, values, tr("PV output from {name}", name=sun.name))


def _days_of_year(sun: Weather) -> Floats:
    series = sun.series
    if not series.start and not is_whole_year(series):
        raise InputError(tr("“{name}” has no dates, so the sun's path is not known. Set the tilt to 0.", name=sun.name))
    first = (series.start - datetime(series.start.year, 1, 1)) / timedelta(days=1) if series.start else 0
    return first + (np.arange(len(series.values or ())) + 0.5) * (series.step_minutes or 0) / DAY


def wind_profile(wind: Weather, turbine: Turbine) -> Series:
    return _profile(wind, turbine.output(_measured(wind, "wind")), tr("Wind output from {name}", name=wind.name))


def _profile(weather: Weather, values: Floats, origin: str) -> Series:
    return weather.series.changed(values=values, scale=None, offset=None, origin=f"{origin} (p.u.)")


def _measured(weather: Weather, element: Element) -> Floats:
    """In the model's unit, which values without a unit are taken to have."""
    extent = own_extent(weather.series, None)
    if extent is None:
        raise InputError(str(next(weather.series.problems())))
    low, high, wanted = _PLAUSIBLE[element]
    unit, values = re.sub(r"[\s^]", "", plain_text(weather.unit or wanted)), extent.values
    if element == "air" and unit in ("°f", "degf"):
        values = (values - 32) / 1.8
    elif element == "sun" and unit in _WH_PER_M2:
        values = values * _WH_PER_M2[unit] * 60 / extent.step
    elif unit in _FACTORS[element]:
        values = values * _FACTORS[element][unit]
    else:
        raise InputError(
            tr("“{name}” is in {unit}, not in {wanted}.", name=weather.name, unit=weather.unit, wanted=wanted)
        )
    if (outside := (values < low) | (values > high)).any():
        index = int(outside.argmax())
        names = {
            "name": weather.name,
            "value": f"{number_text(values[index])} {wanted}",
            "when": extent.time_text(index),
        }
        raise InputError(tr("“{name}” is {value} at {when}, which no weather gives. Check its unit.", **names))
    return values


def _at_times_of(sun: Weather, air: Weather, values: Floats) -> Floats:
    def times(series: Series) -> tuple[object, ...]:
        return series.start, series.step_minutes, series.clock_changes, len(series.values or ())

    if times(sun.series) == times(air.series):
        return values
    extent = own_extent(sun.series, None)
    assert extent
    if bool(sun.series.start) != bool(air.series.start):
        raise InputError(tr("Of irradiance and temperature, only one has dates. Give both their dates."))
    timeline = Timeline(np.add.outer(extent.starts, np.arange(extent.step)), np.ones(len(extent)), ())
    try:
        return sample(air.series.changed(values=values), timeline)
    except InputError:
        raise InputError(tr("“{name}” does not cover all the times of the irradiance.", name=air.name)) from None
