"""The bars that solids represent."""

from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np
import Part

from ...idealise import Body
from ...idealise.solids import bar_from_mesh

MM = 1e-3
_DEFLECTION = 0.05  # mm
_CORNERS = 6
_MOST_REMEMBERED = 20_000
_REVERSIBLE = ("I", "T", "RHS", "box", "CHS", "rectangle", "round")

_by_geometry: dict[tuple[Any, ...], Body | None] = {}
_by_identity: dict[tuple[Any, ...], tuple[Any, Body | None]] = {}


def body_of(solid: Any, container: Any = None) -> Body | None:
    """In global coordinates and m. `container` is the placement of what holds the solid."""
    identity = (solid.hashCode(), *(() if container is None else container.toMatrix().A))
    known, body = _by_identity.get(identity, (None, None))
    if known is not None and known.isSame(solid):
        return body
    if len(_by_identity) > _MOST_REMEMBERED:
        _by_identity.clear()
        _by_geometry.clear()
    placement, local = solid.Placement if container is None else container.multiply(solid.Placement), Part.Shape(solid)
    local.Placement = FreeCAD.Placement()
    body = _local_body(local)
    if body is not None:
        body = _placed(body, np.array(placement.toMatrix().A).reshape(4, 4))
    _by_identity[identity] = solid, body
    return body


def _local_body(solid: Any) -> Body | None:
    """Most members are copies of a few solids, and each of those is sliced only once.

    Copies are told by the length of all edges and by some corners, since fetching every corner takes too long.
    """
    count = solid.countElement("Vertex")
    corners = [solid.getElement(f"Vertex{number}").Point for number in range(1, count + 1, count // _CORNERS + 1 | 1)]
    geometry = (round(solid.Length, 4), count, *map(tuple, corners))
    if geometry not in _by_geometry:
        points, triangles = solid.copy().tessellate(_DEFLECTION)
        body = bar_from_mesh(np.array([tuple(point) for point in points]) * MM, triangles)
        if body is not None:
            area = (body.section.A + (body.section_end or body.section).A) / 2
            # A fused frame can look like one bar where it is cut.
            if not 0.6 < abs(solid.Volume) * MM**3 / (area * body.length) < 1.3:
                body = None
        _by_geometry[geometry] = body
    return _by_geometry[geometry]


def _placed(body: Body, matrix: np.ndarray) -> Body:
    """With z on top where symmetry allows, but still from its own start: turning an object must not swap its ends."""
    turn = matrix[:3, :3].T
    moved = replace(body, points=body.points @ turn + MM * matrix[:3, 3], z_axes=body.z_axes @ turn)
    upright = moved.upright()
    if body.section.shape and body.section.shape.kind in _REVERSIBLE and (upright.points[0] != moved.points[0]).any():
        return replace(moved, z_axes=upright.z_axes[::-1])
    return upright
