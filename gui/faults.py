"""What happens after an error that nothing expected."""

import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QTimer

from gui import dialogs
from resources.translations import tr


def watch() -> None:
    sys.excepthook = _report_fault


def _report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """In place of a traceback. A fault while painting would come again behind each box, so there is one at a time."""
    details = "".join(traceback.format_exception(kind, error, trace))
    if sys.stderr:
        sys.stderr.write(details)
    sys.excepthook = sys.__excepthook__

    def show() -> None:
        dialogs.tell(None, tr("Something went wrong inside Hubwright. Your project is still open; save it."), details)
        sys.excepthook = _report_fault

    QTimer.singleShot(0, show)
