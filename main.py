"""Hubwright's entry point. With no command it opens the window; a command runs without one, and never loads Qt."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from engine.errors import InputError
from projects.commands import installation
from projects.commands.groups import GROUPS
from projects.commands.parsing import Commands
from projects.commands.running import BAD_INPUT, STOPPED, brisk_process, tell
from resources.translations import set_language, tr


def _prepare_streams() -> None:
    """On Windows, a pipe has the system's code page, and a program without a console has no streams."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8", errors="replace"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _run_command(arguments: argparse.Namespace) -> int:
    set_language(arguments.language)
    # Unwinding ends a running CBC and removes its folder; the default would leave both behind.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with brisk_process():
            return int(arguments.run(arguments))
    except InputError as error:
        tell(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        tell(tr("Stopped."))
        return STOPPED
    except Exception as error:
        from projects.commands.faults import report_fault

        return report_fault(error)
    finally:
        signal.signal(signal.SIGTERM, before)


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    words = list(sys.argv[1:] if argv is None else argv)
    commands = Commands(words)
    for group in (*GROUPS, installation):
        group.add_to(commands)
    is_name = len(words) == 1 and words[0] not in commands.names and not words[0].startswith("-")
    is_file = is_name and (Path(words[0]).suffix or os.path.lexists(words[0]))
    if words and not is_file:
        return _run_command(commands.parser.parse_args(words))

    from gui.app import open_window

    return open_window(Path(words[0]) if words else None)


if __name__ == "__main__":
    sys.exit(main())
