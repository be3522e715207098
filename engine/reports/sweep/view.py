"""A sweep as the window, the command line and Excel show it."""

from dataclasses import dataclass
from functools import cached_property

from engine.display import DisplayUnits
from engine.forms.quantities import write_number
from engine.hub.model import Hub
from engine.hub.places import field_at, place_label, setting_at
from engine.reports.compare import STATUS, Measure
from engine.reports.saving import joined
from engine.reports.sweep.measures import MORE_IS_BETTER, NEVER, measures_of
from engine.reports.wording import with_unit
from engine.studies.sweep_result import SIZE, Axis, Point, Sweep, count_points, steps_of
from engine.units import number_text, quoted
from resources.translations import later, tr

VIRIDIS = ("#440154", "#3B528B", "#21918C", "#5EC962", "#FDE725")  # even in lightness, so colour-blind eyes can read it
OUTCOMES = STATUS | {"faulty": later("Cannot be run"), "crashed": later("Crashed")}
MOST_REASONS = 3
_SCOPES = {
    "dispatch": later("Each point is the best plan for the hub's own period. Buying equipment is not counted."),
    "size": later("Each point is sized anew, for a year. Only devices with a size range are paid for."),
    "payback": later("Each point judges the new devices against the hub without them."),
}


@dataclass(frozen=True)
class Scale:
    """An axis in the project's words and units."""

    label: str
    unit: str
    texts: tuple[str, ...]
    numbers: tuple[float, ...] = ()  # none for schemes
    own: float | None = None  # the hub's value

    @classmethod
    def of(cls, hub: Hub, axis: Axis, units: DisplayUnits) -> "Scale":
        if axis.is_schemes:
            return cls(tr("Scheme"), "", tuple(map(str, axis.values)))
        field, setting = field_at(hub, axis.place, units), setting_at(hub, axis.place)
        values, factor = [float(value) for value in axis.values], field.shown.factor
        return cls(
            place_label(hub, axis.place, units),
            field.shown.label,
            tuple(write_number(field, value) for value in values),
            tuple(value * factor for value in values),
            setting.value * factor if setting and isinstance(setting.value, int | float) else None,
        )

    @property
    def heading(self) -> str:
        return with_unit(self.label, self.unit)

    def phrase(self, step: int) -> str:
        text = self.texts[step]
        return f"{self.label} = {text} {self.unit}".rstrip() if self.numbers else quoted(text)


