"""The command that sets cost against curtailment or CO₂."""

from projects.commands.asking import Answer, Asked, rendered_by
from projects.commands.parsing import Commands


def add_to(commands: Commands) -> None:
    add = commands.add_study("pareto", _pareto, "set yearly cost against curtailment or CO2").add_argument
    add("--against", choices=["curtailment", "co2"], required=True, help="the second aim")
    add("--points", type=int, metavar="N", help="the ends included; default 21")


def _pareto(asked: Asked) -> Answer:
    from engine.studies.pareto import pareto
    from engine.studies.pareto_result import USUAL_POINTS

    asked.warn_of_sizes()
    points = USUAL_POINTS if asked.arguments.points is None else asked.arguments.points
    front = pareto(asked.project.hub, asked.options, asked.listen, against=asked.arguments.against, points=points)
    return rendered_by("engine.reports.pareto", asked.project, front)
