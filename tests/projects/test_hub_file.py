import errno
import os
import random
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import datetime
from pathlib import Path, PureWindowsPath

import pytest
from sqlite_utils import Database

from engine import drafts
from engine.errors import InputError
from engine.files import WriteError
from engine.hub import fingerprint
from projects import hub_file, migrations, runs
from projects.files import open_project, save_project
from tests.projects.samples import EVERY_KEY, HERE, content_of, inputs_in, project_with_runs


@pytest.fixture
def saved(tmp_path):
    save_project(project_with_runs(), tmp_path / "plant.hub")
    return tmp_path / "plant.hub"


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def version_in(path):
    return int.from_bytes(path.read_bytes()[60:64])


def assert_refused(path, message):
    before = path.read_bytes()
    with pytest.raises(InputError, match=f"{path.name} {message}"):
        open_project(path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    "script",
    [
        "UPDATE documents SET json = replace(json, '630', '631')",
        "UPDATE documents SET arrays = ''",
        "UPDATE arrays SET content = zeroblob(length(content))",
        "UPDATE arrays SET content = NULL",
        "DELETE FROM arrays WHERE rowid = 1",
        "DELETE FROM project WHERE key = 'drawing'",
        "DELETE FROM runs WHERE number = 3",
        "DROP TABLE runs",
        "DROP TABLE documents",
        "UPDATE runs SET cost = cost - 1",
        "UPDATE runs SET name = 'Monday'",
        "UPDATE runs SET scheme = NULL",
        "UPDATE runs SET fingerprint = '1:0'",
        "UPDATE runs SET hub = (SELECT document FROM project WHERE key = 'hub') WHERE number = 1",
        "UPDATE project SET key = 'schemas' WHERE key = 'schemes'",
        "DELETE FROM project WHERE key = 'schemes'",
        "UPDATE runs SET status = 'optimal'",
        "UPDATE runs SET created = 'yesterday'",
        "ALTER TABLE runs RENAME TO old; CREATE VIEW runs AS SELECT * FROM old",
        "PRAGMA user_version = 0",
    ],
)
def test_an_altered_file_is_refused(saved, script):
    run_sql(saved, script)
    assert_refused(saved, "is damaged")


@pytest.mark.parametrize("kept", [80, 100, 4096, 10_000, -4096, -1])
def test_a_truncated_file_is_refused(saved, kept):
    saved.write_bytes(saved.read_bytes()[:kept])
    assert_refused(saved, "is damaged")


def test_flipped_bits_never_change_a_hub_or_a_plan_unnoticed(saved):
    whole, expected, chance, messages = saved.read_bytes(), content_of(open_project(saved)), random.Random(1), []
    for place in chance.sample([place for place, byte in enumerate(whole) if byte], 150):
        saved.write_bytes(whole[:place] + bytes([whole[place] ^ 1 << chance.randrange(8)]) + whole[place + 1 :])
        try:
            assert content_of(open_project(saved)) == expected
        except InputError as error:
            messages.append(str(error))
    assert len(messages) > 100
    assert all("It was not changed" in message for message in messages)


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04" + bytes(200), EVERY_KEY.read_bytes()], ids=range(3))
def test_a_foreign_file_is_refused(tmp_path, content):
    (tmp_path / "a.hub").write_bytes(content)
    assert_refused(tmp_path / "a.hub", "is not a Hubwright project")


def test_another_programs_database_is_refused(tmp_path):
    run_sql(tmp_path / "a.hub", "CREATE TABLE project (key, document); PRAGMA user_version = 1")
    assert_refused(tmp_path / "a.hub", "is not a Hubwright project")


def test_a_newer_file_is_refused(saved):
    run_sql(saved, f"PRAGMA user_version = {migrations.latest_version() + 1}")
    assert_refused(saved, "was saved by a newer Hubwright")


def test_what_is_no_file_gets_a_message(tmp_path):
    (tmp_path / "folder.hub").mkdir()
    for name, message in [("gone.hub", "does not exist"), ("folder.hub", "cannot be read"), ("a.txt", "must end in")]:
        with pytest.raises(InputError, match=message):
            open_project(tmp_path / name)


