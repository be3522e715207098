"""What a command does after an error that nothing expected."""

from engine.log import is_logged, log_error, log_file
from projects.commands.running import tell
from resources.translations import tr

OUR_FAULT = 1


def report_fault(error: Exception) -> int:
    """In place of a traceback, unless the log cannot take it."""
    details = log_error(error)
    tell(f"{tr('The command failed through a fault in Hubwright.')} {error!r}")
    tell(tr("The details are in {name}", name=log_file()) if is_logged(details) else details)
    return OUR_FAULT
