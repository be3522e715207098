"""The commands that plan the hub's own horizon."""

from pathlib import Path

from engine.errors import InputError
from projects.commands.asking import Answer, Asked, answer_of
from projects.commands.parsing import Commands, at_least_zero
from projects.commands.running import BAD_INPUT, NO_FEASIBLE_PLAN
from resources.translations import tr


def add_to(commands: Commands) -> None:
    add = commands.add_study("dispatch", _dispatch, "find the schedule of least cost").add_argument
    add("--confidence", type=at_least_zero, metavar="A", help="plan against fuzzy forecasts; from 0.5 to 1")
    add("--rolling", type=at_least_zero, metavar="HOURS", help="plan windows of this length in turn (default: HiGHS)")
    add("--lookahead", type=at_least_zero, metavar="HOURS", help="what each window sees beyond its end")
    commands.add_study("schemes", _schemes, "plan each scheme of the hub, and compare them")


def _dispatch(asked: Asked) -> Answer:
    arguments, hub = asked.arguments, asked.project.hub
    if arguments.lookahead is not None and arguments.rolling is None:
        raise InputError(tr("--lookahead needs --rolling."))
    if arguments.confidence is not None:
        hub = hub.changed(confidence=arguments.confidence)

    from engine.hub.review import inputs_of
    from engine.reports.console import as_json, as_text
    from engine.reports.view import PlanView
    from engine.studies.dispatch import dispatch
    from engine.studies.rolling import rolling

    baseline = bool(arguments.report or not arguments.json)
    if arguments.rolling is None:
        result = dispatch(hub, asked.options, asked.listen, baseline=baseline)
    else:
        hours, lookahead = arguments.rolling, arguments.lookahead or 0
        result = rolling(hub, asked.options, asked.listen, hours=hours, lookahead=lookahead, baseline=baseline)
    inputs = inputs_of(hub)

    def text() -> str:
        assert result.plan
        return as_text(PlanView(inputs, result.plan), result)

    def report(path: Path) -> None:
        from engine.reports.excel import write_report

        write_report(path, inputs, result, units=asked.project.units)

    return answer_of(result, lambda: as_json(inputs, result), text, report)


def _schemes(asked: Asked) -> Answer:
    from engine.reports.compare_console import comparison_as_json, comparison_as_text
    from engine.studies.schemes import compare_schemes

    project = asked.project
    found = compare_schemes(project.hub, project.schemes, project.units, asked.options, asked.listen)

    def report(path: Path) -> None:
        from engine.reports.compare_excel import write_comparison

        write_comparison(path, found, project.hub.name)

    status = 0 if all(entrant.view for entrant in found.entrants) else NO_FEASIBLE_PLAN
    if any(entrant.faults for entrant in found.entrants):
        status = BAD_INPUT
    return Answer(status, lambda: comparison_as_json(found), lambda: comparison_as_text(found), report)
