"""The commands about this copy of Hubwright."""

import argparse

from projects.commands.parsing import Commands
from projects.commands.running import show
from resources.installation import version
from resources.translations import tr

SOMETHING_BROKEN = 1


def add_to(commands: Commands) -> None:
    commands.add("selftest", _selftest, "check that the solvers, projects and reports work on this computer")
    asked = "--version" in commands.words  # finding it would slow every other start
    commands.parser.add_argument("--version", action="version", version=f"Hubwright {version() if asked else ''}")


def _selftest(arguments: argparse.Namespace) -> int:
    import platform

    from projects.selftest import findings

    show(f"Hubwright {version()} · {platform.platform()} · Python {platform.python_version()}")
    broken = 0
    for label, fault in findings():
        broken += fault is not None
        if fault is None:
            show(tr("Works   {what}", what=label))
        else:
            show(tr("FAILED  {what}: {reason}", what=label, reason=fault))
    show(tr("Checks that failed: {count}.", count=broken) if broken else tr("Everything works."))
    return SOMETHING_BROKEN if broken else 0
