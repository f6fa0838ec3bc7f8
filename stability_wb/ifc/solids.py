"""The solids that represent a physical element, and their meshes."""

from collections.abc import Iterable, Iterator

import numpy as np

from .files import Entity, File, optional, toolkit
from .placements import Placements, transformed
from .profiles import Profiles, mesh_settings, vertices_and_triangles
from .units import Units

_NOT_BODIES = ("Axis", "Box", "FootPrint", "Annotation", "Profile", "Clearance", "CoG", "Lighting", "Reference")
_OWN_PARTS = ("IfcBeam", "IfcColumn", "IfcMember", "IfcFastener", "IfcMechanicalFastener")
Solid = tuple[Entity, np.ndarray]  # an item, and its placement in the world
Triangles = tuple[np.ndarray, np.ndarray]  # vertices, and three indices for each triangle


class Solids:
    def __init__(self, file: File, units: Units) -> None:
        self.placements, self.profiles = Placements(units.length), Profiles(file, units)
        self._settings = mesh_settings(units, 0.25)
        self._meshed: dict[int, Triangles] = {}

    def of(self, element: Entity) -> Iterator[Solid]:
        for owner, representation in body_representations(element):
            for item, matrix in self.placements.unmapped(representation, self.placements.of(owner.ObjectPlacement)):
                if not item.is_a("IfcCurve") and not item.is_a("IfcGeometricCurveSet"):
                    yield item.TreeRootExpression if item.is_a("IfcCsgSolid") else item, matrix

    def is_profiled(self, element: Entity) -> bool:
        """Whether it is plainly an extruded section other than a flat, which saves meshing it to find out."""
        for item, _ in self.of(element):
            while item.is_a("IfcBooleanResult"):
                item = item.FirstOperand
            profile = optional(item, "SweptArea")
            if profile and profile.is_a("IfcParameterizedProfileDef") and profile.is_a() != "IfcRectangleProfileDef":
                return True
        return False

    def mesh(self, *elements: Entity) -> Triangles:
        """In the world, without the elements' openings."""
        return self.joined(solid for element in elements for solid in self.of(element))

    def joined(self, solids: Iterable[Solid]) -> Triangles:
        vertices, triangles, count = [], [], 0
        for item, matrix in solids:
            points, faces = self._mesh(item)
            vertices.append(transformed(matrix, points))
            triangles.append(faces + count)
            count += len(points)
        return np.vstack(vertices), np.vstack(triangles)

    def with_openings(self, element: Entity, voidings: list[Entity]) -> Triangles:
        """In the world, less the openings of these IfcRelVoidsElement only."""
        ((_, representation),) = body_representations(element)
        copies = [self.profiles.copied(entity) for entity in (element, representation, *voidings)]
        shape = toolkit("geom").create_shape(self._settings, *copies[:2])
        vertices, triangles = vertices_and_triangles(shape.geometry)
        return transformed(self.placements.of(element.ObjectPlacement), vertices), triangles

    def _mesh(self, item: Entity) -> Triangles:
        if item.id() not in self._meshed:
            shape = toolkit("geom").create_shape(self._settings, self.profiles.mended(item))
            self._meshed[item.id()] = vertices_and_triangles(shape)
        return self._meshed[item.id()]


def representations(element: Entity) -> tuple[Entity, ...]:
    shape = element.Representation
    return shape.Representations if shape else ()


def parts_of(element: Entity) -> list[Entity]:
    return [part for relation in element.IsDecomposedBy for part in relation.RelatedObjects]


def body_representations(element: Entity) -> list[tuple[Entity, Entity]]:
    """The element and its body, or else the parts that it is welded from and theirs."""
    others = []
    for shape in representations(element):
        identifier = shape.RepresentationIdentifier
        if identifier == "Body":
            return [(element, shape)]
        if identifier not in _NOT_BODIES and shape.RepresentationType not in ("BoundingBox", "Curve2D", "Curve3D"):
            others.append((element, shape))
    return others[:1] or [
        found
        for part in parts_of(element)
        if not any(map(part.is_a, _OWN_PARTS))
        for found in body_representations(part)
    ]
