"""A section in a given steel, seen as the flat parts that Table 5.2 classifies."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...model.materials import Material
from ...sections import Section, Shape, outline
from ..check import resisting

HOLLOW = ("RHS", "box", "CHS")
Point = tuple[float, float]


@dataclass(frozen=True)
class Part:
    """A flat part between two points in principal axes. An outstand starts at its root.

    A part that a plastic neutral axis can cross has `area`, its own with that of its twin, and `excess`, the area
    beyond its start less that beyond its end. `lever` is its stress over fy under the other plastic moment, signed
    like its side of the section.
    """

    start: Point
    end: Point
    t: float
    outstand: bool
    area: float = 0.0
    excess: float = 0.0
    lever: float = 0.0

    @property
    def c(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def upright(self) -> bool:
        return abs(self.end[1] - self.start[1]) > abs(self.end[0] - self.start[0])


@dataclass(frozen=True, eq=False)
class SteelSection:
    section: Section
    shape: Shape
    fy: float
    epsilon: float
    Wel: Point  # about y and z
    Wpl: Point
    corners: np.ndarray  # (n, 2) of the outer ring, in principal axes
    parts: tuple[Part, ...]
    upright: bool  # y is the major axis

    @property
    def web_height(self) -> float:
        return self.shape.h - self.shape.tf - (0.0 if self.shape.kind == "T" else self.shape.tf_bottom)


def is_symmetric_I(shape: Shape) -> bool:
    return shape.kind == "I" and all(map(math.isclose, (shape.b_bottom, shape.tf_bottom), (shape.b, shape.tf)))


def major_axis(section: Section) -> str:
    return "z" if section.Iz > section.Iy * (1 + 1e-9) else "y"


def minor_axis(section: Section) -> str:
    return "y" if major_axis(section) == "z" else "z"


@lru_cache(maxsize=4096)
def steel_section(section: Section, material: Material) -> SteelSection:
    upright, shape, section = major_axis(section) == "y", section.shape, resisting(section)
    if shape is None or not (section.Wel_y and section.Wel_z and section.Wpl_y and section.Wpl_z):
        raise ValueError(f"the section '{section.name}' has no shape")
    fy = material.yield_strength(shape.thickness)
    ring = outline(section)[0]
    cos, sin = math.cos(section.angle), math.sin(section.angle)
    to_principal = np.array([[cos, -sin], [sin, cos]])
    Wpl = (section.Wpl_y, section.Wpl_z)
    left, bottom = map(float, ring.min(axis=0))
    parts: list[Part] = []
    if shape.kind in ("I", "T", "U"):
        parts = _open_parts(shape, section.A, Wpl, left, bottom)
    elif shape.kind in ("RHS", "box"):
        parts = _walls(shape, Wpl)
    elif shape.kind == "L":
        # The whole leg counts as the width of an angle.
        y, z = left + shape.t / 2, bottom + shape.t / 2
        legs = np.array([[(y, bottom), (y, bottom + shape.h)], [(left, z), (left + shape.b, z)]]) @ to_principal
        parts = [Part(tuple(root), tuple(tip), shape.t, True) for root, tip in legs]
    Wel = (section.Wel_y, section.Wel_z)
    epsilon = math.sqrt(235e3 / fy)
    return SteelSection(section, shape, fy, epsilon, Wel, Wpl, ring @ to_principal, tuple(parts), upright)


def _open_parts(shape: Shape, A: float, Wpl: Point, left: float, bottom: float) -> list[Part]:
    top, tw, r = bottom + shape.h, shape.tw, shape.r
    b_bottom, tf_bottom = shape.b_bottom, shape.tf_bottom
    flanges = [(shape.b, shape.tf, top - shape.tf / 2), (b_bottom, tf_bottom, bottom + tf_bottom / 2)]
    web_top, web_bottom = top - shape.tf - r, bottom + tf_bottom + r
    if shape.kind == "U":
        y, area = left + tw / 2, (web_top - web_bottom) * tw
        parts = [Part((left + tw + r, z), (left + b, z), t, True) for b, t, z in flanges]
        parts.append(Part((y, web_top), (y, web_bottom), tw, False, area, lever=-max(1, 2 * Wpl[1] / (shape.b * area))))
        return [part for part in parts if part.c > 0]
    if shape.kind == "T":
        flanges.pop()
        area = (web_top - bottom) * tw
        web = Part((0.0, web_top), (0.0, bottom), tw, True, area, A - area)
    else:
        excess = (shape.b * shape.tf) - (b_bottom * tf_bottom)
        web = Part((0.0, web_top), (0.0, web_bottom), tw, False, (web_top - web_bottom) * tw, excess)
    halves = [Part((s * (tw / 2 + r), z), (s * b / 2, z), t, True) for b, t, z in flanges for s in (1, -1)]
    return [part for part in (*halves, web) if part.c > 0]


def _walls(shape: Shape, Wpl: Point) -> list[Part]:
    h, b, tw, tf = shape.h, shape.b, shape.tw, shape.tf
    corner = 3 if shape.kind == "RHS" else 2
    c_web, c_flange = h - corner * tf, b - corner * tw
    parts = []
    for side in (1, -1):
        y, z = side * (b - tw) / 2, side * (h - tf) / 2
        if c_web > 0:
            lever = side * max(1, Wpl[1] / ((b - tw) * c_web * tw))
            parts.append(Part((y, c_web / 2), (y, -c_web / 2), tw, False, 2 * c_web * tw, lever=lever))
        if c_flange > 0:
            lever = side * max(1, Wpl[0] / ((h - tf) * c_flange * tf))
            parts.append(Part((c_flange / 2, z), (-c_flange / 2, z), tf, False, 2 * c_flange * tf, lever=lever))
    return parts
