"""The points of a section at which the von Mises stress can be largest."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .contour import contour
from .polygon import contains, gaps_to_boundary, in_turned_axes
from .section import Section, computed_section, standard_shape
from .sectorial import sectorial_coordinate
from .shape import Shape
from .torsion import ODD_TERMS
from .walls import thin_walls


class StressPoints(NamedTuple):
    """Points in principal axes, and the shear stress at each for a unit Vy, Vz, primary and secondary torque.

    All four stresses act along the same tangent and both faces of a wall are listed, so they add with their signs.
    """

    y: np.ndarray
    z: np.ndarray
    omega: np.ndarray
    tau_vy: np.ndarray
    tau_vz: np.ndarray
    tau_primary: np.ndarray
    tau_secondary: np.ndarray


@lru_cache(maxsize=1024)
def stress_points(section: Section) -> StressPoints:
    """Read-only arrays for any section with a standard shape."""
    shape = standard_shape(section, "stress points")
    if shape.kind in ("CHS", "round"):
        points = _on_circle(shape, section.It)
    elif shape.kind == "rectangle":
        points = _on_rectangle(shape, section.It)
    else:
        points = _on_walls(shape, section.It)
    for array in points:
        array.setflags(write=False)
    return points


def _on_walls(shape: Shape, It: float) -> StressPoints:
    computed = computed_section(shape)
    walls = thin_walls(shape, computed.angle)
    stations = []
    for index, (length, (first, last)) in enumerate(zip(walls.length, walls.inset)):
        count = 1 if length < 2 * walls.t[index] and shape.kind == "RHS" and shape.r else 9
        distances = np.linspace(first, length - last, count) if count > 1 else [length / 2]
        stations += [(index, distance, side) for distance in distances for side in (-1.0, 1.0)]
    if shape.kind == "L" and shape.r_toe:
        # The extreme fibre of an angle can lie anywhere on a rounded toe.
        toe, turns = min(shape.r_toe, shape.t), np.linspace(0, math.pi / 2, 7)
        for index, inwards in enumerate((1, -1)):
            sides = inwards * (1 - 2 * toe / shape.t * (1 - np.sin(turns)))
            stations += [(index, *place) for place in zip(walls.length[index] - toe * (1 - np.cos(turns)), sides)]
    wall, distance, side = (np.array(column) for column in zip(*stations))
    t = walls.t[wall]
    points = walls.start[wall] + distance[:, None] * walls.tangent[wall] + (side * t / 2)[:, None] * walls.normal[wall]

    # Rounded toes and tapered flanges leave some corners of the walls outside the steel.
    rings = [in_turned_axes(ring, computed.angle) for ring in contour(shape).rings]
    outside = ~contains(rings, points)
    points[outside] += gaps_to_boundary(rings, points[outside])

    powers = np.vander(np.clip(distance / walls.length[wall], 0, 1), 3, increasing=True)
    tau_vy, tau_vz, tau_secondary = np.einsum("pk,pka->ap", powers, walls.flow[wall]) / t
    tau_primary = (walls.circulation / t + side * t) / It
    omega = sectorial_coordinate(computed, wall, points)
    return StressPoints(points[:, 0], points[:, 1], omega, tau_vy, tau_vz, tau_primary, tau_secondary)


def _on_circle(shape: Shape, It: float) -> StressPoints:
    turns = np.linspace(0, 2 * math.pi, 72, endpoint=False)
    cos, sin, radius = np.cos(turns), np.sin(turns), shape.d / 2
    bore = radius - shape.t if shape.kind == "CHS" else 0.0
    shear = (radius**2 + radius * bore + bore**2) / (3 * computed_section(shape).Iy)
    none = np.zeros_like(turns)
    return StressPoints(radius * cos, radius * sin, none, -shear * sin, shear * cos, none + radius / It, none)


def _on_rectangle(shape: Shape, It: float) -> StressPoints:
    along = np.linspace(-1, 1, 17)
    parabola, none = 1.5 * (1 - along**2) / (shape.h * shape.b), np.zeros_like(along)
    upright, level = _side_torsion(shape.h, shape.b, along) / It, _side_torsion(shape.b, shape.h, along) / It
    sides = [
        (none + sign * shape.b / 2, along * shape.h / 2, none, none, parabola, sign * upright, none) for sign in (1, -1)
    ]
    sides += [
        (along * shape.b / 2, none + sign * shape.h / 2, none, parabola, none, -sign * level, none) for sign in (1, -1)
    ]
    return StressPoints(*(np.concatenate(column) for column in zip(*sides)))


def _side_torsion(side: float, depth: float, along: np.ndarray) -> np.ndarray:
    """Saint-Venant's shear stress along a side of a rectangle, for a unit shear modulus and rate of twist."""
    n = ODD_TERMS[:, None]
    if side < depth:
        terms = (-1.0) ** (n // 2) * np.tanh(n * math.pi * depth / (2 * side)) * np.cos(n * math.pi * along / 2)
        return 8 * side / math.pi**2 * (terms / n**2).sum(axis=0)
    decay = n * math.pi * side / (2 * depth)
    cosh_ratio = (np.exp(decay * (along - 1)) + np.exp(-decay * (along + 1))) / (1 + np.exp(-2 * decay))
    return depth * (1 - 8 / math.pi**2 * (cosh_ratio / n**2).sum(axis=0))
