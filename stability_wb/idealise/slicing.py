"""Plane cuts through a triangle mesh."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry import MultiLineString, Polygon
from shapely.ops import polygonize, unary_union

from .boxes import cross, dot

_GRID = 1e-6  # m: points of a cut that are closer than this are one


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
        real = sizes > 1e-14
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
        segments = (self.crossing(origin, frame[0])[1] - origin) @ frame[1:].T
        # The odd shift keeps round dimensions away from the ties of rounding.
        segments = (np.round(segments / _GRID + 0.137)) * _GRID
        segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
        faces = list(polygonize(unary_union(_lines(segments)))) if len(segments) else []
        solid = unary_union([face for face in faces if len(faces) == 1 or _is_inside(face, segments)])
        pieces = [p.simplify(5 * _GRID) for p in getattr(solid, "geoms", [solid]) if p.area > _GRID**1.5]
        return Cut(origin, frame, sorted(pieces, key=lambda piece: -piece.area))

    def run_direction(self, triangles: np.ndarray, weights: np.ndarray, near: np.ndarray) -> np.ndarray:
        """The direction that lies best within all these triangles, signed like `near`."""
        normals = self.normals[triangles]
        direction = np.linalg.eigh((normals * weights[:, None]).T @ normals)[1][:, 0]
        return direction if direction @ near >= 0 else -direction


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