@pytest.mark.parametrize(
    ("owner", "name", "error"),
    [
        (Database, "table", sqlite3.OperationalError("database or disk is full")),
        (Database, "table", KeyboardInterrupt()),
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device")),
        (Path, "replace", PermissionError(errno.EACCES, "In use")),
    ],
)
def test_a_save_that_fails_midway_leaves_the_old_file(saved, monkeypatch, owner, name, error):
    def fail(*_):
        raise error

    before, project = saved.read_bytes(), replace(open_project(saved), runs=())
    monkeypatch.setattr(owner, name, fail)
    monkeypatch.setattr(drafts, "HELD_SECONDS", 0)
    with pytest.raises(WriteError if isinstance(error, Exception) else KeyboardInterrupt):
        save_project(project, saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_a_save_keeps_the_mode_and_follows_a_link(saved):
    saved.chmod(0o640)
    (link := saved.with_name("link.hub")).symlink_to(saved)
    save_project(replace(open_project(link), runs=()), link)
    assert (link.is_symlink(), saved.stat().st_mode & 0o777, open_project(saved).runs) == (True, 0o640, ())


def test_a_file_with_the_longest_name_can_be_saved_again(tmp_path):
    path = tmp_path / f"{'a' * 251}.hub"
    save_project(project_with_runs(), path)
    save_project(open_project(EVERY_KEY), path)
    assert open_project(path).runs == ()


def test_opening_and_saving_unpack_no_run(saved, monkeypatch):
    monkeypatch.setattr(runs.Content, "_unpack", lambda *_: pytest.fail("unpacked"))
    save_project(open_project(saved), saved)
    assert [run.title for run in open_project(saved).runs] == ["Sunday", "方案 2 (run 3)"]


def test_an_older_file_is_migrated_in_memory_until_it_is_saved(saved, monkeypatch):
    def mark_runs(db):
        db.table("runs").add_column("note", str)
        db.execute("UPDATE runs SET name = 'old ' || number")

    before, version = saved.read_bytes(), migrations.latest_version()
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, mark_runs])
    project = open_project(saved)
    assert [run.name for run in project.runs] == ["old 1", "old 3"]
    assert saved.read_bytes() == before
    save_project(replace(project, runs=(replace(project.runs[0], name="new"),)), saved)
    assert version_in(saved) == version + 1
    assert [run.name for run in open_project(saved).runs] == ["new"]  # the step is not taken twice


def test_a_migration_that_fails_leaves_the_file(saved, monkeypatch):
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, lambda db: db.execute("DROP TABLE nothing")])
    assert_refused(saved, "is damaged")


def test_a_version_1_file_opens_whole(tmp_path):
    """The file is never made anew: it stands for those that users hold."""
    path = shutil.copy(HERE / "version_1.hub", tmp_path / "old.hub")
    project = open_project(path)
    assert version_in(path) == 1
    assert inputs_in(project) == inputs_in(open_project(HERE / "version_1.toml"))
    assert project.hub.series["breeze"].values.array.tolist() == [0.1, 0.30000000000000004, 1, 1e-7]
    assert project.drawing == {("buses", "power"): (0, -40.5), ("devices", "heat pump"): (120, 80)}
    assert (project.units.power, project.imports[0].file) == ("MW", "meter.xlsx")
    assert project.schemes["方案 2"].changes["devices", "grid", "sell"] == "tariff"
    good, short = project.runs
    assert (good.name, good.status, good.result.plan.cost) == ("Sunday", "optimal", pytest.approx(good.cost))
    assert (good.currency, good.planned, good.result.windows) == ("EUR", datetime(2026, 3, 29), (24, 12))
    assert good.result.baseline is not None
    assert good.result.plan.flows["radiators"]["heat"].tolist() == [-70] * 4
    assert (short.hub.name, short.result.shortfalls[0].step, short.result.message) == ("Cold snap", 2, "热量不足")
    assert (short.study, short.scheme) == ("scheme", "方案 2")
    save_project(project, path)
    assert content_of(open_project(path)) == content_of(project)


@pytest.mark.parametrize("recipe", [runs.RECIPE, "another:"])
def test_a_version_1_run_is_not_stale_against_the_hub_that_it_solved(monkeypatch, recipe):
    """This fails where the fingerprint's recipe has changed and its number has not."""
    monkeypatch.setattr(runs, "RECIPE", recipe)
    monkeypatch.setattr(fingerprint, "RECIPE", recipe)
    run = open_project(HERE / "version_1.hub").runs[0]
    assert run.content.fingerprint == fingerprint.fingerprint(run.hub)


def test_a_path_may_have_any_sign(tmp_path):
    path = shutil.copy(HERE / "version_2.hub", tmp_path / "微网 é 50% #1 &mode=rw.hub")
    assert open_project(path).runs


@pytest.mark.parametrize(
    ("path", "uri"), [(r"C:\a b\p.hub", "file:///C:/a%20b/p.hub"), (r"\\nas\plant\p.hub", "file:////nas/plant/p.hub")]
)
def test_a_windows_path_is_given_to_sqlite_with_no_host(path, uri):
    assert hub_file.read_only_uri(PureWindowsPath(path)).startswith(f"{uri}?")
