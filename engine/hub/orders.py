"""Mark a device out of service, or bound to run, for some hours."""

import datetime as dt
from typing import TypeVar

from engine.devices import Converter, Device
from engine.devices.converter import MustRun
from engine.time.spans import Span

S = TypeVar("S", bound=Span)


def out_of_service(device: Device, start: dt.datetime, end: dt.datetime) -> Device:
    device = released(device, start, end)
    return device.changed(outages=_merged([*device.outages, Span(start=start, end=end)]))


def must_run(unit: Converter, start: dt.datetime, end: dt.datetime, kw: float) -> Device:
    device = released(unit, start, end)
    return device.changed(must_run=_merged([*device.get("must_run"), MustRun(start=start, end=end, output=kw)]))


def released(device: Device, start: dt.datetime, end: dt.datetime) -> Device:
    """Free of either order in those hours. One that reaches beyond them is cut."""
    keys = ("outages", "must_run") if isinstance(device, Converter) else ("outages",)
    rests = {key: tuple(rest for span in device.get(key) for rest in _outside(span, start, end)) for key in keys}
    return device.changed(**{key: spans or None for key, spans in rests.items()})


def _outside(span: S, start: dt.datetime, end: dt.datetime) -> list[S]:
    parts = [(span.start, min(span.end, start)), (max(span.start, end), span.end)]
    return [span.changed(start=first, end=last) for first, last in parts if first < last]


def _merged(spans: list[S]) -> tuple[S, ...]:
    merged: list[S] = []
    for span in sorted(spans, key=lambda span: span.start):
        if merged and merged[-1].end == span.start and merged[-1].changed(start=span.start, end=span.end) == span:
            span = span.changed(start=merged.pop().start)
        merged.append(span)
    return tuple(merged)
