"""The commands that ask what to buy, and what if."""

from engine.errors import InputError
from projects.commands.asking import Answer, Asked, rendered_by
from projects.commands.parsing import Commands
from projects.commands.uncertainty import shares, size_under_risk
from resources.translations import tr


def add_to(commands: Commands) -> None:
    add = commands.add_study("size", _size, "find the sizes of least yearly cost").add_argument
    add("--typical-days", type=int, metavar="N", help="size on so many days found from the year, then run the year")
    add("--gamma", type=shares, metavar="G", help="weigh the mean cost against its range; from 0 to 1, or G,G,...")
    add("--swarm", action="store_true", help="with --gamma, search by particle swarm even from 0.5 up")
    add = commands.add_study("payback", _payback, "judge the purchase of the new devices").add_argument
    add("--against", metavar="SCHEME", help="the baseline; by default the hub without the new devices")
    add = commands.add_study("sweep", _sweep, "repeat a study over one or two numbers").add_argument
    add("--study", choices=["dispatch", "size", "payback"], default="dispatch", help="default %(default)s")
    add("--vary", action="append", required=True, metavar="PLACE=FROM:TO:COUNT", help="or PLACE=A,B,C, or: schemes")
    add("--typical-days", type=int, metavar="N", help="as for size")


def _size(asked: Asked) -> Answer:
    arguments, project = asked.arguments, asked.project
    if arguments.gamma is not None or arguments.swarm:
        return size_under_risk(asked)
    from engine.studies.sizing import size

    asked.warn_of_sizes()
    settings = {"typical_days": arguments.typical_days, "details": bool(arguments.report)}
    return rendered_by("engine.reports.sizing", project, size(project.hub, asked.options, asked.listen, **settings))


def _payback(asked: Asked) -> Answer:
    from engine.hub.review import suggestion
    from engine.hub.schemes import Variant
    from engine.studies.payback import payback

    arguments, project = asked.arguments, asked.project
    name, against = arguments.against or "", None
    if name:
        if name not in project.schemes:
            raise InputError(tr("There is no scheme “{name}”.", name=name) + suggestion(name, project.schemes))
        variant = Variant.of(project.hub, project.schemes[name])
        if faults := variant.faults(project.units):
            raise InputError("\n".join(faults))
        against = variant.hub
    result = payback(project.hub, asked.options, asked.listen, against=against, against_name=name)
    return rendered_by("engine.reports.payback", project, result)


def _sweep(asked: Asked) -> Answer:
    from engine.studies.sweep import sweep
    from engine.studies.sweep_axes import settings_from

    arguments, project = asked.arguments, asked.project
    settings = settings_from(project.hub, project.schemes, arguments.study, arguments.vary, arguments.typical_days)
    result = sweep(project.hub, asked.options, asked.listen, units=project.units, **settings)
    return rendered_by("engine.reports.sweep", project, result)
