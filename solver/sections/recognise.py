"""Turns an outline in any plane frame into a listed section, a standard shape or a general outline."""

import math
import zlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .contour import contour
from .lookup import find_section
from .matching import listed_name, looks_cold_formed
from .measure import measured_shape, tidy
from .polygon import Rings, area_and_centroid, check_rings, cross, edges, in_turned_axes, moments
from .section import Section, make_section
from .shape import Shape, clean_ring, make_shape

# A standard shape stands for an outline only if A, Iy and Iz agree within this share.
_AGREEMENT = 0.02
_TITLES = {"box": "Box", "rectangle": "Rectangle", "round": "RD"}


class Recognised(NamedTuple):
    """A section, and where it lies in the outline's frame.

    The member's y points along `angle`, anticlockwise from the frame's first axis. Its z is a quarter turn further
    on, or a quarter turn back if the outline is `mirrored`, which happens only to unequal angles.
    """

    section: Section
    angle: float
    centroid: tuple[float, float]
    mirrored: bool
    in_catalogue: bool


def recognise(outer: Any, holes: Iterable[Any] = ()) -> Recognised:
    """Recognise rings of points in m. They may run either way, and may repeat their first point."""
    rings = [_corners_only(clean_ring(outer)), *(_corners_only(clean_ring(hole))[::-1] for hole in holes)]
    check_rings(rings)
    if circular := _as_circle(rings):
        return circular
    # Of the positions that fit, the least turned one is taken.
    first = _edge_direction(rings[0])
    angles = sorted((math.remainder(first + k * math.pi / 2, 2 * math.pi) for k in range(4)), key=_turn_order)
    for mirrored in (False, True):
        for angle in angles:
            flip = np.array([1, -1 if mirrored else 1])
            turned = [(in_turned_axes(ring, angle) * flip)[:: flip[1]] for ring in rings]
            middle = (turned[0].min(axis=0) + turned[0].max(axis=0)) / 2
            if found := _as_standard([ring - middle for ring in turned]):
                name, shape, listed = found
                y, z = in_turned_axes((middle + contour(shape).centroid) * flip, -angle).tolist()
                return Recognised(make_section(name, shape), angle, (y, z), mirrored, listed)
    return _as_outline(rings, angles[0])


def _turn_order(angle: float) -> tuple[float, float]:
    return round(abs(angle), 6), -angle


def _corners_only(ring: np.ndarray) -> np.ndarray:
    """The ring without the points that a mesh leaves along its straight edges."""
    tolerance = max(2e-5 * np.ptp(ring, axis=0).max(), 1e-5)
    while len(ring) > 3:
        before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
        chord = np.hypot(*(before + after).T)
        straight = np.abs(cross(before, after)) <= tolerance * chord
        straight &= np.abs(cross(before, after)) <= 0.01 * np.hypot(*before.T) * np.hypot(*after.T)
        # Neighbours go in separate rounds, so that a fine arc does not vanish at once.
        dropped = straight & (np.arange(len(ring)) % 2 == 0)
        dropped[-1] &= not dropped[0]
        dropped = dropped if dropped.any() else straight
        if not dropped.any() or len(ring) - dropped.sum() < 3:
            break
        ring = ring[~dropped]
    return ring


def _edge_direction(ring: np.ndarray) -> float:
    """The direction of the longest edge, sharpened by the edges that are parallel or square to it."""
    start, end = edges([ring])
    steps = (end - start) @ np.array([1, 1j])
    longest = float(np.angle(steps[np.abs(steps).argmax()]))
    off = np.angle((steps * np.exp(-1j * longest)) ** 4) / 4
    direction = longest + float(np.average(off, weights=np.abs(steps) ** 2 * (np.abs(off) < 0.003)))
    return direction if abs(math.remainder(direction, math.pi / 2)) > 1e-9 else 0.0


def _as_circle(rings: Rings) -> Recognised | None:
    if len(rings) > 2 or min(map(len, rings)) < 8:
        return None
    _, centre = area_and_centroid(rings[:1])
    radii = [np.hypot(*(ring - centre).T) for ring in rings]
    for ring, radius in zip(rings, radii):
        longest_chord = np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).max()
        if np.ptp(radius) > 0.01 * radius.mean() or longest_chord > 0.8 * radius.mean():
            return None
    d = tidy(2 * radii[0].mean())
    shape = make_shape("CHS", d=d, t=tidy(radii[0].mean() - radii[1].mean())) if radii[1:] else make_shape("round", d=d)
    name = listed_name(shape)
    # With so few sides, and in no listed size, it is more likely a polygonal mast than a faceted circle.
    if name is None and len(rings[0]) < 12:
        return None
    section = find_section(name) if name else make_section(_name(shape), shape)
    return Recognised(section, 0.0, (float(centre[0]), float(centre[1])), False, name is not None)


def _as_standard(rings: Rings) -> tuple[str, Shape, bool] | None:
    """The name and shape of an upright outline, and whether it is listed."""
    shape = measured_shape(rings)
    if shape is None:
        return None
    if (name := listed_name(shape)) and (listed := find_section(name).shape):
        return name, listed, True
    if shape.kind in ("I", "U"):
        shape = replace(shape, r_toe=0.0, slope=0.0, tf_at=0.0)
    elif shape.kind == "RHS":
        shape = replace(shape, cold_formed=looks_cold_formed(shape))
    _, centroid = area_and_centroid(rings)
    drawn, ideal = moments([ring - centroid for ring in rings]), moments(contour(shape).rings)
    agrees = all(abs(ideal[index] / drawn[index] - 1) < _AGREEMENT for index in ((0, 0), (0, 2), (2, 0)))
    return (_name(shape), shape, False) if agrees else None


def _as_outline(rings: Rings, angle: float) -> Recognised:
    _, centroid = area_and_centroid(rings)
    # Rounded and started at the same corner, equal outlines become equal sections.
    rounded = [in_turned_axes(ring - centroid, angle).round(6) + 0.0 for ring in rings]
    outer, *holes = (np.roll(ring, -np.lexsort(ring.T)[0], axis=0) for ring in rounded)
    shape = make_shape("outline", points=outer, holes=holes)
    mark = zlib.crc32(repr((shape.points, shape.holes)).encode())
    name = f"Outline {shape.h * 1e3:.0f}x{shape.b * 1e3:.0f} ({mark:08x})"
    return Recognised(make_section(name, shape), angle, (float(centroid[0]), float(centroid[1])), False, False)


def _name(shape: Shape) -> str:
    """A name such as "I 600x250/150x8x14 r12", which differs whenever the dimensions do."""
    sizes = shape.dimensions()

    def millimetres(key: str) -> str:
        top, bottom = sizes[key], sizes.get(f"{key}_bottom", sizes[key])
        return f"{top * 1e3:g}" + (f"/{bottom * 1e3:g}" if bottom != top else "")

    main = "x".join(millimetres(key) for key in ("d", "h", "b", "t", "tw", "tf") if key in sizes)
    radii = "".join(f" {label}{millimetres(key)}" for key, label in (("r", "r"), ("r_toe", "toe ")) if sizes.get(key))
    return f"{'CF' if shape.cold_formed else ''}{_TITLES.get(shape.kind, shape.kind)} {main}{radii}"
