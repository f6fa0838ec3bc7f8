"""Placements as 4 x 4 matrices in m.

ifcopenshell's own helpers take a reference direction as it is, and cost more than reading a member otherwise does.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..idealise.boxes import cross
from .files import Entity, optional, toolkit

_Triple = tuple[float, float, float]


def _padded(values: Sequence[float]) -> _Triple:
    return values[0], values[1], values[2] if len(values) > 2 else 0.0


def _unit(vector: _Triple) -> _Triple:
    size = math.hypot(*vector)
    return vector[0] / size, vector[1] / size, vector[2] / size


def direction(entity: Entity | None, default: _Triple = (0.0, 0.0, 1.0)) -> _Triple:
    return default if entity is None else _unit(_padded(entity.DirectionRatios))


def transformed(matrix: np.ndarray, points: np.ndarray) -> np.ndarray:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


class Placements:
    def __init__(self, metres: float) -> None:
        self._metres = metres
        self._known: dict[int, np.ndarray] = {}

    def point(self, point: Entity) -> np.ndarray:
        return self._metres * np.array(_padded(point.Coordinates))

    def of(self, placement: Entity | None) -> np.ndarray:
        """An object's placement in the world."""
        if placement is None:
            return np.eye(4)
        key = placement.id()
        if key not in self._known:
            if placement.is_a("IfcLocalPlacement"):
                matrix = self.of(placement.PlacementRelTo) @ self.axes(placement.RelativePlacement)
            elif placement.is_a("IfcGridPlacement"):
                matrix = self._on_grid(placement)
            else:
                geom = toolkit("geom")
                matrix = np.reshape(geom.create_shape(geom.settings(), placement).matrix, (4, 4), order="F")
            self._known[key] = matrix
        return self._known[key]

    def line(self, curve: Entity) -> np.ndarray | None:
        """The points of a curve without arcs."""
        if curve.is_a("IfcPolyline"):
            return np.array([self.point(point) for point in curve.Points])
        if curve.is_a("IfcIndexedPolyCurve") and not any(part.is_a("IfcArcIndex") for part in curve.Segments or ()):
            return self._metres * np.array([_padded(point) for point in curve.Points.CoordList])
        return None

    def _on_grid(self, placement: Entity) -> np.ndarray:
        origin, x = self._intersection(placement.PlacementLocation)
        if (aim := placement.PlacementRefDirection) is not None:
            x = np.array(direction(aim)) if aim.is_a("IfcDirection") else self._intersection(aim)[0] - origin
        cos, sin, _ = _unit((x[0], x[1], 0.0))
        axis = placement.PlacementLocation.IntersectingAxes[0]
        grid = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)[0]
        matrix = np.array([*zip((cos, sin, 0), (-sin, cos, 0), (0, 0, 1), origin), (0, 0, 0, 1)])
        return self.of(grid.ObjectPlacement) @ matrix

    def _intersection(self, intersection: Entity) -> tuple[np.ndarray, np.ndarray]:
        """Its point, and the direction of its first axis. Offsets run to the left of each axis, and upwards."""
        offsets = self._metres * np.array(_padded(intersection.OffsetDistances or (0.0, 0.0)))
        normals, distances = [], []
        for axis, offset in zip(intersection.IntersectingAxes, offsets):
            line = self.line(axis.AxisCurve)
            if line is None or len(line) != 2:
                raise ValueError("a grid axis is not a straight line")
            x, y, _ = _unit(tuple((line[1] - line[0]) * (1 if axis.SameSense else -1)))
            normals.append((-y, x))
            distances.append(line[0, :2] @ normals[-1] + offset)
        return np.append(np.linalg.solve(normals, distances), offsets[2]), np.array([normals[0][1], -normals[0][0]])

    def axes(self, axes: Entity | None) -> np.ndarray:
        if axes is None:
            return np.eye(4)
        return self._matrix(axes.Location, optional(axes, "Axis"), axes.RefDirection)

    def mapping(self, item: Entity) -> np.ndarray:
        """From a mapped item's source to its owner."""
        return self.operator(item.MappingTarget) @ self.axes(item.MappingSource.MappingOrigin)

    def unmapped(self, representation: Entity, matrix: np.ndarray) -> Iterator[tuple[Entity, np.ndarray]]:
        """The items of a representation that `matrix` places, each with its own placement, through all mappings."""
        for item in representation.Items:
            if item.is_a("IfcMappedItem"):
                yield from self.unmapped(item.MappingSource.MappedRepresentation, matrix @ self.mapping(item))
            else:
                yield item, matrix

    def operator(self, operator: Entity) -> np.ndarray:
        """It may scale and mirror."""
        matrix = self._matrix(operator.LocalOrigin, optional(operator, "Axis3"), operator.Axis1)
        if operator.Axis2 is not None and matrix[:3, 1] @ direction(operator.Axis2) < 0:
            matrix[:3, 1] *= -1
        scale = operator.Scale or 1.0
        matrix[:3, :3] *= [
            scale,
            optional(operator, "Scale2") or scale,
            optional(operator, "Scale3") or scale,
        ]
        return matrix

    def _matrix(self, origin: Entity, axis: Entity | None, reference: Entity | None) -> np.ndarray:
        z = direction(axis)
        y = cross(z, direction(reference, (1.0, 0.0, 0.0)))
        y = _unit(y if math.hypot(*y) > 1e-9 else cross(z, (0.0, 1.0, 0.0)))
        at = [self._metres * value for value in _padded(origin.Coordinates)]
        return np.array([*zip(cross(y, z), y, z, at), (0.0, 0.0, 0.0, 1.0)])
