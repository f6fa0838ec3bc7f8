"""Joined bars as the nodes and members of a model document, with a record of every change."""

import copy
from collections import Counter
from typing import Any

import numpy as np

from ..solver.model.model import FORMAT
from .boxes import Boxes, dot, roll_towards
from .contacts import COINCIDENT, Contact
from .hinges import RELEASES, Proposal
from .joining import Joining
from .joints import SHORTEST_PIECE, Joint
from .library import Library
from .nodes import member_ends
from .records import Bar, Change, Idealised, LeftOut, LooseEnd, as_point


def node_names(boxes: Boxes, chains: list[list[Joint]]) -> dict[Joint, str]:
    """After the member that carries them, so that an edit elsewhere renames nothing."""
    names: dict[Joint, str] = {}
    for carriers_only in (True, False):
        for index, chain in enumerate(chains):
            for number, joint in enumerate(chain):
                if joint not in names and (joint.carrier == index or not carriers_only):
                    label = {0: "start", len(chain) - 1: "end"}.get(number, number)
                    names[joint] = f"{boxes.bars[index].name}.{label}"
    return names


class Builder:
    def __init__(
        self, boxes: Boxes, joining: Joining, chains: list[list[Joint]], proposals: dict[int, Proposal]
    ) -> None:
        self._boxes, self._joints, self._chains = boxes, joining.joints, chains
        self._names = node_names(boxes, chains)
        nodes = {name: list(as_point(self._joints.point(joint))) for joint, name in self._names.items()}
        self.result = Idealised({"format": FORMAT, "notes": [], "nodes": nodes, "members": {}})
        self._library = Library(self.result.document)
        self._add_members(proposals)
        self._add_rolls()
        for contact in joining.crossings:
            self._record_passing("crossing", contact, "cross and are joined")
        for contact in joining.kept_apart:
            self._record_passing("kept_apart", contact, "cross and are not joined")

    def _add_members(self, proposals: dict[int, Proposal]) -> None:
        result, users = self.result, Counter(joint for chain in self._chains for joint in chain)
        for index, (bar, chain) in enumerate(zip(self._boxes.bars, self._chains)):
            if not chain:
                result.left_out.append(LeftOut(bar.name, bar.guid, "it lies wholly within a joint"))
                result.document["notes"].append(f"'{bar.name}' is left out: it lies wholly within a joint.")
                continue
            result.document["members"][bar.name] = self._member(index, proposals.get(index))
            for joint in (chain[0], chain[-1]):
                if users[joint] == 1:
                    result.loose_ends.append(
                        LooseEnd(bar.name, self._names[joint], as_point(self._joints.point(joint)))
                    )

    def _add_rolls(self) -> None:
        """From the final ends: a nearly vertical member's default axes jump with the least change of slope."""
        document = self.result.document
        if members := list(document["members"].values()):
            ends = np.array([member_ends(document, member) for member in members])
            z_axes = self._boxes.axes[[bool(chain) for chain in self._chains], 2]
            for member, roll in zip(members, np.degrees(roll_towards(ends[:, 1] - ends[:, 0], z_axes)).round(3)):
                if roll:
                    member["roll"] = float(roll)

    def _member(self, index: int, proposal: Proposal | None) -> dict[str, Any]:
        boxes, bar, chain = self._boxes, self._boxes.bars[index], self._chains[index]
        entry: dict[str, Any] = {
            "nodes": [self._names[joint] for joint in chain],
            "section": self._library.section(bar.section),
            "material": self._library.material(bar.material, bar.material_entry),
        }
        if bar.section_end is not None:
            entry["section_end"] = self._library.section(bar.section_end)
        if proposal is Proposal.ROD:
            entry["tension_only"] = True
            self._record("tension_only", bar, boxes.centre[index], boxes.centre[index], "carries tension only")
        nodes = np.array([self._joints.point(joint) for joint in chain])
        stations = (nodes - boxes.start[index]) @ boxes.x[index]
        on_axis = boxes.start[index] + stations[:, None] * boxes.x[index]
        arms = np.sqrt(dot(on_axis - nodes, on_axis - nodes)).tolist()
        # An arm too short to matter is dropped only where that cannot bend the line through the inner nodes.
        eccentric = [arm > (COINCIDENT if len(chain) == 2 else COINCIDENT / 4) for arm in arms]
        for number, arm in enumerate(arms):
            if arm > COINCIDENT:
                text = f"is {1e3 * arm:.0f} mm beside the node '{entry['nodes'][number]}'"
                self._record("offset", bar, nodes[number], on_axis[number], text)
        for side, number, tip, outwards in (("start", 0, 0.0, -1), ("end", -1, boxes.length[index], 1)):
            if eccentric[number] or any(eccentric[1:-1]):
                entry[f"offset_{side}"] = list(as_point(on_axis[number] - nodes[number]))
            growth = outwards * (stations[number] - tip)
            if abs(growth) > COINCIDENT:
                kind = "extended" if growth > 0 else "trimmed"
                text = f"is {kind} by {1e3 * abs(growth):.0f} mm at its {side}"
                self._record(kind, bar, boxes.point(index, tip), on_axis[number], text)
            if growth < -SHORTEST_PIECE:
                entry[f"overhang_{side}"] = round(float(-growth), 3)
            if proposal in RELEASES:
                entry[f"release_{side}"] = list(RELEASES[proposal])
                self._record("hinge", bar, on_axis[number], on_axis[number], f"is hinged at its {side}")
        if bar.guid:
            entry["ifc_guid"] = bar.guid
        return entry | {key: copy.deepcopy(value) for key, value in bar.member.items() if key != "roll"}

    def _record(self, kind: str, bar: Bar, start: np.ndarray, end: np.ndarray, text: str) -> None:
        self.result.changes.append(Change(kind, (bar.name,), as_point(start), as_point(end), f"'{bar.name}' {text}"))

    def _record_passing(self, kind: str, contact: Contact, text: str) -> None:
        a, b = (self._boxes.bars[place.bar].name for place in (contact.a, contact.b))
        start, end = (as_point(self._boxes.point(place.bar, place.station)) for place in (contact.a, contact.b))
        self.result.changes.append(Change(kind, (a, b), start, end, f"'{a}' and '{b}' {text}"))
