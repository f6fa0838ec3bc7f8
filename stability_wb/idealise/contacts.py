"""Where bars touch, or would touch if a cut-back end went on."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from .boxes import Boxes, dot

COINCIDENT = 0.002  # m
PARALLEL = 0.14  # sine: 8 degrees
LONGEST_TRIM = 0.3  # m
START, END, INSIDE = 0, 1, 2


@dataclass(frozen=True)
class Place:
    """A spot on a bar."""

    bar: int
    station: float
    where: int  # START, END or INSIDE
    width: float  # another spot within this distance is the same one


@dataclass(frozen=True)
class Contact:
    a: Place
    b: Place
    miss: float  # between the two axes
    gap: float  # between the two bodies
    parallel: bool = False

    def reversed(self) -> "Contact":
        return Contact(self.b, self.a, self.miss, self.gap, self.parallel)


class Contacts:
    def __init__(self, boxes: Boxes, tolerance: float, reach: float) -> None:
        self._boxes, self._tolerance, self._reach = boxes, tolerance, reach
        self._first, self._second = boxes.neighbours(tolerance + reach)

    def touching(self) -> list[Contact]:
        """Except for bars that spread out from one point, which is all that they have in common."""
        boxes, wanted = self._boxes, np.ones(len(self._first), bool)
        cos = dot(boxes.x[self._first], boxes.x[self._second])
        for end_a, end_b in product((START, END), repeat=2):
            apart = (boxes.start + end_a * boxes.span)[self._first] - (boxes.start + end_b * boxes.span)[self._second]
            wanted &= (dot(apart, apart) > COINCIDENT**2) | ((cos if end_a == end_b else -cos) > 0.9)
        first, second = self._first[wanted], self._second[wanted]
        gap = boxes.gap(first, second)
        near = gap <= self._tolerance
        return list(self._between(first[near], second[near], gap[near]))

    def passing(self, wanted: np.ndarray, distance: float) -> list[Contact]:
        """Where the `wanted` bars, which are the contacts' `a`, pass others within `distance` without touching."""
        first, second = np.concatenate([self._first, self._second]), np.concatenate([self._second, self._first])
        first, second = first[wanted[first]], second[wanted[first]]
        gap = self._boxes.gap(first, second)
        near = (gap > self._tolerance) & (gap <= distance)
        return [contact for contact in self._between(first[near], second[near], gap[near]) if not contact.parallel]

    def ahead(self, reaches: np.ndarray) -> list[Contact]:
        """What each end would run into, given the reach (bars, 2) of each. The end is the contact's `a`."""
        first, second = np.concatenate([self._first, self._second]), np.concatenate([self._second, self._first])
        found = []
        for end, sign in ((START, -1), (END, 1)):
            wanted = reaches[first, end] > 0
            a, b = first[wanted], second[wanted]
            hit = self._boxes.gap(a, b, sign * reaches[a, end]) <= self._tolerance
            a, b = a[hit], b[hit]
            found += [contact for contact in self._between(a, b, self._boxes.gap(a, b)) if contact.a.where == end]
        return found

    def _between(self, first: np.ndarray, second: np.ndarray, gaps: np.ndarray) -> Iterator[Contact]:
        boxes = self._boxes
        cos = dot(boxes.x[first], boxes.x[second])
        sin = np.sqrt(np.maximum(1 - cos**2, 1e-12))
        on_a, on_b = boxes.closest_stations(first, second)
        # Half the length of each axis that the other body covers.
        cover_a = boxes.width(second, boxes.x[first]) / sin**2
        cover_b = boxes.width(first, boxes.x[second]) / sin**2
        beyond = np.max([-on_a, on_a - boxes.length[first], -on_b, on_b - boxes.length[second]], axis=0)
        allowed = self._tolerance + self._reach + np.maximum(boxes.radius[first], boxes.radius[second])
        alongside = (sin < PARALLEL) | (beyond > allowed)
        columns = (first, second, on_a, on_b, cover_a, cover_b, gaps, alongside)
        for a, b, station_a, station_b, width_a, width_b, gap, parallel in zip(*(c.tolist() for c in columns)):
            if parallel:
                yield from self._alongside(a, b, gap)
            else:
                yield self._contact(self._place(a, station_a, width_a), self._place(b, station_b, width_b), gap)

    def _alongside(self, a: int, b: int, gap: float) -> Iterator[Contact]:
        """A splice, or the ends of a lap."""
        boxes = self._boxes
        size = boxes.radius[a] + boxes.radius[b]
        tips = [
            (bar, end, other, boxes.station(other, boxes.point(bar, end * boxes.length[bar])))
            for bar, other in ((a, b), (b, a))
            for end in (START, END)
        ]
        low, high = sorted(station for *_, station in tips[:2])
        overlap = min(high, boxes.length[b]) - max(low, 0)
        if overlap <= min(self._tolerance + size, boxes.length[a] / 2, boxes.length[b] / 2):
            end_a = START if tips[2][3] + tips[3][3] < boxes.length[a] else END
            end_b = START if low + high < boxes.length[b] else END
            ends = [Place(bar, end * boxes.length[bar], end, self._tolerance) for bar, end in ((a, end_a), (b, end_b))]
            yield self._contact(ends[0], ends[1], gap, parallel=True)
            return
        for bar, end, other, station in tips:
            if -self._tolerance <= station <= boxes.length[other] + self._tolerance:
                tip = Place(bar, end * boxes.length[bar], end, self._tolerance)
                contact = self._contact(tip, self._place(other, station, size / 2), gap, parallel=True)
                if contact.miss <= self._tolerance + (0 if boxes.drawn[bar] else size):
                    yield contact

    def _place(self, bar: int, station: float, cover: float) -> Place:
        length = self._boxes.length[bar]
        width = self._tolerance if self._boxes.drawn[bar] else min(cover + self._tolerance, LONGEST_TRIM)
        width = max(width, self._tolerance)
        inside = min(station, length - station) > min(width, length / 2.5)
        return Place(bar, station, INSIDE if inside else START if station < length / 2 else END, width)

    def _contact(self, a: Place, b: Place, gap: float, parallel: bool = False) -> Contact:
        between = self._boxes.point(a.bar, a.station) - self._boxes.point(b.bar, b.station)
        return Contact(a, b, float(between @ between) ** 0.5, gap, parallel)
