"""Nothing in the product assumes POSIX, as far as its source and stand-ins for Windows can show."""

import ast
import io
import re
import subprocess
import sys
import zoneinfo
from pathlib import Path
from unittest.mock import Mock

import psutil
import pytest

from engine import jobs
from engine.hub.review import inputs_of
from main import main
from projects.files import open_project
from projects.selftest import KNOWN_HUB

ROOT = Path(__file__).parents[1]
POSIX_ONLY = re.compile(
    r"\b(import|from) (fcntl|grp|pty|pwd|resource|termios)\b"
    r"|\bos\.(chown|fchmod|fork|get[eu]*id|getloadavg|killpg|lockf|nice|setsid|statvfs|uname|O_DIRECTORY|O_NONBLOCK)\b"
    r"|\bsignal\.(alarm|setitimer|SIGALRM|SIGCHLD|SIGHUP|SIGKILL|SIGPIPE|SIGSTOP|SIGUSR\d)\b"
    r"|\b(preexec_fn|pass_fds)="
    r"|\"/(dev|etc|proc|tmp|usr)\b"
)
# Windows refuses the flags, and passes the format through the system's code page.
POSIX_DATE = re.compile(r"%[-_][dHIjmM]|%[klPs](?![a-z])|[^\x00-\x7f]")
WORTH_PARSING = re.compile(r'subprocess|read_text|write_text|fdopen| open\(|open\("|%[-_YmdHMklPs]')


def is_text_without_encoding(call, name):
    if "encoding" in {word.arg for word in call.keywords}:
        return False
    if name in ("read_text", "write_text"):
        return len(call.args) <= (name == "write_text")
    modes = [word.value for word in call.args if isinstance(word, ast.Constant) and isinstance(word.value, str)]
    is_text = any(re.fullmatch("[rwaxt+]+", mode) for mode in modes)
    return name in ("open", "fdopen") and (is_text or (isinstance(call.func, ast.Name) and not modes))


def date_formats(node):
    if isinstance(node, ast.FormattedValue) and node.format_spec:
        return [text for text in [ast.unparse(node.format_spec)] if re.search("%[-_]?[A-Za-z]", text)]
    is_strftime = isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "strftime"
    return [ast.unparse(word) for word in node.args] if is_strftime else []


def assumptions(source):
    tree, guarded = ast.parse(source), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.If | ast.IfExp) and re.search(
            r"sys\.platform|os\.name|hasattr", ast.unparse(node.test)
        ):
            guarded |= set(range(node.lineno, node.end_lineno + 1))
        if any(map(POSIX_DATE.search, date_formats(node))):
            yield node.lineno, "a date format"
        if isinstance(node, ast.Call):
            name = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
            if is_text_without_encoding(node, name):
                yield node.lineno, "the system's encoding"
            starts = name == "Popen" or getattr(getattr(node.func, "value", None), "id", "") == "subprocess"
            if starts and "creationflags" not in {word.arg for word in node.keywords}:
                yield node.lineno, "a console would flash"
    for number, line in enumerate(source.splitlines(), 1):
        if number not in guarded and POSIX_ONLY.search(line.partition("#")[0]):
            yield number, "POSIX only"


def test_the_source_assumes_nothing_that_windows_lacks():
    packages = ("engine", "gui", "projects", "resources")
    paths = [*ROOT.glob("*.py"), *(path for name in packages for path in (ROOT / name).rglob("*.py"))]
    sources = {path.relative_to(ROOT): path.read_text(encoding="utf-8") for path in paths}
    suspects = {path: text for path, text in sources.items() if WORTH_PARSING.search(text) or POSIX_ONLY.search(text)}
    assert [(path, *one) for path, text in suspects.items() for one in assumptions(text)] == []


@pytest.mark.parametrize(
    ("line", "found"),
    [
        ("import fcntl", ["POSIX only"]),
        ("os.kill(pid, signal.SIGKILL)", ["POSIX only"]),
        ("user = os.getuid() if sys.platform != 'win32' else 0", []),
        ("path.read_text()", ["the system's encoding"]),
        ("open(path)", ["the system's encoding"]),
        ("path.open('w')", ["the system's encoding"]),
        ("path.open('rb'), dialog.open()", []),
        ("f'{day:%-d}'", ["a date format"]),
        ("day.strftime('%m月')", ["a date format"]),
        ("f'{day:%Y-%m-%d} {share:.0%} 日'", []),
        ("subprocess.run(words)", ["a console would flash"]),
    ],
)
def test_each_kind_of_assumption_is_found(line, found):
    assert [what for _, what in assumptions(line)] == found


def test_the_window_program_starts_the_console_program_hidden(monkeypatch, tmp_path):
    started = []
    with monkeypatch.context() as windows:
        windows.setattr(subprocess, "CREATE_NO_WINDOW", 0x08000000, raising=False)
        windows.setattr(subprocess, "Popen", lambda words, **options: started.append((words, options)))
        windows.setattr(sys, "frozen", True, raising=False)
        windows.setattr(sys, "platform", "win32")
        windows.setattr(sys, "executable", str(tmp_path / "hubwright-window.exe"))
        jobs.start_worker(str(tmp_path))
    ((words, options),) = started
    assert (words, options["creationflags"]) == ([str(tmp_path / "hubwright.exe"), "--worker"], 0x08000000)
    assert all(options[stream] is not None for stream in ("stdin", "stdout", "stderr"))  # it has none to hand down


def test_a_solver_is_waited_for_and_the_console_is_spared(monkeypatch):
    solver, console = (
        Mock(**{"name.return_value": name, "cmdline.return_value": [name]}) for name in ("cbc.exe", "conhost.exe")
    )
    wait = Mock()
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(psutil, "Process", lambda pid: Mock(children=lambda recursive: [console, solver]))
        windows.setattr(psutil, "wait_procs", wait)
        jobs.end_children(1)
    assert (solver.kill.called, console.kill.called, wait.call_args.args) == (True, False, ([solver],))


def test_a_command_works_without_standard_streams(monkeypatch, tmp_path):
    for name in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert main(["dispatch", str(KNOWN_HUB), "--report", str(tmp_path / "plan.xlsx")]) == 0
    assert (tmp_path / "plan.xlsx").exists()
    with pytest.raises(SystemExit, match="2"):
        main(["dispatch", "--no-such-option"])


def test_chinese_passes_through_a_pipe_with_a_western_code_page(monkeypatch):
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(io.BytesIO(), encoding="cp1252"))
    assert main(["dispatch", "园区.hub"]) == 2
    assert "园区.hub" in sys.stderr.buffer.getvalue().decode("utf-8")


def test_time_zones_need_no_data_of_the_system():
    zoneinfo.reset_tzpath([])
    zoneinfo.ZoneInfo.clear_cache()
    try:
        assert len(inputs_of(open_project(ROOT / "tests/cases/rules/clock-change.toml").hub).timeline) > 0
        assert "Asia/Shanghai" in zoneinfo.available_timezones()
    finally:
        zoneinfo.reset_tzpath()
