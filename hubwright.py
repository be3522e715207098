"""Hubwright for scripts. These four names and `engine.sheets` are its public Python interface; see docs/python.md.

A hub is a dictionary with the keys of the hub file, and a result is one with the keys of the command's JSON.
"""

import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.studies.options import ignore
from projects.commands.asking import ask
from projects.commands.scripted import arguments_for
from projects.files import open_project, open_stamped, save_project, to_be_replaced
from projects.project import Project
from projects.toml_file import project_from, tables_of
from resources.translations import language, set_language

__all__ = ["InputError", "load", "run", "save"]

_stamps: dict[str, str] = {}  # of each file, as this script last loaded or saved it


def load(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The hub in a `.hub` or `.toml` file. The values of its sheets are copied in."""
    project, _stamps[os.path.realpath(path)] = open_stamped(Path(path))
    return tables_of(project)


def save(hub: Mapping[str, Any], path: str | os.PathLike[str]) -> None:
    """Write a `.hub` or `.toml` file. A project that is there already keeps its past runs.

    Raises InputError, and writes nothing, if another has saved that project since this script loaded or saved it.
    """
    project, target, key = _project(hub), Path(path), os.path.realpath(path)
    inputs_of(project.hub)
    old, stamp = to_be_replaced(target)
    if old:
        project, stamp = replace(project, runs=old.runs), _stamps.get(key, stamp)
    _stamps[key] = save_project(project, target, expected=stamp).stamp


def run(study: str, hub: Mapping[str, Any] | str | os.PathLike[str], /, **options: Any) -> dict[str, Any]:
    """What `hubwright STUDY FILE --json` prints. Its options are keywords: `--time-limit 5` is `time_limit=5`.

    Raises InputError for bad input. A hub with no plan is no error: see `status` and `message` in the result.
    """
    arguments, before = arguments_for(study, options), language()
    doubts: list[object] = []
    set_language(arguments.language)
    try:
        project = _project(hub) if isinstance(hub, Mapping) else open_project(Path(hub))
        answer = ask(arguments, project, ignore, doubts.extend)
        if arguments.report:
            answer.write_report(arguments.report)
        result: dict[str, Any] = json.loads(json.dumps(answer.as_json()))
    finally:
        set_language(before)
    for doubt in doubts:
        warnings.warn(str(doubt), stacklevel=2)
    return result


def _project(hub: Mapping[str, Any]) -> Project:
    return project_from(_plain(hub), Path())


def _plain(value: Any) -> Any:
    """As TOML would give it, from tuples and the arrays and numbers of NumPy or pandas too."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if hasattr(value, "tolist"):
        return value.tolist()
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
