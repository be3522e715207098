"""The `.hub` file: one SQLite database that holds a whole project."""

import json
import sqlite3
from collections.abc import Callable
from contextlib import closing
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from engine.errors import HubError, InputError
from engine.files import WriteError, replacing
from engine.hub.model import Hub
from engine.hub.parse import draft_of, to_data
from engine.studies.kinds import KINDS
from projects import migrations
from projects.extras import extras_data, extras_from
from projects.packing import Parts, checksum
from projects.project import Project, drawing_from
from projects.runs import Content, Run
from resources.translations import tr

APPLICATION_ID = int.from_bytes(b"HubW")
SQLITE_MARK = b"SQLite format 3\0"
DAMAGE = (sqlite3.Error, LookupError, ValueError, TypeError, AttributeError, OverflowError, RecursionError, HubError)
SEAL = "checksum"


class PackedContent(Content):
    """A run's hub and result, still as the file holds them."""

    def __init__(self, parts: Parts, row: dict[str, Any]) -> None:
        self.parts, self.keys = parts, (row["hub"], row["result"])
        hub = partial(self._unpack, row["hub"], _hub)
        result = partial(self._unpack, row["result"], KINDS[row["study"]].result.from_data)
        super().__init__(hub, result, row["study"], row["fingerprint"])

    def _unpack(self, key: str, make: Callable[[Any], Any]) -> Any:
        try:
            return make(self.parts.get(key))
        except DAMAGE as error:
            raise InputError(tr("This run is damaged, and cannot be shown.")) from error


def _hub(data: Any) -> Hub:
    return draft_of(data).finished()


def _seal(row: dict[str, Any]) -> str:
    """A checksum of a run's row, whatever columns its version has. An empty one does not count."""
    cells = {column: value for column, value in row.items() if column != SEAL and value is not None}
    return checksum(json.dumps(cells, sort_keys=True).encode())


def read_hub_file(path: Path) -> Project:
    """The file is only read. An older one is migrated in memory, and keeps its version until it is saved."""
    _refuse_foreign(path)
    try:
        with closing(sqlite3.connect(":memory:")) as memory:
            memory.deserialize(content := path.read_bytes())
            db = Database(memory, execute_plugins=False)
            # A view or a trigger could make reading run for ever; we write neither.
            if db.view_names() or db.triggers or db.execute("PRAGMA quick_check").fetchone()[0] != "ok":
                raise ValueError("unsound")
            # SQLite reads the end of a last page that was cut short as zeros.
            if len(content) % db.execute("PRAGMA page_size").fetchone()[0]:
                raise ValueError("cut short")
            if any(row[SEAL] != _seal(row) for row in db.table("runs").rows):
                raise ValueError("a run is altered")
            migrations.migrate(db)
            return _project(db)
    except DAMAGE as error:
        raise InputError(tr("{name} is damaged and cannot be opened. It was not changed.", name=path.name)) from error


def _refuse_foreign(path: Path) -> None:
    with path.open("rb") as file:
        header = file.read(100)
    if not header.startswith(SQLITE_MARK) or int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise InputError(tr("{name} is not a Hubwright project. It was not changed.", name=path.name))
    if int.from_bytes(header[60:64]) > migrations.latest_version():
        text = tr("{name} was saved by a newer Hubwright. Update to open it. It was not changed.", name=path.name)
        raise InputError(text)


def _project(db: Database) -> Project:
    parts = Parts(arrays={row["id"]: row["content"] for row in db.table("arrays").rows})
    for row in db.table("documents").rows:
        parts.documents[row["id"]], parts.uses[row["id"]] = row["json"], set(row["arrays"].split())
    rows = list(db.table("runs").rows_where(order_by="number"))
    keys = {row["key"]: row["document"] for row in db.table("project").rows}
    # A document that nothing names shows that a run was lost.
    named = {*keys.values(), *(row[column] for row in rows for column in ("hub", "result"))}
    if not parts.are_whole() or named != parts.documents.keys():
        raise ValueError("a part is missing or altered")
    runs = tuple(_run(row, parts) for row in rows)
    extras = extras_from({key: parts.get(document) for key, document in keys.items() if key not in ("hub", "drawing")})
    return Project(_hub(parts.get(keys["hub"])), drawing_from(parts.get(keys["drawing"])), runs, **extras)


def _run(row: dict[str, Any], parts: Parts) -> Run:
    return Run(
        created=datetime.fromisoformat(row["created"]),
        planned=row["planned"] and datetime.fromisoformat(row["planned"]),
        content=PackedContent(parts, row),
        **{column: row[column] for column in ("number", "status", "cost", "currency", "name", "study", "scheme")},
    )


def write_hub_file(project: Project, path: Path) -> None:
    """The project is written to a new file, which then takes the old one's place."""
    parts = Parts()
    drawing: dict[str, dict[str, tuple[float, float]]] = {}
    for (section, name), position in project.drawing.items():
        drawing.setdefault(section, {})[name] = position
    documents = {"hub": parts.add(to_data(project.hub)), "drawing": parts.add(drawing)}
    documents |= {key: parts.add(data) for key, data in extras_data(project).items()}
    tables: dict[str, list[dict[str, Any]]] = {
        "project": [{"key": key, "document": document} for key, document in documents.items()],
        "runs": [_run_row(run, parts) for run in project.runs],
        "documents": [
            {"id": k, "json": v, "arrays": " ".join(sorted(parts.uses[k]))} for k, v in parts.documents.items()
        ],
        "arrays": [{"id": key, "content": content} for key, content in parts.arrays.items()],
    }
    try:
        with replacing(path) as draft, closing(sqlite3.connect(draft)) as connection:
            db = Database(connection, execute_plugins=False)
            # The draft is worthless until it is whole, and `replacing` flushes it then.
            db.executescript("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;")
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            migrations.migrate(db)
            for name, rows in tables.items():
                db.table(name).insert_all(rows)
            connection.commit()
    except sqlite3.Error as error:
        raise WriteError(tr("{name} cannot be written: {reason}.", name=path, reason=error)) from error


def _run_row(run: Run, parts: Parts) -> dict[str, Any]:
    if isinstance(packed := run.content, PackedContent):
        hub, result = (parts.copy_from(packed.parts, key) for key in packed.keys)
    else:
        hub, result = parts.add(to_data(run.hub)), parts.add(run.result.to_data())
    row = {
        "number": run.number,
        "name": run.name,
        "study": run.study,
        "scheme": run.scheme,
        "created": run.created.isoformat(),
        "planned": run.planned and run.planned.isoformat(),
        "status": run.status,
        "cost": None if run.cost is None else float(run.cost) + 0.0,  # SQLite keeps no negative zero
        "currency": run.currency,
        "fingerprint": run.content.fingerprint,
        "hub": hub,
        "result": result,
    }
    return row | {SEAL: _seal(row)}
