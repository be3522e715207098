"""A study's command, given as keywords."""

import argparse
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import NoReturn

from engine.errors import InputError
from engine.hub.review import suggestion
from projects.commands.groups import GROUPS
from projects.commands.parsing import Commands


class _RaisingParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message}")


@cache
def _studies() -> dict[str, argparse.ArgumentParser]:
    commands = Commands([], _RaisingParser)
    for group in GROUPS:
        group.add_to(commands)
    return commands.studies


def arguments_for(study: str, options: Mapping[str, object]) -> argparse.Namespace:
    """As if `--json` and each option had been typed, so that both ways have the same defaults and checks."""
    if study not in _studies():
        raise InputError(f"There is no study “{study}”. The studies are: {', '.join(_studies())}.")
    parser = _studies()[study]
    # argparse has no public list of a parser's options.
    flags = {flag[2:].replace("-", "_"): action for flag, action in parser._option_string_actions.items()}
    known = {name: action for name, action in flags.items() if name not in ("", "help", "json")}
    words = ["hub", "--json"]
    for name, value in options.items():
        if name not in known:
            raise InputError(f"“{name}” is not an option of {study}." + suggestion(name, known))
        words += _words(known[name], value)
    return parser.parse_args(words)


def _words(action: argparse.Action, value: object) -> Iterator[str]:
    flag = action.option_strings[-1]
    if value is None:
        return
    if action.nargs == 0:
        yield from [flag] if value else []
    elif isinstance(value, str) or not isinstance(value, Iterable):
        yield f"{flag}={value}"
    elif isinstance(action, argparse._AppendAction):
        yield from (f"{flag}={item}" for item in value)
    else:
        yield f"{flag}={','.join(map(str, value))}"
