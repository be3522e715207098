"""The hub as TOML, to be read, compared and made by scripts."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from engine.errors import HubError, InputError, Problem
from engine.files import replacing
from engine.hub.model import FORMAT
from engine.hub.parse import Draft, draft_of, to_data
from engine.hub.series import HINT_KEYS, SHEET_KEYS
from projects.extras import Extras, extras_data, extras_from
from projects.project import Project, drawing_from
from resources.translations import tr


def read_toml(path: Path) -> Project:
    return project_from(_load(path), path.parent)


def project_from(tables: Mapping[str, Any], folder: Path) -> Project:
    """From the keys of a hub file. The sheets that they name are looked for in `folder`."""
    data = dict(tables)
    drawing = data.pop("drawing", {})
    beside = {key: data.pop(key) for key in Extras.declared() if key in data}
    draft = draft_of(data)
    _copy_sheets_in(draft, folder)
    try:
        positions = drawing_from(drawing)
    except (TypeError, ValueError, AttributeError, OverflowError):
        problem = Problem(("drawing",), tr("Each position must be two numbers, under “buses” or “devices”."))
        draft.problems.append(problem)
        positions = {}
    try:
        extras = extras_from(beside)
    except HubError as error:
        draft.problems += error.problems
        extras = {}
    return Project(draft.finished(), positions, **extras)


def _load(path: Path) -> dict[str, Any]:
    raw = path.read_bytes()
    try:
        return tomllib.loads(raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(tr("{name} is not UTF-8 text. Save it as UTF-8.", name=path.name)) from None
    except (ValueError, RecursionError) as error:
        raise InputError(tr("{name} is not valid TOML: {reason}.", name=path.name, reason=error)) from None


def _copy_sheets_in(draft: Draft, folder: Path) -> None:
    """A series that names a sheet takes its values, so that the project does not depend on that file."""
    linked = {name: series for name, series in draft.hub.series.items() if series.file and not any(series.conflicts())}
    if not linked:
        return
    from engine.hub.importing import series_from
    from engine.sheets import Column, Hints, find_column, read_sheet

    read = cache(read_sheet)

    def column_in(path: Path, hints: Hints, name: str, sheet: str | None) -> Column:
        reading = read(path, hints)
        try:
            return find_column(reading, name, sheet)
        except InputError:
            with suppress(InputError):  # 0, 15, 30 and 45 were taken for minutes, but the hub names one of them
                return find_column(read(path, hints.with_sheet("", across=False)), name, sheet)
            raise

    copies = {}
    time = draft.hub.time
    zone = None if any(problem.place == ("timezone",) for problem in time.problems()) else time.timezone
    for name, series in linked.items():
        path = folder / str(series.file).replace("\\", "/")
        try:
            if "\0" in str(path):  # no file has such a name, and asking for one is a ValueError
                raise InputError(tr("{name} does not exist.", name=path))
            hints = Hints(timezone=zone, **{key: series.get(key) for key in HINT_KEYS})
            column = column_in(path, hints, series.column or "", series.sheet)
            copy = series_from(column, path.name, draft.hub.time.step_minutes or 60)
            copies[name] = series.changed(**dict.fromkeys(("file", *SHEET_KEYS)) | copy.written())
        except InputError as error:
            draft.problems.append(Problem(("series", name), str(error)))
    draft.hub = draft.hub.changed(series=draft.hub.series | copies)


def tables_of(project: Project) -> dict[str, Any]:
    """All but the runs, which are kept only in a project file."""
    data: dict[str, Any] = {"format": FORMAT} | to_data(project.hub) | extras_data(project)
    for series in data.get("series", {}).values():
        if isinstance(series.get("values"), np.ndarray):
            series["values"] = series["values"].tolist()
    for (section, name), position in project.drawing.items():
        data.setdefault("drawing", {}).setdefault(section, {})[name] = list(position)
    return data


def write_toml(project: Project, path: Path) -> None:
    import tomli_w

    with replacing(path) as draft:
        draft.write_text(tomli_w.dumps(tables_of(project)), encoding="utf-8")
