"""Gathering contacts into joints, and giving each joint one point."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from .boxes import Boxes, dot
from .contacts import COINCIDENT, END, INSIDE, PARALLEL, START, Contact, Place

WIDEST_JOINT = 0.45  # m along one bar that a joint may take up
LONGEST_ARM = 0.3  # m from a node to the end of a member, where that can be helped
SHORTEST_PIECE = 0.01  # m between two nodes of a member


@dataclass(eq=False)
class Joint:
    places: dict[int, Place]  # by bar
    point: np.ndarray | None = None
    carrier: int = -1
    alias: "Joint | None" = field(default=None, repr=False)  # the joint that this one was merged into

    def resolved(self) -> "Joint":
        joint = self
        while joint.alias is not None:
            joint = joint.alias
        return joint


class Joints:
    """The joints of all bars. Each bar starts with one of its own at either end."""

    def __init__(self, boxes: Boxes, order: np.ndarray, braces: np.ndarray, tolerance: float) -> None:
        self._boxes, self._order, self._braces, self._tolerance = boxes, order, braces, tolerance
        self._on_bar = [
            [Joint({bar: Place(bar, end * length, end, 0.0)}) for end in (START, END)]
            for bar, length in enumerate(boxes.length.tolist())
        ]
        self.collapsed: set[int] = set()  # bars that lie wholly within one joint

    def at_end(self, bar: int, end: int) -> Joint:
        return self._on_bar[bar][end].resolved()

    def of(self, bar: int) -> list[Joint]:
        return list(dict.fromkeys(joint.resolved() for joint in self._on_bar[bar]))

    def parts(self) -> np.ndarray:
        """For each bar, the number of the part that it is joined to so far."""
        count = len(self._on_bar)
        links = np.array([(bar, next(iter(joint.places))) for bar in range(count) for joint in self.of(bar)])
        return connected_components(coo_matrix((np.ones(len(links)), tuple(links.T)), (count, count)), False)[1]

    def join(self, contact: Contact) -> bool:
        """Make one joint of the contact's two places, unless that would swallow a length of some bar."""
        a, b = contact.a, contact.b
        if not contact.parallel and any(b.bar in joint.places for joint in self.of(a.bar)):
            return False
        first, second = self._joint_at(a), self._joint_at(b)
        if first is second or not all(
            self._same_spot(first.places[bar], second.places[bar]) for bar in first.places.keys() & second.places.keys()
        ):
            return False
        for place, joint in ((a, first), (b, second)):
            if len(joint.places) == 1 and place.where != INSIDE:
                joint.places[place.bar] = place
            self._on_bar[place.bar].append(joint)
        self._merge(first, second)
        return True

    def settle(self) -> list[list[Joint]]:
        """Locate all joints, and return each bar's in order. Those that would be out of order are merged."""
        while True:
            chains = [self._chain(bar) for bar in range(len(self._on_bar))]
            clashes = [
                (before, after)
                for bar, chain in enumerate(chains)
                for before, after in pairwise(chain)
                if self._station(bar, after) - self._station(bar, before) < SHORTEST_PIECE
            ]
            clashes = clashes or self._coinciding(chains)
            if not clashes:
                return chains
            for before, after in clashes:
                if before.resolved() is not after.resolved():
                    self._merge(before.resolved(), after.resolved())

    def point(self, joint: Joint) -> np.ndarray:
        if joint.point is None:
            joint.point = self._near_ends(joint, self._locate(joint))
        return joint.point

    def _coinciding(self, chains: list[list[Joint]]) -> list[tuple[Joint, Joint]]:
        joints = list(dict.fromkeys(joint for chain in chains for joint in chain))
        tree = cKDTree(np.reshape([self.point(joint) for joint in joints], (-1, 3)))
        return [(joints[a], joints[b]) for a, b in sorted(tree.query_pairs(min(SHORTEST_PIECE, self._tolerance)))]

    def _station(self, bar: int, joint: Joint) -> float:
        return self._boxes.station(bar, self.point(joint))

    def _chain(self, bar: int) -> list[Joint]:
        first, last = self.at_end(bar, START), self.at_end(bar, END)
        if first is last:
            self.collapsed.add(bar)
            return []
        inner = [joint for joint in self.of(bar) if joint is not first and joint is not last]
        return [first, *sorted(inner, key=lambda joint: self._station(bar, joint)), last]

    def _joint_at(self, place: Place) -> Joint:
        if place.where != INSIDE:
            return self.at_end(place.bar, place.where)
        nearest, distance = None, np.inf
        for joint in self.of(place.bar):
            known = joint.places[place.bar]
            apart = abs(known.station - place.station)
            # Widths include the tolerance, which would chain the spots of neighbouring members together.
            width = max(max(known.width, place.width) - self._tolerance, self._tolerance)
            if len(joint.places) > 1 and apart <= width and apart < distance:
                nearest, distance = joint, apart
        return nearest or Joint({place.bar: place})

    def _same_spot(self, a: Place, b: Place) -> bool:
        widest = self._tolerance if self._boxes.drawn[a.bar] else max(WIDEST_JOINT, self._tolerance)
        return {a.where, b.where} != {START, END} and abs(a.station - b.station) <= widest

    def _merge(self, kept: Joint, other: Joint) -> None:
        for bar, place in other.places.items():
            if bar not in kept.places or kept.places[bar].where == INSIDE and place.where != INSIDE:
                kept.places[bar] = place
        other.alias, kept.point = kept, None

    def _locate(self, joint: Joint) -> np.ndarray:
        """On the carrier's axis, where the next strongest bar points to."""
        boxes = self._boxes
        ranked = sorted(joint.places.values(), key=lambda p: (-self._order[p.bar], p.where != INSIDE, p.bar))
        place = next((p for p in ranked if p.bar not in self.collapsed), ranked[0])
        carrier = joint.carrier = place.bar
        tips = [boxes.point(p.bar, p.where * boxes.length[p.bar]) for p in ranked if p.where != INSIDE]
        tip = place.where * boxes.length[carrier]
        if place.where != INSIDE and (np.abs(tips - boxes.point(carrier, tip)).max(axis=1) < COINCIDENT).sum() > 1:
            return boxes.point(carrier, tip)
        station = place.station
        for other in ranked:
            if 1 - (boxes.x[carrier] @ boxes.x[other.bar]) ** 2 > PARALLEL**2:
                aim = float(boxes.closest_stations(np.array(carrier), np.array(other.bar))[0])
                if abs(aim - place.station) <= WIDEST_JOINT:
                    station = aim
                    break
        if place.where != INSIDE and 0 < station < boxes.length[carrier] and self._keeps_end(place, ranked):
            station = tip
        return boxes.point(carrier, station)

    def _near_ends(self, joint: Joint, point: np.ndarray) -> np.ndarray:
        """Beside a deep carrier the node moves over to the bars that end in it, and the carrier gets the arm."""
        boxes, ending = self._boxes, [bar for bar, place in joint.places.items() if place.where != INSIDE]
        tips = boxes.start[ending] + dot(point - boxes.start[ending], boxes.x[ending])[:, None] * boxes.x[ending]
        if np.linalg.norm(tips - point, axis=1).max(initial=0.0) <= LONGEST_ARM:
            return point
        return (tips.min(axis=0) + tips.max(axis=0)) / 2

    def _keeps_end(self, place: Place, ranked: list[Place]) -> bool:
        """A column keeps its foot, and nothing is cut short for the sake of a brace."""
        foot = self._boxes.steep[place.bar] and (place.where == START) == (self._boxes.x[place.bar, 2] > 0)
        if foot:
            return all(other.where != INSIDE for other in ranked)
        return not self._braces[place.bar] and all(self._braces[p.bar] for p in ranked if p is not place)
