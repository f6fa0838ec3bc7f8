"""The surface of cladding that spans from each carrying member to the next, and the line loads that it gives them."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..language import in_english
from ..solver.errors import ModelError

UP = np.array([0.0, 0.0, 1.0])
WALL_THICKNESS = 0.6  # m in plan within which members are in one wall
_SAME_STATION = 1e-6  # m
_ACROSS = 0.05  # cosine below which a member runs in the direction of the span, and so carries nothing
_STEEPEST_ROOF = 0.1  # cosine: 84 degrees
_SKEWEST = 2.0  # step over gap between neighbours' ends, beyond which the edge is a step in the plan
_TOUCHING = 0.15  # m
_APART = in_english("its members do not lie side by side, so no cladding spans between them.")
_FACES = ("bottom", "shear_centre", "top")


class Carrier(NamedTuple):
    start: np.ndarray
    end: np.ndarray
    z_axis: np.ndarray


class Strips(NamedTuple):
    """Each is the part of the surface that a stretch of one member carries, on one side of it."""

    members: np.ndarray  # (n,) by number
    shares: np.ndarray  # (n, 2) of the member's length
    corners: np.ndarray  # (n, 4, 3): the stretch's two ends, then the far edge backwards
    normals: np.ndarray  # (n, 3), outwards
    end_areas: np.ndarray  # (n, 2): what the strip's area would be with the width at either end

    @property
    def areas(self) -> np.ndarray:
        return self.end_areas.mean(axis=1)


class Cladding:
    """A roof of any number of slopes, or one wall. `inside` is a point within the building."""

    def __init__(self, carriers: Mapping[str, Carrier], inside: np.ndarray, overhang: float = 0.0) -> None:
        self._names, self._overhang = list(carriers), overhang
        if len(self._names) < 2:
            raise ModelError(in_english("it needs at least two members for the cladding to span between."))
        given = np.array(list(carriers.values()), float)
        self._ends, self._z_axes = given[:, :2], given[:, 2]
        self._outwards = _view_direction(self._ends.reshape(-1, 3), inside)
        self.is_roof = bool(self._outwards[2])
        along = _main_direction(self._ends[:, 1] - self._ends[:, 0], self._outwards)
        self._across, self._stations = np.cross(self._outwards, along), self._ends @ along
        self._lengths = np.linalg.norm(self._ends[:, 1] - self._ends[:, 0], axis=1)
        self._carrying = np.abs(np.diff(self._stations)[:, 0]) > _ACROSS * self._lengths
        if not self._carrying.any():
            raise ModelError(_APART)
        self._owners = np.arange(len(given))
        self._close_edges(along)
        stations = np.unique(self._stations[self._carrying])
        stations = stations[np.diff(stations, prepend=-np.inf) > _SAME_STATION]
        parts = [part for interval in pairwise(stations) for part in self._strips(np.array(interval))]
        if not any(len(part.members) for part in parts):
            raise ModelError(_APART)
        self.strips = Strips(*map(np.concatenate, zip(*parts)))
        self.idle = [self._names[number] for number in np.setdiff1d(np.arange(len(given)), self.strips.members)]
        upright = self.strips.areas[self.strips.normals[:, 2] < _STEEPEST_ROOF].sum()
        if self.is_roof and upright > 0.02 * self.strips.areas.sum():
            text = in_english("its members are not all in a roof or in one wall. Give each wall its own load.")
            raise ModelError(text)

    def line_loads(self, pressures: np.ndarray) -> list[dict[str, Any]]:
        """Entries of the model file for a force per area (n, 3), each on the face that the cladding lies on."""
        members, shares, _, normals, end_areas = self.strips
        q = end_areas[..., None] * pressures[:, None] / (np.ptp(shares, axis=1) * self._lengths[members])[:, None, None]
        q = np.where((shares[:, 0] > shares[:, 1])[:, None, None], q[:, ::-1], q)
        faces = np.searchsorted((-0.3, 0.3), (self._z_axes[members] * normals).sum(axis=1))
        stretches, which = np.unique(np.column_stack([members, faces, np.sort(shares)]), axis=0, return_inverse=True)
        sums = np.zeros((len(stretches), 2, 3))
        np.add.at(sums, which.ravel(), q)
        loaded = np.abs(sums).max(axis=(1, 2)) > 1e-9
        stretches, sums = _merged(stretches[loaded], sums[loaded])
        return [
            self._entry(*stretch, *ends) for stretch, ends in zip(stretches.tolist(), (sums.round(9) + 0.0).tolist())
        ]

    def _entry(self, member: float, face: float, low: float, high: float, first: list, last: list) -> dict[str, Any]:
        entry: dict[str, Any] = {"member": self._names[int(member)], "q": first, "height": _FACES[int(face)]}
        if last != first:
            entry["q_end"] = last
        if low > 1e-9:
            entry["from"] = round(low * float(self._lengths[int(member)]), 9)
        if high < 1 - 1e-9:
            entry["to"] = round(high * float(self._lengths[int(member)]), 9)
        return entry

    def _close_edges(self, along: np.ndarray) -> None:
        """Along a skew edge, the corner between two neighbours' ends goes to the one that reaches further."""
        carrying = np.flatnonzero(self._carrying)
        is_free = _free_ends(self._ends[carrying])
        edges, owners = [], []
        for outwards in (-1, 1):
            last = np.argmax(outwards * self._stations[carrying], axis=1)
            free = [(m, self._ends[m, end]) for m, end, flags in zip(carrying, last, is_free) if flags[end]]
            for pair in pairwise(sorted(free, key=lambda item: item[1] @ self._across)):
                (_, short), (owner, long) = sorted(pair, key=lambda item: outwards * item[1] @ along)
                step, gap = abs((long - short) @ along), abs((long - short) @ self._across)
                if _SAME_STATION < step <= min(_SKEWEST * gap, np.ptp(self._stations[owner])):
                    edges.append((short, long))
                    owners.append(owner)
        self._ends = np.concatenate([self._ends, np.reshape(edges, (-1, 2, 3))])
        self._owners = np.append(self._owners, np.array(owners, int))
        self._stations, self._carrying = self._ends @ along, np.append(self._carrying, np.ones(len(edges), bool))

    def _strips(self, interval: np.ndarray) -> Iterator[Strips]:
        low, high = self._stations.min(axis=1), self._stations.max(axis=1)
        active = np.flatnonzero(self._carrying & (low < interval.mean()) & (high > interval.mean()))
        stations, ends = self._stations[active], self._ends[active]
        shares = np.clip((interval - stations[:, :1]) / np.diff(stations), 0, 1)
        points = ends[:, :1] + shares[..., None] * (ends[:, 1:] - ends[:, :1])
        order = np.argsort((points @ self._across).sum(axis=1), kind="stable")
        active, points = self._owners[active[order]], points[order]
        shares = np.clip((interval - self._stations[active, :1]) / np.diff(self._stations[active]), 0, 1)
        spans = np.diff(points, axis=0)
        gaps = spans @ self._across
        for first, last in gaps[(gaps < -1e-5).any(axis=1)]:
            crossing = interval[0] + np.ptp(interval) * first / (first - last)
            if min(abs(crossing - interval)) > 10 * _SAME_STATION:
                yield from self._strips(np.array([interval[0], crossing]))
                yield from self._strips(np.array([crossing, interval[1]]))
                return
        runs = points[:, 1] - points[:, 0]
        middles = (runs[:-1] + runs[1:]) / 2
        normals = np.cross(middles, spans.mean(axis=1))
        sizes = np.linalg.norm(normals, axis=1)
        near = np.flatnonzero(sizes > 1e-9)
        normals, spans = normals[near] / sizes[near, None], spans[near]
        areas = (np.cross(middles[near, None], spans) * normals[:, None]).sum(axis=2) / 2
        for own, reach, outer in ((near, spans / 2, slice(0, 1)), (near + 1, -spans / 2, slice(-1, None))):
            yield Strips(active[own], shares[own], _corners(points[own], reach), normals, areas)
            if self._overhang > 0 and len(own):
                edge, inwards = own[outer], reach[outer].sum(axis=1, keepdims=True)
                beyond = -self._overhang * inwards / np.linalg.norm(inwards)
                area = np.full((1, 2), np.linalg.norm(np.cross(runs[edge], beyond[0])))
                yield Strips(active[edge], shares[edge], _corners(points[edge], beyond), normals[outer], area)


