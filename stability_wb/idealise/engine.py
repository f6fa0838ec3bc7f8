"""From bars to the document of an analysis model, with a record of every change."""

import copy
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..solver.errors import ModelError, listed
from ..solver.model.model import FORMAT
from .boxes import Boxes, roll_towards
from .contacts import COINCIDENT, Contact
from .duplicates import find_duplicates
from .hinges import propose_releases
from .joining import Joining
from .joints import SHORTEST_PIECE, Joint
from .library import Library, unused_name
from .nodes import member_ends
from .records import Bar, Change, Idealised, LeftOut, LooseEnd, as_point
from .roles import is_rod

TOLERANCE = 0.05  # m between two bodies that still counts as touching
REACH = 0.5  # m that a brace may stop short of its joint; other members half of it
_SUMMARIES = {
    "extended": "Member ends extended to their joints: {count}, by up to {size:.0f} mm.",
    "trimmed": "Member ends shortened to their joints: {count}, by up to {size:.0f} mm.",
    "offset": "Eccentric connections, kept as rigid arms: {count}, up to {size:.0f} mm long.",
    "crossing": "Places where two members cross and touch, taken as rigidly joined: {count}.",
    "kept_apart": "Places where a brace passes another member, not joined: {count}.",
    "hinge": "Ends of braces and purlins taken as hinged: {count}.",
    "tension_only": "Slender rods and flats taken to carry tension only: {names}.",
    "duplicate": "Members left out because they lie within another: {names}.",
}


def idealise(
    bars: Iterable[Bar], tolerance: float = TOLERANCE, reach: float = REACH, propose_hinges: bool = True
) -> Idealised:
    """Join bars whose bodies come within `tolerance`, or whose cut-back ends do within `reach`."""
    for name, value in (("tolerance", tolerance), ("reach", reach)):
        if not 0 <= value <= 2:
            raise ModelError(f"The joining {name} is {value:g} m. It must be between 0 and 2 m.")
    result = Idealised({"format": FORMAT, "notes": [], "nodes": {}, "members": {}})
    usable = _without_duplicates(_usable(bars, result), result)
    if usable:
        boxes = Boxes(usable)
        _Builder(boxes, Joining(boxes, max(tolerance, COINCIDENT), reach), result).build(propose_hinges)
    result.document["notes"] += _summary(result)
    return result


def _usable(bars: Iterable[Bar], result: Idealised) -> list[Bar]:
    named: dict[str, Bar] = {}
    for bar in bars:
        length = math.dist(bar.start, bar.end)
        if not math.isfinite(length):
            raise ModelError(f"The bar '{bar.name}' has a coordinate that is not a finite number.")
        if length < SHORTEST_PIECE:
            result.left_out.append(LeftOut(bar.name, bar.guid, "it has no length"))
            result.document["notes"].append(f"'{bar.name}' is left out: it has no length.")
        else:
            name = unused_name(bar.name, named)
            named[name] = replace(bar, name=name)
    return list(named.values())


def _without_duplicates(bars: list[Bar], result: Idealised) -> list[Bar]:
    duplicates = find_duplicates(Boxes(bars)) if bars else {}
    for index, original in sorted(duplicates.items()):
        bar, other = bars[index], bars[original].name
        text = f"'{bar.name}' lies within '{other}' and is left out"
        result.left_out.append(LeftOut(bar.name, bar.guid, f"it duplicates '{other}'"))
        result.changes.append(Change("duplicate", (bar.name, other), as_point(bar.start), as_point(bar.end), text))
    return [bar for index, bar in enumerate(bars) if index not in duplicates]


def _summary(result: Idealised) -> list[str]:
    notes = []
    for kind, sentence in _SUMMARIES.items():
        if changes := [change for change in result.changes if change.kind == kind]:
            size = 1e3 * max(math.dist(change.from_point, change.to_point) for change in changes)
            notes.append(sentence.format(count=len(changes), size=size, names=listed(c.members[0] for c in changes)))
    if any(len(member["nodes"]) > 2 for member in result.document["members"].values()) or result.changes:
        notes.append("Joints are rigid wherever no hinge is given.")
    return notes


