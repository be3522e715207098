"""A file from someone else is only data, even where its checksums are right."""

import os
import pickle
import random
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from engine.errors import InputError
from engine.hub.review import review
from engine.hub.series import Series
from projects import hub_file
from projects.files import open_project, save_project
from projects.packing import checksum
from tests.projects.samples import HERE, content_of

ENDLESS = "WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n) SELECT x FROM n"


@pytest.fixture
def path(tmp_path):
    save_project(open_project(HERE / "version_1.hub"), tmp_path / "plant.hub")
    return tmp_path / "plant.hub"


def forge(path, script="", **cells):
    """Cells are those of the first run."""
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.row_factory = sqlite3.Row
        row = dict(connection.execute("SELECT * FROM runs").fetchone()) | cells
        for column, value in (cells | {"checksum": hub_file.seal(row)}).items():
            connection.execute(f"UPDATE runs SET {column} = ? WHERE number = 1", [value])
        connection.executescript(script)


@pytest.mark.parametrize(
    "script",
    [
        f"DROP TABLE arrays; CREATE VIEW arrays AS {ENDLESS}",
        f"CREATE TRIGGER t AFTER INSERT ON runs BEGIN {ENDLESS}; END",
        "ALTER TABLE project ADD COLUMN bomb AS (zeroblob(1000))",
        "CREATE INDEX bomb ON runs (length(zeroblob(1000)))",
        "CREATE TABLE more (x CHECK (length(zeroblob(1000))))",
        "CREATE VIRTUAL TABLE more USING fts5(x)",
    ],
)
def test_a_file_that_would_have_sqlite_work_something_out_is_refused(path, script):
    forge(path, script)
    with pytest.raises(InputError, match="is damaged"):
        open_project(path)


@pytest.mark.parametrize("cells", [{"cost": "much"}, {"name": None}, {"study": "os.system"}, {"status": "best"}])
def test_a_run_of_the_wrong_shape_is_refused(path, cells):
    forge(path, **cells)
    with pytest.raises(InputError, match="is damaged"):
        open_project(path)


def test_reading_is_given_up_once_it_has_taken_more_steps_than_the_file_could_need():
    with closing(sqlite3.connect(":memory:")) as connection, pytest.raises(sqlite3.OperationalError, match="interrupt"):
        hub_file._limit_work(connection, 50_000)
        connection.execute(f"SELECT count(*) FROM ({ENDLESS} LIMIT 1e7)")


def test_opening_is_held_to_that_allowance(path, monkeypatch):
    def read_on_and_on(db, size):
        db.execute(f"SELECT count(*) FROM ({ENDLESS} LIMIT 1e7)")

    monkeypatch.setattr(hub_file, "_insist_on_sound", read_on_and_on)
    with pytest.raises(InputError, match="is damaged"):
        open_project(path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="POSIX only")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "a.hub")
    with pytest.raises(InputError, match="not a file"):
        open_project(tmp_path / "a.hub")


class Trap:
    def __init__(self, mark):
        self.mark = mark

    def __reduce__(self):
        return open, (str(self.mark), "w")


def test_a_pickle_in_place_of_a_result_is_not_run(path):
    payload = pickle.dumps(Trap(mark := path.with_name("ran")), protocol=0)
    key, text = checksum(payload), payload.decode().replace("'", "''")
    swap = f"UPDATE documents SET id = '{key}', json = '{text}', arrays = '' WHERE id = '{{}}'"
    forge(path, swap.format(open_project(path).runs[0].content.packed.result), result=key)
    with pytest.raises(InputError, match="This run is damaged"):
        _ = open_project(path).runs[0].result
    assert not mark.exists()


def test_a_project_opens_no_other_file_and_runs_no_code(path):
    project, sheet = open_project(path), path.with_name("secret.csv")
    sheet.write_text("time,load\n00:00,1\n01:00,2\n")
    series = project.hub.series | {"breeze": Series(file=str(sheet), column="load")}
    imports = (project.imports[0].changed(file=str(sheet)),)
    save_project(replace(project, hub=project.hub.changed(series=series), imports=imports), path)

    def use():
        opened = open_project(path)
        content_of(opened)
        return review(opened.hub).faults

    use()  # so that its imports are done
    heard, watched = [], ("open", "exec", "pickle.", "socket.", "subprocess.", "os.system", "sqlite3.load")
    is_on = [True]  # a hook cannot be removed
    sys.addaudithook(lambda event, about: is_on and event.startswith(watched) and heard.append((event, str(about[0]))))
    faults = use()
    is_on.clear()
    assert heard == [("open", str(path))]
    assert ("series", "breeze") in [fault.place[:2] for fault in faults]


def test_any_cut_splice_or_noise_gets_a_message_or_changes_nothing(path):
    whole, expected, chance, refused = path.read_bytes(), content_of(open_project(path)), random.Random(2), 0
    used = [place for place, byte in enumerate(whole) if byte]
    for _ in range(50):
        at, other, page = chance.choice(used), chance.choice(used), chance.randrange(0, len(whole), 4096)
        pointer = page + chance.randrange(16) + 100 * (page == 0)  # where a page says how to find the others
        for spoilt in (
            whole[:at],
            whole[:at] + chance.randbytes(8) + whole[at + 8 :],
            whole[:at] + whole[other : other + 512] + whole[at + 512 :],
            whole[:pointer] + bytes([chance.randrange(16)]) + whole[pointer + 1 :],
        ):
            path.write_bytes(spoilt)
            try:
                assert content_of(open_project(path)) == expected
            except InputError as error:
                assert "It was not changed" in str(error)
                refused += 1
    assert refused > 150
