"""The axis and section of a physical element, from whatever represents it."""

import hashlib
import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from ..idealise import Body
from ..idealise.boxes import section_bounds
from ..idealise.lattices import bars_from_mesh
from ..idealise.slicing import frame_about
from ..idealise.solids import bar_from_mesh, swept_body
from ..idealise.tracing import SAG
from .files import MALFORMED, Entity, File, optional
from .placements import direction, transformed
from .solids import Solid, Solids, representations
from .units import Units

_SQUARE_CUT = 0.5  # cosine between a plane's normal and the axis, below which the cut tapers the bar
_LONG_OPENING = 0.3  # m along the bar; a shorter one is a hole or a cope
_IDENTITY = np.eye(3)


class TooSmall(Exception):
    """Files hold nuts and washers by the thousand, which are not worth cutting open."""


class Bodies:
    def __init__(self, file: File, units: Units) -> None:
        self._metres, self._radians = units.length, units.angle
        self.solids = Solids(file, units)
        self._placements, self._profiles = self.solids.placements, self.solids.profiles
        self._cut_open: dict[bytes, list[Body]] = {}

    def of(self, element: Entity, stated_profile: Entity | None, smallest: float) -> tuple[list[Body], str]:
        """The element's bars, and the name of the profile that it is swept from. Raises TooSmall."""
        bodies, name = self._without_openings(element, stated_profile, smallest)
        if len(bodies) == 1 and element.HasOpenings:
            bodies = [self._less_long_openings(element, bodies[0])]
        return bodies, name

    def _less_long_openings(self, element: Entity, body: Body) -> Body:
        """Exporters also use openings to cut a member to length, to hollow it, or to make a haunch of it."""
        ignored = True
        with suppress(*MALFORMED):
            voidings = [link for link in element.HasOpenings if self._is_long(link.RelatedOpeningElement, body)]
            cut = bar_from_mesh(*self.solids.with_openings(element, voidings)) if voidings else None
            if cut and (cut.section.shape != body.section.shape or cut.length < body.length - _LONG_OPENING / 2):
                body, ignored = cut, len(voidings) < len(element.HasOpenings)
        return replace(body, remark=body.remark or "its openings or notches are ignored") if ignored else body

    def _is_long(self, opening: Entity, body: Body) -> bool:
        if body.length <= _LONG_OPENING or all(
            _is_bolt_hole(item, self._metres) for item, _ in self.solids.of(opening)
        ):
            return False
        stations = (self.solids.mesh(opening)[0] - body.points[0]) @ (body.points[-1] - body.points[0]) / body.length
        return min(stations.max(), body.length) - max(stations.min(), 0) > _LONG_OPENING

    def _without_openings(
        self, element: Entity, stated_profile: Entity | None, smallest: float
    ) -> tuple[list[Body], str]:
        solids = list(self.solids.of(element))
        if not solids:
            return list(filter(None, [self._from_axis(element, stated_profile)])), ""
        (item, matrix), cutters = solids[0], []
        while item.is_a("IfcBooleanResult") and item.Operator == "DIFFERENCE":
            cutters.append(item.SecondOperand)
            item = item.FirstOperand
        name = optional(optional(item, "SweptArea"), "ProfileName") or ""
        if len(solids) == 1 and not cutters and (body := self._revolved(item, matrix) or self._tapered(item, matrix)):
            return [body], name
        uncut = self._extruded(item, matrix) if len(solids) == 1 else None
        if uncut and (body := self._clipped(uncut, cutters, matrix)):
            return [body], name
        try:
            return self._from_mesh(solids, smallest), name
        except RuntimeError:
            if uncut is None:
                raise
            return [replace(uncut, remark="its cuts cannot be built, and are ignored")], name

    def _from_mesh(self, solids: list[Solid], smallest: float) -> list[Body]:
        """Elements that share their geometry are cut open only once."""
        matrix = solids[0][1]
        shared = _is_rigid(matrix) and all(np.array_equal(matrix, other) for _, other in solids)
        vertices, triangles = self.solids.joined((item, np.eye(4) if shared else own) for item, own in solids)
        if np.ptp(vertices, axis=0).max() < smallest:
            raise TooSmall
        if not shared:
            return bars_from_mesh(vertices, triangles)
        key = hashlib.sha256(vertices.round(7).tobytes() + triangles.tobytes()).digest()
        if key not in self._cut_open:
            self._cut_open[key] = bars_from_mesh(vertices, triangles)
        return [body.placed(matrix) for body in self._cut_open[key]]

    def _extruded(self, item: Entity, matrix: np.ndarray) -> Body | None:
        """The usual case, without a mesh: a profile extruded square to itself, along the member."""
        if item.is_a() != "IfcExtrudedAreaSolid":
            return None
        matrix = matrix @ self._placements.axes(item.Position)
        run, depth = direction(item.ExtrudedDirection), item.Depth * self._metres
        if abs(run[2]) < 1 - 1e-6 or not _is_rigid(matrix):
            return None
        placed = self._profiles.section(item.SweptArea)
        shape = placed and placed.section.shape
        if placed is None or not depth:
            return None
        if shape and shape.kind in ("rectangle", "outline") and abs(depth) < max(shape.h, shape.b):
            return None
        start = np.array([*placed.centroid, 0.0])
        line = transformed(matrix, np.array([start, start + depth * np.array(run)]))
        return swept_body(placed, matrix[:3, :2].T, line)

    def _tapered(self, item: Entity, matrix: np.ndarray) -> Body | None:
        """Between two profiles of one standard shape, which stand the same way up."""
        if not item.is_a("IfcExtrudedAreaSolidTapered") or not _is_rigid(matrix):
            return None
        first, last = (self._profiles.section(profile) for profile in (item.SweptArea, item.EndSweptArea))
        a, b = (placed and placed.section.shape for placed in (first, last))
        if not (first and last and a and b) or a.kind != b.kind or a.kind == "outline":
            return None
        span = item.Depth * self._metres * np.array(direction(item.ExtrudedDirection))
        if not np.allclose(np.abs(first.axes @ last.axes.T), np.eye(2), atol=1e-3) or abs(
            span[2]
        ) < 0.999 * np.linalg.norm(span):
            return None
        matrix = matrix @ self._placements.axes(item.Position)
        line = transformed(matrix, np.array([[*first.centroid, 0.0], span + [*last.centroid, 0.0]]))
        body = swept_body(first, matrix[:3, :2].T, line)
        forwards = np.allclose(body.points[0], line[0], rtol=0, atol=1e-9)
        start, end = (first.section, last.section)[:: 1 if forwards else -1]
        return body if a == b else replace(body, section=start, section_end=end)

    def _revolved(self, item: Entity, matrix: np.ndarray) -> Body | None:
        """An arch whose radius is well beyond its section, as a polygon."""
        if item.is_a() != "IfcRevolvedAreaSolid" or not _is_rigid(matrix):
            return None
        placed, angle = self._profiles.section(item.SweptArea), item.Angle * self._radians
        if placed is None or not 0 < abs(angle) < math.tau + 1e-6:
            return None
        centre, axis = self._placements.point(item.Axis.Location), np.array(direction(item.Axis.Axis))
        arm = np.array([*placed.centroid, 0.0]) - centre
        if (
            abs(axis[2]) > 1e-6
            or np.linalg.norm(np.cross(axis, arm)) < 2 * np.abs(section_bounds(placed.section)).max()
        ):
            return None
        angles = np.linspace(0, angle, max(2, math.ceil(abs(angle) / (8 * SAG))) + 1)
        matrix = matrix @ self._placements.axes(item.Position)
        line = transformed(matrix, centre + Rotation.from_rotvec(np.outer(angles, axis)).apply(arm))
        first_plane = Rotation.from_rotvec(angles[1] / 2 * axis).as_matrix()[:, :2]
        return swept_body(placed, (matrix[:3, :3] @ first_plane).T, line)

    def _clipped(self, body: Body, cutters: list[Entity], matrix: np.ndarray) -> Body | None:
        """With its ends cut off by planes. None if it has any other cut, which needs a mesh."""
        if not cutters:
            return body
        start, span, low, high = body.points[0], body.points[1] - body.points[0], 0.0, 1.0
        for cutter in cutters:
            if cutter.is_a() not in ("IfcHalfSpaceSolid", "IfcBoxedHalfSpace"):
                return None
            plane = matrix @ self._placements.axes(cutter.BaseSurface.Position)
            kept_side = plane[:3, 2] if cutter.AgreementFlag else -plane[:3, 2]
            if abs(kept_side @ span) < _SQUARE_CUT * body.length:
                return None
            share = kept_side @ (plane[:3, 3] - start) / (kept_side @ span)
            low, high = (max(low, share), high) if kept_side @ span > 0 else (low, min(high, share))
        return replace(body, points=start + np.outer([low, high], span)) if (high - low) * body.length > 0.01 else None

    def _from_axis(self, element: Entity, profile: Entity | None) -> Body | None:
        """Without a body, a polyline and the material's profile still make a bar."""
        placed = self._profiles.section(profile) if profile else None
        axes = [shape for shape in representations(element) if shape.RepresentationIdentifier == "Axis"]
        if placed is None or not axes or not axes[0].Items:
            return None
        curve, matrix = next(self._placements.unmapped(axes[0], self._placements.of(element.ObjectPlacement)))
        points = self._placements.line(curve)
        if points is None:
            return None
        line = transformed(matrix, points)
        along_z = abs(points[1] - points[0]).argmax() == 2
        _, up, sideways = frame_about(line[1] - line[0], matrix[:3, 1 if along_z else 2])
        body = swept_body(placed, np.array([-sideways, up]), line)
        return replace(body, remark="it has no body, so its axis is taken as the centroid")


def _is_bolt_hole(item: Entity, metres: float) -> bool:
    """Told without a mesh, since files hold them by the thousand."""
    radius = optional(optional(item, "SweptArea"), "Radius")
    return radius is not None and 2 * radius * metres < _LONG_OPENING and item.Depth * metres < 2 * _LONG_OPENING


def _is_rigid(matrix: np.ndarray) -> bool:
    return bool(np.abs(matrix[:3, :3].T @ matrix[:3, :3] - _IDENTITY).max() < 1e-6)
