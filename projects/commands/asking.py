"""What a study's command is asked, and what it answers. The command line and scripts both go through here."""

import argparse
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.errors import HubError, InputError
from engine.studies.options import Listener, Options, default_solver
from projects.commands.running import NO_FEASIBLE_PLAN, STOPPED, progress_lines, show, tell, warn
from resources.translations import tr

if TYPE_CHECKING:
    from engine.studies.result import Result
    from projects.project import Project


@dataclass(frozen=True)
class Asked:
    arguments: argparse.Namespace
    project: "Project"
    options: Options
    listen: Listener
    warn: Callable[[Iterable[object]], None]

    def warn_of_sizes(self) -> None:
        from engine.hub.sizes import size_problems

        self.warn(problem for problem in size_problems(self.project.hub) if not problem.blocks)


@dataclass(frozen=True)
class Answer:
    """Each form is made only if it is wanted."""

    exit_status: int
    as_json: Callable[[], dict[str, Any]]
    as_text: Callable[[], str]
    write_report: Callable[[Path], None]
    notices: tuple[str, ...] = ()
    failure: str | None = None  # why there is nothing to show as text


Study = Callable[[Asked], Answer]


def answer_of(
    result: "Result",
    as_json: Callable[[], dict[str, Any]],
    as_text: Callable[[], str],
    write_report: Callable[[Path], None],
) -> Answer:
    status = {"infeasible": NO_FEASIBLE_PLAN, "stopped": STOPPED}.get(result.status, 0)
    return Answer(status, as_json, as_text, write_report, result.notices, result.message if status else None)


def rendered_by(package: str, project: "Project", result: "Result") -> Answer:
    """The package's `console` module gives the JSON and the text, and its `excel` module the report."""
    console, hub = import_module(f"{package}.console"), project.hub
    return answer_of(
        result,
        lambda: console.as_json(hub, result),
        lambda: console.as_text(hub, result),
        lambda path: import_module(f"{package}.excel").write_report(path, hub, result, units=project.units),
    )


def ask(
    arguments: argparse.Namespace, project: "Project", listen: Listener, warn: Callable[[Iterable[object]], None]
) -> Answer:
    """Faults in the hub are raised before a solver is loaded."""
    from engine.hub.review import review

    if arguments.report and arguments.report.suffix.lower() != ".xlsx":
        raise InputError(tr("The name of a report must end in .xlsx."))
    found = review(project.hub)
    if found.faults:
        raise HubError(found.faults)
    warn(found.problems)
    study: Study = arguments.answer
    kind = "rolling" if getattr(arguments, "rolling", None) else arguments.command
    options = Options(arguments.solver or default_solver(kind), arguments.gap, arguments.time_limit)
    return study(Asked(arguments, project, options, listen, warn))


def run_study(arguments: argparse.Namespace) -> int:
    from projects.files import open_project

    answer = ask(arguments, open_project(arguments.file), progress_lines(), warn)
    for notice in answer.notices:
        tell(notice)
    if arguments.json:
        show(json.dumps(answer.as_json()))
    elif answer.failure is None:
        show(answer.as_text())
    if answer.failure is not None:
        tell(answer.failure)
    if arguments.report:  # also with no plan, or an earlier report of that name would pass for this one
        answer.write_report(arguments.report)
    return answer.exit_status
