"""Offer the unsaved work that a crash left behind."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from gui import dialogs
from gui.background import in_background
from gui.dialogs import Button
from gui.document import Document
from gui.keeping.keeper import Keeper, autosave_lane
from projects.autosave import Autosave
from projects.project import Project
from projects.shelf import Shelf
from resources.translations import tr

if TYPE_CHECKING:
    from gui.shell.window import MainWindow

Load = Callable[[str, Callable[[], Project], Callable[[Project], Document]], None]


def offer_recovery(window: "MainWindow", load: Load, otherwise: Callable[[], object]) -> None:
    """A window holds one project, so once one is recovered the others wait for the next start."""

    def offer(found: list[Autosave]) -> None:
        chosen = next((left for left in found if _is_wanted(window, left)), None)
        for left in found:
            if left is not chosen:
                autosave_lane.submit(left.release)
        if chosen and chosen.origin:
            load(chosen.origin.name, partial(chosen.read, Shelf()), partial(_recovered, chosen))
        else:
            otherwise()

    in_background(window, Autosave.abandoned, offer, partial(dialogs.tell, window))


def _is_wanted(window: "MainWindow", left: Autosave) -> bool:
    assert left.origin
    text = tr(
        "Hubwright ended before “{name}” was saved. The work was kept as it stood at {time}.",
        name=left.origin.name,
        time=f"{left.time:%Y-%m-%d %H:%M}",
    )
    choices = {Button.Open: tr("Recover it"), Button.Discard: tr("Delete it"), Button.Cancel: tr("Ask me next time")}
    answer = dialogs.offer(window, f"{text}\n\n{left.origin.path}".strip(), choices)
    if answer == Button.Discard:
        autosave_lane.submit(left.discard)
    return answer == Button.Open


def _recovered(left: Autosave, project: Project) -> Document:
    """It goes on with the same autosave, so that a second crash loses nothing either."""
    assert left.origin
    document = Document(project, Path(left.origin.path) if left.origin.path else None)
    document.stamp = left.origin.stamp
    document.mark_unsaved()
    Keeper(document, left)
    return document
