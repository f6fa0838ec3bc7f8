"""Pieces from the solids and edges of one placed shape."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

import FreeCAD
import numpy as np

from ...idealise import Bar, Body
from ...idealise.records import as_point
from ...ifc.grades import material_kind
from ...ifc.naming import SectionChoice, choose_section
from ...language import in_english
from ...solver.sections import Section, make_section
from .hints import MEMBER_TYPES, Hints, grade_in, hints_of, proxy_name
from .piece import NO_SECTION, Piece
from .solids import MM, body_of

_PLACEHOLDER = make_section("", None, A=1e-4, Iy=1e-9, Iz=1e-9, It=1e-9)
_ARC_STEP = math.radians(7.5)
_WIDEST_SOLID = 1.5  # m; a wider solid section is a slab or a wall
_SKETCHES_KEEP_IDS = int(FreeCAD.Version()[0]) >= 1


@dataclass(frozen=True)
class Placed:
    """One appearance of an object."""

    obj: Any
    shape: Any
    container: Any  # the placement of what holds it, or None
    key: str
    name: str
    source: str
    groups: tuple[str, ...]
    consumed: bool = False  # another object is built from it

    def piece(self, part: str = "", number: int = 0, groups: tuple[str, ...] = (), **fields: Any) -> Piece:
        key, name = (f"{self.key}/{part}", f"{self.name}.{number}") if part else (self.key, self.name)
        return Piece(key, name, self.source, (*self.groups, self.key, *groups), **fields)


def pieces_of(placed: Placed) -> Iterator[Piece]:
    shape = placed.shape
    if shape.isNull():
        return
    if solids := shape.Solids:
        if not placed.consumed:
            yield from _solid_pieces(placed, solids)
    elif proxy_name(placed.obj).startswith("_Profile"):
        return
    elif not shape.Faces or placed.obj.isDerivedFrom("Part::Part2DObject"):
        yield from _line_pieces(placed)
    elif not placed.consumed:
        yield placed.piece(left_out=in_english("it is a surface, not a solid"))


def _solid_pieces(placed: Placed, solids: list[Any]) -> Iterator[Piece]:
    hints = hints_of(placed.obj)
    if hints.ifc_type not in MEMBER_TYPES and proxy_name(placed.obj) != "_Structure":
        yield placed.piece(left_out=in_english("its type is {type}", type=hints.ifc_type))
        return
    guid = getattr(placed.obj, "GlobalId", "") if len(solids) == 1 and placed.obj.Name == placed.source else ""
    for number, (solid, part) in enumerate(zip(solids, _part_keys(placed.obj, len(solids))), 1):
        whole = placed.piece(part, number)
        body = body_of(solid, placed.container)
        if body is None:
            whole.left_out = in_english("it is not in the shape of one bar")
            yield whole
            continue
        choice = _chosen_section(body.section, body.in_catalogue, () if body.section_end else hints.sections)
        grade = grade_in(hints.material)
        named = {} if choice.section is body.section else {"section": choice.section}
        bars = body.bars(whole.name, material=grade or "", role=hints.role, guid=guid or None, **named)
        curved = in_english("curved, and taken as a polygon of straight members") if len(bars) > 1 else ""
        for index, bar in enumerate(bars):
            yield Piece(
                f"{whole.key}/{index} of {len(bars)}" if curved else whole.key,
                bar.name,
                whole.source,
                (*whole.groups, whole.key),
                bar,
                left_out=_reason_to_leave_out(body, hints),
                section_label=choice.label,
                section_known=choice.known,
                grade_label=hints.material,
                grade_known=grade is not None,
                element=whole.key,
                can_be_taken_in=bool(_reason_to_leave_out(body, hints)),
                remarks=[remark for remark in (choice.remark, body.remark, curved) if remark],
            )


def _part_keys(obj: Any, count: int) -> list[str]:
    """Where a changed count would shift the numbers, the key holds the count: a target is then gone, not moved."""
    if getattr(obj, "ArrayType", "") == "ortho":
        sizes = [max(size, 1) for size in (obj.NumberX, obj.NumberY, obj.NumberZ)]
        each, rest = divmod(count, math.prod(sizes))
        if each and not rest:
            return [f"{x},{y},{z},{part} of {each}" for x, y, z, part in np.ndindex(*sizes, each)]
    return [f"{index} of {count}" for index in range(count)] if count > 1 else [""]


@lru_cache(maxsize=1024)
def _chosen_section(drawn: Section, in_catalogue: bool, stated: tuple[str, ...]) -> SectionChoice:
    choice = choose_section(drawn, in_catalogue, list(stated), [], "", {})
    assert choice is not None
    return choice


def _reason_to_leave_out(body: Body, hints: Hints) -> str:
    shape = body.section.shape
    if hints.ifc_type not in MEMBER_TYPES:
        return in_english("its type is {type}", type=hints.ifc_type)
    if hints.material and not grade_in(hints.material) and material_kind([hints.material]) not in ("", "steel"):
        return in_english("its material is {material}", material=hints.material)
    if shape is not None and not hints.sections:
        size = max(shape.h, shape.b)
        if body.length < 3 * size or (shape.kind == "rectangle" and size > _WIDEST_SOLID):
            return in_english("it is a plate or a block")
    return ""


def _line_pieces(placed: Placed) -> Iterator[Piece]:
    for number, (edge, part, alias) in enumerate(_edges(placed), 1):
        if placed.container is not None:
            edge.Placement = placed.container.multiply(edge.Placement)
        turns = (
            [edge.curvatureAt(u) for u in np.linspace(edge.FirstParameter, edge.LastParameter, 5)]
            if edge.Length > 1e-6
            else [0]
        )
        count = max(1, math.ceil(np.mean(turns) * edge.Length / _ARC_STEP - 1e-6))
        points = [as_point(point * MM) for point in edge.discretize(Number=count + 1)]
        for index, (start, end) in enumerate(pairwise(points)):
            piece = placed.piece(part, number, (f"{placed.key}/{alias}",), is_line=True, quiet=placed.consumed)
            if count > 1:
                piece.groups += (piece.key,)
                piece.key, piece.name = f"{piece.key}/{index} of {count}", f"{piece.name}/{index + 1}"
            piece.bar = Bar(piece.name, start, end, None, _PLACEHOLDER, "", drawn=True)
            piece.left_out, piece.grade_known = NO_SECTION, False
            yield piece


def _edges(placed: Placed) -> list[tuple[Any, str, str]]:
    """Each edge, its key, and the key that it has in a FreeCAD whose sketches forget their IDs."""
    obj = placed.obj
    if not obj.isDerivedFrom("Sketcher::SketchObject"):
        edges = [edge for edge in placed.shape.Edges if not edge.Degenerated]
        return [(edge, key, key) for edge, key in zip(edges, _part_keys(obj, len(edges)))]
    shapes = [(index, item.toShape()) for index, item in enumerate(obj.Geometry) if not obj.getConstruction(index)]
    curves = [(index, shape) for index, shape in shapes if shape.ShapeType == "Edge"]
    found = []
    for number, (index, edge) in enumerate(curves):
        edge.Placement = placed.shape.Placement.multiply(edge.Placement)
        alias = f"{number} of {len(curves)}"
        found.append((edge, f"id {obj.getGeometryId(index)}" if _SKETCHES_KEEP_IDS else alias, alias))
    return found
