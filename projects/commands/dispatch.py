"""The commands that plan the hub's own horizon."""

import argparse
import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from engine.errors import InputError
from projects.commands.parsing import Commands, at_least_zero
from projects.commands.running import (
    BAD_INPUT,
    NO_FEASIBLE_PLAN,
    exit_status,
    opened,
    progress_lines,
    show,
    tell,
)
from resources.translations import tr

if TYPE_CHECKING:
    from engine.studies.result import Result


def add_to(commands: Commands) -> None:
    add = commands.add_study("dispatch", _dispatch, "find the schedule of least cost").add_argument
    add("--confidence", type=at_least_zero, metavar="A", help="plan against fuzzy forecasts; from 0.5 to 1")
    add("--rolling", type=at_least_zero, metavar="HOURS", help="plan windows of this length in turn")
    add("--lookahead", type=at_least_zero, metavar="HOURS", help="what each window sees beyond its end")
    commands.add_study("schemes", _schemes, "plan each scheme of the hub, and compare them")


def _dispatch(arguments: argparse.Namespace) -> int:
    if arguments.lookahead is not None and arguments.rolling is None:
        raise InputError(tr("--lookahead needs --rolling."))
    project, options = opened(arguments)
    if arguments.confidence is not None:
        project = replace(project, hub=project.hub.changed(confidence=arguments.confidence))

    from engine.hub.review import inputs_of
    from engine.reports.console import as_json, as_text
    from engine.reports.view import PlanView
    from engine.studies.dispatch import dispatch
    from engine.studies.rolling import rolling

    study: Callable[..., Result] = dispatch
    if arguments.rolling is not None:
        study = partial(rolling, hours=arguments.rolling, lookahead=arguments.lookahead or 0)
    result = study(project.hub, options, progress_lines(), baseline=bool(arguments.report or not arguments.json))
    inputs = inputs_of(project.hub)
    for notice in result.notices:
        tell(notice)
    if arguments.json:
        show(json.dumps(as_json(inputs, result)))
    elif result.plan:
        show(as_text(PlanView(inputs, result.plan), result))
    if result.plan is None:
        tell(result.message)
    if arguments.report:
        from engine.reports.excel import write_report

        write_report(arguments.report, inputs, result, units=project.units)
    return exit_status(result)


def _schemes(arguments: argparse.Namespace) -> int:
    project, options = opened(arguments)

    from engine.reports.compare_console import comparison_as_json, comparison_as_text
    from engine.studies.schemes import compare_schemes

    found = compare_schemes(project.hub, project.schemes, project.units, options, progress_lines())
    show(json.dumps(comparison_as_json(found)) if arguments.json else comparison_as_text(found))
    if arguments.report:
        from engine.reports.compare_excel import write_comparison

        write_comparison(arguments.report, found, project.hub.name)
    if any(entrant.faults for entrant in found.entrants):
        return BAD_INPUT
    return 0 if all(entrant.view for entrant in found.entrants) else NO_FEASIBLE_PLAN
