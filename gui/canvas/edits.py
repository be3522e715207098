"""The diagram's edits, each from one project to the next.

A project with no drawing is laid out automatically, and stays so until something is put in a place by hand.
"""

from dataclasses import replace

from engine.errors import InputError
from engine.hub.clipboard import unpacked
from engine.hub.equipment import Preset, with_preset
from engine.hub.wiring import Addition, namesake_buses, with_piece, without
from gui.canvas.layout import LANE, Places, Point, left_edge, positions, snapped
from gui.canvas.placing import dropped, landing, nearest_buses, settled, shifted
from projects.project import Node, Project, drawing_from
from resources.translations import tr

FARTHEST = 200_000  # well within what a project file may hold


def _with(project: Project, added: Addition, drawing: Places | None = None) -> tuple[Project, Addition]:
    if drawing is None:
        drawing = positions(added.hub, positions(project.hub, project.drawing)) if project.drawing else {}
    return replace(project, hub=added.hub, drawing=drawing), added


def adding(project: Project, preset: Preset, at: Point | None, selected: list[Node]) -> tuple[Project, Addition]:
    """It joins the buses nearest to where it is dropped, or else the selected ones."""
    if at is None:
        return _with(project, with_preset(project.hub, preset, [name for kind, name in selected if kind == "buses"]))
    places = positions(project.hub, project.drawing)
    added = with_preset(project.hub, preset, nearest_buses(places, at[1]))
    rest = landing(project.hub, places, at) if added.added("devices") else at
    return _with(project, added, dropped(places, added, rest))


def pasting(project: Project, content: bytes, at: Point | None) -> tuple[Project, Addition, str]:
    """Also the currency that it was copied in. What brings all its buses, or is put `at` a place, keeps its shape."""
    piece, own, drawn = unpacked(content)
    joined = namesake_buses(project.hub, piece, own)
    added = with_piece(project.hub, piece, joined)
    try:
        source = drawing_from(drawn)
        copies = {(node[0], name): snapped(*source[node]) for node, name in added.names.items()}
    except (TypeError, ValueError, AttributeError, OverflowError, KeyError):
        raise InputError(tr("What is on the clipboard is damaged. Copy it again.")) from None
    scattered = any(abs(value) > FARTHEST for point in copies.values() for value in point)
    if not copies or scattered or (at is None and (joined or not own)):
        return *_with(project, added), piece.currency
    places = positions(project.hub, project.drawing)
    left, top = (min(point[axis] for point in copies.values()) for axis in (0, 1))
    if at is None:
        at = (left_edge(places), max(y for _, y in places.values()) + LANE) if places else (left, top)
    everything = shifted(places | copies, copies, *snapped(at[0] - left, at[1] - top))
    return *_with(project, added, settled(everything, copies)), piece.currency


def deleting(project: Project, nodes: list[Node]) -> Project:
    hub = without(project.hub, nodes)
    drawing = {node: at for node, at in project.drawing.items() if node[1] in hub.get(node[0])}
    return replace(project, hub=hub, drawing=drawing)
