"""The words and options that commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from engine.studies.options import SOLVERS, Options, default_solver
from projects.commands.asking import Study, run_study
from resources.translations import LANGUAGES

Command = Callable[[argparse.Namespace], int]


class Commands:
    def __init__(self, words: list[str], parser: type[argparse.ArgumentParser] = argparse.ArgumentParser) -> None:
        self.words = words
        self.studies: dict[str, argparse.ArgumentParser] = {}
        self.parser = parser(
            prog="hubwright",
            usage="hubwright [FILE]\n       hubwright COMMAND ...",
            description="Plan a microgrid or an integrated energy system. With no command, the window opens.",
            epilog="Exit status: 0 done, 2 bad input, 3 no feasible plan, 4 stopped with no plan.",
        )
        self._commands = self.parser.add_subparsers(prog="hubwright", metavar="COMMAND", required=True)

    @property
    def names(self) -> list[str]:
        return list(self._commands.choices)

    def add(self, name: str, run: Command, summary: str) -> argparse.ArgumentParser:
        options = self._commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        options.add_argument("--language", choices=LANGUAGES, default="en", help="of messages and reports")
        options.set_defaults(run=run)
        return options

    def add_study(self, name: str, study: Study, summary: str) -> argparse.ArgumentParser:
        options = self.studies[name] = self.add(name, run_study, summary)
        options.set_defaults(answer=study, command=name)
        options.add_argument("file", type=Path, help="a .hub or .toml file")
        options.add_argument("--json", action="store_true", help="print the whole result as one JSON object")
        options.add_argument("--report", type=Path, metavar="OUT.xlsx", help="write an Excel report")
        options.add_argument("--solver", choices=SOLVERS, help=f"default {default_solver(name)}")
        options.add_argument("--gap", type=at_least_zero, default=Options.gap, help="relative; default %(default)s")
        options.add_argument("--time-limit", type=at_least_zero, metavar="SECONDS")
        return options


def at_least_zero(text: str) -> float:
    try:
        if 0 <= (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number of 0 or more")
