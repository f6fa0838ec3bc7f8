"""From the pieces of a cut to a section, and where it sits in the cut's plane."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from shapely.geometry import Polygon

from ..solver.sections import Section, make_section, recognise

_THICKEST_ROD = 0.06  # m: exporters draw a rod with as few as six sides
_CIRCLE = np.array([[math.cos(angle), math.sin(angle)] for angle in np.arange(32) * math.tau / 32])
_Ring = tuple[tuple[float, float], ...]


@dataclass(frozen=True, eq=False)
class PlacedSection:
    section: Section
    in_catalogue: bool
    centroid: np.ndarray  # (2,)
    axes: np.ndarray  # (2, 2): the member's y and z as rows; left-handed if the bar must run the other way
    remark: str = ""


def place_section(pieces: list[Polygon]) -> PlacedSection:
    """Raises ModelError for an outline that cannot be a section."""
    if len(pieces) > 1:
        return _built_up(pieces)
    centroid = np.array(pieces[0].centroid.coords[0])
    rings = [np.array(ring.coords)[:-1] - centroid for ring in (pieces[0].exterior, *pieces[0].interiors)]
    radii, sides = np.linalg.norm(rings[0], axis=1), np.linalg.norm(rings[0] - np.roll(rings[0], 1, axis=0), axis=1)
    regular = np.ptp(radii) < 0.05 * radii.max() and np.ptp(sides) < 0.1 * sides.max()
    if len(rings) == 1 and len(radii) >= 6 and regular and radii.max() < _THICKEST_ROD / 2:
        rings = [radii.mean() * _CIRCLE]
    turn = _upright(rings[0])
    section, in_catalogue, axes = _recognised(tuple(_canonical(ring @ turn.T) for ring in rings))
    return PlacedSection(section, in_catalogue, centroid, axes @ turn)


def _rotation(angle: float) -> np.ndarray:
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def _upright(ring: np.ndarray) -> np.ndarray:
    """Axes along the longest edge. In them, equal sections have equal outlines, and are recognised only once."""
    edges = np.roll(ring, -1, axis=0) - ring
    longest = edges[np.linalg.norm(edges, axis=1).round(5).argmax()]
    return _rotation(math.atan2(longest[1], longest[0]) - math.pi / 2)


def _canonical(ring: np.ndarray) -> _Ring:
    points = [(y, z) for y, z in (ring.round(5) + 0.0).tolist()]
    first = points.index(min(points))
    return tuple(points[first:] + points[:first])


@lru_cache(maxsize=1024)
def _recognised(rings: tuple[_Ring, ...]) -> tuple[Section, bool, np.ndarray]:
    found = recognise(np.array(rings[0]), [np.array(ring) for ring in rings[1:]])
    return found.section, found.in_catalogue, _rotation(found.angle) * [[1], [-1 if found.mirrored else 1]]


def _built_up(pieces: list[Polygon]) -> PlacedSection:
    """Separate parts, such as two angles, taken as acting together."""
    parts = [place_section([piece]) for piece in pieces]
    areas = np.array([part.section.A for part in parts])
    centroid = np.average([part.centroid for part in parts], axis=0, weights=areas)
    moments = np.zeros((2, 2))  # of y2, yz and z2
    for part in parts:
        principal, arm = _rotation(part.section.angle) @ part.axes, part.centroid - centroid
        moments += principal.T @ np.diag([part.section.Iz, part.section.Iy]) @ principal
        moments += part.section.A * np.outer(arm, arm)
    (weak, strong), directions = np.linalg.eigh(moments)
    constants = {"A": areas.sum(), "Iy": strong, "Iz": weak, "It": sum(part.section.It for part in parts), "Iw": 0.0}
    name = " + ".join(part.section.name for part in parts)
    section = make_section(name, None, **{key: float(f"{value:.5g}") for key, value in constants.items()})
    axes = _rotation(math.atan2(directions[1, 0], directions[0, 0]))
    return PlacedSection(section, False, centroid, axes, "its separate parts are taken as one section")
