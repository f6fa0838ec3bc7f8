"""Plane cuts through a triangle mesh."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from shapely.geometry import MultiLineString, Polygon
from shapely.ops import polygonize, unary_union

from .boxes import cross, dot

_GRID = 1e-6  # m: points of a cut that are closer than this are one
_WIDEST_GAP = 0.2  # of an outline's length; beyond it the surface is a sheet, and no solid
_MOST_LOOSE_ENDS = 40
_MITRED = 2  # shapely's style of corner


@dataclass(frozen=True, eq=False)
class Cut:
    """The pieces in which a plane meets a solid, the largest first, in the plane's own frame."""

    origin: np.ndarray
    frame: np.ndarray  # rows: the plane's normal and its two axes
    pieces: list[Polygon]

    @cached_property
    def area(self) -> float:
        return sum(piece.area for piece in self.pieces)

    @cached_property
    def centroid(self) -> np.ndarray:
        return np.sum([piece.area * self.centroid_of(piece) for piece in self.pieces], axis=0) / self.area

    def centroid_of(self, piece: Polygon) -> np.ndarray:
        return self.origin + np.array(piece.centroid.coords[0]) @ self.frame[1:]


def frame_about(normal: np.ndarray, hint: np.ndarray | None = None) -> np.ndarray:
    """Right-handed axes as rows: `normal`, then the nearest to `hint`."""
    normal = normal / np.linalg.norm(normal)
    if hint is None or (hint @ normal) ** 2 > (1 - 1e-12) * (hint @ hint):
        hint = np.eye(3)[np.abs(normal).argmin()]
    first = hint - (hint @ normal) * normal
    first /= np.linalg.norm(first)
    return np.array([normal, first, cross(normal, first)])


