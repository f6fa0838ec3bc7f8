"""Safe estimates for a general outline, whose walls are not known."""

import math
from functools import lru_cache

import numpy as np

from ...sections import Section, outline

_CUTS = 400
_STRAIGHT = math.cos(math.radians(20))  # a smaller kink does not stiffen a wall


def peak_shear_stresses(section: Section) -> tuple[float, float, float]:
    """The largest shear stress anywhere for a unit Vy, Vz and torque."""
    rings = _principal_rings(section)
    thickness = np.concatenate([_walls(rings, ring)[1] for ring in rings])
    torsion = min(thickness.max(), 2 * section.shape.t if section.shape else math.inf) / section.It
    if len(rings) > 1:  # Bredt, with the largest hole alone and the thinnest wall
        hole = max(abs(_cross(ring, np.roll(ring, -1, axis=0)).sum()) / 2 for ring in rings[1:])
        torsion += 1 / (2 * hole * thickness.min())
    across_y = _first_moment_over_width([ring[::-1, ::-1] for ring in rings])
    return across_y / section.Iz, _first_moment_over_width(rings) / section.Iy, float(torsion)


@lru_cache(maxsize=1024)
def may_buckle_locally(section: Section, epsilon: float) -> bool:
    """Whether a straight run of the outline is more slender than class 3 allows in uniform compression."""
    rings = _principal_rings(section)
    for ring in rings:
        length, thickness, direction = _walls(rings, ring)
        before, after = np.roll(direction, 1, axis=0), np.roll(direction, -1, axis=0)
        # Faces run on over slight kinks, so that extra points on an edge change nothing.
        starts = (before * direction).sum(axis=1) < _STRAIGHT
        if not starts.any():  # a tube
            if length.sum() / math.pi > 90 * epsilon**2 * thickness.min():
                return True
            continue
        face = (np.cumsum(starts) - 1) % starts.sum()
        slenderness = np.bincount(face, length / thickness)
        width = np.bincount(face, length)
        convex_end = np.bincount(face, np.roll(starts, -1) & (_cross(direction, after) > 0)) > 0
        # The tip of an outstand is a face with two convex corners that is no wider than the walls beside it.
        wall = width / slenderness
        tip = convex_end & np.roll(convex_end, 1) & (width <= 1.5 * np.minimum(np.roll(wall, 1), np.roll(wall, -1)))
        tips = np.roll(tip, 1).astype(int) + np.roll(tip, -1)
        if (slenderness > epsilon * np.array([42, 14, 28])[tips]).any():
            return True
    return False


def _principal_rings(section: Section) -> list[np.ndarray]:
    cos, sin = math.cos(section.angle), math.sin(section.angle)
    return [ring @ np.array([[cos, -sin], [sin, cos]]) for ring in outline(section)]


def _edges(rings: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Starts and runs."""
    return np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) - ring for ring in rings])


def _cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _walls(rings: list[np.ndarray], ring: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each edge of `ring`: its length, the least depth of steel behind it, and its direction."""
    own_start, own_run = _edges([ring])
    length = np.hypot(*own_run.T)
    direction = own_run / length[:, None]
    inward = (direction[:, ::-1] * [-1, 1])[:, None]
    start, run = _edges(rings)
    thickness = np.full(len(ring), np.inf)
    for fraction in (0.25, 0.5, 0.75):
        gap = start - (own_start + fraction * own_run)[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            depth, along = _cross(gap, run) / _cross(inward, run), _cross(gap, inward) / _cross(inward, run)
        hits = (depth > 1e-9) & (along >= -1e-9) & (along <= 1 + 1e-9)
        thickness = np.minimum(thickness, np.where(hits, depth, np.inf).min(axis=1))
    return length, thickness, direction


def _first_moment_over_width(rings: list[np.ndarray]) -> float:
    """The largest S/t over cuts at constant z."""
    start, run = _edges(rings)
    bounds = np.linspace(start[:, 1].min(), start[:, 1].max(), _CUTS + 1)
    z = (bounds[:-1] + bounds[1:]) / 2
    along = (z[:, None] - start[:, 1]) / np.where(run[:, 1] == 0, 1e-300, run[:, 1])
    crossed = (start[:, 1] <= z[:, None]) != (start[:, 1] + run[:, 1] <= z[:, None])
    width = (crossed * np.sign(run[:, 1]) * (start[:, 0] + np.clip(along, 0, 1) * run[:, 0])).sum(axis=1)
    strips = width * (z - np.average(z, weights=width)) * (bounds[1] - bounds[0])
    return float((np.abs(np.cumsum(strips) - strips / 2) / width).max())
