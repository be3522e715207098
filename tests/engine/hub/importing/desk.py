"""An import without the window: write files, answer the questions, and keep the project."""

from dataclasses import replace

from engine.hub.importing.draft import Draft, Origin
from engine.hub.importing.memory import remembered
from engine.hub.importing.recall import is_routine
from engine.hub.importing.session import evaluated, with_files
from engine.hub.review import review
from projects.project import Project
from tests.hubs import connection, hub, load, source

DAY = [300.0 + 10 * hour for hour in range(24)]


def park(steps=24, **devices):
    return hub(steps, **(devices or {"grid": connection(0.5), "park": load(100), "wind": source(50)}))


def rows(values=DAY, day=15, leave_out=()):
    """Hourly, from a day of January 2026."""
    lines = [f"2026-01-{day + at // 24:02} {at % 24:02}:00,{value}" for at, value in enumerate(values)]
    return [line for at, line in enumerate(lines) if at not in leave_out]


def clock_rows(values=DAY):
    return [f"{hour:02}:00,{value}" for hour, value in enumerate(values)]


class Desk:
    def __init__(self, folder, plant=None):
        self.folder, self.project = folder, Project(plant or park())

    @property
    def hub(self):
        return self.project.hub

    @hub.setter
    def hub(self, changed):
        self.project = replace(self.project, hub=changed)

    def file(self, lines, header="time,load (kW)", name="load.csv"):
        (path := self.folder / name).write_text("\n".join([header, *lines] if header else lines), encoding="utf-8")
        return path

    def open(self, *paths, measured=False):
        origins = [Origin(path.name, path, measured) for path in paths]
        self.state = with_files(self.hub, self.project.units, self.project.imports, Draft(), origins)
        return self

    def read(self, *arguments, **keywords):
        return self.open(self.file(*arguments, **keywords))

    @property
    def outcome(self):
        return self.state.outcome

    @property
    def draft(self):
        return self.state.draft.files[0]

    @property
    def question(self):
        return self.outcome.asks[0].text

    @property
    def routine(self):
        return is_routine(self.state.draft, self.outcome)

    def flaws(self):
        (placed,) = self.outcome.placed.values()
        return {flaw.kind: [placed.mended.cell(run.start) for run in flaw.runs] for flaw in placed.mended.flaws}

    def change(self, file=None, at=0, **options):
        draft = self.state.draft.with_file(at, file) if file else self.state.draft
        self.state = evaluated(self.hub, self.project.units, replace(draft, **options))
        return self

    def answer(self, label):
        ask = self.outcome.asks[0]
        return self.change(ask.answers[label]() if isinstance(label, str) else ask.kilowatts(label), ask.file)

    def commit(self):
        assert self.outcome.ready, [ask.text for ask in self.outcome.asks] + self.outcome.errors
        imports = remembered(self.project.imports, self.state.draft, self.outcome)
        self.project = replace(self.project, hub=self.outcome.hub, imports=imports)
        return self

    def series(self, device="park", key="demand"):
        return self.hub.series[self.hub.devices[device].get(key)]

    def planned(self, device="park", key="demand"):
        """What a run would see."""
        found = review(self.hub)
        assert not found.faults
        return found.series[self.hub.devices[device].get(key)].tolist()
