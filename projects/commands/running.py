"""What commands do before and after their work, and how they speak."""

import argparse
import json
import os
import sys
import time
from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from engine.errors import HubError, InputError
from engine.studies.options import Listener, Options, Progress
from resources.translations import tr

if TYPE_CHECKING:
    from engine.studies.result import Result
    from projects.project import Project

BAD_INPUT, NO_FEASIBLE_PLAN, STOPPED = 2, 3, 4


def tell(text: object) -> None:
    if sys.stderr:
        print(text, file=sys.stderr, flush=True)


def show(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough; the command still finishes its work
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        tell(tr("Warning: {text}", text=warning))


def progress_lines() -> Listener:
    """A line every few seconds, so that a quick study prints none."""
    began = last = time.monotonic()

    def listen(event: object) -> None:
        nonlocal last
        if isinstance(event, Progress) and time.monotonic() > last + 2:
            last = time.monotonic()
            tell(event.text(last - began))

    return listen


def opened(arguments: argparse.Namespace) -> tuple["Project", Options]:
    """What every study starts with. Faults in the hub are raised before a solver is loaded."""
    from engine.hub.review import review
    from projects.files import open_project

    if arguments.report and arguments.report.suffix.lower() != ".xlsx":
        raise InputError(tr("The name of a report must end in .xlsx."))
    project = open_project(arguments.file)
    found = review(project.hub)
    if found.faults:
        raise HubError(found.faults)
    warn(found.problems)
    return project, Options(arguments.solver, arguments.gap, arguments.time_limit)


def present(arguments: argparse.Namespace, project: "Project", result: "Result", package: str) -> int:
    """`package` renders the result: its `console` module as JSON or text, and its `excel` module as a report."""
    console, has_answer = import_module(f"{package}.console"), result.status in ("optimal", "feasible")
    for notice in result.notices:
        tell(notice)
    if arguments.json:
        show(json.dumps(console.as_json(project.hub, result)))
    elif has_answer:
        show(console.as_text(project.hub, result))
    if not has_answer:
        tell(result.message)
    if arguments.report:  # also with no plan, or an earlier report of that name would pass for this one
        import_module(f"{package}.excel").write_report(arguments.report, project.hub, result, units=project.units)
    return exit_status(result)


def exit_status(result: "Result") -> int:
    return {"infeasible": NO_FEASIBLE_PLAN, "stopped": STOPPED}.get(result.status, 0)
