"""Several writers of one file, and disks that refuse."""

import errno
import os
import shutil
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import hubwright
import main
from engine import drafts
from engine.files import WriteError, replacing
from projects import files, hub_writing
from projects.files import open_project, open_stamped, save_project
from projects.project import Project
from projects.stamps import ChangedError
from projects.toml_file import tables_of
from tests import hubs
from tests.projects.samples import HERE


def named(name):
    return Project(hubs.hub(grid=hubs.connection(1), site=hubs.load(1)).changed(name=name))


def name_in(path):
    return open_project(path).hub.name


@pytest.fixture
def path(tmp_path):
    save_project(named("first"), tmp_path / "plant.hub")
    return tmp_path / "plant.hub"


def test_a_change_is_noticed_though_size_and_time_are_the_same(path):
    stamp, before = open_stamped(path)[1], path.stat()
    save_project(named("other"), path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size
    with pytest.raises(ChangedError):
        save_project(named("mine"), path, expected=stamp)
    assert (name_in(path), list(path.parent.iterdir())) == ("other", [path])


def test_a_file_that_was_only_touched_is_no_conflict(path):
    stamp = open_stamped(path)[1]
    os.utime(path, (0, 0))
    assert save_project(named("mine"), path, expected=stamp).stamp == open_stamped(path)[1] != stamp


def test_of_writers_that_save_at_the_same_moment_just_one_wins(path, monkeypatch):
    stamp, together, insist_on = open_stamped(path)[1], threading.Barrier(4), hub_writing.insist_on

    def dawdling(*arguments):
        """Without turns, all four would be between their look and their replacing at once."""
        insist_on(*arguments)
        with pytest.raises(threading.BrokenBarrierError):
            together.wait(0.3)

    monkeypatch.setattr(hub_writing, "insist_on", dawdling)
    with ThreadPoolExecutor(4) as pool:
        saves = {name: pool.submit(save_project, named(name), path, expected=stamp) for name in "abcd"}
    losers = {name for name, save in saves.items() if isinstance(save.exception(), ChangedError)}
    assert set("abcd") - losers == {name_in(path)}
    assert list(path.parent.iterdir()) == [path]


def test_a_writer_that_overstays_its_turn_fails_and_overwrites_nothing(path, monkeypatch):
    monkeypatch.setattr(drafts, "TURN_SECONDS", 0.2)
    with pytest.raises(WriteError), replacing(path, lambda: save_project(named("quick"), path)) as draft:
        draft.write_text("slow")
    assert (name_in(path), list(path.parent.iterdir())) == ("quick", [path])


@pytest.mark.parametrize("step", ["open", "rename", "replace"])
def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_saved(path, monkeypatch, step):
    refusals, real = [PermissionError(errno.EACCES, "Used by another process")] * 3, getattr(Path, step)
    stamp = open_stamped(path)[1]

    def held(file, *arguments, **keywords):
        if refusals and path.parent in file.parents:
            raise refusals.pop()
        return real(file, *arguments, **keywords)

    monkeypatch.setattr(Path, step, held)
    save_project(named("mine"), path, expected=stamp)
    assert (name_in(path), refusals) == ("mine", [])


def test_only_drafts_that_are_left_behind_are_tidied(path):
    fresh, old, foreign = (
        path.with_name(f".hubwright-{name}.tmp") for name in ("abcdef-1-000000", "abcdef-1-111111", "x")
    )
    for folder in (fresh, old, foreign):
        folder.mkdir()
        (folder / folder.name).touch()
    for folder in (old, foreign):
        os.utime(folder, (0, 0))
    with replacing(path.with_name("other.txt")) as living:
        save_project(named("mine"), path)
        assert set(path.parent.iterdir()) == {path, fresh, foreign, living.parent}


@contextmanager
def as_a_plain_user():
    """Root may write anywhere."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


@pytest.mark.skipif(os.name == "nt", reason="modes are POSIX's")
def test_a_read_only_folder_is_named_as_the_cause(path):
    with tempfile.TemporaryDirectory() as folder:  # no other user can reach pytest's folder
        copy, project = Path(shutil.copy(path, folder)), named("mine")
        copy.chmod(0o666)
        copy.parent.chmod(0o555)
        with pytest.raises(WriteError, match="its folder is read-only"), as_a_plain_user():
            save_project(project, copy)
        assert name_in(copy) == "first"


def test_convert_says_what_it_replaces_and_keeps_runs_that_would_be_lost(path, capsys):
    target = Path(shutil.copy(HERE / "version_1.hub", path.with_name("site.hub")))
    assert main.main(["convert", str(target), str(target)]) == 0
    assert "site.version-1.hub" in capsys.readouterr().err
    assert main.main(["convert", str(path), str(target)]) == 0
    said = capsys.readouterr().err
    assert "Replaced" in said and "site.replaced.hub" in said
    assert (name_in(target), len(open_project(path.with_name("site.replaced.hub")).runs)) == ("first", 2)


def window_saves_after(monkeypatch, owner, name, path):
    real = getattr(owner, name)

    def meanwhile(*arguments):
        monkeypatch.setattr(owner, name, real)
        found = real(*arguments)
        save_project(named("window"), path)
        return found

    monkeypatch.setattr(owner, name, meanwhile)


@pytest.mark.parametrize("name", ["plant.hub", "new.hub"])
def test_convert_does_not_overwrite_what_a_window_saves_meanwhile(path, name, monkeypatch, capsys):
    save_project(named("script"), source := path.with_name("a.toml"))
    window_saves_after(monkeypatch, drafts.Draft, "flush", target := path.with_name(name))
    assert main.main(["convert", str(source), str(target)]) == 2
    assert "changed by another window" in capsys.readouterr().err
    assert name_in(target) == "window"


def test_nor_does_converting_a_project_onto_itself(path, monkeypatch):
    window_saves_after(monkeypatch, files, "open_stamped", path)
    assert (main.main(["convert", str(path), str(path)]), name_in(path)) == (2, "window")


@pytest.mark.parametrize("name", ["plant.hub", "new.hub"])
def test_nor_does_a_script(path, name, monkeypatch):
    window_saves_after(monkeypatch, drafts.Draft, "flush", target := path.with_name(name))
    with pytest.raises(hubwright.InputError, match="changed by another window"):
        hubwright.save(tables_of(named("script")), target)
    assert name_in(target) == "window"


def test_a_script_must_load_again_what_a_window_saved_since_it_loaded(path):
    hub = hubwright.load(path)
    save_project(named("window"), path)
    with pytest.raises(hubwright.InputError, match="changed by another window"):
        hubwright.save(hub, path)
    assert hubwright.load(path)["name"] == "window"
    for name in ("once", "twice"):
        hubwright.save(hub | {"name": name}, path)
    path.unlink()
    hubwright.save(hub, path)
    assert name_in(path) == "first"
