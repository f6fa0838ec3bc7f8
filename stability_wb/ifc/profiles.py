"""Sections from IFC profiles of any class, and from the names that elements carry."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from shapely.geometry import Polygon

from ..idealise import Body
from ..idealise.outlines import PlacedSection, place_section
from ..idealise.slicing import Mesh
from ..solver.errors import ModelError
from ..solver.sections import Section, outline, section_in_text
from .files import Entity, File, instances, toolkit
from .units import Units

_FAMILY = {"box": "RHS"}
_QUARTER_TURNS = [
    np.array([[cos, sin], [-sin * hand, cos * hand]])
    for hand in (1, -1)
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1))
]


def mesh_settings(file: File, angular_deflection: float) -> Any:
    settings = toolkit("geom").settings()
    # Where a missing unit turns millimetres into metres, a fine mesh would take hours.
    settings.set("mesher-linear-deflection", 0.001 if Units(file).length_is_stated else 0.2)
    settings.set("mesher-angular-deflection", angular_deflection)
    for flag in ("disable-opening-subtractions", "no-normals", "no-wire-intersection-check"):
        settings.set(flag, True)
    return settings


class Profiles:
    """The geometry kernel draws each distinct profile once, in a scratch file so that the source stays as it is."""

    def __init__(self, file: File, metres: float) -> None:
        self._scratch = toolkit().file(schema=file.schema_identifier)
        for project in instances(file, "IfcProject")[:1]:
            self._scratch.add(project)
        self._depth = 1 / metres
        self._settings = mesh_settings(file, 0.15)
        self._by_id: dict[int, PlacedSection | None] = {}
        self._by_content: dict[tuple[Any, ...], PlacedSection | None] = {}

    def section(self, profile: Entity) -> PlacedSection | None:
        """In the profile's own plane, in m. None if it has no outline."""
        if profile.id() not in self._by_id:
            key = content(profile)
            if key not in self._by_content:
                self._by_content[key] = self._drawn(profile)
            self._by_id[profile.id()] = self._by_content[key]
        return self._by_id[profile.id()]

    def _drawn(self, profile: Entity) -> PlacedSection | None:
        create = self._scratch.create_entity
        copy = self._scratch.add(profile)
        copy.ProfileType = "AREA"
        origin = create("IfcAxis2Placement3D", create("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        solid = create("IfcExtrudedAreaSolid", copy, origin, create("IfcDirection", (0.0, 0.0, 1.0)), self._depth)
        try:
            shape = toolkit("geom").create_shape(self._settings, solid)
            mesh = Mesh(np.reshape(shape.verts, (-1, 3)), np.reshape(shape.faces, (-1, 3)).astype(int))
            pieces = mesh.cut(np.array([0, 0, 0.5]), np.eye(3)[[2, 0, 1]]).pieces
            return place_section(pieces) if pieces else None
        except (RuntimeError, ModelError):
            return None


def content(value: Any) -> Any:
    """An entity's attributes all the way down, as nested tuples without step ids."""
    if isinstance(value, tuple):
        return tuple(content(item) for item in value)
    if hasattr(value, "is_a"):
        return (value.is_a(), *(content(value[index]) for index in range(len(value))))
    return float(f"{value:.10g}") if isinstance(value, float) else value


_named = lru_cache(maxsize=4096)(section_in_text)


def named_sections(texts: Iterable[str]) -> list[tuple[str, Section]]:
    """Each text that names a section, with that section."""
    return [(text, section) for text in texts if (section := _named(text[:200]))]


def as_named(body: Body, texts: list[str]) -> Body:
    """Coarse coordinates leave an outline too rough to recognise. One that covers a named section is that one."""
    if body.section.shape is None or body.section.shape.kind != "outline":
        return body
    for _, named in named_sections(texts):
        if (axes := _covering_axes(body.section, named)) is not None:
            runs = np.diff(body.points, axis=0)
            y_axes = np.cross(body.z_axes, runs / np.linalg.norm(runs, axis=1)[:, None])
            body = replace(
                body, section=named, in_catalogue=True, z_axes=axes[1, 0] * y_axes + axes[1, 1] * body.z_axes
            )
            return (body if np.linalg.det(axes) > 0 else body.backwards()).upright()
    return body


@lru_cache(maxsize=1024)
def _covering_axes(drawn: Section, named: Section) -> np.ndarray | None:
    """The named section's y and z, as rows in the drawn one's."""
    if abs(drawn.A / named.A - 1) > 0.08:
        return None
    (outer, *holes), rings = outline(drawn), outline(named)
    target, misfits = Polygon(outer, holes), []
    for axes in _QUARTER_TURNS:
        outer, *holes = (ring @ axes for ring in rings)
        misfits.append(round(Polygon(outer, holes).symmetric_difference(target).area / target.area, 3))
    return _QUARTER_TURNS[int(np.argmin(misfits))] if min(misfits) < 0.15 else None


def agree(named: Section, drawn: Section, in_catalogue: bool) -> bool:
    """Whether an outline is the named section, given that exporters round dimensions and leave out fillets."""
    a, b = named.shape, drawn.shape
    if a and b and a.kind in ("round", "CHS") and b.kind == "outline":  # a circle with few facets
        return all(0.85 < size / a.d < 1.02 for size in (b.h, b.b)) and 0.8 < drawn.A / named.A < 1.02
    if a is None or b is None or _FAMILY.get(a.kind, a.kind) != _FAMILY.get(b.kind, b.kind):
        return False
    outer = all(abs(p - q) <= max(0.001, 0.012 * p) for p, q in ((a.h, b.h), (a.b, b.b)))
    share = 0.03 if in_catalogue else 0.08  # American tubes are drawn 7.5 % thicker than they are designed
    return outer and all(abs(p - q) <= max(0.0003, share * p) for p, q in ((a.tw, b.tw), (a.tf, b.tf)))
