"""Hubwright's entry point. With no command it opens the window; a command runs without one.

Imports are late, so that a command never loads Qt and the window never loads Pyomo.
"""

import argparse
import io
import json
import math
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from engine.errors import InputError
from engine.studies.options import SOLVERS, Listener, Options, Progress, default_solver
from resources.translations import LANGUAGES, set_language, tr

if TYPE_CHECKING:
    from engine.studies.result import Result
    from projects.project import Project

BAD_INPUT, NO_FEASIBLE_PLAN, STOPPED = 2, 3, 4


def _at_least_zero(text: str) -> float:
    try:
        if 0 <= (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a number of 0 or more")


def _parser(words: list[str]) -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog="hubwright",
        usage="hubwright [FILE]\n       hubwright COMMAND ...",
        description="Plan a microgrid or an integrated energy system. With no command, the window opens.",
        epilog="Exit status: 0 done, 2 bad input, 3 no feasible plan, 4 stopped with no plan.",
    )
    commands = parser.add_subparsers(prog="hubwright", metavar="COMMAND", required=True)

    def command(name: str, run: Callable[[argparse.Namespace], int], summary: str) -> argparse.ArgumentParser:
        options = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        options.add_argument("--language", choices=LANGUAGES, default="en", help="of messages and reports")
        options.set_defaults(run=run)
        return options

    def study(name: str, run: Callable[[argparse.Namespace], int], summary: str) -> argparse.ArgumentParser:
        options = command(name, run, summary)
        options.add_argument("file", type=Path, help="a .hub or .toml file")
        options.add_argument("--json", action="store_true", help="print the whole result as one JSON object")
        options.add_argument("--report", type=Path, metavar="OUT.xlsx", help="write an Excel report")
        options.add_argument("--solver", choices=SOLVERS, default=default_solver(name), help="default %(default)s")
        options.add_argument("--gap", type=_at_least_zero, default=Options.gap, help="relative; default %(default)s")
        options.add_argument("--time-limit", type=_at_least_zero, metavar="SECONDS")
        return options

    add = study("dispatch", _dispatch, "find the schedule of least cost").add_argument
    add("--rolling", type=_at_least_zero, metavar="HOURS", help="plan windows of this length in turn")
    add("--lookahead", type=_at_least_zero, metavar="HOURS", help="what each window sees beyond its end")
    study("schemes", _schemes, "plan each scheme of the hub, and compare them")
    add = study("size", _size, "find the sizes of least yearly cost").add_argument
    add("--typical-days", type=int, metavar="N", help="size on so many days found from the year, then run the year")
    add = study("payback", _payback, "judge the purchase of the new devices").add_argument
    add("--against", metavar="SCHEME", help="the baseline; by default the hub without the new devices")
    add = study("sweep", _sweep, "repeat a study over one or two numbers").add_argument
    add("--study", choices=["dispatch", "size", "payback"], default="dispatch", help="default %(default)s")
    add("--vary", action="append", required=True, metavar="PLACE=FROM:TO:COUNT", help="or PLACE=A,B,C, or: schemes")
    add("--typical-days", type=int, metavar="N", help="as for size")

    convert = command("convert", _convert, "convert between .toml and .hub")
    convert.add_argument("source", type=Path, metavar="FROM")
    convert.add_argument("target", type=Path, metavar="TO")

    read = command("read", _read, "show what the importer sees in a sheet")
    read.add_argument("sheet", type=Path)
    read.add_argument("--json", action="store_true", help="print every value, as one JSON object")
    if words[:1] == ["read"]:  # the importer is slow to load
        from engine.sheets.options import add_options

        add_options(read)

    examples = command("examples", _examples, "write the example hubs into a folder")
    examples.add_argument("folder", type=Path)
    return parser, list(commands.choices)


def _tell(text: object) -> None:
    if sys.stderr:
        print(text, file=sys.stderr, flush=True)