def _free_ends(ends: np.ndarray) -> np.ndarray:
    """(n, 2): those that no other of these members continues or passes."""
    points, runs = ends.reshape(-1, 3), ends[:, 1] - ends[:, 0]
    free = cKDTree(points).query_ball_point(points, _TOUCHING, return_length=True) == 1
    offsets = points[free, None] - ends[:, 0]
    shares = np.clip((offsets * runs).sum(axis=2) / (runs**2).sum(axis=1), 0, 1)
    free[free] = (np.linalg.norm(offsets - shares[..., None] * runs, axis=2) < _TOUCHING).sum(axis=1) == 1
    return free.reshape(-1, 2)


def _corners(edges: np.ndarray, reach: np.ndarray) -> np.ndarray:
    return np.concatenate([edges, (edges + reach)[:, ::-1]], axis=1)


def _view_direction(points: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """Upwards for a roof, and outwards for a wall."""
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    thin = np.linalg.svd(plan, full_matrices=False)[2][1]
    if np.ptp(plan @ thin) > min(WALL_THICKNESS, np.ptp(points[:, 2]) / 2):
        return UP
    normal = np.append(thin * np.sign(thin[np.abs(thin).argmax()]), 0.0)
    return -normal if normal @ (points.mean(axis=0) - inside) < -1e-3 else normal


def _main_direction(runs: np.ndarray, view: np.ndarray) -> np.ndarray:
    """The direction, seen along `view`, in which the greatest length of members runs."""
    flat = runs - np.outer(runs @ view, view)
    lengths = np.linalg.norm(flat, axis=1)
    directions = flat / np.maximum(lengths, 1e-12)[:, None]
    candidates = directions[np.unique(directions.round(3), axis=0, return_index=True)[1]]
    return candidates[((np.abs(candidates @ directions.T) > 0.9995) @ lengths).argmax()]


def _merged(stretches: np.ndarray, q: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sorted rows of member, face and two shares. Those that continue one straight line of load become one."""
    slopes = (q[:, 1] - q[:, 0]) / (stretches[:, 3] - stretches[:, 2])[:, None]
    continued = (
        (stretches[1:, :2] == stretches[:-1, :2]).all(axis=1)
        & (np.abs(stretches[1:, 2] - stretches[:-1, 3]) < 1e-9)
        & (np.abs(q[1:, 0] - q[:-1, 1]) < 1e-7).all(axis=1)
        & (np.abs(slopes[1:] - slopes[:-1]) < 1e-6).all(axis=1)
    )
    first, last = (np.flatnonzero(~np.insert(continued, at, False)[: len(q)]) for at in (0, len(continued)))
    return np.column_stack([stretches[first, :3], stretches[last, 3]]), np.stack([q[first, 0], q[last, 1]], axis=1)