class _Builder:
    def __init__(self, boxes: Boxes, joining: Joining, result: Idealised) -> None:
        self._boxes, self._joining, self._result = boxes, joining, result
        self._chains = joining.joints.settle()
        self._library = Library(result.document)
        self._names: dict[Joint, str] = {}

    def build(self, propose_hinges: bool) -> None:
        self._name_nodes()
        releases = propose_releases(self._boxes, self._joining, self._chains) if propose_hinges else {}
        users = Counter(joint for chain in self._chains for joint in chain)
        for index, (bar, chain) in enumerate(zip(self._boxes.bars, self._chains)):
            if not chain:
                self._result.left_out.append(LeftOut(bar.name, bar.guid, "it lies wholly within a joint"))
                self._result.document["notes"].append(f"'{bar.name}' is left out: it lies wholly within a joint.")
                continue
            self._result.document["members"][bar.name] = self._member(index, releases.get(index))
            for joint in (chain[0], chain[-1]):
                if users[joint] == 1:
                    point = as_point(self._joining.joints.point(joint))
                    self._result.loose_ends.append(LooseEnd(bar.name, self._names[joint], point))
        self._add_rolls()
        for contact in self._joining.crossings:
            self._record_passing("crossing", contact, "cross and are joined")
        for contact in self._joining.kept_apart:
            self._record_passing("kept_apart", contact, "cross and are not joined")

    def _add_rolls(self) -> None:
        """From the final ends: a nearly vertical member's default axes jump with the least change of slope."""
        document = self._result.document
        if members := list(document["members"].values()):
            ends = np.array([member_ends(document, member) for member in members])
            z_axes = self._boxes.axes[[bool(chain) for chain in self._chains], 2]
            for member, roll in zip(members, np.degrees(roll_towards(ends[:, 1] - ends[:, 0], z_axes)).round(3)):
                if roll:
                    member["roll"] = float(roll)

    def _name_nodes(self) -> None:
        """After the member that carries them, so that an edit elsewhere renames nothing."""
        for carriers_only in (True, False):
            for index, chain in enumerate(self._chains):
                for number, joint in enumerate(chain):
                    if joint not in self._names and (joint.carrier == index or not carriers_only):
                        label = {0: "start", len(chain) - 1: "end"}.get(number, number)
                        name = self._names[joint] = f"{self._boxes.bars[index].name}.{label}"
                        self._result.document["nodes"][name] = list(as_point(self._joining.joints.point(joint)))

    def _member(self, index: int, releases: list[str] | None) -> dict[str, Any]:
        boxes, bar, chain = self._boxes, self._boxes.bars[index], self._chains[index]
        entry: dict[str, Any] = {
            "nodes": [self._names[joint] for joint in chain],
            "section": self._library.section(bar.section),
            "material": self._library.material(bar.material, bar.material_entry),
        }
        if bar.section_end is not None:
            entry["section_end"] = self._library.section(bar.section_end)
        if releases and len(chain) == 2 and is_rod(bar, boxes.length[index]):
            entry["tension_only"], releases = True, None
            self._record("tension_only", bar, boxes.centre[index], boxes.centre[index], "carries tension only")
        nodes = np.array([self._joining.joints.point(joint) for joint in chain])
        stations = (nodes - boxes.start[index]) @ boxes.x[index]
        on_axis = boxes.start[index] + stations[:, None] * boxes.x[index]
        arms = np.linalg.norm(on_axis - nodes, axis=1)
        # An arm too short to matter is dropped only where that cannot bend the line through the inner nodes.
        eccentric = arms > (COINCIDENT if len(chain) == 2 else COINCIDENT / 4)
        for number in np.flatnonzero(arms > COINCIDENT):
            text = f"is {1e3 * arms[number]:.0f} mm beside the node '{entry['nodes'][number]}'"
            self._record("offset", bar, nodes[number], on_axis[number], text)
        for side, number, tip, outwards in (("start", 0, 0.0, -1), ("end", -1, boxes.length[index], 1)):
            if eccentric[number] or eccentric[1:-1].any():
                entry[f"offset_{side}"] = list(as_point(on_axis[number] - nodes[number]))
            growth = outwards * (stations[number] - tip)
            if abs(growth) > COINCIDENT:
                kind = "extended" if growth > 0 else "trimmed"
                text = f"is {kind} by {1e3 * abs(growth):.0f} mm at its {side}"
                self._record(kind, bar, boxes.point(index, tip), on_axis[number], text)
            if releases:
                entry[f"release_{side}"] = list(releases)
                self._record("hinge", bar, on_axis[number], on_axis[number], f"is hinged at its {side}")
        if bar.guid:
            entry["ifc_guid"] = bar.guid
        return entry | {key: copy.deepcopy(value) for key, value in bar.member.items() if key != "roll"}

    def _record(self, kind: str, bar: Bar, start: np.ndarray, end: np.ndarray, text: str) -> None:
        self._result.changes.append(Change(kind, (bar.name,), as_point(start), as_point(end), f"'{bar.name}' {text}"))

    def _record_passing(self, kind: str, contact: Contact, text: str) -> None:
        a, b = (self._boxes.bars[place.bar].name for place in (contact.a, contact.b))
        start, end = (as_point(self._boxes.point(place.bar, place.station)) for place in (contact.a, contact.b))
        self._result.changes.append(Change(kind, (a, b), start, end, f"'{a}' and '{b}' {text}"))
