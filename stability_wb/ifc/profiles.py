"""Sections from IFC profiles of any class."""

from typing import Any

import numpy as np
from shapely.affinity import affine_transform
from shapely.geometry import Polygon
from shapely.ops import linemerge

from ..idealise.outlines import PlacedSection, place_section
from ..idealise.slicing import Mesh, fused
from ..solver.errors import ModelError
from .files import Entity, File, content, instances, toolkit
from .placements import Placements
from .units import Units

# The kernel turns or mirrors a derived parametric profile twice, and gives a centre line no thickness.
_MISDRAWN = ("IfcDerivedProfileDef", "IfcCenterLineProfileDef")
_MIRROR = np.diag([-1.0, 1.0, 1.0, 1.0])
_LINES_TOO = 2  # the kernel's setting for curves, surfaces and solids


def mesh_settings(units: Units, angular_deflection: float) -> Any:
    settings = toolkit("geom").settings()
    # Where a missing unit turns millimetres into metres, a fine mesh would take hours.
    settings.set("mesher-linear-deflection", 0.001 if units.length_is_stated else 0.2)
    settings.set("mesher-angular-deflection", angular_deflection)
    for flag in ("no-normals", "no-wire-intersection-check"):
        settings.set(flag, True)
    return settings


def vertices_and_triangles(shape: Any) -> tuple[np.ndarray, np.ndarray]:
    return np.reshape(shape.verts, (-1, 3)), np.reshape(shape.faces, (-1, 3)).astype(int)


class Profiles:
    """The geometry kernel draws each distinct profile once, in a scratch file so that the source stays as it is."""

    def __init__(self, file: File, units: Units) -> None:
        self._file, self._scratch = file, toolkit().file(schema=file.schema_identifier)
        for project in instances(file, "IfcProject")[:1]:
            self._scratch.add(project)
        self._units, self._placements = units, Placements(units.length)
        self._settings = mesh_settings(units, 0.15)
        self._any_misdrawn = any(instances(file, ifc_class) for ifc_class in _MISDRAWN)
        self._by_id: dict[int, PlacedSection | None] = {}
        self._by_content: dict[tuple[Any, ...], PlacedSection | None] = {}

    def section(self, profile: Entity) -> PlacedSection | None:
        """In the profile's own plane, in m. None if it has no outline."""
        if profile.id() not in self._by_id:
            key = content(profile)
            if key not in self._by_content:
                self._by_content[key] = self._recognised(profile)
            self._by_id[profile.id()] = self._by_content[key]
        return self._by_id[profile.id()]

    def mended(self, entity: Entity) -> Entity:
        """The entity itself if the kernel draws its profiles rightly, else a copy with polygons in their place."""
        return self.copied(entity) if self._any_misdrawn and self._is_misdrawn(entity) else entity

    def copied(self, entity: Entity) -> Entity:
        """Into the scratch file, with polygons for the profiles that the kernel would misdraw."""
        copy = self._scratch.add(entity)
        for solid in self._file.traverse(entity) if self._any_misdrawn else ():
            if solid.is_a("IfcSweptAreaSolid") and self._is_misdrawn(solid.SweptArea):
                self._scratch.add(solid).SweptArea = self._polygons(self._pieces(solid.SweptArea))
        return copy

    def _is_misdrawn(self, entity: Entity) -> bool:
        return any(part.is_a(ifc_class) for part in self._file.traverse(entity) for ifc_class in _MISDRAWN)

    def _recognised(self, profile: Entity) -> PlacedSection | None:
        try:
            pieces = self._pieces(profile)
            return place_section(pieces) if pieces else None
        except (RuntimeError, ModelError):
            return None

    def _pieces(self, profile: Entity) -> list[Polygon]:
        if profile.is_a("IfcCompositeProfileDef"):
            return fused([piece for part in profile.Profiles for piece in self._pieces(part)])
        if profile.is_a("IfcDerivedProfileDef"):
            mirrored = profile.is_a() == "IfcMirroredProfileDef"
            matrix = _MIRROR if mirrored else self._placements.operator(profile.Operator)
            numbers = [*matrix[:2, :2].ravel(), *matrix[:2, 3]]
            return [affine_transform(piece, numbers) for piece in self._pieces(profile.ParentProfile)]
        return self._thickened(profile) if profile.is_a("IfcCenterLineProfileDef") else self._drawn(profile)

    def _drawn(self, profile: Entity) -> list[Polygon]:
        create = self._scratch.create_entity
        copy = self._scratch.add(profile)
        copy.ProfileType = "AREA"
        origin = create("IfcAxis2Placement3D", create("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        up = create("IfcDirection", (0.0, 0.0, 1.0))
        solid = create("IfcExtrudedAreaSolid", copy, origin, up, 1 / self._units.length)
        mesh = Mesh(*vertices_and_triangles(toolkit("geom").create_shape(self._settings, solid)))
        return mesh.cut(np.array([0, 0, 0.5]), np.eye(3)[[2, 0, 1]]).pieces

    def _thickened(self, profile: Entity) -> list[Polygon]:
        settings = mesh_settings(self._units, 0.15)
        settings.set("dimensionality", _LINES_TOO)
        curve = toolkit("geom").create_shape(settings, self._scratch.add(profile.Curve))
        segments = np.reshape(curve.verts, (-1, 3)).round(7)[np.reshape(curve.edges, (-1, 2)), :2]
        half = profile.Thickness * self._units.length / 2
        return fused([linemerge(segments.tolist()).buffer(half, cap_style=2, join_style=2)])

    def _polygons(self, pieces: list[Polygon]) -> Entity:
        create = self._scratch.create_entity

        def polyline(ring: Any) -> Entity:
            corners = np.array(ring.coords)[:-1] / self._units.length
            points = [create("IfcCartesianPoint", corner) for corner in corners.tolist()]
            return create("IfcPolyline", [*points, points[0]])

        profiles = [
            create("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, holes)
            if holes
            else create("IfcArbitraryClosedProfileDef", "AREA", None, outer)
            for outer, *holes in (list(map(polyline, (piece.exterior, *piece.interiors))) for piece in pieces)
        ]
        return profiles[0] if len(profiles) == 1 else create("IfcCompositeProfileDef", "AREA", None, profiles)
