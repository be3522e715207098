"""Write a `.hub` file."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from engine.drafts import patiently
from engine.files import replacing
from engine.hub.parse import to_data
from projects import migrations
from projects.extras import extras_data
from projects.hub_file import SEAL, seal
from projects.packing import Parts
from projects.project import Project
from projects.runs import Packed, Run
from projects.stamps import Saved, back_up, insist_on, stamp_at


def write_hub_file(project: Project, path: Path, expected: str | None = None, keep_old: bool = False) -> Saved:
    """The project is written to a new file, which then takes the old one's place."""
    backup = None

    def last_look() -> None:
        nonlocal backup
        if expected is not None:
            insist_on(path, expected)
        if path.is_file() and (label := _older_version(path) or "replaced" * keep_old):
            backup = back_up(path, label)

    with replacing(path, last_look) as draft:
        with _connected(draft) as connection:
            # The draft is worthless until it is whole, and `replacing` flushes it then.
            connection.executescript("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;")
            connection.execute(f"PRAGMA application_id = {migrations.APPLICATION_ID}")
            migrations.migrate(Database(connection, execute_plugins=False))
            _store(connection, project)
        stamp = stamp_at(draft)
    return Saved(stamp, backup)


def update_hub_file(project: Project, path: Path) -> None:
    """Write only what the file lacks, in one transaction. It is for a private file, and raises OSError."""
    with _connected(path) as connection:
        _store(connection, project)


def settle_hub_file(path: Path) -> None:
    """Take back an update that was cut short, as SQLite does on its first look at a file. Raises OSError."""
    with _connected(path) as connection:
        connection.execute("PRAGMA user_version")


@contextmanager
def _connected(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path)) as connection:
            yield connection
    except sqlite3.Error as error:
        is_full = getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        raise OSError(errno.ENOSPC if is_full else errno.EIO, str(error)) from error


def _older_version(path: Path) -> str:
    """A label, if an older Hubwright can open the file and could not open it after a save."""
    with patiently(lambda: path.open("rb")) as file:
        header = file.read(100)
    version = migrations.version_in(header)
    return f"version-{version}" if migrations.is_project(header) and version < migrations.latest_version() else ""


def _store(connection: sqlite3.Connection, project: Project) -> None:
    """Runs that are packed are copied as they are, one part at a time."""
    own = Parts()
    keys = {name: own.add(data) for name, data in _documents(project).items()}
    documents = dict.fromkeys(keys.values(), own)
    rows = []
    for run in project.runs:
        packed = run.content.packed_into(own)
        documents |= dict.fromkeys((packed.hub, packed.result), packed.parts)
        rows.append(_run_row(run, packed))
    uses = {key: parts.arrays_of(key) for key, parts in documents.items()}
    arrays = {array: documents[key] for key, used in uses.items() for array in used}
    with connection:
        connection.execute("DELETE FROM project")
        connection.executemany("INSERT INTO project (key, document) VALUES (?, ?)", keys.items())
        connection.execute("DELETE FROM runs")
        for row in rows:
            connection.execute(f"INSERT INTO runs ({', '.join(row)}) VALUES (:{', :'.join(row)})", row)
        for key in _prune(connection, "documents", documents):
            cells = (key, documents[key].store[key].decode(), " ".join(uses[key]))
            connection.execute("INSERT INTO documents (id, json, arrays) VALUES (?, ?, ?)", cells)
        for key in _prune(connection, "arrays", arrays):
            connection.execute("INSERT INTO arrays (id, content) VALUES (?, ?)", (key, arrays[key].store[key]))


def _prune(connection: sqlite3.Connection, table: str, wanted: dict[str, Parts]) -> list[str]:
    """Delete the parts that are not wanted, and return those that are lacking."""
    held = {key for (key,) in connection.execute(f"SELECT id FROM {table}")}
    connection.executemany(f"DELETE FROM {table} WHERE id = ?", [(key,) for key in held - wanted.keys()])
    return [key for key in wanted if key not in held]


def _documents(project: Project) -> dict[str, Any]:
    drawing: dict[str, dict[str, tuple[float, float]]] = {}
    for (section, name), position in project.drawing.items():
        drawing.setdefault(section, {})[name] = position
    return {"hub": to_data(project.hub), "drawing": drawing} | extras_data(project)


def _run_row(run: Run, packed: Packed) -> dict[str, Any]:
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
        "hub": packed.hub,
        "result": packed.result,
    }
    return row | {SEAL: seal(row)}
