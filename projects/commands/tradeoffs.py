"""The command that sets cost against curtailment or CO₂."""

import argparse

from projects.commands.parsing import Commands
from projects.commands.running import opened, present, progress_lines, warn


def add_to(commands: Commands) -> None:
    add = commands.add_study("pareto", _pareto, "set yearly cost against curtailment or CO2").add_argument
    add("--against", choices=["curtailment", "co2"], required=True, help="the second aim")
    add("--points", type=int, metavar="N", help="the ends included; default 21")


def _pareto(arguments: argparse.Namespace) -> int:
    project, options = opened(arguments)

    from engine.hub.sizes import size_problems
    from engine.studies.pareto import pareto
    from engine.studies.pareto_result import USUAL_POINTS

    warn(problem for problem in size_problems(project.hub) if not problem.blocks)
    points = USUAL_POINTS if arguments.points is None else arguments.points
    front = pareto(project.hub, options, progress_lines(), against=arguments.against, points=points)
    return present(arguments, project, front, "engine.reports.pareto")
