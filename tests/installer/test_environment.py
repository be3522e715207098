"""When `.venv` is left alone, updated or made anew. `venv` and pip are stand-ins."""

from types import SimpleNamespace

import pytest

from installer import environment as module
from installer.environment import Environment, Work
from installer.steps import SetupError


@pytest.fixture
def machine(monkeypatch):
    machine = SimpleNamespace(online=True, python="(3, 11)", installed=[])

    def create(folder, **options):
        script = Environment(folder.parent).program("hubwright")
        script.parent.mkdir(parents=True)
        script.touch()

    def pip(command):
        machine.installed.append(command[-1])
        return machine.online

    monkeypatch.setattr(module.venv, "create", create)
    monkeypatch.setattr(module, "succeeds", pip)
    monkeypatch.setattr(module, "output_of", lambda command: machine.python)
    return machine


@pytest.fixture
def ready(tmp_path, machine):
    checkout = tmp_path / "checkout"
    (checkout / "installer").mkdir(parents=True)
    (checkout / "installer/constraints.txt").write_text("click==1")
    (checkout / "pyproject.toml").write_text('[project]\ndependencies = ["numpy==1"]\n')
    environment = Environment(checkout)
    assert set_up(environment) is Work.REBUILD
    return environment


def set_up(environment, dev=False):
    work = environment.work_needed(dev)
    environment.carry_out(work, dev)
    return work


def test_a_second_start_does_no_work(ready, machine):
    assert set_up(ready) is Work.NONE
    assert machine.installed == [str(ready.checkout)]


def test_the_dev_extra_is_added_once_and_then_kept(ready, machine):
    assert [set_up(ready, dev) for dev in (True, False, True)] == [Work.UPDATE, Work.NONE, Work.NONE]
    (ready.checkout / "installer/constraints.txt").write_text("click==2")
    assert set_up(ready) is Work.UPDATE
    assert machine.installed[1:] == [f"{ready.checkout}[dev]"] * 2


@pytest.mark.parametrize(
    ("file", "content", "work"),
    [
        ("pyproject.toml", '[project]\ndependencies = ["numpy==2"]\n', Work.UPDATE),
        ("pyproject.toml", '[project]\ndependencies = ["numpy==1"]\n[tool.ruff]\nline-length = 9\n', Work.NONE),
        ("new_package/__init__.py", "", Work.UPDATE),
        (".venv/hubwright-stamp.json", '{"checkout": ', Work.REBUILD),
        (".venv/hubwright-stamp.json", "{}", Work.REBUILD),
    ],
)
def test_a_change_is_caught_up_with_once(ready, file, content, work):
    (ready.checkout / file).parent.mkdir(exist_ok=True)
    (ready.checkout / file).write_text(content)
    assert [set_up(ready), set_up(ready)] == [work, Work.NONE]


@pytest.mark.parametrize("python", ["(3, 13)", None])
def test_an_upgraded_or_removed_python_needs_a_new_venv(ready, machine, python):
    machine.python = python
    assert ready.work_needed(dev=False) is Work.REBUILD


def test_a_moved_checkout_gets_a_new_venv(ready, tmp_path):
    (ready.folder / "stale").touch()
    moved = Environment(ready.checkout.rename(tmp_path / "moved"))
    assert [set_up(moved), set_up(moved)] == [Work.REBUILD, Work.NONE]
    assert list(moved.checkout.glob(".venv*/stale")) == []


def test_a_checkout_moved_with_no_network_works_again_when_moved_back(ready, machine, tmp_path):
    machine.online = False
    moved = Environment(ready.checkout.rename(tmp_path / "moved"))
    with pytest.raises(SetupError, match="needs a network"):
        set_up(moved)
    moved.checkout.rename(ready.checkout)
    assert set_up(ready) is Work.NONE


def test_failing_to_add_the_dev_extra_leaves_the_window_working(ready, machine):
    machine.online = False
    with pytest.raises(SetupError):
        set_up(ready, dev=True)
    assert [ready.work_needed(dev=False), ready.work_needed(dev=True)] == [Work.NONE, Work.UPDATE]
