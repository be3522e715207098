"""The commands of the uncertainty studies."""

from engine.errors import InputError
from projects.commands.asking import Answer, Asked, rendered_by
from projects.commands.parsing import Commands, at_least_zero
from resources.translations import tr

REPORTS = "engine.reports.uncertainty"


def add_to(commands: Commands) -> None:
    add = commands.add_study("caution", _caution, "find the cost at each level of confidence").add_argument
    add("--levels", type=shares, metavar="A,B,...", help="from 0.5 to 1; by default in steps of 0.05")
    commands.add_study("range", _range, "find the best and worst cost under interval forecasts")


def shares(text: str) -> list[float]:
    return [at_least_zero(part) for part in text.split(",")]


def _caution(asked: Asked) -> Answer:
    from engine.studies.caution import caution
    from engine.studies.caution_result import LEVELS

    result = caution(asked.project.hub, asked.options, asked.listen, levels=asked.arguments.levels or LEVELS)
    return rendered_by(REPORTS, asked.project, result)


def _range(asked: Asked) -> Answer:
    from engine.studies.cost_range import cost_range

    return rendered_by(REPORTS, asked.project, cost_range(asked.project.hub, asked.options, asked.listen))


def size_under_risk(asked: Asked) -> Answer:
    """What `size` does with `--gamma`."""
    arguments, project = asked.arguments, asked.project
    if arguments.gamma is None:
        raise InputError(tr("--swarm needs --gamma."))
    if arguments.typical_days is not None:
        raise InputError(tr("--gamma cannot be used with --typical-days. Give the hub typical days of its own."))
    from engine.studies.risk import risk

    asked.warn_of_sizes()
    result = risk(project.hub, asked.options, asked.listen, gammas=arguments.gamma, swarm=arguments.swarm)
    return rendered_by(REPORTS, project, result)
