"""All bars as arrays of oriented boxes, and which of them are near each other."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..solver.model.members import member_axes
from ..solver.sections import Section, outline
from .records import Bar

STEEP = 0.94  # cosine: within 20 degrees of the vertical


def dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("...i,...i->...", a, b)


def cross(a: Any, b: Any) -> tuple[float, float, float]:
    """Of two single vectors, for which numpy's takes thirty times as long."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def roll_towards(direction: np.ndarray, z_axis: np.ndarray) -> np.ndarray:
    """The roll in rad that turns a member's z as close to `z_axis` as it can get."""
    plain = member_axes(direction, np.zeros(direction.shape[:-1]))
    return np.arctan2(-dot(z_axis, plain[..., 1, :]), dot(z_axis, plain[..., 2, :]))


@lru_cache(maxsize=1024)
def section_bounds(section: Section) -> np.ndarray:
    """The lowest and the highest (y, z) of a section about its centroid."""
    if section.shape is None:
        half = np.sqrt([section.Iz / section.A, section.Iy / section.A])
        return np.array([-half, half])
    ring = outline(section)[0]
    return np.array([ring.min(axis=0), ring.max(axis=0)])


class Boxes:
    """Each bar's axis and the box around its body."""

    def __init__(self, bars: Sequence[Bar]) -> None:
        self.bars = bars
        self.start = np.array([bar.start for bar in bars], float)
        span = self.span = np.array([bar.end for bar in bars], float) - self.start
        self.length = np.linalg.norm(span, axis=1)
        given = roll_towards(span, np.array([(0, 0, 0) if bar.z_axis is None else bar.z_axis for bar in bars], float))
        rolls = [np.radians(bar.member.get("roll", 0)) if bar.z_axis is None else r for bar, r in zip(bars, given)]
        self.axes = member_axes(span, np.array(rolls))
        self.x = self.axes[:, 0]
        bounds = np.array([section_bounds(bar.section) for bar in bars])
        self.half = np.column_stack([self.length, bounds[:, 1] - bounds[:, 0]]) / 2
        self.centre = self.start + span / 2 + np.einsum("nk,nki->ni", bounds.mean(axis=1), self.axes[:, 1:])
        self.radius = np.linalg.norm(np.abs(bounds).max(axis=1), axis=1)
        self.steep = np.abs(self.x[:, 2]) > STEEP
        self.drawn = np.array([bar.drawn for bar in bars])

    def point(self, bar: int, station: float) -> np.ndarray:
        return self.start[bar] + station * self.x[bar]

    def station(self, bar: int, point: np.ndarray) -> float:
        return float((point - self.start[bar]) @ self.x[bar])

    def width(self, bars: np.ndarray, direction: np.ndarray) -> np.ndarray:
        """Half of what the sections measure along `direction`."""
        return dot(np.abs(dot(self.axes[bars, 1:], direction[:, None])), self.half[bars, 1:])

    def neighbours(self, distance: float, aligned: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """The pairs i < j whose boxes come within `distance`; with `aligned` only those that run the same way."""
        step = max(0.5, self.length.sum() / 100_000)
        counts = np.ceil(self.length / step).astype(int)
        owner = np.repeat(np.arange(len(counts)), counts)
        share = (np.arange(len(owner)) - np.repeat(counts.cumsum() - counts, counts) + 0.5) / counts[owner]
        samples = self.start[owner] + (share * self.length[owner])[:, None] * self.x[owner]
        close = cKDTree(samples).query_pairs(step + distance + 2 * self.radius.max(), output_type="ndarray")
        first, second = owner[close].T
        first, second = np.divmod(np.unique((first * len(counts) + second)[first != second]), len(counts))
        if aligned:
            parallel = np.abs(dot(self.x[first], self.x[second])) > 0.999
            first, second = first[parallel], second[parallel]
        near = self.gap(first, second) <= distance
        return first[near], second[near]

    def gap(self, first: np.ndarray, second: np.ndarray, growth: np.ndarray | None = None) -> np.ndarray:
        """The clear distance of boxes on their best separating axis; negative where they overlap.

        `growth` lengthens the first box beyond its end or, where negative, its start.
        """
        a, b, half_a = self.axes[first], self.axes[second], self.half[first].copy()
        between = self.centre[second] - self.centre[first]
        if growth is not None:
            half_a[:, 0] += np.abs(growth) / 2
            between -= growth[:, None] / 2 * a[:, 0]
        normals = np.concatenate([a, b, np.cross(a[:, :, None], b[:, None]).reshape(-1, 9, 3)], axis=1)
        size = np.linalg.norm(normals, axis=2)
        clear = (
            np.abs(dot(normals, between[:, None]))
            - dot(np.abs(normals @ a.swapaxes(1, 2)), half_a[:, None])
            - dot(np.abs(normals @ b.swapaxes(1, 2)), self.half[second][:, None])
        )
        return np.where(size > 1e-6, clear / np.maximum(size, 1e-6), -np.inf).max(axis=1)

    def closest_stations(self, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where the endless axes come closest. For parallel ones the numbers mean nothing."""
        between = self.start[second] - self.start[first]
        cos, along_a, along_b = (
            dot(self.x[first], self.x[second]),
            dot(between, self.x[first]),
            dot(between, self.x[second]),
        )
        sin2 = np.maximum(1 - cos**2, 1e-12)
        return (along_a - cos * along_b) / sin2, (cos * along_a - along_b) / sin2
