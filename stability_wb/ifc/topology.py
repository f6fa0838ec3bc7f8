"""The points and lines of structural items."""

import math

import numpy as np

from ..idealise.slicing import frame_about
from .files import Entity, optional
from .placements import Placements, transformed

_ARC_STEP = math.radians(7.5)


class Topology:
    def __init__(self, placements: Placements) -> None:
        self.placements = placements

    def vertex(self, product: Entity) -> np.ndarray | None:
        """In the world. An item without a vertex is where it is placed, if it is."""
        matrix = self.placements.of(product.ObjectPlacement)
        for item in _items(product):
            if item.is_a("IfcVertexPoint") or item.is_a("IfcCartesianPoint"):
                return transformed(matrix, self._point(item))
        return None if product.ObjectPlacement is None else matrix[:3, 3]

    def line(self, product: Entity) -> np.ndarray | None:
        """The points of an edge in the world, more than two if it is curved."""
        for item in _items(product):
            if item.is_a("IfcEdge"):
                return transformed(self.placements.of(product.ObjectPlacement), self._edge(item))
            if item.is_a("IfcPolyline"):
                points = np.array([self._point(point) for point in item.Points])
                return transformed(self.placements.of(product.ObjectPlacement), points)
        return None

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


def _items(product: Entity) -> list[Entity]:
    shapes = product.Representation.Representations if product.Representation else ()
    return [item for shape in shapes for item in shape.Items]
