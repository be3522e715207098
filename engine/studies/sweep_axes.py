"""What a sweep can vary, the values that it takes, and the hub at each of its points."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from engine.devices.device import UNCERTAINTY, Size
from engine.display import DisplayUnits
from engine.errors import InputError
from engine.forms.quantities import plain, read_number
from engine.forms.words import Field
from engine.hub.model import Hub
from engine.hub.places import Place, Setting, owner_of, owners, place_label, setting_at, settings_of, with_value
from engine.hub.review import suggestion
from engine.hub.schemes import Scheme, Variant, changeable
from engine.hub.sizes import RANGE_KEYS, sized_fields, with_sizes
from engine.studies.sweep_result import SCHEMES, Axis, Study, Sweep, count_points, steps_of
from engine.units import Unit
from resources.translations import later, tr

MOST_POINTS = 500
STUDIES: dict[Study, str] = {"dispatch": later("Dispatch"), "size": later("Sizing"), "payback": later("Payback")}


def is_whole(setting: Setting) -> bool:
    return not setting.numeric and setting.about.unit is Unit.YEARS


def numbers_of(hub: Hub, owner: Place, study: Study) -> list[Setting]:
    """Those of a device, series or bus, or of the hub itself, that a study may read. The common ones come first."""
    if study == "dispatch":
        found = [setting for setting in changeable(hub, owner) if setting.numeric]
    else:
        found = [
            setting
            for setting in settings_of(hub, owner).values()
            if (setting.numeric or is_whole(setting))
            and setting.place[0] != "time"
            and setting.about.group != UNCERTAINTY
            and (study == "size" or setting.place[2:3] not in (("size",), ("power_size",)))
        ]
    return sorted(found, key=lambda setting: setting.value in (None, 0))


def spaced(first: float, last: float, count: int, *, whole: bool = False) -> tuple[float, ...]:
    if count < 2 or first == last:
        raise InputError(tr("A range needs two different ends, and at least 2 points."))
    _refuse_too_many(count)
    if not math.isfinite(last - first):
        raise InputError(tr("A range must have finite ends."))
    values = np.linspace(first, last, count)
    values[abs(values) < 1e-12 * abs(last - first)] = 0
    return _rising([round(value) if whole else float(f"{value:.12g}") for value in values])


def _rising(values: Sequence[float]) -> tuple[float, ...]:
    return tuple(sorted({float(value) for value in values}))


def read_list(field: Field, text: str, *, whole: bool = False) -> tuple[float, ...]:
    """As typed, or pasted from a sheet. A comma parts values unless it reads as a thousands separator."""
    words = re.split(r"[;、\n\t]|,\s+|\s+(?=[-+.\d])", plain(text.replace("，", ";")))
    words = [word.strip(" ,") for word in words if word.strip(" ,")]
    if len(words) == 1 or any("," in word and not re.match(r"[-+]?\d{1,3}(,\d{3})+(?![\d,])", word) for word in words):
        words = [part for word in words for part in word.split(",")]
    return _rising([read_number(field, word, whole=whole) for word in words])


def _refuse_too_many(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(tr("That makes {count} points. A sweep has at most {most}.", count=count, most=MOST_POINTS))


def checked(hub: Hub, study: Study, axes: Sequence[Axis]) -> tuple[Axis, ...]:
    """With schemes last. Raises InputError."""
    if not 1 <= len(axes) <= 2:
        raise InputError(tr("A sweep varies one or two things."))
    if len({axis.place for axis in axes}) < len(axes):
        raise InputError(tr("The same thing is varied twice. Choose another for the second."))
    for axis in axes:
        if not axis.is_schemes:
            _check_number(hub, study, axis)
        elif not axis.values:
            raise InputError(
                tr("This project has no schemes. Add them on the Schemes page, or as [schemes.NAME] tables.")
            )
    _refuse_too_many(count_points(axes))
    return tuple(sorted(axes, key=lambda axis: axis.is_schemes))


def _check_number(hub: Hub, study: Study, axis: Axis) -> None:
    name = place_label(hub, axis.place, DisplayUnits())
    setting = next((one for one in numbers_of(hub, owner_of(axis.place), study) if one.place == axis.place), None)
    values = [float(value) for value in axis.values]
    if setting is None:
        why = tr("The study “{study}” does not depend on such a number.", study=tr(STUDIES[study]))
    elif len(values) < 2 or not all(map(math.isfinite, values)):
        why = tr("Give at least two different, finite values.")
    elif is_whole(setting) and not all(value.is_integer() for value in values):
        why = tr("This must be a whole number.")
    else:
        return
    raise InputError(tr("{name}: {what}", name=name, what=why))


def hub_at(hub: Hub, axes: Sequence[Axis], index: int, scheme: Scheme | None = None) -> Variant:
    """A number is set after the scheme, and so wins over it. `scheme` stands in for the one that the axis recorded."""
    misfits: tuple[str, ...] = ()
    for axis, step in reversed(list(zip(axes, steps_of(axes, index), strict=True))):
        if axis.is_schemes:
            variant = Variant.of(hub, axis.scheme(step) if scheme is None else scheme)
            hub, misfits = variant.hub, variant.misfits
        elif setting_at(hub, axis.place):
            hub = with_value(hub, axis.place, axis.values[step])
        else:
            name = place_label(hub, axis.place, DisplayUnits())
            misfits += (tr("{name}: {what}", name=name, what=tr("Not in the hub")),)
    return Variant(hub, misfits)


def held(hub: Hub, axes: Sequence[Axis]) -> Hub:
    """Sizing would choose a varied capacity anew, so its range is closed on it. It is still paid for."""
    for name, key in sized_fields(hub):
        if any(axis.place == ("devices", name, key) for axis in axes):
            device = hub.devices[name]
            size, existing = device.get(key), device.get(RANGE_KEYS[key]).existing
            closed = Size.model_validate({"min": size, "max": size, "existing": min(existing, size)})
            hub = hub.changed(devices=hub.devices | {name: device.changed(**{RANGE_KEYS[key]: closed})})
    return hub


def adopted(hub: Hub, schemes: Mapping[str, Scheme], result: Sweep, index: int) -> tuple[Hub, str | None]:
    """Today's hub with a point's values and sizes, and the name of the point's scheme. Raises InputError."""
    last = result.axes[-1]
    name = str(last.values[steps_of(result.axes, index)[-1]]) if last.is_schemes else None
    if name is not None and name not in schemes:
        raise InputError(tr("The scheme “{name}” is no longer in the project.", name=name))
    variant = hub_at(hub, result.axes, index, None if name is None else schemes[name])
    if variant.misfits:
        raise InputError("\n".join(variant.misfits))
    sizes = next((point.sizes for point in result.points if point.index == index), {})
    return with_sizes(variant.hub, sizes), name


