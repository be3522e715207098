"""Make the latest format's kept file, up to that format's release: `python -m tests.projects.kept_file`.

It has every key of the hub file and a run of every kind. Each text of the user's starts with MARK, by which a test can
find them all. Beside it go its inputs as TOML, and its runs' figures as JSON.
"""

import json
from dataclasses import replace

from engine.hub.parse import draft_of, to_data
from engine.hub.references import SECTIONS
from engine.studies.by_name import STUDIES
from engine.studies.kinds import KINDS, is_plan
from engine.studies.options import Options, ignore
from engine.studies.sweep_result import Axis
from projects import migrations
from projects.extras import extras_data, extras_from
from projects.files import save_project
from projects.project import Project
from projects.runs import Run
from tests import hubs
from tests.projects.samples import HERE, MARK, figures_of, project_with_runs, with_texts

TEXTS = ("flat", "meter.xlsx", "read as a clock", "COP", "温度", "As it is", "方案 2", "园区")  # of every_key.toml
SETTINGS = {
    "dispatch": {"baseline": True},
    "size": {"details": True},
    "sweep": {"repeat": "dispatch", "axes": [Axis(("devices", f"{MARK}battery", "capacity"), (100.0, 200.0))]},
    "pareto": {"against": "co2", "points": 3},
    "trading": {"neighbours": (f"{MARK}next_door",)},
    "market_size": {"generations": 0, "population": 4, "processes": 1},
    "market_customers": {"counts": (0, 1), "generations": 0},
}


def marked(project):
    for section in SECTIONS.values():
        for name in project.hub.get(section):
            project = project.renamed((section, name), MARK + name)

    def mark(text):
        return MARK + text if text.startswith(TEXTS) else text

    hub = draft_of(with_texts(to_data(project.hub), mark) | {"currency": f"{MARK}EUR"}).finished()
    return replace(project, hub=hub, **extras_from(with_texts(extras_data(project), mark)))


def small_plant():
    """Made up, so that every study has something to find."""
    quotas = [{"hours": ["18:00-20:00"], "import_kwh": 30}, {"hours": ["20:00-18:00"], "import_kwh": 0}]
    prices, co2 = [0.2] * 18 + [1.0] * 6, [0.9] * 18 + [0.1] * 6
    hub = hubs.hub(
        24,
        grid=hubs.connection(prices, co2=co2, spread=0.1),
        next_door=hubs.connection(0.5, quotas=quotas),
        site=hubs.load(100, fuzzy=[0.9, 0.95, 1.05, 1.1], actual=105),
        shop=hubs.load(10, price=1.2),
        battery=hubs.storage(200, 100, size={"max": 400}, capex=100, cost=0.01),
    )
    more = {"finance": {"years": 10, "discount_rate": 0.05}, "payback": {"new": ["battery"]}}
    more |= {"name": "园区", "market": {"premium": 0.1, "outside": ["shop"], "customers": 1}}
    return marked(Project(draft_of(to_data(hub) | more).finished())).hub


def main():
    project = project_with_runs()
    short, project = project.runs[1], marked(replace(project, runs=()))
    plannable = project.hub.changed(devices={k: v for k, v in project.hub.devices.items() if k != f"{MARK}pipe"})
    jobs = [("dispatch", plannable), *((study, small_plant()) for study in reversed(KINDS) if not is_plan(study))]
    runs = []
    for number, (study, hub) in enumerate(jobs, 1):
        result = STUDIES[study](hub, Options("highs"), ignore, **SETTINGS.get(study, {}))
        assert result.status in ("optimal", "feasible"), (study, result.message)
        run = Run.of(number, hub, replace(result, notices=(f"{MARK}notice",)), study=study)
        runs.append(replace(run, name=f"{MARK}{study}"))
    lacking = replace(short.result.shortfalls[0], bus=f"{MARK}heat")
    failed = replace(short.result, shortfalls=(lacking,), message=f"{MARK}热量不足")
    runs.append(replace(Run.of(len(runs) + 1, plannable, failed, study="scheme"), scheme=f"{MARK}方案 2"))
    project, path = replace(project, runs=tuple(runs)), HERE / f"version_{migrations.latest_version()}.hub"
    save_project(project, path)
    save_project(project, path.with_suffix(".toml"))
    path.with_suffix(".json").write_text(json.dumps(list(map(figures_of, runs)), indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
