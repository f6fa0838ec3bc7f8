"""A mesh of triangles that fills a polygon with holes."""

import numpy as np

from ..errors import ModelError
from .polygon import Rings, area_and_centroid, contains, cross, edges

_MOST_BOUNDARY_POINTS = 3000
_MOST_INNER_POINTS = 3000


def triangulate(rings: Rings) -> tuple[np.ndarray, np.ndarray]:
    """Points (n, 2) and triangles (m, 3): a Delaunay mesh whose boundary edges are halved until it holds them all."""
    from scipy.spatial import Delaunay

    area, _ = area_and_centroid(rings)
    start, end = edges(rings)
    perimeter = np.hypot(*(end - start).T).sum()
    spacing = max(min(1.2 * area / perimeter, area**0.5 / 10), perimeter / _MOST_BOUNDARY_POINTS)
    boundary = [_divided(ring, spacing) for ring in rings]
    # Far corners keep the boundary off the convex hull, where points in line would give triangles without area.
    frame = start.mean(axis=0) + 3 * np.ptp(start) * np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
    free = np.concatenate([_inner_points(rings, boundary, spacing), frame])
    for _ in range(12):
        points = np.concatenate([*boundary, free])
        triangles = Delaunay(points).simplices.astype(np.int64)
        sides = side_keys(triangles, np.roll(triangles, 1, axis=1), len(points))
        first, complete = 0, True
        for index, ring in enumerate(boundary):
            numbers = first + np.arange(len(ring))
            missing = np.flatnonzero(~np.isin(side_keys(numbers, np.roll(numbers, -1), len(points)), sides))
            middles = (ring + np.roll(ring, -1, axis=0))[missing] / 2
            boundary[index] = np.insert(ring, missing + 1, middles, axis=0)
            first, complete = first + len(ring), complete and not len(missing)
        if complete:
            triangles = triangles[contains(rings, points[triangles].mean(axis=1))]
            a, b, c = points[triangles].transpose(1, 0, 2)
            if np.isclose(np.abs(cross(b - a, c - a)).sum() / 2, area, rtol=1e-6, atol=0):
                used, renumbered = np.unique(triangles, return_inverse=True)
                return points[used], renumbered.reshape(-1, 3)
        if complete or first > 5 * _MOST_BOUNDARY_POINTS:
            break
    raise ModelError("the outline touches itself or has a wall without thickness.")


def side_keys(first: np.ndarray, second: np.ndarray, count: int) -> np.ndarray:
    """One number for each side, whichever way it runs between two of `count` points."""
    return np.minimum(first, second) * count + np.maximum(first, second)


def _divided(ring: np.ndarray, spacing: float) -> np.ndarray:
    """The ring with points along its edges, closer together at sharp inner corners where the stress peaks."""
    steps = np.roll(ring, -1, axis=0) - ring
    lengths = np.hypot(*steps.T)
    sharp = cross(np.roll(steps, 1, axis=0), steps) < -0.7 * lengths * np.roll(lengths, 1)
    pieces = []
    for point, step, length, from_sharp, to_sharp in zip(ring, steps, lengths, sharp, np.roll(sharp, -1)):
        count = int(np.ceil(length / spacing))
        near = np.array([0.1, 0.35]) / count
        fractions = [np.arange(count) / count, near if from_sharp else near[:0], 1 - near if to_sharp else near[:0]]
        pieces.append(point + np.sort(np.concatenate(fractions))[:, None] * step)
    return np.concatenate(pieces)


def _inner_points(rings: Rings, boundary: Rings, spacing: float) -> np.ndarray:
    from scipy.spatial import KDTree

    low, high = rings[0].min(axis=0), rings[0].max(axis=0)
    spacing = max(spacing, float(np.prod(high - low) / (20 * _MOST_INNER_POINTS)) ** 0.5)
    axes = [np.linspace(a, b, int((b - a) / spacing) + 2)[1:-1] for a, b in zip(low, high)]
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    grid = grid[contains(rings, grid)]
    if not len(grid):
        return grid
    return grid[KDTree(np.concatenate(boundary)).query(grid)[0] > 0.6 * spacing]