def settings_from(
    hub: Hub, schemes: Mapping[str, Scheme], study: Study, words: Sequence[str], typical_days: int | None = None
) -> dict[str, Any]:
    """For `sweep`, from the command line's PLACE=FROM:TO:COUNT, PLACE=A,B,C, `schemes` or `schemes=NAME,NAME`."""
    if typical_days is not None and study != "size":
        raise InputError(tr("--typical-days needs --study size."))
    axes = checked(hub, study, [_axis_from(hub, schemes, word) for word in words])
    return {"repeat": study, "axes": axes, "typical_days": typical_days}


def _axis_from(hub: Hub, schemes: Mapping[str, Scheme], word: str) -> Axis:
    if word.partition("=")[0] == SCHEMES[0]:
        names = word.partition("=")[2].split(",") if "=" in word else list(schemes)
        if unknown := [name for name in names if name not in schemes]:
            raise InputError(tr("There is no scheme “{name}”.", name=unknown[0]) + suggestion(unknown[0], schemes))
        return Axis.of_schemes({name: schemes[name] for name in names})
    spelt, _, text = word.rpartition("=")
    wrong = InputError(tr("“{text}” must be written as PLACE=FROM:TO:COUNT or PLACE=A,B,C.", text=word))
    if not spelt:
        raise wrong
    settings = {".".join(place): one for owner in owners(hub) for place, one in settings_of(hub, owner).items()}
    if (setting := settings.get(spelt) or settings.get(f"devices.{spelt}")) is None:
        raise InputError(tr("The hub has no number at “{place}”.", place=spelt) + suggestion(spelt, settings))
    try:
        if ":" not in text:
            return Axis(setting.place, _rising([float(value) for value in text.split(",")]))
        first, last, count = text.split(":")
        return Axis(setting.place, spaced(float(first), float(last), int(count), whole=is_whole(setting)))
    except ValueError:
        raise wrong from None