class Mesh:
    """The winding of the triangles does not matter, nor whether they share their vertices."""

    def __init__(self, vertices: np.ndarray, triangles: np.ndarray) -> None:
        corners = vertices[triangles]
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        sizes = np.linalg.norm(normals, axis=1)
        real = self._real = sizes > 1e-14
        self._triangles = triangles
        self.corners, self.normals, self.areas = corners[real], normals[real] / sizes[real, None], sizes[real] / 2
        self.vertices = self.corners.reshape(-1, 3)

    def crossing(self, origin: np.ndarray, normal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The triangles that a plane meets, and the segment (n, 2, 3) in which it meets each."""
        heights = (self.vertices @ normal - origin @ normal).reshape(-1, 3)
        above = heights > 0
        met = np.flatnonzero((above[:, 0] != above[:, 1]) | (above[:, 0] != above[:, 2]))
        rows, edges = np.nonzero(above[met] != np.roll(above[met], -1, axis=1))
        a, b = (met[rows], edges), (met[rows], (edges + 1) % 3)
        share = heights[a] / (heights[a] - heights[b])
        points = self.corners[a] + share[:, None] * (self.corners[b] - self.corners[a])
        return met, points.reshape(-1, 2, 3)

    def cut(self, origin: np.ndarray, frame: np.ndarray) -> Cut:
        met, segments = self.crossing(origin, frame[0])
        if not len(met):
            return Cut(origin, frame, [])
        # The odd shift keeps round dimensions away from the ties of rounding.
        segments = np.round((segments - origin) @ frame[1:].T / _GRID + 0.137) * _GRID
        real = (segments[:, 0] != segments[:, 1]).any(axis=1)
        segments, shells = segments[real], self._shells[met[real]]
        regions = [_enclosed(segments[shells == shell]) for shell in np.unique(shells)]
        # A shell that lies wholly inside another is its cavity.
        cavities = [a for a in regions if any(b.contains(a) and a.disjoint(b.boundary) for b in regions if b is not a)]
        return Cut(origin, frame, fused(regions, cavities))

    @cached_property
    def _shells(self) -> np.ndarray:
        """For each triangle, the number of the closed shell that it is part of, or -1. Shells may overlap."""
        shell = shell_numbers(self._triangles)
        if np.ptp(shell) == 0:
            return shell[self._real]
        edges = np.sort(np.stack([self._triangles, np.roll(self._triangles, 1, axis=1)]), axis=0).reshape(2, -1)
        _, edge, users = np.unique(edges[0] * (edges.max() + 1) + edges[1], return_inverse=True, return_counts=True)
        return np.where(np.isin(shell, np.repeat(shell, 3)[users[edge] % 2 == 1]), -1, shell)[self._real]

    def run_direction(self, triangles: np.ndarray, weights: np.ndarray, near: np.ndarray) -> np.ndarray:
        """The direction that lies best within all these triangles, signed like `near`."""
        normals = self.normals[triangles]
        direction = np.linalg.eigh((normals * weights[:, None]).T @ normals)[1][:, 0]
        return direction if direction @ near >= 0 else -direction


def shell_numbers(triangles: np.ndarray) -> np.ndarray:
    """The same number for all triangles that hang together by their vertices."""
    links = np.ones(2 * len(triangles)), (np.tile(triangles[:, 0], 2), triangles[:, 1:].T.ravel())
    return connected_components(coo_matrix(links, (triangles.max() + 1,) * 2), False)[1][triangles[:, 0]]


def fused(regions: list[Any], cavities: Sequence[Any] = ()) -> list[Polygon]:
    """The separate pieces that the regions form, the largest first."""
    if len(regions) == 1:
        solid = regions[0]
    else:  # rounding leaves hairline gaps between regions that touch
        grown = unary_union([region.buffer(2 * _GRID, join_style=_MITRED) for region in regions])
        solid = grown.buffer(-2 * _GRID, join_style=_MITRED).difference(unary_union(cavities))
    pieces = [piece.simplify(5 * _GRID) for piece in getattr(solid, "geoms", [solid]) if piece.area > _GRID**1.5]
    return sorted(pieces, key=lambda piece: -piece.area)


def _enclosed(segments: np.ndarray) -> Any:
    segments = _closed(segments)
    faces = list(polygonize(unary_union(_lines(segments))))
    if len(faces) > 1:
        inside = [face for face in faces if _is_inside(face, segments)]
        if not inside:  # a two-sided surface has every segment twice
            once = np.unique(np.sort(segments @ [1, 1j], axis=1), axis=0)
            inside = [face for face in faces if _is_inside(face, np.stack([once.real, once.imag], axis=-1))]
        faces = inside
    return unary_union(faces)


def _closed(segments: np.ndarray) -> np.ndarray:
    """With the cracks of a mesh, and a face that it lacks, bridged."""
    points, users = np.unique(segments @ [1, 1j], return_counts=True)
    loose = points[users % 2 == 1].tolist()
    if not 0 < len(loose) <= _MOST_LOOSE_ENDS:
        return segments
    bridges, widest = [], _WIDEST_GAP * np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1).sum()
    for a, b in sorted(combinations(loose, 2), key=lambda pair: abs(pair[0] - pair[1])):
        if a in loose and b in loose and abs(a - b) <= widest:
            bridges.append([(a.real, a.imag), (b.real, b.imag)])
            loose = [point for point in loose if point not in (a, b)]
    return np.vstack([segments, np.reshape(bridges, (-1, 2, 2))])


def _lines(segments: np.ndarray) -> Any:
    """Shapely 2 makes them all at once."""
    return (
        shapely.multilinestrings(segments) if hasattr(shapely, "multilinestrings") else MultiLineString(list(segments))
    )


def _is_inside(face: Polygon, segments: np.ndarray) -> bool:
    """By the parity of a ray's crossings, so that touching solids both count and a tube's bore does not."""
    ray = np.array([0.8137, 0.5813])
    relative = segments - np.array(face.representative_point().coords[0])
    beside, ahead = dot(relative, np.array([-ray[1], ray[0]])), dot(relative, ray)
    met = (beside[:, 0] > 0) != (beside[:, 1] > 0)
    beside, ahead = beside[met], ahead[met]
    share = beside[:, 0] / (beside[:, 0] - beside[:, 1])
    return bool(np.count_nonzero(ahead[:, 0] + share * (ahead[:, 1] - ahead[:, 0]) > 0) % 2)
