"""Read a `.hub` file: one SQLite database that holds a whole project. Nothing in it is trusted."""

import errno
import json
import os
import re
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path, PurePath
from typing import Any, get_args
from urllib.parse import quote

from sqlite_utils import Database

from engine.drafts import patiently
from engine.errors import InputError
from engine.studies.kinds import KINDS
from engine.studies.result import Status
from projects import migrations
from projects.extras import extras_from
from projects.packing import Parts, Store, checksum
from projects.project import Project, drawing_from
from projects.runs import DAMAGE, Content, Packed, Run, hub_from
from projects.stamps import stamp_of
from resources.translations import tr

SEAL = "checksum"
# Every expression needs brackets of its own, so this admits nothing that SQLite would work out while reading.
PLAIN_TABLE = re.compile(r"CREATE TABLE [^()]+\([^()]+\)")


def seal(row: dict[str, Any]) -> str:
    """A checksum of a run's row, whatever columns its version has. An empty one does not count."""
    cells = {column: value for column, value in row.items() if column != SEAL and value is not None}
    return checksum(json.dumps(cells, sort_keys=True).encode())


def read_hub_file(path: Path, store: Store | None = None) -> tuple[Project, str]:
    """With its stamp. The file is only read: an older one is migrated in memory."""
    with patiently(lambda: path.open("rb")) as file:
        _refuse_foreign(path, file.read(100))
        # The stamp comes first: were the file replaced meanwhile, a save would then ask rather than overwrite.
        stamp, size = stamp_of(file), file.tell()
    try:
        with closing(sqlite3.connect(read_only_uri(path.absolute()), uri=True)) as connection:
            _limit_work(connection, size)
            db = Database(connection, execute_plugins=False)
            _insist_on_sound(db, size)
            if migrations.version_of(db) == migrations.latest_version():
                return _project(db, Parts(store)), stamp
            with closing(sqlite3.connect(":memory:")) as memory:
                connection.backup(memory)
                migrations.migrate(db := Database(memory, execute_plugins=False))
                return _project(db, Parts(store)), stamp
    except (*DAMAGE, sqlite3.Error) as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN):
            raise OSError(errno.EIO, str(error)) from error  # the drive's fault, not the file's
        raise InputError(tr("{name} is damaged and cannot be opened. It was not changed.", name=path.name)) from error


def read_only_uri(path: PurePath) -> str:
    """SQLite then takes no lock and touches no journal. It refuses `Path.as_uri`'s form of a network share."""
    text = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{text if text.startswith('/') else f'/{text}'}?mode=ro&immutable=1"


def _refuse_foreign(path: Path, header: bytes) -> None:
    if not migrations.is_project(header):
        raise InputError(tr("{name} is not a Hubwright project. It was not changed.", name=path.name))
    if migrations.version_in(header) > migrations.latest_version():
        text = tr("{name} was saved by a newer Hubwright. Update to open it. It was not changed.", name=path.name)
        raise InputError(text)


def _limit_work(connection: sqlite3.Connection, size: int) -> None:
    """Pages that lead to each other could be read for ever. A sound file takes far less than a step for each byte."""
    allowance = iter(range(size // 100))
    connection.set_progress_handler(lambda: next(allowance, None) is None, 1000)


def _insist_on_sound(db: Database, size: int) -> None:
    schema = db.execute("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL")
    if not all(PLAIN_TABLE.fullmatch(sql) for (sql,) in schema):
        raise ValueError("more than tables")
    if db.execute("PRAGMA quick_check").fetchone()[0] != "ok":
        raise ValueError("unsound")
    if size % db.execute("PRAGMA page_size").fetchone()[0]:  # SQLite reads the rest of a last page as zeros
        raise ValueError("cut short")
    if any(row[SEAL] != seal(row) for row in db.table("runs").rows):
        raise ValueError("a run is altered")


def _project(db: Database, parts: Parts) -> Project:
    are_whole = [parts.put(row["content"]) == row["id"] for row in db.table("arrays").rows]
    documents = set()
    for row in db.table("documents").rows:
        documents.add(key := parts.put(row["json"].encode()))
        are_whole.append(key == row["id"] and parts.arrays_of(key) == row["arrays"].split())
    rows = list(db.table("runs").rows_where(order_by="number"))
    keys = {row["key"]: row["document"] for row in db.table("project").rows}
    # A document that nothing names shows that a run was lost.
    named = {*keys.values(), *(row[column] for row in rows for column in ("hub", "result"))}
    if not all(are_whole) or named != documents:
        raise ValueError("a part is missing or altered")
    runs = tuple(_run(row, parts) for row in rows)
    extras = extras_from({key: parts.get(document) for key, document in keys.items() if key not in ("hub", "drawing")})
    return Project(hub_from(parts.get(keys["hub"])), drawing_from(parts.get(keys["drawing"])), runs, **extras)


def _run(row: dict[str, Any], parts: Parts) -> Run:
    kinds: dict[str, Any] = {"number": int, "cost": float | None, "scheme": str | None}
    kinds |= dict.fromkeys(("name", "currency", "status", "study", "fingerprint"), str)
    is_known = row["study"] in KINDS and row["status"] in get_args(Status)
    if not is_known or not all(isinstance(row[column], kind) for column, kind in kinds.items()):
        raise ValueError("not a run")
    return Run(
        created=datetime.fromisoformat(row["created"]),
        planned=None if row["planned"] is None else datetime.fromisoformat(row["planned"]),
        content=Content(row["study"], row["fingerprint"], Packed(parts, row["hub"], row["result"])),
        **{column: row[column] for column in kinds if column != "fingerprint"},
    )
