"""The nodes, members and supports of a structural analysis view."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..idealise import LeftOut
from ..idealise.boxes import roll_towards
from ..idealise.contacts import COINCIDENT
from ..idealise.library import Library, unused_name
from ..idealise.records import as_point
from ..solver.errors import ModelError
from ..solver.model.members import DOFS
from ..solver.sections import Section
from .conditions import as_entry, holds_warping, node_stiffness, stiffness, support_stiffness, turned
from .files import MALFORMED, Entity, File, optional
from .identity import unique_names
from .options import Options
from .placements import Placements
from .solids import parts_of
from .topology import Topology
from .units import Units
from .view_members import Makeup, Makeups


@dataclass(frozen=True, eq=False)
class Piece:
    """A member of the model, as the file's loads see it."""

    name: str
    start: np.ndarray  # of the file's axis
    length: float
    axes: np.ndarray  # the file's local axes as rows
    section: Section
    turn: np.ndarray
    material: str
    section_known: bool


class Frame:
    def __init__(self, file: File, document: dict[str, Any], options: Options) -> None:
        self.document, self.units = document, Units(file)
        self.topology = Topology(Placements(self.units.length))
        self.remarks: list[tuple[str, str]] = []
        self.left_out: list[LeftOut] = []
        self.node_of: dict[int, str] = {}  # by step id
        self.pieces_of: dict[int, list[Piece]] = {}
        self._options, self._library = options, Library(document)
        self._makeups = Makeups(file, self.units, self.topology.placements, options)
        self._cells: dict[tuple[int, ...], str] = {}

    def add_connections(self, connections: list[Entity]) -> None:
        for connection, name in zip(connections, unique_names(connections, "Node")):
            point = self.topology.vertex(connection)
            if point is None:
                self.remarks.append(("Warning: the connection has no position and is left out", name))
                continue
            node = self.node_of[connection.id()] = self._node(point, name)
            if connection.AppliedCondition is not None:
                self._add_support(connection, node)

    def add_members(self, members: list[Entity]) -> None:
        for member, name in zip(members, unique_names(members, "Member")):
            guid = _physical_guid(member)
            try:
                reason = "by your choice" if guid in self._options.exclude else self._add_member(member, name, guid)
            except ModelError:
                raise
            except MALFORMED as error:
                reason = f"Warning: it cannot be read: {error}"
            if reason:
                self.left_out.append(LeftOut(name, guid, reason))
                self.remarks.append((f"left out ({reason})", name))

    def loaded_pieces(self, item: Entity) -> list[Piece] | None:
        """Those of a member, or of the parts that it is made of, in order along it."""
        if item.id() in self.pieces_of or not item.is_a("IfcStructuralCurveMember"):
            return self.pieces_of.get(item.id())
        pieces = [piece for part in parts_of(item) for piece in self.pieces_of.get(part.id(), ())]
        return sorted(pieces, key=lambda piece: float(piece.start @ pieces[0].axes[0])) or None

    @property
    def pieces(self) -> list[Piece]:
        return [piece for pieces in self.pieces_of.values() for piece in pieces]

    def _node(self, point: np.ndarray, name: str) -> str:
        """The node at this point. Connections at one place are one node."""
        nodes, cell = self.document["nodes"], np.floor(point / COINCIDENT).astype(int)
        for step in np.ndindex(3, 3, 3):
            known = self._cells.get(tuple(cell + step - 1))
            if known is not None and math.dist(nodes[known], point) <= COINCIDENT:
                return known
        name = self._cells[tuple(cell)] = unused_name(name, nodes)
        nodes[name] = list(as_point(point))
        return name

    def _add_support(self, connection: Entity, node: str) -> None:
        values = support_stiffness(connection.AppliedCondition, self.units)
        placements = self.topology.placements
        system = placements.axes(optional(connection, "ConditionCoordinateSystem"))
        values, exact = turned(values, (placements.of(connection.ObjectPlacement) @ system)[:3, :3].T)
        if not exact:
            self.remarks.append(("Warning: the support is skew, and is taken along the nearest global axes", node))
        if entry := as_entry(values) | ({"warping": True} if holds_warping(connection.AppliedCondition) else {}):
            self.document.setdefault("supports", {}).setdefault(node, {}).update(entry)

    def _add_member(self, member: Entity, name: str, guid: str) -> str | None:
        """Returns the reason if it cannot be added."""
        line = self.topology.line(member)
        if line is None or np.linalg.norm(np.diff(line, axis=0), axis=1).min() <= 2 * COINCIDENT:
            return "Warning: it has no axis, or no length"
        makeup = self._makeups.of(member, guid, line)
        self.remarks += [(remark, name) for remark in makeup.remarks]
        links = self._links(member, line)
        points = [self.document["nodes"][self.node_of[link.RelatedStructuralConnection.id()]] for link in links]
        owners = [_nearest_pieces(line, np.array(point)) for point in points]
        pieces = []
        for number, (start, end) in enumerate(pairwise(line)):
            label = unused_name(name if len(line) == 2 else f"{name}/{number + 1}", self.document["members"])
            axes, length = makeup.file_axes(end - start), math.dist(start, end)
            material = self._library.material(makeup.grade.name, makeup.grade.entry)
            pieces.append(Piece(label, start, length, axes, makeup.section, makeup.turn, material, makeup.known))
            entry = self._entry(pieces[-1], makeup, [link for link, own in zip(links, owners) if number in own])
            self._apply_type(member, entry, label)
            self.document["members"][label] = entry | {"ifc_guid": guid}
        self.pieces_of[member.id()] = pieces
        return None

    def _links(self, member: Entity, line: np.ndarray) -> list[Entity]:
        """Its own, and those of the varying member that it is a part of."""
        links = [link for link in member.ConnectedBy if link.RelatedStructuralConnection.id() in self.node_of]
        for relation in member.Decomposes:
            for link in optional(relation.RelatingObject, "ConnectedBy") or ():
                node = self.node_of.get(link.RelatedStructuralConnection.id())
                if node and _distances(line, np.array(self.document["nodes"][node])).min() <= COINCIDENT:
                    links.append(link)
        return links

    def _entry(self, piece: Piece, makeup: Makeup, links: list[Entity]) -> dict[str, Any]:
        nodes = self.document["nodes"]
        linked = {self.node_of[link.RelatedStructuralConnection.id()]: link for link in links}
        station = {node: float((nodes[node] - piece.start) @ piece.axes[0]) for node in linked}
        chain = sorted(linked, key=station.__getitem__)
        section = self._library.section(makeup.section) if makeup.known else makeup.section.name
        entry: dict[str, Any] = {"nodes": chain, "section": section, "material": piece.material}
        if makeup.section_end is not None:
            entry["section_end"] = self._library.section(makeup.section_end)
        z_axis = makeup.turn[1] @ piece.axes[1:]
        own_axes = np.array([piece.axes[0], np.cross(z_axis, piece.axes[0]), z_axis])
        arms, ends = {}, []
        for side, index, at in (("start", 0, 0.0), ("end", -1, piece.length)):
            tip = piece.start + at * piece.axes[0]
            link = linked.get(chain[index]) if chain else None
            eccentricity = self._eccentricity(link)
            inwards = (station[chain[index]] - at) * (1 if index == 0 else -1) if link else math.inf
            if link is None or inwards > min(abs(eccentricity[0]) + 0.01, piece.length / 2):
                chain.insert(0 if index == 0 else len(chain), self._node(tip, f"{piece.name}.{side}"))
            else:
                if math.dist(tip, nodes[chain[index]]) < COINCIDENT:
                    tip = tip - eccentricity @ piece.axes
                self._add_end_condition(entry, side, link, piece, own_axes)
            arm = tip + makeup.shift @ piece.axes[1:] - nodes[chain[index]]
            arms[side] = arm if np.linalg.norm(arm) > COINCIDENT / 2 else np.zeros(3)
            ends.append(nodes[chain[index]] + arms[side])
        beside = [np.linalg.norm(np.cross(nodes[node] - ends[0], piece.axes[0])) for node in chain[1:-1]]
        for side, arm in arms.items():
            if arm.any() or max(beside, default=0) > COINCIDENT / 2:
                entry[f"offset_{side}"] = list(as_point(arm))
        for node in chain[1:-1]:
            condition = linked[node].AppliedCondition
            if condition is not None and min(node_stiffness(condition, self.units, math.inf)) < math.inf:
                self.remarks.append(("Warning: a release between its ends is taken as rigid", piece.name))
        if roll := round(math.degrees(roll_towards(ends[1] - ends[0], z_axis)), 3):
            entry["roll"] = roll
        return entry

    def _eccentricity(self, link: Entity | None) -> np.ndarray:
        """From the member to its connection, in local axes."""
        geometry = optional(link, "ConnectionConstraint")
        return self.units.length * np.array([optional(geometry, f"EccentricityIn{k}") or 0.0 for k in "XYZ"])

    def _add_end_condition(self, entry: dict[str, Any], side: str, link: Entity, piece: Piece, own: np.ndarray) -> None:
        if link.AppliedCondition is None:
            return
        values = node_stiffness(link.AppliedCondition, self.units, unset=math.inf)
        system = self.topology.placements.axes(link.ConditionCoordinateSystem)[:3, :3].T
        # The standard measures this system from the member's axes, but some write the member's axes themselves.
        axes = system if abs(system[0] @ piece.axes[0]) > 0.9999 > abs(system[0, 0]) else system @ piece.axes
        values, exact = turned(values, axes @ own.T)
        if not exact:
            self.remarks.append(("Warning: a skew release is taken about the nearest axes", piece.name))
        if released := [dof for dof, value in zip(DOFS, values) if value == 0]:
            entry[f"release_{side}"] = released
        if springs := {dof: value for dof, value in zip(DOFS, values) if 0 < value < math.inf}:
            entry[f"spring_{side}"] = springs

    def _apply_type(self, member: Entity, entry: dict[str, Any], name: str) -> None:
        kind = member.PredefinedType
        if kind in ("CABLE", "TENSION_MEMBER") and len(entry["nodes"]) == 2:
            entry["tension_only"] = True
            for key in ("release_start", "release_end", "spring_start", "spring_end"):
                entry.pop(key, None)
        elif kind in ("PIN_JOINED_MEMBER", "COMPRESSION_MEMBER", "CABLE", "TENSION_MEMBER"):
            for side in ("start", "end"):
                if f"spring_{side}" not in entry:
                    entry.setdefault(f"release_{side}", ["ry", "rz"])
            if kind != "PIN_JOINED_MEMBER":
                self.remarks.append((f"Warning: the {kind} carries both tension and compression here", name))
        if all("rx" in entry.get(f"release_{side}", ()) for side in ("start", "end")) and len(entry["nodes"]) == 2:
            entry["release_start"].remove("rx")
            self.remarks.append(("free to twist at both ends in the file, and held at its start here", name))
        for link in member.ConnectedBy:
            condition = link.RelatedStructuralConnection.AppliedCondition
            if condition is not None and condition.is_a("IfcBoundaryEdgeCondition"):
                _, y, z, twist, *_ = stiffness(condition, (self.units.bedding, self.units.twist_bedding), 0.0)
                springs = {"y": y, "z": z, "twist": twist}
                entry["bedding"] = {key: value == math.inf or value for key, value in springs.items() if value}
                self.remarks.append(("its line support is taken as bedding across its whole length", name))


def _distances(line: np.ndarray, point: np.ndarray) -> np.ndarray:
    spans = np.diff(line, axis=0)
    shares = np.clip(((point - line[:-1]) * spans).sum(axis=1) / (spans**2).sum(axis=1), 0, 1)
    return np.linalg.norm(line[:-1] + shares[:, None] * spans - point, axis=1)


def _nearest_pieces(line: np.ndarray, point: np.ndarray) -> list[int]:
    distances = _distances(line, point)
    return np.flatnonzero(distances <= distances.min() + 1e-6).tolist()


def _physical_guid(member: Entity) -> str:
    """That of the element which the member stands for, or else its own."""
    elements = [link.RelatingProduct for link in member.HasAssignments if link.is_a("IfcRelAssignsToProduct")]
    elements += [link.RelatingElement for link in (optional(member, "ReferencesElement") or ())]
    return str(next((element.GlobalId for element in elements if element is not None), member.GlobalId))
