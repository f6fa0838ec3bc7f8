"""Exact integrals and tests on polygons. The outer ring runs anticlockwise and holes run clockwise."""

import math
from collections.abc import Sequence

import numpy as np

from ..errors import ModelError

Rings = Sequence[np.ndarray]

# Three-point Gauss rule on [0, 1]: exact up to the fifth degree.
GAUSS_POINTS = 0.5 + math.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
GAUSS_WEIGHTS = np.array([5, 8, 5]) / 18


def edges(rings: Rings) -> tuple[np.ndarray, np.ndarray]:
    """The start and the end of every edge."""
    return np.concatenate(rings), np.concatenate([part for ring in rings for part in (ring[1:], ring[:1])])


def cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def in_turned_axes(points: np.ndarray, angle: float) -> np.ndarray:
    """The coordinates of points in axes that are turned anticlockwise by `angle`."""
    cos, sin = math.cos(angle), math.sin(angle)
    return points @ np.array([[cos, -sin], [sin, cos]])


def area_and_centroid(rings: Rings) -> tuple[float, np.ndarray]:
    origin = rings[0][0]
    start, end = edges([ring - origin for ring in rings])
    twice = cross(start, end)
    return float(twice.sum() / 2), origin + twice @ (start + end) / (3 * twice.sum())


def moments(rings: Rings) -> np.ndarray:
    """Entry [i, j] is the integral of y**i z**j over the area, exact for i + j <= 4."""
    start, end = edges(rings)
    step = end - start
    y, z = (start[:, None] + GAUSS_POINTS[:, None] * step[:, None]).reshape(-1, 2).T
    weights = np.outer(step[:, 1], GAUSS_WEIGHTS).ravel()
    y_powers, z_powers = np.vander(y, 5, increasing=True), np.vander(z, 4, increasing=True)
    return (y_powers[:, 1:] / np.arange(1, 5)).T @ (weights[:, None] * z_powers)


def principal_angle(centred: np.ndarray) -> float:
    """The turn within 45 degrees to the principal axes, from centroidal moments. At 45 degrees y is the major axis."""
    product, difference = centred[1, 1], centred[0, 2] - centred[2, 0]
    noise = 1e-9 * (centred[0, 2] + centred[2, 0])
    if abs(product) < noise:
        return 0.0
    if abs(difference) < noise:
        return math.copysign(math.pi / 4, -product)
    return math.atan(-2 * product / difference) / 2


def plastic_axis(rings: Rings, axis: int) -> tuple[float, float]:
    """The level along the coordinate `axis` that halves the area, and the plastic modulus about that level."""
    start, end = edges(rings)
    crossing = start[:, axis] != end[:, axis]
    (u0, v0), (u1, v1) = (points[crossing][:, [axis, 1 - axis]].T for points in (start, end))
    gradient = (v1 - v0) / (u1 - u0)
    sense = 1 if axis else -1

    def above(level: float) -> tuple[float, float]:
        a, b = np.maximum(u0, level), np.maximum(u1, level)
        va, vb = v0 + gradient * (a - u0), v0 + gradient * (b - u0)
        return sense * (b - a) @ (va + vb) / 2, sense * (b - a) @ (va * (2 * a + b) + vb * (a + 2 * b)) / 6

    low, high = u0.min(), u0.max()
    low, high = min(low, u1.min()), max(high, u1.max())
    area, first_moment = above(low)
    for _ in range(50):
        level = (low + high) / 2
        upper_area, upper_moment = above(level)
        if abs(upper_area / area - 0.5) < 1e-6:
            break
        low, high = (level, high) if upper_area > area / 2 else (low, level)
    return float(level), float(2 * upper_moment - first_moment - level * (2 * upper_area - area))


def contains(rings: Rings, points: np.ndarray) -> np.ndarray:
    """Which points lie in the material, by counting crossings."""
    y, z = points.T
    inside = np.zeros(len(points), dtype=bool)
    for (y0, z0), (y1, z1) in zip(*(ends.tolist() for ends in edges(rings))):
        if z0 != z1:
            inside ^= ((z0 > z) != (z1 > z)) & (y < y0 + (z - z0) * (y1 - y0) / (z1 - z0))
    return inside


def gaps_to_boundary(rings: Rings, points: np.ndarray) -> np.ndarray:
    """The vector from each point to the nearest point of the boundary."""
    start, end = edges(rings)
    step = end - start
    offset = points[:, None] - start
    along = np.clip((offset * step).sum(axis=2) / np.maximum((step**2).sum(axis=1), 1e-300), 0, 1)
    gaps = along[..., None] * step - offset
    return gaps[np.arange(len(points)), (gaps**2).sum(axis=2).argmin(axis=1)]


def check_rings(rings: Rings) -> tuple[float, float]:
    """Refuse rings that do not bound one piece of material. Returns its area and perimeter."""
    start, end = edges([ring - rings[0][0] for ring in rings])
    step = end - start
    # straddles[i, j]: the ends of edge j lie on both sides of edge i.
    straddles = cross(step[:, None], start - start[:, None]) * cross(step[:, None], end - start[:, None])
    straddles = straddles < -1e-18 * np.ptp(start) ** 4
    if np.any(straddles & straddles.T):
        raise ModelError("the outline crosses itself or one of its holes.")
    for index, hole in enumerate(rings[1:], start=1):
        if not contains([*rings[:index], *rings[index + 1 :]], hole).all():
            raise ModelError(f"hole {index} does not lie within the material of the outline.")
    area, perimeter = float(cross(start, end).sum() / 2), float(np.hypot(*step.T).sum())
    if area < 1e-6 * perimeter**2:
        raise ModelError("the outline encloses almost no area.")
    return area, perimeter
