"""The surface of cladding that spans from each carrying member to the next, and the line loads that it gives them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..language import tr
from ..solver.errors import ModelError

UP = np.array([0.0, 0.0, 1.0])
WALL_THICKNESS = 0.6  # m in plan within which members are in one wall
_SAME_STATION = 1e-6  # m
_ACROSS = 0.05  # cosine below which a member runs in the direction of the span, and so carries nothing
_STEEPEST_ROOF = 0.1  # cosine: 84 degrees


class Carrier(NamedTuple):
    start: np.ndarray
    end: np.ndarray
    z_axis: np.ndarray


@dataclass(frozen=True, eq=False)
class Strip:
    """The part of the surface that a stretch of one member carries, on one side of it."""

    member: str
    shares: tuple[float, float]  # of the member's length
    corners: np.ndarray  # (4, 3): the stretch's two ends, then the far edge backwards
    normal: np.ndarray  # outwards
    areas: np.ndarray  # (2,): what the strip's area would be with the width at either end

    @property
    def area(self) -> float:
        return float(self.areas.mean())


Pressure = Callable[[Strip], np.ndarray]  # the force per area of surface


class Cladding:
    """A roof of any number of slopes, or one wall. `inside` is a point within the building."""

    def __init__(self, carriers: Mapping[str, Carrier], inside: np.ndarray, overhang: float = 0.0) -> None:
        self._carriers, self._overhang = carriers, overhang
        self._names = list(carriers)
        self._ends = np.array([(carrier.start, carrier.end) for carrier in carriers.values()], float).reshape(-1, 2, 3)
        if len(self._names) < 2:
            raise ModelError(tr("it needs at least two members for the cladding to span between."))
        self._outwards = _view_direction(self._ends.reshape(-1, 3), inside)
        self.is_roof = bool(self._outwards[2])
        self._along = _main_direction(self._ends[:, 1] - self._ends[:, 0], self._outwards)
        self._across = np.cross(self._outwards, self._along)
        self._stations = self._ends @ self._along
        lengths = np.linalg.norm(self._ends[:, 1] - self._ends[:, 0], axis=1)
        self._carrying = np.abs(np.diff(self._stations)[:, 0]) > _ACROSS * lengths
        self.idle = [name for name, carrying in zip(self._names, self._carrying) if not carrying]
        stations = np.unique(self._stations[self._carrying])
        stations = stations[np.diff(stations, prepend=-np.inf) > _SAME_STATION]
        self.strips = [strip for interval in pairwise(stations) for strip in self._strips(np.array(interval))]
        if not self.strips:
            raise ModelError(tr("its members do not lie side by side, so no cladding spans between them."))
        upright = sum(strip.area for strip in self.strips if strip.normal[2] < _STEEPEST_ROOF)
        if self.is_roof and upright > 0.02 * self.area:
            raise ModelError(tr("its members are not all in a roof or in one wall. Give each wall its own load."))

    @property
    def area(self) -> float:
        return sum(strip.area for strip in self.strips)

    def line_loads(self, pressure: Pressure) -> list[dict[str, Any]]:
        """Entries of the model file. Each acts on the face of its member that the cladding lies on."""
        stretches: dict[tuple[str, str], dict[tuple[float, float], np.ndarray]] = defaultdict(dict)
        for strip in self.strips:
            carrier = self._carriers[strip.member]
            stretch = np.linalg.norm(strip.corners[1] - strip.corners[0])
            q = np.outer(strip.areas, pressure(strip)) / stretch
            facing = carrier.z_axis @ strip.normal
            on_face = stretches[strip.member, "top" if facing > 0.3 else "bottom" if facing < -0.3 else "shear_centre"]
            first, last = strip.shares
            shares, q = ((first, last), q) if first < last else ((last, first), q[::-1])
            on_face[shares] = on_face.get(shares, 0.0) + q
        return [
            self._entry(member, height, shares, q)
            for (member, height), loads in stretches.items()
            for shares, q in _merged(loads)
            if np.abs(q).max() > 1e-9
        ]

    def _entry(self, member: str, height: str, shares: tuple[float, float], q: np.ndarray) -> dict[str, Any]:
        carrier = self._carriers[member]
        length = float(np.linalg.norm(carrier.end - carrier.start))
        first, last = (q.round(9) + 0.0).tolist()
        entry = {"member": member, "q": first, "height": height}
        if last != first:
            entry["q_end"] = last
        if shares[0] > 1e-9:
            entry["from"] = round(shares[0] * length, 9)
        if shares[1] < 1 - 1e-9:
            entry["to"] = round(shares[1] * length, 9)
        return entry

    def _strips(self, interval: np.ndarray) -> Iterator[Strip]:
        low, high = self._stations.min(axis=1), self._stations.max(axis=1)
        active = np.flatnonzero(self._carrying & (low < interval.mean()) & (high > interval.mean()))
        stations, ends = self._stations[active], self._ends[active]
        shares = np.clip((interval - stations[:, :1]) / np.diff(stations), 0, 1)
        points = ends[:, :1] + shares[..., None] * (ends[:, 1:] - ends[:, :1])
        order = np.argsort((points @ self._across).sum(axis=1), kind="stable")
        gaps = np.diff(points[order] @ self._across, axis=0)
        for first, last in gaps[(gaps.min(axis=1) < -1e-5)]:
            crossing = interval[0] + np.ptp(interval) * first / (first - last)
            if min(abs(crossing - interval)) > 10 * _SAME_STATION:
                yield from self._strips(np.array([interval[0], crossing]))
                yield from self._strips(np.array([crossing, interval[1]]))
                return
        for a, b in pairwise(order):
            span = points[b] - points[a]
            run = (points[a, 1] - points[a, 0] + points[b, 1] - points[b, 0]) / 2
            normal = np.cross(run, span.mean(axis=0))
            if np.linalg.norm(normal) < 1e-9:
                continue
            normal /= np.linalg.norm(normal)
            areas = np.cross(run, span) @ normal / 2
            for own, reach in ((a, span / 2), (b, -span / 2)):
                name, stretch = self._names[active[own]], (float(shares[own, 0]), float(shares[own, 1]))
                yield Strip(name, stretch, _corners(points[own], reach), normal, areas)
                if self._overhang > 0 and own in (order[0], order[-1]):
                    beyond = -self._overhang * reach.sum(axis=0) / np.linalg.norm(reach.sum(axis=0))
                    area = np.linalg.norm(np.cross(points[own, 1] - points[own, 0], beyond))
                    yield Strip(name, stretch, _corners(points[own], beyond), normal, np.full(2, area))


def _corners(edge: np.ndarray, reach: np.ndarray) -> np.ndarray:
    return np.vstack([edge, (edge + reach)[::-1]])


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


def _merged(loads: dict[tuple[float, float], np.ndarray]) -> list[tuple[tuple[float, float], np.ndarray]]:
    """Stretches that continue one straight line of load become one."""
    merged: list[tuple[tuple[float, float], np.ndarray]] = []
    for (start, end), q in sorted(loads.items(), key=lambda item: item[0]):
        if merged and abs(merged[-1][0][1] - start) < 1e-9:
            (first, _), before = merged[-1]
            between = before[0] + (q[1] - before[0]) * (start - first) / (end - first)
            if max(np.abs(between - before[1]).max(), np.abs(between - q[0]).max()) < 1e-7:
                merged[-1] = (first, end), np.array([before[0], q[1]])
                continue
        merged.append(((start, end), q))
    return merged
