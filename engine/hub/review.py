"""Everything that is wrong with a hub, found in one pass."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from engine.arrays import Floats
from engine.devices import Connection, Converter, Storage
from engine.devices.device import UNCERTAINTY
from engine.devices.network import Link
from engine.errors import HubError, InputError, Problem
from engine.hub.inputs import Inputs
from engine.hub.limits import excess_problems
from engine.hub.model import Hub
from engine.hub.pipes import pipe_problems
from engine.hub.references import SECTIONS, Mention, mentions
from engine.hub.sampling import sample
from engine.hub.slips import slips
from engine.hub.state import with_known_start
from engine.time.timeline import Timeline, timeline_of
from resources.translations import later, tr

_NO_SUCH = {
    "bus": later("There is no bus “{name}”."),
    "device": later("There is no device “{name}”."),
    "series": later("There is no series “{name}”."),
}


@dataclass(frozen=True)
class Review:
    problems: list[Problem]
    timeline: Timeline | None  # None where the time table is faulty, or the hub too large
    series: dict[str, Floats]  # those that could be sampled

    @property
    def faults(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.blocks]


@np.errstate(all="ignore")  # what overflows is reported as out of range
def review(hub: Hub) -> Review:
    """A device that is switched off has no problems."""
    hub = hub.switched_on()
    if excess := list(excess_problems(hub)):
        return Review(excess, None, {})
    named = list(mentions(hub))
    problems = [*hub.problems(), *_blanks(hub), *_unread_sheets(hub), *_dangling(hub, named), *_relations(hub)]
    if any(problem.place[0] == "time" for problem in problems):
        return Review(problems, None, {})
    timeline = timeline_of(hub.time)
    if hub.time.now and not timeline.typical and not timeline.holds(hub.time.now):
        text = tr(
            "The present state is that of {when}, which is not in the plan. Update it or clear it.",
            when=f"{hub.time.now:%Y-%m-%d %H:%M}",
        )
        problems.append(Problem(("time", "now"), text, blocks=False))
    # Dispatch does not read actual values, so they need not cover a day that is yet to come.
    used = [m for m in named if m.kind == "series" and m.place[0] == "devices" and m.about.group != UNCERTAINTY]
    sampler = _Sampler(hub, timeline, {p.place[1] for p in problems if p.place[0] == "series" and p.place[1:]})
    for name in [mention.name for mention in used]:
        sampler.sample(name, needed=True)
    for name in hub.series:
        sampler.sample(name, needed=False)
    problems += sampler.problems
    problems += _out_of_range(used, sampler.sampled, timeline)
    problems += _dead_outputs(Inputs(hub, timeline, sampler.sampled))
    problems += list(slips(Inputs(hub, timeline, sampler.sampled), problems))
    return Review(problems, timeline, sampler.sampled)


def inputs_of(hub: Hub) -> Inputs:
    """The hub, ready to be solved. Raises all its faults together."""
    found = review(hub)
    if found.faults or found.timeline is None:
        raise HubError(found.faults)
    timeline, now = found.timeline, hub.time.now
    inputs = Inputs(hub.switched_on(), timeline, found.series, tuple(hub.devices))
    if now and timeline.holds(now) and (past := timeline.steps_before(now)):
        return replace(inputs, hub=with_known_start(inputs.hub)).part(range(past, len(timeline)))
    return inputs


def closest(name: str, known: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(name, list(known), n=1)), None)


def suggestion(name: str, known: Iterable[str]) -> str:
    close = closest(name, known)
    return " " + tr("Did you mean “{name}”?", name=close) if close else ""


class _Sampler:
    def __init__(self, hub: Hub, timeline: Timeline, faulty: set[str]) -> None:
        self._hub, self._timeline, self._seen = hub, timeline, faulty
        self.sampled: dict[str, Floats] = {}
        self.problems: list[Problem] = []

    def sample(self, name: str, *, needed: bool) -> None:
        """Sample `name` and the series that it is based on."""
        chain: list[str] = []
        link: str | None = name
        while link in self._hub.series and link not in self._seen:
            chain.append(link)
            self._seen.add(link)
            link = self._hub.series[link].of
        if link in chain:
            self.problems.append(Problem(("series", link, "of"), tr("It is based on itself.")))
            return
        for link in reversed(chain):
            series = self._hub.series[link]
            try:
                if series.of is None or series.of in self.sampled:
                    plain = self.sampled[series.of] if series.of is not None else sample(series, self._timeline)
                    self.sampled[link] = plain * series.scale + series.offset
            except InputError as error:
                self.problems.append(Problem(("series", link), str(error), blocks=needed))


def _blanks(hub: Hub) -> Iterator[Problem]:
    for section in SECTIONS.values():
        if any(not name.strip() for name in hub.get(section)):
            yield Problem((section,), tr("One of these has an empty name. Give it a name."))
    for name, bus in hub.buses.items():
        if not bus.carrier.strip():
            yield Problem(("buses", name, "carrier"), tr("Name what flows on it, such as electricity or heat."))


def _unread_sheets(hub: Hub) -> Iterator[Problem]:
    """Opening a TOML file copies its sheets in, so a series that still names one has no values."""
    for name, series in hub.series.items():
        if series.file is not None and not any(series.conflicts()):
            yield Problem(("series", name, "file"), tr("No sheet was read for it. Import its values."))


def _dangling(hub: Hub, named: list[Mention]) -> Iterator[Problem]:
    for mention in named:
        known = hub.get(SECTIONS[mention.kind])
        if mention.name not in known:
            yield Problem(
                mention.place, tr(_NO_SUCH[mention.kind], name=mention.name) + suggestion(mention.name, known)
            )


def _relations(hub: Hub) -> Iterator[Problem]:
    if not hub.devices:
        yield Problem(("devices",), tr("The hub has no devices. Add a supply and a load."))
    for name, device in hub.devices.items():
        if device.shares_capacity_with in hub.devices and (text := _mode_fault(hub, name)):
            yield Problem(("devices", name, "shares_capacity_with"), text)
        ends = [hub.buses[port.bus].carrier for port in device.ports() if port.bus in hub.buses]
        if isinstance(device, Link) and len({carrier for carrier in ends if carrier.strip()}) > 1:
            yield Problem(("devices", name, "to"), tr("Its ends are on buses of different carriers."))
    yield from pipe_problems(hub)
    charged = [name for name, device in hub.devices.items() if isinstance(device, Connection) and device.bills_demand]
    for number, day in enumerate(hub.time.days or (), 1):
        if charged and not day.months:
            text = tr("The demand charge of “{name}” needs the months in which this day occurs.", name=charged[0])
            yield Problem(("time", "days", str(number), "months"), text)


def _mode_fault(hub: Hub, name: str) -> str | None:
    device, owner = hub.devices[name], hub.machine_of(name)
    if hub.devices[owner].shares_capacity_with:
        return tr("“{name}” is itself a mode. Name the device that has the capacity.", name=owner)
    if not isinstance(device, Converter | Storage) or type(hub.devices[owner]) is not type(device):
        return tr("Only two converters, or two stores, can share a capacity.")
    year = range(1, 13)
    for other, mode in hub.devices.items() if isinstance(device, Storage) else ():
        if other != name and hub.machine_of(other) == owner and set(mode.months or year) & set(device.months or year):
            return tr("It has months in common with “{name}”. Give each its own months in service.", name=other)
    return None


def _out_of_range(used: list[Mention], sampled: dict[str, Floats], timeline: Timeline) -> Iterator[Problem]:
    for mention in used:
        if mention.name in sampled and (outside := mention.about.range.excludes(sampled[mention.name])).any():
            step = int(np.argmax(outside))
            value, when = f"{sampled[mention.name][step]:g}", timeline.moment_text(step)
            text = tr("The series “{name}” is {value} at {when}.", name=mention.name, value=value, when=when)
            yield Problem(mention.place, f"{text} {mention.about.range.demand()}")


def _dead_outputs(inputs: Inputs) -> Iterator[Problem]:
    for name, device in inputs.hub.devices.items():
        if isinstance(device, Converter) and device.outputs:
            with suppress(KeyError):  # it is rated on its input, or its series has a fault of its own
                if (inputs.values(device.outputs[device.rated_bus]) == 0).any():
                    text = tr("The efficiency of the rated output must be above 0. To stop it, lower its availability.")
                    yield Problem(("devices", name, "outputs", device.rated_bus), text)