def _show(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough; the command still finishes its work
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _progress_lines() -> Listener:
    """A line every few seconds, so that a quick study prints none."""
    began = last = time.monotonic()

    def listen(event: object) -> None:
        nonlocal last
        if isinstance(event, Progress) and time.monotonic() > last + 2:
            last = time.monotonic()
            _tell(event.text(last - began))

    return listen


def _opened(arguments: argparse.Namespace) -> tuple["Project", Options]:
    """What every study starts with. Faults in the hub are raised before a solver is loaded."""
    from engine.hub.review import inputs_of, review
    from projects.files import open_project

    if arguments.report and arguments.report.suffix.lower() != ".xlsx":
        raise InputError(tr("The name of a report must end in .xlsx."))
    project = open_project(arguments.file)
    inputs_of(project.hub)
    _warn(review(project.hub).problems)
    return project, Options(arguments.solver, arguments.gap, arguments.time_limit)


def _warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        _tell(tr("Warning: {text}", text=warning))


def _present(arguments: argparse.Namespace, project: "Project", result: "Result", package: str) -> int:
    """`package` renders the result: its `console` module as JSON or text, and its `excel` module as a report."""
    console, has_answer = import_module(f"{package}.console"), result.status in ("optimal", "feasible")
    for notice in result.notices:
        _tell(notice)
    if arguments.json:
        _show(json.dumps(console.as_json(project.hub, result)))
    elif has_answer:
        _show(console.as_text(project.hub, result))
    if not has_answer:
        _tell(result.message)
    if arguments.report:  # also with no plan, or an earlier report of that name would pass for this one
        import_module(f"{package}.excel").write_report(arguments.report, project.hub, result, units=project.units)
    return _status(result)


def _status(result: "Result") -> int:
    return {"infeasible": NO_FEASIBLE_PLAN, "stopped": STOPPED}.get(result.status, 0)


def _dispatch(arguments: argparse.Namespace) -> int:
    if arguments.lookahead is not None and arguments.rolling is None:
        raise InputError(tr("--lookahead needs --rolling."))
    project, options = _opened(arguments)

    from engine.hub.review import inputs_of
    from engine.reports.console import as_json, as_text
    from engine.reports.view import PlanView
    from engine.studies.dispatch import dispatch
    from engine.studies.rolling import rolling

    study: Callable[..., Result] = dispatch
    if arguments.rolling is not None:
        study = partial(rolling, hours=arguments.rolling, lookahead=arguments.lookahead or 0)
    result = study(project.hub, options, _progress_lines(), baseline=bool(arguments.report or not arguments.json))
    inputs = inputs_of(project.hub)
    for notice in result.notices:
        _tell(notice)
    if arguments.json:
        _show(json.dumps(as_json(inputs, result)))
    elif result.plan:
        _show(as_text(PlanView(inputs, result.plan), result))
    if result.plan is None:
        _tell(result.message)
    if arguments.report:
        from engine.reports.excel import write_report

        write_report(arguments.report, inputs, result, units=project.units)
    return _status(result)


def _schemes(arguments: argparse.Namespace) -> int:
    project, options = _opened(arguments)

    from engine.reports.compare_console import comparison_as_json, comparison_as_text
    from engine.studies.schemes import compare_schemes

    found = compare_schemes(project.hub, project.schemes, project.units, options, _progress_lines())
    _show(json.dumps(comparison_as_json(found)) if arguments.json else comparison_as_text(found))
    if arguments.report:
        from engine.reports.compare_excel import write_comparison

        write_comparison(arguments.report, found, project.hub.name)
    if any(entrant.faults for entrant in found.entrants):
        return BAD_INPUT
    return 0 if all(entrant.view for entrant in found.entrants) else NO_FEASIBLE_PLAN


def _size(arguments: argparse.Namespace) -> int:
    project, options = _opened(arguments)

    from engine.hub.sizes import size_problems
    from engine.studies.sizing import size

    _warn(problem for problem in size_problems(project.hub) if not problem.blocks)
    settings = {"typical_days": arguments.typical_days, "details": bool(arguments.report)}
    return _present(
        arguments, project, size(project.hub, options, _progress_lines(), **settings), "engine.reports.sizing"
    )


def _payback(arguments: argparse.Namespace) -> int:
    project, options = _opened(arguments)

    from engine.hub.review import suggestion
    from engine.hub.schemes import Variant
    from engine.studies.payback import payback

    name, against = arguments.against or "", None
    if name:
        if name not in project.schemes:
            raise InputError(tr("There is no scheme “{name}”.", name=name) + suggestion(name, project.schemes))
        variant = Variant.of(project.hub, project.schemes[name])
        if faults := variant.faults(project.units):
            raise InputError("\n".join(faults))
        against = variant.hub
    result = payback(project.hub, options, _progress_lines(), against=against, against_name=name)
    return _present(arguments, project, result, "engine.reports.payback")


def _sweep(arguments: argparse.Namespace) -> int:
    project, options = _opened(arguments)

    from engine.studies.sweep import sweep
    from engine.studies.sweep_axes import settings_from

    settings = settings_from(project.hub, project.schemes, arguments.study, arguments.vary, arguments.typical_days)
    result = sweep(project.hub, options, _progress_lines(), units=project.units, **settings)
    return _present(arguments, project, result, "engine.reports.sweep")


def _convert(arguments: argparse.Namespace) -> int:
    from engine.hub.review import inputs_of
    from projects.files import open_project, save_project

    project = open_project(arguments.source)
    if arguments.source.suffix.lower() == ".toml":
        inputs_of(project.hub)  # a project may be unfinished, but a script's hub should be told of its faults
    if arguments.target.suffix.lower() == ".hub" and arguments.target.exists():
        open_project(arguments.target)  # a damaged, foreign or newer file is left untouched
    save_project(project, arguments.target)
    if project.runs and arguments.target.suffix.lower() == ".toml":
        _tell(tr("Past runs are kept only in .hub files, and were left out."))
    return 0


def _read(arguments: argparse.Namespace) -> int:
    from engine.reports.console import reading_as_text
    from engine.sheets import describe, read_sheet
    from engine.sheets.options import hints_from

    reading = read_sheet(arguments.sheet, hints_from(arguments))
    _warn(reading.warnings)
    _show(json.dumps(describe(reading)) if arguments.json else reading_as_text(reading))
    return 0


def _examples(arguments: argparse.Namespace) -> int:
    from projects.examples import write_examples

    _show("\n".join(map(str, write_examples(arguments.folder))))
    return 0


def _run_command(arguments: argparse.Namespace) -> int:
    set_language(arguments.language)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Unwinding ends a running CBC and removes its folder; the default would leave both behind.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        _tell(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        _tell(tr("Stopped."))
        return STOPPED
    finally:
        signal.signal(signal.SIGTERM, before)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser, commands = _parser(words)
    is_name = len(words) == 1 and words[0] not in commands and not words[0].startswith("-")
    is_file = is_name and (Path(words[0]).suffix or os.path.lexists(words[0]))
    if words and not is_file:
        return _run_command(parser.parse_args(words))

    from gui.app import open_window

    return open_window(Path(words[0]) if words else None)


if __name__ == "__main__":
    sys.exit(main())
