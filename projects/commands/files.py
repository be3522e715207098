"""The commands that read and write files, and solve nothing."""

import argparse
import json
from pathlib import Path

from projects.commands.parsing import Commands
from projects.commands.running import show, tell, warn
from resources.translations import tr


def add_to(commands: Commands) -> None:
    convert = commands.add("convert", _convert, "convert between .toml and .hub")
    convert.add_argument("source", type=Path, metavar="FROM")
    convert.add_argument("target", type=Path, metavar="TO")

    read = commands.add("read", _read, "show what the importer sees in a sheet")
    read.add_argument("sheet", type=Path)
    read.add_argument("--json", action="store_true", help="print every value, as one JSON object")
    if commands.words[:1] == ["read"]:  # the importer is slow to load
        from engine.sheets.options import add_options

        add_options(read)

    examples = commands.add("examples", _examples, "write the example hubs into a folder")
    examples.add_argument("folder", type=Path)


def _convert(arguments: argparse.Namespace) -> int:
    from engine.hub.review import inputs_of
    from projects.files import open_stamped, save_project, to_be_replaced

    project, own_stamp = open_stamped(arguments.source)
    if arguments.source.suffix.lower() == ".toml":
        inputs_of(project.hub)  # a project may be unfinished, but a script's hub should be told of its faults
    old, stamp = to_be_replaced(arguments.target)
    if old and arguments.source.samefile(arguments.target):
        saved = save_project(project, arguments.target, expected=own_stamp)
    else:
        saved = save_project(project, arguments.target, expected=stamp, keep_old=bool(old and old.runs))
    if old:
        tell(tr("Replaced {name}.", name=arguments.target))
    if saved.backup:
        tell(tr("The earlier file is kept as {name}.", name=saved.backup))
    if project.runs and arguments.target.suffix.lower() == ".toml":
        tell(tr("Past runs are kept only in .hub files, and were left out."))
    return 0


def _read(arguments: argparse.Namespace) -> int:
    from engine.reports.console import reading_as_text
    from engine.sheets import describe, read_sheet
    from engine.sheets.options import hints_from

    reading = read_sheet(arguments.sheet, hints_from(arguments))
    warn(reading.warnings)
    show(json.dumps(describe(reading)) if arguments.json else reading_as_text(reading))
    return 0


def _examples(arguments: argparse.Namespace) -> int:
    from projects.examples import write_examples

    show("\n".join(map(str, write_examples(arguments.folder))))
    return 0
