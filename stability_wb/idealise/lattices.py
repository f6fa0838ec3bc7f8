"""Trusses, joists and frames that come as one mesh of several solids."""

import numpy as np

from .records import Body
from .slicing import shell_numbers
from .solids import bar_from_mesh

_SHORTEST = 0.2  # m
_Solid = tuple[np.ndarray, np.ndarray]


def bars_from_mesh(vertices: np.ndarray, triangles: np.ndarray) -> list[Body]:
    """One bar for each solid, the longest first, if they run in different directions. Else the one bar of them all."""
    solids = _slender_solids(vertices, triangles)
    bars = list(filter(None, (bar_from_mesh(*solid) for solid in solids))) if len(solids) > 1 else []
    bars.sort(key=lambda bar: -bar.length)
    runs = np.array([(bar.points[-1] - bar.points[0]) / bar.length for bar in bars])
    if len(bars) > 1 and np.abs(runs @ runs[0]).min() < 0.97 and not _are_fittings(bars):
        return bars
    return list(filter(None, [bar_from_mesh(vertices, triangles)]))


def _slender_solids(vertices: np.ndarray, triangles: np.ndarray) -> list[_Solid]:
    owner, solids = shell_numbers(triangles), []
    for number in np.flatnonzero(np.bincount(owner) >= 6) if np.ptp(owner) else ():
        used, renumbered = np.unique(triangles[owner == number], return_inverse=True)
        points = vertices[used] - vertices[used].mean(axis=0)
        length, width, _ = np.ptp(points @ np.linalg.svd(points, full_matrices=False)[2].T, axis=0)
        if length >= max(_SHORTEST, 3 * width):
            solids.append((vertices[used], np.reshape(renumbered, (-1, 3))))
    return solids


def _are_fittings(bars: list[Body]) -> bool:
    """Whether all but the longest are its stiffeners, end plates and studs."""
    plain = all(bar.section.shape and bar.section.shape.kind in ("rectangle", "round") for bar in bars[1:])
    return plain and bars[1].length < 0.25 * bars[0].length
