"""Deciding which contacts are connections."""

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from .boxes import Boxes
from .contacts import COINCIDENT, END, INSIDE, LONGEST_TRIM, START, Contact, Contacts, Place
from .defaults import SHORTEST_COLUMN
from .joints import Joints
from .roles import carrying_order, find_braces

_RAKING = 0.35  # sine: 20 degrees


class Joining:
    """Joins the bars. `crossings` and `kept_apart` are the places where two bars pass each other."""

    def __init__(self, boxes: Boxes, tolerance: float, reach: float) -> None:
        self._boxes, self._tolerance = boxes, tolerance
        contacts = Contacts(boxes, tolerance, reach)
        touching = contacts.touching()
        self.braces = find_braces(boxes, touching)
        self.order = carrying_order(boxes, self.braces)
        self.joints = Joints(boxes, self.order, self.braces, tolerance)
        self.crossings: list[Contact] = []
        self.kept_apart: list[Contact] = []
        self.seated: dict[int, None] = {}  # bars that are joined across the gap of a cleat
        self._exact: set[tuple[int, int]] = set()
        self._join_coincident_ends()
        self._join_touching([c for c in touching if not self.braces[c.a.bar] and not self.braces[c.b.bar]])
        self._extend(contacts, np.where(self.braces | boxes.drawn, 0.0, reach / 2))
        self._seat(contacts, reach / 2)
        self._join_braces(contacts, touching, reach)
        self._span_gussets(2 * reach)

    def _join_coincident_ends(self) -> None:
        boxes = self._boxes
        tips = np.stack([boxes.start, boxes.start + boxes.length[:, None] * boxes.x], axis=1).reshape(-1, 3)
        for pair in sorted(cKDTree(tips).query_pairs(COINCIDENT)):
            ends = [divmod(tip, 2) for tip in pair]
            if self.joints.at_end(*ends[0]) is not self.joints.at_end(*ends[1]):
                a, b = (Place(bar, end * boxes.length[bar], end, self._tolerance) for bar, end in ends)
                self.joints.join(Contact(a, b, 0.0, 0.0, parallel=True))
            self._exact.update(ends)

    def _join_touching(self, contacts: list[Contact]) -> None:
        def precedence(contact: Contact) -> tuple[bool, float, float]:
            weights = self.order[contact.a.bar], self.order[contact.b.bar]
            return contact.parallel, -min(weights), -max(weights)

        for contact in sorted(contacts, key=precedence):
            if self._allowed(contact) and self.joints.join(contact) and contact.a.where == contact.b.where == INSIDE:
                self.crossings.append(contact)

    def _allowed(self, contact: Contact) -> bool:
        """A drawn line's end moves by the tolerance at most, unless it stops at the other's face."""
        for place, other in ((contact.a, contact.b), (contact.b, contact.a)):
            bar = self._boxes.bars[place.bar]
            if place.where == INSIDE and bar.member.get("tension_only"):
                return False
            beyond = max(-place.station, place.station - self._boxes.length[place.bar])
            settled = (place.bar, place.where) in self._exact
            if bar.drawn and beyond > self._tolerance + (0 if settled else self._boxes.radius[other.bar]):
                return False
        return True

    def _carried(self, bar: int, end: int) -> bool:
        others = [other for other in self.joints.at_end(bar, end).places if other != bar]
        if self.braces[bar]:
            return not self.braces[others].all()
        return (bar, end) in self._exact or any(self.order[other] > self.order[bar] / 4 for other in others)

    def _open_ends(self, reaches: np.ndarray) -> np.ndarray:
        """The reach (bars, 2) of every end that nothing carries yet."""
        return np.array(
            [
                [reach if reach and not self._carried(bar, end) else 0.0 for end in (START, END)]
                for bar, reach in enumerate(reaches)
            ]
        )

    def _extend(self, contacts: Contacts, reaches: np.ndarray) -> None:
        ahead = [c for c in contacts.ahead(self._open_ends(reaches)) if not self.braces[c.b.bar]]
        for contact in sorted(ahead, key=lambda c: max(c.gap, 0) + c.miss):
            if not self._carried(contact.a.bar, contact.a.where) and self._allowed(contact):
                self.joints.join(contact)

    def _span_gussets(self, reach: float) -> None:
        """Ends that still touch nothing but aim at a stronger member: both of any bar, or one of a raking bar."""
        boxes, bars = self._boxes, range(len(self._boxes.bars))
        loose = np.array([[len(self.joints.at_end(bar, end).places) == 1 for end in (START, END)] for bar in bars])
        raking, floating = np.abs(boxes.x[:, 2]) > _RAKING, loose[:, START] & loose[:, END]
        loose &= ((floating | raking) & ~boxes.drawn & ~boxes.steep)[:, None]
        if not reach or not loose.any():
            return
        ahead = Contacts(boxes, self._tolerance, reach).ahead(reach * loose)
        aims: dict[tuple[int, int], Contact] = {}
        for contact in sorted(ahead, key=lambda c: (round(max(c.gap, 0) + 3 * c.miss, 2), -self.order[c.b.bar])):
            bar, other = contact.a.bar, contact.b.bar
            if (
                not contact.parallel
                and self.order[other] > self.order[bar]
                and (boxes.steep[other] or not floating[other])
            ):
                aims.setdefault((bar, contact.a.where), contact)
        for (bar, end), contact in aims.items():
            if (bar, START + END - end) in aims or not floating[bar] and contact.miss <= self._tolerance:
                self.joints.join(contact)

    def _seat(self, contacts: Contacts, distance: float) -> None:
        """Purlins and rails stand off on cleats. Where nothing else leads them to a column, that gap is closed."""
        boxes = self._boxes
        part = self.joints.parts()
        standing = np.isin(part, part[boxes.steep & (boxes.length >= SHORTEST_COLUMN) & ~self.braces])
        for contact in contacts.passing(~standing & ~self.braces & ~boxes.drawn, distance):
            bar, carrier = contact.a.bar, contact.b.bar
            if standing[carrier] and self.order[carrier] > self.order[bar] and self.joints.join(contact):
                self.seated[bar] = None
                if contact.a.where == contact.b.where == INSIDE:
                    self.crossings.append(contact)

    def _anchor(self, contact: Contact) -> bool:
        """Join a brace whose threaded end sticks out through the member that holds it."""
        bar, station = contact.a.bar, contact.a.station
        end = START if station < self._boxes.length[bar] / 2 else END
        if not self.braces[bar] or self.braces[contact.b.bar] or self._boxes.drawn[bar] or self._carried(bar, end):
            return False
        close = abs(station - end * self._boxes.length[bar]) <= LONGEST_TRIM
        return close and self.joints.join(replace(contact, a=replace(contact.a, where=end)))

    def _join_braces(self, contacts: Contacts, touching: list[Contact], reach: float) -> None:
        """Each end of a brace goes to the one member that it points at best, and else to another brace."""
        braced = [c for c in touching if self.braces[c.a.bar] or self.braces[c.b.bar]]
        self.kept_apart = [c for c in braced if c.a.where == c.b.where == INSIDE]
        ends = [c for each in braced for c in (each, each.reversed()) if c.a.where != INSIDE and self._allowed(c)]
        ends += contacts.ahead(self._open_ends(np.where(self.braces & ~self._boxes.drawn, reach, 0.0)))
        ends.sort(key=lambda c: (c.parallel, round(max(c.gap, 0) + c.miss, 2), -self.order[c.b.bar]))
        for contact in ends:
            brace, end = contact.a.bar, contact.a.where
            if self.braces[brace] and not self.braces[contact.b.bar] and not self._carried(brace, end):
                self.joints.join(contact)
        self.kept_apart = [c for c in self.kept_apart if not (self._anchor(c) or self._anchor(c.reversed()))]
        for contact in ends:
            bar, end = contact.a.bar, contact.a.where
            alone = len(self.joints.at_end(bar, end).places) == 1
            among_braces = self.braces[bar] and not self._carried(bar, end) and contact.gap <= self._tolerance
            if self.braces[contact.b.bar] and (alone or among_braces) and self._allowed(contact):
                self.joints.join(contact)
