"""The versions of the project file, and the steps from each to the next."""

from collections.abc import Callable

from sqlite_utils import Database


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


# Step N takes a file from version N to N + 1; version 0 is an empty database. A released step never changes.
STEPS: list[Callable[[Database], None]] = [_create]


def latest_version() -> int:
    return len(STEPS)


def version_of(db: Database) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def migrate(db: Database) -> None:
    for step in STEPS[version_of(db) :]:
        step(db)
    db.execute(f"PRAGMA user_version = {latest_version()}")
