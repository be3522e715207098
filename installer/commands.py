"""What each way of starting needs, and what it then runs."""

import os
import subprocess
import sys
from pathlib import Path

from installer import apt, needs
from installer.environment import Environment, Work
from installer.steps import SetupError, say

CHECKOUT = Path(__file__).resolve().parent.parent
CHECKS = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]
MOST_TEST_WORKERS = 4  # each one loads Qt and Pyomo, so more gain little
INTERRUPTED = 130


def start(words: list[str]) -> int:
    environment = Environment(CHECKOUT)
    try:
        if words[:1] == ["test"]:
            return _test(environment, words[1:])
        if words[:1] == ["check"]:
            return _check(environment, words[1:])
        if words[:1] == ["bundle"]:
            from installer.bundle.build import bundle

            return bundle(words[1:])
        return _hubwright(environment, words)
    except SetupError as error:
        say(error)
        return 1
    except KeyboardInterrupt:
        say("Stopped.")
        return INTERRUPTED


def opens_window(words: list[str]) -> bool:
    """As in `main.py`, which cannot be imported before its dependencies are installed."""
    return not words or (len(words) == 1 and bool(Path(words[0]).suffix or Path(words[0]).is_file()))


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ["DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"]))


def _set_up(environment: Environment, packages: list[str], dev: bool) -> None:
    """System packages come first and together, so that an administrator is needed only once."""
    work = environment.work_needed(dev)
    apt.provide((needs.missing_for_venv() if work is Work.REBUILD else []) + packages)
    environment.carry_out(work, dev)


def _hubwright(environment: Environment, words: list[str]) -> int:
    window = opens_window(words)
    _set_up(environment, needs.missing_for_qt(needs.WINDOW_LIBRARIES) if window else [], dev=False)
    if window and not has_display():
        raise SetupError(
            "Hubwright is set up, but there is no display for its window. Start it from a desktop or through "
            "`ssh -X`.\nFor the commands that need no display, run: python3 installer/start.py --help"
        )
    return _hand_over([str(environment.program("hubwright")), *words])


def _test(environment: Environment, words: list[str]) -> int:
    _set_up(environment, needs.missing_for_qt(needs.OFFSCREEN_LIBRARIES), dev=True)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.chdir(environment.checkout)
    # The user's words come last, so that their `-n 0` wins.
    workers = ["-n", "auto", f"--maxprocesses={MOST_TEST_WORKERS}"]
    return _hand_over([str(environment.program("python")), "-m", "pytest", *workers, *words])


def _check(environment: Environment, words: list[str]) -> int:
    """Every check runs even if one fails, so that one run shows all faults."""
    if words:
        raise SetupError("`check` takes no arguments.")
    _set_up(environment, [], dev=True)
    failed = []
    for name, *arguments in CHECKS:
        title = " ".join([name, *arguments])
        say(f"== {title}")
        if subprocess.call([environment.program(name), *arguments], cwd=environment.checkout) != 0:
            failed.append(title)
    say("Failed: " + ", ".join(failed) if failed else "All checks passed.")
    return 1 if failed else 0


def _hand_over(command: list[str]) -> int:
    """Become the program, so that signals reach it. Windows has no true exec, so there we wait for it."""
    if sys.platform != "win32":
        os.execv(command[0], command)
    return subprocess.call(command)
