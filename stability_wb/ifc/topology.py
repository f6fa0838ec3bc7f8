"""The points and lines of structural items."""

import math
from functools import reduce
from itertools import chain

import numpy as np

from ..idealise.contacts import COINCIDENT
from ..idealise.slicing import frame_about
from .files import Entity, optional
from .placements import Placements, transformed
from .solids import representations

_ARC_STEP = math.radians(7.5)


class Topology:
    def __init__(self, placements: Placements) -> None:
        self.placements = placements

    def vertex(self, product: Entity) -> np.ndarray | None:
        """In the world. An item without a vertex is where it is placed, if it is."""
        for item, matrix in chain.from_iterable(self._representations(product)):
            if item.is_a("IfcVertexPoint") or item.is_a("IfcCartesianPoint"):
                return transformed(matrix, self._point(item))
        return None if product.ObjectPlacement is None else self.placements.of(product.ObjectPlacement)[:3, 3]

    def line(self, product: Entity) -> np.ndarray | None:
        """The points of its edges in the world, more than two if it is curved."""
        for items in self._representations(product):
            if lines := [transformed(matrix, line) for item, matrix in items for line in self._lines(item)]:
                return reduce(_continued, lines)
        return None

    def _representations(self, product: Entity) -> list[list[tuple[Entity, np.ndarray]]]:
        """The items of each with their placements, topology first: a drawn axis may lie elsewhere."""
        shapes = sorted(representations(product), key=lambda shape: shape.RepresentationIdentifier in ("Axis", "Body"))
        return [list(self.placements.unmapped(shape, self.placements.of(product.ObjectPlacement))) for shape in shapes]

    def _lines(self, item: Entity) -> list[np.ndarray]:
        if item.is_a("IfcEdge") or item.is_a("IfcPath"):
            return [self._edge(edge) for edge in optional(item, "EdgeList") or [item]]
        line = self.placements.line(item)
        return [] if line is None else [line]

    def _point(self, item: Entity) -> np.ndarray:
        return self.placements.point(optional(item, "VertexGeometry") or item)

    def _edge(self, edge: Entity) -> np.ndarray:
        if edge.is_a("IfcOrientedEdge"):
            return self._edge(edge.EdgeElement)[:: 1 if edge.Orientation else -1]
        start, end = self._point(edge.EdgeStart), self._point(edge.EdgeEnd)
        curve, forwards = optional(edge, "EdgeGeometry"), optional(edge, "SameSense") is not False
        if curve is not None and curve.is_a("IfcTrimmedCurve"):
            curve, forwards = curve.BasisCurve, forwards == curve.SenseAgreement
        if curve is None or curve.is_a("IfcLine"):
            return np.array([start, end])
        if curve.is_a("IfcPolyline"):
            inner = [self._point(point) for point in curve.Points[1:-1]]
            return np.array([start, *inner[:: 1 if forwards else -1], end])
        if not curve.is_a("IfcCircle"):
            raise ValueError(f"its axis is an {curve.is_a()}")
        circle = self.placements.axes(curve.Position)
        centre = circle[:3, 3]
        plane = frame_about(circle[:3, 2] * (1 if forwards else -1), start - centre)[1:]
        sweep = math.atan2(*(plane @ (end - centre))[::-1]) % math.tau
        angles = np.linspace(0, sweep, max(2, math.ceil(sweep / _ARC_STEP)) + 1)
        return centre + np.linalg.norm(start - centre) * np.column_stack([np.cos(angles), np.sin(angles)]) @ plane


def _continued(line: np.ndarray, more: np.ndarray) -> np.ndarray:
    for piece in (more, more[::-1]):
        if math.dist(line[-1], piece[0]) <= COINCIDENT:
            return np.vstack([line, piece[1:]])
        if math.dist(line[0], piece[-1]) <= COINCIDENT:
            return np.vstack([piece, line[1:]])
    raise ValueError("its edges do not meet")
