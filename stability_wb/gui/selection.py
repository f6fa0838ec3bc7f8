"""What a selection in the tree or the 3D view means in the analysis model."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import FreeCADGui
import numpy as np

from ..document.analysis import inputs
from ..document.members import Piece
from ..document.members.solids import MM
from ..document.objects import kind_of
from ..document.reading import Reading

_ELEMENT = re.compile(r"(Node|Member)(\d+)$")


class Pick(NamedTuple):
    obj: Any
    whole: bool  # the object, and not one part of it
    pieces: list[Piece]
    point: np.ndarray | None = None  # in m
    node: str = ""


def element_at(reading: Reading, point: np.ndarray, is_node: bool) -> str:
    """The name by which FreeCAD's selection knows the drawing's node or member nearest to a point."""
    if is_node:
        return f"Node{np.linalg.norm(np.array(list(reading.frame['nodes'].values())) - point, axis=1).argmin() + 1}"
    starts, ends = np.array([line[:2] for line in reading.lines.values()]).swapaxes(0, 1)
    runs = ends - starts
    shares = np.clip(((point - starts) * runs).sum(axis=1) / (runs**2).sum(axis=1), 0, 1)
    return f"Member{np.linalg.norm(starts + shares[:, None] * runs - point, axis=1).argmin() + 1}"


def picks(doc: Any, reading: Reading) -> Iterator[Pick]:
    for selected in FreeCADGui.Selection.getSelectionEx(doc.Name, 0):
        points = list(selected.PickedPoints)
        for number, subname in enumerate(selected.SubElementNames or ("",)):
            # What was not picked with the mouse has the origin for its point.
            point = points[number] if number < len(points) and points[number].Length else None
            yield _pick(reading, selected.Object, subname, point)


def picked_in_drawing(analysis: Any, reading: Reading) -> tuple[list[str], list[str]]:
    """Members and nodes."""
    drawings = inputs(analysis, "drawing")
    found = [
        _in_drawing(reading, selected.Object, subname, None)
        for selected in FreeCADGui.Selection.getSelectionEx(analysis.Document.Name)
        if selected.Object in drawings
        for subname in selected.SubElementNames
    ]
    return [piece.name for pick in found for piece in pick.pieces], [pick.node for pick in found if pick.node]


def _pick(reading: Reading, top: Any, subname: str, point: Any) -> Pick:
    obj, element = top.getSubObjectList(subname)[-1], subname.rpartition(".")[2]
    if kind_of(obj) == "drawing" and element:
        return _in_drawing(reading, obj, element, None if point is None else np.array(tuple(point)) * MM)
    if point is None and element and hasattr(shape := top.getSubObject(subname), "BoundBox"):
        point = shape.BoundBox.Center
    if source := _result_member(obj, element):
        return Pick(obj, False, [reading.pieces[source]] if source in reading.pieces else [])
    pieces = reading.pieces_at(top, subname, point)
    return Pick(obj, not element, pieces, None if point is None else np.array(tuple(point)) * MM)


def _result_member(obj: Any, element: str) -> str:
    """The member that was picked in a picture of results."""
    from ..document.results import RESULTS, load, role_of

    match = _ELEMENT.match(element)
    return list(load(obj).model.members)[int(match[2]) - 1] if match and role_of(obj) == RESULTS else ""


def _in_drawing(reading: Reading, obj: Any, element: str, point: np.ndarray | None) -> Pick:
    match = _ELEMENT.search(element)
    names = list(reading.frame["nodes" if match[1] == "Node" else "members"]) if match else []
    if not match or not 0 < int(match[2]) <= len(names):
        return Pick(obj, False, [])
    name = names[int(match[2]) - 1]
    return Pick(obj, False, [], point, name) if match[1] == "Node" else Pick(obj, False, [reading.pieces[name]], point)
