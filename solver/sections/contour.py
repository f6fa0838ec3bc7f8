"""The boundary of a shape as polygons about its centroid."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .polygon import area_and_centroid
from .shape import Shape

# y, z and the radius that rounds the corner.
Corner = tuple[float, float, float]
FINE = 12


class Contour(NamedTuple):
    """`rings` lie about the centroid. `centroid` is measured from the middle of the shape's bounding box."""

    rings: tuple[np.ndarray, ...]
    area: float
    centroid: np.ndarray


@lru_cache(maxsize=4096)
def contour(shape: Shape, arc_segments: int = FINE) -> Contour:
    """The boundary with `arc_segments` chords for each rounded corner, or with sharp corners for 0."""
    rings = _rings(shape, arc_segments)
    area, centroid = area_and_centroid(rings)
    centroid[np.abs(centroid) < 1e-12 * shape.h] = 0.0
    return Contour(tuple(ring - centroid for ring in rings), area, centroid)


def _rings(s: Shape, arc_segments: int) -> list[np.ndarray]:
    if s.kind == "outline":
        outer = np.array(s.points)
        middle = (outer.min(axis=0) + outer.max(axis=0)) / 2
        return [np.array(ring) - middle for ring in (s.points, *s.holes)]
    if s.kind in ("CHS", "round"):
        turns = np.linspace(0, 2 * math.pi, max(16, 8 * arc_segments), endpoint=False)
        circle = np.column_stack([np.cos(turns), np.sin(turns)])
        return [circle * s.d / 2] + ([circle[::-1] * (s.d / 2 - s.t)] if s.kind == "CHS" else [])
    return [round_corners(corners, arc_segments) for corners in _corners(s)]


def rectangle_corners(b: float, h: float, radius: float) -> list[Corner]:
    return [(b / 2, -h / 2, radius), (b / 2, h / 2, radius), (-b / 2, h / 2, radius), (-b / 2, -h / 2, radius)]


def _corners(s: Shape) -> list[list[Corner]]:
    y, z = s.b / 2, s.h / 2
    if s.kind == "rectangle":
        return [rectangle_corners(s.b, s.h, 0)]
    if s.kind in ("RHS", "box"):
        hole = rectangle_corners(s.b - 2 * s.tw, s.h - 2 * s.tf, s.r_inner)
        return [rectangle_corners(s.b, s.h, s.r), hole[::-1]]
    if s.kind == "L":
        toe = min(s.r_toe, s.t)
        inner = [(y, s.t - z, toe), (s.t - y, s.t - z, s.r), (s.t - y, z, toe)]
        return [[(-y, -z, 0), (y, -z, 0), *inner, (-y, z, 0)]]

    def top_flange(tip: float, root: float, tf: float) -> list[Corner]:
        under_tip = z - tf + s.slope * s.tf_at
        return [(root, under_tip - s.slope * (tip - root), s.r), (tip, under_tip, s.r_toe), (tip, z, 0)]

    def flipped(corners: list[Corner]) -> list[Corner]:
        return [(across, -up, radius) for across, up, radius in reversed(corners)]

    if s.kind == "U":
        upper = [*top_flange(y, s.tw - y, s.tf), (-y, z, 0)]
        return [flipped(upper) + upper]
    foot = [(s.tw / 2, -z, 0.0)] if s.kind == "T" else flipped(top_flange(s.b_bottom / 2, s.tw / 2, s.tf_bottom))
    right = foot + top_flange(y, s.tw / 2, s.tf)
    return [right + [(-across, up, radius) for across, up, radius in reversed(right)]]


def round_corners(corners: list[Corner], arc_segments: int) -> np.ndarray:
    """A ring with its corners rounded. The chords enclose the same area as the arcs that they stand for."""
    places = [complex(y, z) for y, z, _ in corners]
    points: list[complex] = []
    for index, (place, (_, _, radius)) in enumerate(zip(places, corners)):
        if not radius or not arc_segments:
            points.append(place)
            continue
        incoming, outgoing = place - places[index - 1], places[(index + 1) % len(places)] - place
        turn = math.atan2((outgoing / incoming).imag, (outgoing / incoming).real)
        heading = incoming / abs(incoming)
        spoke = -1j * heading * math.copysign(radius, turn)
        centre = place - heading * radius * math.tan(abs(turn) / 2) - spoke
        step = complex(math.cos(turn / arc_segments), math.sin(turn / arc_segments))
        bulge = _bulge(turn, arc_segments)
        points += [centre + spoke * step**k * (bulge if 0 < k < arc_segments else 1) for k in range(arc_segments + 1)]
    distinct = np.array([point for point, last in zip(points, points[-1:] + points) if abs(point - last) > 1e-10])
    return np.column_stack([distinct.real, distinct.imag])


def _bulge(turn: float, segments: int) -> float:
    """The radius k of an arc's inner vertices that keeps its area: (2 k + (n - 2) k^2) sin(turn / n) = turn."""
    target = turn / math.sin(turn / segments)
    return target / (1 + math.sqrt(1 + (segments - 2) * target))
