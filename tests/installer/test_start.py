"""What each way of starting sets up and runs, on a stand-in for a bare Debian."""

import ast
import subprocess
import sys
from types import SimpleNamespace

import pytest

from installer import commands, start
from installer.environment import Environment, Work


@pytest.fixture
def seen(monkeypatch, tmp_path):
    seen = SimpleNamespace(packages=None, dev=None, command=None, variables={"DISPLAY": ":0"})
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(commands, "sys", SimpleNamespace(platform="linux"))
    monkeypatch.setattr(commands, "os", SimpleNamespace(environ=seen.variables, chdir=monkeypatch.chdir))
    monkeypatch.setattr(commands, "_hand_over", lambda command: setattr(seen, "command", command) or 0)
    monkeypatch.setattr(commands.needs, "missing_for_venv", lambda: ["python3-venv"])
    monkeypatch.setattr(commands.needs, "missing_for_qt", lambda libraries: list(libraries.values()))
    monkeypatch.setattr(commands.apt, "provide", lambda packages: setattr(seen, "packages", packages))
    monkeypatch.setattr(Environment, "work_needed", lambda self, dev: Work.REBUILD)
    monkeypatch.setattr(Environment, "carry_out", lambda self, work, dev: setattr(seen, "dev", dev))
    return seen


@pytest.mark.parametrize("words", [[], ["园区.hub"]])
def test_the_window_asks_for_all_its_packages_at_once(seen, words):
    assert commands.start(words) == 0
    assert {"python3-venv", "libgl1", "libxcb-cursor0"} <= set(seen.packages)
    assert (seen.dev, seen.command[1:]) == (False, words)


@pytest.mark.parametrize("words", [["dispatch", "a.toml"], ["--help"]])
def test_a_command_needs_neither_qt_nor_a_display(seen, words):
    seen.variables.clear()
    assert commands.start(words) == 0
    assert (seen.packages, seen.command[1:]) == (["python3-venv"], words)


def test_with_no_display_the_window_is_set_up_but_not_started(seen, capsys):
    seen.variables.clear()
    assert commands.start([]) == 1
    assert (seen.dev, seen.command) == (False, None)
    assert "no display" in capsys.readouterr().err


def test_tests_run_offscreen_with_the_users_words_last(seen):
    assert commands.start(["test", "-n", "0"]) == 0
    assert (seen.dev, seen.variables["QT_QPA_PLATFORM"], seen.command[-2:]) == (True, "offscreen", ["-n", "0"])
    assert "libgl1" in seen.packages and "libxcb-cursor0" not in seen.packages


@pytest.mark.parametrize(("failing", "status"), [(None, 0), ("ruff", 1), ("mypy", 1), ("lint-imports", 1)])
def test_every_check_runs_and_any_one_fails_the_whole(seen, monkeypatch, failing, status):
    ran = []
    monkeypatch.setattr(subprocess, "call", lambda command, cwd: ran.append(command[0].stem) or ran[-1] == failing)
    assert commands.start(["check"]) == status
    assert ran == ["ruff", "ruff", "mypy", "lint-imports"]


def test_an_old_python_can_read_the_script_and_is_told_so(monkeypatch):
    ast.parse((commands.CHECKOUT / "installer/start.py").read_text(encoding="utf-8"), feature_version=(3, 5))
    monkeypatch.setattr(start, "sys", SimpleNamespace(version_info=(3, 9, 2), exit=sys.exit))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or later, and this is 3\.9"):
        start.main()


def test_the_set_up_loads_with_the_standard_library_alone():
    bare = [sys.executable, "-S", "-c", "import installer.commands"]
    assert subprocess.run(bare, cwd=commands.CHECKOUT, capture_output=True, text=True).stderr == ""
