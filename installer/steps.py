"""Run a step of the set-up and report on it. All of it goes to stderr, so that `--json` output stays clean."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path


class SetupError(Exception):
    """A sentence for the user: what is wrong and what to do."""


def say(text: object) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(command: Sequence[str | Path]) -> bool:
    try:
        return subprocess.call(command, stdout=sys.stderr) == 0
    except OSError as error:
        say(error)
        return False


def must_run(command: Sequence[str | Path]) -> None:
    if not succeeds(command):
        raise SetupError(f"This failed, for the reason above: {' '.join(map(str, command))}")


def require(holds: object, claim: str) -> None:
    if not holds:
        raise SetupError(f"NOT SO: {claim}")
    say(f"ok: {claim}")


def output_of(command: Sequence[str | Path]) -> str | None:
    """What a quiet query prints, or None if it fails or its program is absent."""
    try:
        answer = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return answer.stdout.decode(errors="replace").strip()