class SweepView:
    def __init__(self, hub: Hub, result: Sweep, units: DisplayUnits) -> None:
        self.hub, self.result, self.units = hub, result, units
        self.scales = [Scale.of(hub, axis, units) for axis in result.axes]
        done = {point.index: point for point in result.points}
        self.points: list[Point | None] = [done.get(index) for index in range(count_points(result.axes))]

    @cached_property
    def measures(self) -> list[Measure]:
        """The study's main figure comes first. There are none until a point has an answer."""
        return measures_of(self.hub, self.result.study, self.points, self.units)

    def measure(self, key: tuple[str, str] | None) -> Measure | None:
        """The main one, if there is none of that key."""
        return next((one for one in self.measures if one.key == key), next(iter(self.measures), None))

    @property
    def is_map(self) -> bool:
        return len(self.scales) == 2 and bool(self.scales[1].numbers)

    def steps(self, index: int) -> list[tuple[Scale, int]]:
        return list(zip(self.scales, steps_of(self.result.axes, index), strict=True))

    def where(self, index: int) -> str:
        one, *others = (scale.phrase(step) for scale, step in self.steps(index))
        return tr("{one} and {other}", one=one, other=others[0]) if others else one

    def has_answer(self, index: int) -> bool:
        return bool((point := self.points[index]) and point.figures)

    def has_failed(self, index: int) -> bool:
        return self.points[index] is not None and not self.has_answer(index)

    def outcome(self, index: int) -> str:
        return tr(OUTCOMES[point.status]) if (point := self.points[index]) else tr("Not run yet")

    def reason(self, index: int) -> str:
        return " ".join(point.message.split()) if (point := self.points[index]) else ""

    def text(self, measure: Measure, index: int, *, unit: bool = False) -> str:
        if (value := measure.values[index]) is not None:
            return f"{measure.text(value)} {measure.unit}" if unit else measure.text(value)
        if not self.has_answer(index):
            return ""
        return tr("never") if measure.key[0] in NEVER else tr("no single rate") if measure.key[0] == "irr" else "–"

    def about(self, measure: Measure, index: int) -> str:
        """What pointing at it shows."""
        lines = [scale.phrase(step) for scale, step in self.steps(index)]
        if self.has_answer(index):
            lines.append(tr("{name}: {what}", name=measure.label, what=self.text(measure, index, unit=True)))
        return "\n".join(filter(None, [*lines, self.outcome(index), self.reason(index)]))

    def _known(self, measure: Measure) -> dict[int, float]:
        """Rounded as they are shown, so that a solver's noise does not pick the best."""
        return {at: round(value, measure.decimals) for at, value in enumerate(measure.values) if value is not None}

    def best(self, measure: Measure) -> int | None:
        """The first of the best points. No size is better than another."""
        known = self._known(measure)
        if measure.key[0] == SIZE or not known:
            return None
        return (max if measure.key[0] in MORE_IS_BETTER else min)(known, key=known.__getitem__)

    def headline(self, measure: Measure | None) -> str:
        if measure is None:
            return tr("No point has an answer.")
        known, best = self._known(measure), self.best(measure)
        if not known:
            if measure.key[0] in NEVER:
                return tr("It does not pay back at any point.")
            return tr("{figure} has no value at any point.", figure=measure.label)
        least, most = (pick(known, key=known.__getitem__) for pick in (min, max))
        facts = {"figure": measure.label, "value": self.text(measure, least if best is None else best, unit=True)}
        if known[least] == known[most] and len(known) == len(self.points):
            return tr("{figure} is {value} at every point.", **facts)
        if best is None:
            return tr("{figure} runs from {value} to {most}.", most=self.text(measure, most, unit=True), **facts)
        if measure.key[0] in MORE_IS_BETTER:
            return tr("{figure} is highest, {value}, with {where}.", where=self.where(best), **facts)
        return tr("{figure} is lowest, {value}, with {where}.", where=self.where(best), **facts)

    def remarks(self, measure: Measure | None) -> str:
        """What else must be known to read the headline right."""
        count, done, said = len(self.points), len(self.result.points), []
        if done < count:
            said.append(tr("Only {done} of {count} points are done.", done=done, count=count))
        if failed := sum(map(self.has_failed, range(count))):
            said.append(tr("Points with no answer: {count}.", count=failed))
        if unproven := sum(point.status == "feasible" for point in self.result.points):
            said.append(tr("Points whose plan is not proven the best: {count}.", count=unproven))
        if measure:
            said += self._shape(measure)
        return joined([*said, self.scope()])

    def scope(self) -> str:
        said = [tr(_SCOPES[self.result.study])]
        if days := self.result.typical_days:
            said.append(tr("Sizes come from {count} typical days, and figures from the whole year.", count=days))
        return joined([*said, *self.result.notices])

    def _shape(self, measure: Measure) -> list[str]:
        known, best, said = self._known(measure), self.best(measure), []
        if best is not None and 1 < (ties := list(known.values()).count(known[best])) < len(self.points):
            said.append(tr("That value is shared by {count} points.", count=ties))
        if measure.key[0] == "cost" and min(known.values(), default=0) < 0:
            said.append(tr("A negative cost is a profit."))
        scale = self.scales[0]
        if measure.key[0] == "npv" and len(self.scales) == 1 and scale.numbers:
            for at in (at for at in known if at + 1 in known and (known[at] < 0) != (known[at + 1] < 0)):
                ends = {"first": scale.texts[at], "last": f"{scale.texts[at + 1]} {scale.unit}".rstrip()}
                said.append(tr("It breaks even between {first} and {last}.", **ends))
        return said

    def failures(self) -> list[str]:
        """The first few points that have no answer, each with its reason."""
        failed = list(filter(self.has_failed, range(len(self.points))))
        lines = [tr("{name}: {what}", name=self.where(at), what=self.reason(at)) for at in failed[:MOST_REASONS]]
        more = len(failed) - MOST_REASONS
        return lines + [tr("The table gives the reasons for {count} more.", count=number_text(more))] * (more > 0)

    def headers(self) -> list[str]:
        return [*(one.heading for one in self.scales), *(one.heading for one in self.measures), tr("Outcome")]

    def row(self, index: int) -> list[str | float]:
        """Numbers as numbers, for a sheet."""
        return [
            *(scale.numbers[step] if scale.numbers else scale.texts[step] for scale, step in self.steps(index)),
            *(self.text(one, index) if (value := one.values[index]) is None else value for one in self.measures),
            self._verdict(index),
        ]

    def row_texts(self, index: int) -> list[str]:
        places = (scale.texts[step] for scale, step in self.steps(index))
        return [*places, *(self.text(one, index) for one in self.measures), self._verdict(index)]

    def _verdict(self, index: int) -> str:
        outcome, reason = self.outcome(index), self.reason(index)
        return tr("{name}: {what}", name=outcome, what=reason) if reason else outcome
