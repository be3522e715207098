"""The commands that ask what a hub can offer the grid and its neighbour."""

import datetime as dt

from projects.commands.asking import Answer, Asked, rendered_by
from projects.commands.parsing import Commands, at_least_zero


def add_to(commands: Commands) -> None:
    summary = "find the cost of a cut in import, the substitution rate and the price elasticities"
    add = commands.add_study("flexibility", _flexibility, summary).add_argument
    add("--cut", type=at_least_zero, metavar="KW", help="by default the most that can be cut with no load lost")
    add("--hours", default="14:00-16:00", help="of the cut; default %(default)s")
    add("--day", type=dt.date.fromisoformat, metavar="YYYY-MM-DD", help="of the cut; by default the first")
    add("--connection", metavar="NAME", help="by default the one that buys the most electricity, but no neighbour")
    add("--price-hours", metavar="HOURS", help="of the price rise; by default those of the cut")
    add("--rise", type=at_least_zero, default=0.2, metavar="SHARE", help="of the price; default %(default)s")
    add = commands.add_study("trading", _trading, "find what trade with a neighbour is worth").add_argument
    add("--neighbour", action="append", default=[], metavar="NAME", help="a connection of it, even if switched off")


def _flexibility(asked: Asked) -> Answer:
    from engine.studies.flexibility import flexibility
    from engine.studies.flexibility_result import Question

    arguments, project = asked.arguments, asked.project
    hours, price_hours = arguments.hours, arguments.price_hours or arguments.hours
    question = Question(arguments.cut, hours, arguments.day, arguments.connection, price_hours, arguments.rise)
    result = flexibility(project.hub, asked.options, asked.listen, question=question)
    return rendered_by("engine.reports.flexibility", project, result)


def _trading(asked: Asked) -> Answer:
    from engine.studies.trading import trading

    result = trading(asked.project.hub, asked.options, asked.listen, neighbours=tuple(asked.arguments.neighbour))
    return rendered_by("engine.reports.trading", asked.project, result)
