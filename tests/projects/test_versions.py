"""A file of each format version is kept. Those of a released version are never made anew."""

import json
import shutil

import pytest

from engine.files import WriteError
from engine.studies.kinds import KINDS
from projects import migrations, stamps
from projects.files import open_project, save_project
from tests.projects.samples import HERE, content_of, figures_of, inputs_in

LATEST = migrations.latest_version()


@pytest.mark.parametrize("version", range(1, LATEST + 1))
def test_a_file_of_each_version_opens_whole_and_is_backed_up_before_it_is_migrated(version, tmp_path):
    kept = HERE / f"version_{version}.hub"
    path = shutil.copy(kept, tmp_path / "plant.hub")
    project = open_project(path)
    assert migrations.version_in(path.read_bytes()) == version
    assert inputs_in(project) == inputs_in(open_project(kept.with_suffix(".toml")))
    backups = [save_project(project, path).backup for _ in range(2)]
    assert migrations.version_in(path.read_bytes()) == LATEST
    assert content_of(open_project(path)) == content_of(project)
    if version < LATEST:
        assert backups == [tmp_path / f"plant.version-{version}.hub", None]
        assert backups[0].read_bytes() == kept.read_bytes()
    else:
        assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("version", range(2, LATEST + 1))
def test_its_runs_have_the_figures_that_they_were_saved_with(version):
    """Those of version 1 are in test_hub_file.py and test_stored_studies.py."""
    runs = open_project(HERE / f"version_{version}.hub").runs
    for run, saved in zip(runs, json.loads((HERE / f"version_{version}.json").read_bytes()), strict=True):
        assert {key: figure for key, figure in figures_of(run).items() if key in saved} == pytest.approx(saved)


def test_the_latest_file_has_every_kind_of_run():
    """A new kind needs a new version or, before the release, `python -m tests.projects.kept_file`."""
    assert {run.study for run in open_project(HERE / f"version_{LATEST}.hub").runs} == set(KINDS)


def test_a_backup_never_replaces_another(tmp_path):
    path = tmp_path / "plant.hub"
    for name in ("version_1.hub", "version_1_studies.hub", "version_1.hub"):
        save_project(open_project(shutil.copy(HERE / name, path)), path)
    assert {other.name: other.read_bytes() for other in tmp_path.iterdir() if other != path} == {
        "plant.version-1.hub": (HERE / "version_1.hub").read_bytes(),
        "plant.version-1-2.hub": (HERE / "version_1_studies.hub").read_bytes(),
    }


def test_without_its_backup_an_older_file_is_not_migrated(tmp_path, monkeypatch):
    path = shutil.copy(HERE / "version_1.hub", tmp_path / "plant.hub")
    monkeypatch.setattr(stamps.shutil, "copyfile", lambda *_: (tmp_path / "absent").read_bytes())
    with pytest.raises(WriteError):
        save_project(open_project(path), path)
    assert (migrations.version_in(path.read_bytes()), list(tmp_path.iterdir())) == (1, [path])
