"""The versions of the project file, and the steps from each to the next."""

from collections.abc import Callable

from sqlite_utils import Database

APPLICATION_ID = int.from_bytes(b"HubW")


def _create(db: Database) -> None:
    db.table("arrays").create({"id": str, "content": bytes}, pk="id")
    db.table("documents").create({"id": str, "json": str, "arrays": str}, pk="id")
    db.table("project").create({"key": str, "document": str}, pk="key")
    db.table("runs").create(
        {
            "number": int,
            "name": str,
            "study": str,
            "scheme": str,
            "created": str,
            "planned": str,
            "status": str,
            "cost": float,
            "currency": str,
            "fingerprint": str,
            "hub": str,
            "result": str,
            "checksum": str,
        },
        pk="number",
    )


def _admit_markets(db: Database) -> None:
    """No table changes, but a program of version 1 would take the new studies and hub keys for damage."""


# Step N takes a file from version N to N + 1; version 0 is an empty database. A released step never changes.
STEPS: list[Callable[[Database], None]] = [_create, _admit_markets]


def latest_version() -> int:
    return len(STEPS)


def is_project(header: bytes) -> bool:
    return header.startswith(b"SQLite format 3\0") and int.from_bytes(header[68:72]) == APPLICATION_ID


def version_in(header: bytes) -> int:
    return int.from_bytes(header[60:64])


def version_of(db: Database) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def migrate(db: Database) -> None:
    for step in STEPS[version_of(db) :]:
        step(db)
    db.execute(f"PRAGMA user_version = {latest_version()}")
