"""The commands of the uncertainty studies."""

import argparse

from engine.errors import InputError
from projects.commands.parsing import Commands, at_least_zero
from projects.commands.running import opened, present, progress_lines, warn
from resources.translations import tr

REPORTS = "engine.reports.uncertainty"


def add_to(commands: Commands) -> None:
    add = commands.add_study("caution", _caution, "find the cost at each level of confidence").add_argument
    add("--levels", type=shares, metavar="A,B,...", help="from 0.5 to 1; by default in steps of 0.05")
    commands.add_study("range", _range, "find the best and worst cost under interval forecasts")


def shares(text: str) -> list[float]:
    return [at_least_zero(part) for part in text.split(",")]


def _caution(arguments: argparse.Namespace) -> int:
    project, options = opened(arguments)

    from engine.studies.caution import caution
    from engine.studies.caution_result import LEVELS

    result = caution(project.hub, options, progress_lines(), levels=arguments.levels or LEVELS)
    return present(arguments, project, result, REPORTS)


def _range(arguments: argparse.Namespace) -> int:
    project, options = opened(arguments)

    from engine.studies.cost_range import cost_range

    return present(arguments, project, cost_range(project.hub, options, progress_lines()), REPORTS)


def size_under_risk(arguments: argparse.Namespace) -> int:
    """What `size` does with `--gamma`."""
    if arguments.gamma is None:
        raise InputError(tr("--swarm needs --gamma."))
    if arguments.typical_days is not None:
        raise InputError(tr("--gamma cannot be used with --typical-days. Give the hub typical days of its own."))
    project, options = opened(arguments)

    from engine.hub.sizes import size_problems
    from engine.studies.risk import risk

    warn(problem for problem in size_problems(project.hub) if not problem.blocks)
    result = risk(project.hub, options, progress_lines(), gammas=arguments.gamma, swarm=arguments.swarm)
    return present(arguments, project, result, REPORTS)
