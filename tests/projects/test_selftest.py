import sys
import tomllib
from pathlib import Path

import psutil
import pytest

from engine import jobs
from main import main
from projects import selftest

WITHOUT_CBC = """
from engine.solve import cbc
cbc.program = lambda: ["no-such-solver"]
from engine.worker import serve
serve()
"""


@pytest.fixture
def lines_with_worker(monkeypatch, capsys):
    def lines(script, *words):
        monkeypatch.setattr(jobs, "worker_command", lambda: [sys.executable, "-c", script])
        return main(["selftest", *words]), capsys.readouterr().out.splitlines()[1:]

    return lines


def test_the_other_solver_does_not_hide_a_broken_one_and_all_else_works(lines_with_worker):
    status, lines = lines_with_worker(WITHOUT_CBC)
    assert status == 1
    assert lines[1].startswith("FAILED  Solving with CBC: CBC failed: it could not be started")
    assert [line.split()[0] for line in lines[:-1]] == ["Works", "FAILED", *["Works"] * 5]
    assert lines[-1] == "Checks that failed: 1."


@pytest.mark.parametrize("script", ["raise SystemExit(3)", "import time; time.sleep(600)"])
def test_a_worker_that_crashes_or_hangs_is_reported_and_ended(lines_with_worker, monkeypatch, script):
    monkeypatch.setattr(selftest, "PATIENCE_SECONDS", 0.1)
    monkeypatch.setattr(selftest, "_examples", lambda: None)
    before = psutil.Process().children()
    status, lines = lines_with_worker(script, "--language", "zh")
    assert (status, lines[0]) == (1, "失败  启动求解进程：求解进程崩溃或失去响应。")
    assert lines[-2:] == ["正常  打开示例", "有 6 项检查未通过。"]
    assert psutil.Process().children() == before


@pytest.mark.parametrize("found", [[80], [float("nan")], [], [110, 110]])
def test_a_wrong_answer_fails(found):
    with pytest.raises(selftest.Broken, match=r"in place of \[110\]"):
        selftest._expect(found, [110])


def test_the_version_is_the_projects(capsys):
    settings = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"Hubwright {settings['project']['version']}\n"
