"""The axis and section of a physical element, from whatever represents it."""

from collections.abc import Iterator

import numpy as np

from ..idealise import Body, bar_from_mesh
from ..idealise.slicing import frame_about
from ..idealise.solids import swept_body
from .files import Entity, File, toolkit
from .placements import Placements, direction, transformed
from .profiles import Profiles, mesh_settings

_NOT_BODIES = ("Axis", "Box", "FootPrint", "Annotation", "Profile", "Clearance", "CoG", "Lighting", "Reference")


class TooSmall(Exception):
    """Files hold nuts and washers by the thousand, which are not worth cutting open."""


class Bodies:
    def __init__(self, file: File, metres: float) -> None:
        self._metres = metres
        self._placements = Placements(metres)
        self._profiles = Profiles(file, metres)
        self._settings = mesh_settings(0.25)
        self._meshed: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def of(self, element: Entity, stated_profile: Entity | None, smallest: float) -> tuple[Body | None, str]:
        """The element's body, and the name of the profile that it is swept from. Raises TooSmall."""
        items = list(self._solids(element))
        if not items:
            return self._from_axis(element, stated_profile), ""
        solid = items[0][0]
        while solid.is_a("IfcBooleanResult"):
            solid = solid.FirstOperand
        name = getattr(getattr(solid, "SweptArea", None), "ProfileName", None) or ""
        if len(items) == 1 and (body := self._extruded(*items[0])):
            return body, name
        vertices, triangles = self.mesh(element)
        if np.ptp(vertices, axis=0).max() < smallest:
            raise TooSmall
        return bar_from_mesh(vertices, triangles), name

    def mesh(self, element: Entity) -> tuple[np.ndarray, np.ndarray]:
        """Vertices in the world and triangles, without the element's openings."""
        vertices, triangles, count = [], [], 0
        for item, matrix in self._solids(element):
            points, faces = self._mesh(item)
            vertices.append(transformed(matrix, points))
            triangles.append(faces + count)
            count += len(points)
        return np.vstack(vertices), np.vstack(triangles)

    def _solids(self, element: Entity) -> Iterator[tuple[Entity, np.ndarray]]:
        """Those of the element, or else of the parts that it is welded from."""
        if representation := body_representation(element):
            yield from self._items(representation, self._placements.of(element.ObjectPlacement))
            return
        for relation in element.IsDecomposedBy:
            for part in relation.RelatedObjects:
                if not any(part.is_a(own) for own in ("IfcBeam", "IfcColumn", "IfcMember", "IfcFastener")):
                    yield from self._solids(part)

    def _items(self, representation: Entity, matrix: np.ndarray) -> Iterator[tuple[Entity, np.ndarray]]:
        for item in representation.Items:
            if item.is_a("IfcMappedItem"):
                yield from self._items(item.MappingSource.MappedRepresentation, matrix @ self._placements.mapping(item))
            else:
                yield item, matrix

    def _extruded(self, item: Entity, matrix: np.ndarray) -> Body | None:
        """The usual case, without a mesh: a profile extruded square to itself, along the member."""
        if item.is_a() != "IfcExtrudedAreaSolid":
            return None
        matrix = matrix @ self._placements.axes(item.Position)
        run, depth = direction(item.ExtrudedDirection), item.Depth * self._metres
        if abs(run[2]) < 1 - 1e-6 or np.abs(matrix[:3, :3].T @ matrix[:3, :3] - np.eye(3)).max() > 1e-6:
            return None
        placed = self._profiles.section(item.SweptArea)
        shape = placed and placed.section.shape
        if placed is None or depth <= 0:
            return None
        if shape and shape.kind in ("rectangle", "outline") and depth < max(shape.h, shape.b):
            return None
        start = np.array([*placed.centroid, 0.0])
        line = transformed(matrix, np.array([start, start + depth * np.array(run)]))
        return swept_body(placed, matrix[:3, :2].T, line)

    def _mesh(self, item: Entity) -> tuple[np.ndarray, np.ndarray]:
        if item.id() not in self._meshed:
            shape = toolkit("geom").create_shape(self._settings, item)
            self._meshed[item.id()] = np.reshape(shape.verts, (-1, 3)), np.reshape(shape.faces, (-1, 3)).astype(int)
        return self._meshed[item.id()]

    def _from_axis(self, element: Entity, profile: Entity | None) -> Body | None:
        """Without a body, a polyline and the material's profile still make a bar."""
        placed = self._profiles.section(profile) if profile else None
        axes = [shape for shape in _representations(element) if shape.RepresentationIdentifier == "Axis"]
        if placed is None or not axes:
            return None
        curve, matrix = next(self._items(axes[0], self._placements.of(element.ObjectPlacement)))
        if curve.is_a("IfcPolyline"):
            points = np.array([self._placements.point(point) for point in curve.Points])
        elif curve.is_a("IfcIndexedPolyCurve") and not any(s.is_a("IfcArcIndex") for s in curve.Segments or ()):
            points = self._metres * np.array([(*point, 0.0)[:3] for point in curve.Points.CoordList])
        else:
            return None
        line = transformed(matrix, points)
        along_z = abs(points[1] - points[0]).argmax() == 2
        _, up, sideways = frame_about(line[1] - line[0], matrix[:3, 1 if along_z else 2])
        return swept_body(placed, np.array([-sideways, up]), line)


def _representations(element: Entity) -> tuple[Entity, ...]:
    shape = element.Representation
    return shape.Representations if shape else ()


def body_representation(element: Entity) -> Entity | None:
    others = []
    for shape in _representations(element):
        identifier = shape.RepresentationIdentifier
        if identifier == "Body":
            return shape
        if identifier not in _NOT_BODIES and shape.RepresentationType not in ("BoundingBox", "Curve2D", "Curve3D"):
            others.append(shape)
    return others[0] if others else None
