"""A model read from a document, with the way back from its members and nodes to the document's objects."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..building.cladding import Cladding
from ..idealise import Change, LooseEnd, node_at
from ..idealise.nodes import member_ends
from ..solver.model import member_axes
from .members.library import Names
from .members.piece import Piece
from .members.solids import MM
from .objects import kind_of
from .targets import Target, key_of

SAME_NODE = 0.002  # m


class Problem(NamedTuple):
    text: str
    source: str = ""  # the input's name
    members: tuple[str, ...] = ()


class Axis(NamedTuple):
    start: np.ndarray
    end: np.ndarray
    axes: np.ndarray  # the member's x, y and z as rows
    length: float


class Surface(NamedTuple):
    """The strips that an area load acts on."""

    corners: np.ndarray  # (n, 4, 3)
    pressures: np.ndarray  # (n,), per area in plan where the load is given so
    summary: str  # its values and the area that they act on, for the notes
    area: float


@dataclass
class Reading:
    """`frame` has the members as the user sees them; in `document`, haunches are members of their own."""

    names: Names
    candidates: list[Piece]
    frame: dict[str, Any] = field(default_factory=dict)
    document: dict[str, Any] = field(default_factory=dict)
    pieces: dict[str, Piece] = field(default_factory=dict)  # by member
    changes: list[Change] = field(default_factory=list)
    loose_ends: list[LooseEnd] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    applied: dict[str, list[dict[str, Any]]] = field(default_factory=lambda: defaultdict(list))  # by input
    surfaces: dict[str, Surface] = field(default_factory=dict)  # by input
    claddings: dict[tuple[Any, ...], Cladding] = field(default_factory=dict)

    @cached_property
    def sources(self) -> dict[str, str]:
        return {member: piece.source for member, piece in self.pieces.items()}

    @cached_property
    def _by_key(self) -> dict[str, list[Piece]]:
        found = defaultdict(list)
        for piece in self.candidates:
            for key in {piece.key, *piece.groups}:
                found[key].append(piece)
        return found

    @cached_property
    def lines(self) -> dict[str, Axis]:
        members = self.frame["members"]
        if not members:
            return {}
        starts, ends = np.array([member_ends(self.frame, member) for member in members.values()]).swapaxes(0, 1)
        axes = member_axes(ends - starts, np.radians([member.get("roll", 0.0) for member in members.values()]))
        return dict(zip(members, map(Axis, starts, ends, axes, np.linalg.norm(ends - starts, axis=1).tolist())))

    @cached_property
    def _users(self) -> dict[str, list[str]]:
        users = defaultdict(list)
        for name, member in self.frame["members"].items():
            for node in member["nodes"]:
                users[node].append(name)
        return users

    def unsupported_ends(self) -> list[LooseEnd]:
        return [end for end in self.loose_ends if end.node not in self.frame.get("supports", ())]

    def pieces_of(self, target: Target) -> list[Piece]:
        return self._by_key.get(target.key, [])

    def members_of(self, target: Target) -> list[str]:
        return [piece.name for piece in self.pieces_of(target) if not piece.left_out]

    def nodes_of(self, target: Target) -> list[str]:
        """A fraction of a member's length gets a node if it has none."""
        members, nodes, place = self.frame["members"], self.frame["nodes"], target.place
        chains = [members[name]["nodes"] for name in self.members_of(target)]
        if not isinstance(place, str):
            return [self._node_along(name, place) for name in self.members_of(target)]
        if place in ("start", "end"):
            return [chain[0 if place == "start" else -1] for chain in chains]
        if place == "lowest":
            ends = list(dict.fromkeys(node for chain in chains for node in (chain[0], chain[-1])))
            lowest = min((nodes[node][2] for node in ends), default=0.0)
            return [node for node in ends if nodes[node][2] < lowest + 0.05]
        crossing = {node for name in self.members_of(Target(place, "")) for node in members[name]["nodes"]}
        return [node for chain in chains for node in chain if node in crossing]

    def node_target(self, node: str) -> Target:
        """By the member that carries the node, so that it follows when the geometry changes."""
        members = self.frame["members"]
        users = sorted(self._users[node], key=lambda name: not node.startswith(f"{name}."))
        carrier = users[0] if users else next(name for name in members if node in members[name]["nodes"])
        chain, key = members[carrier]["nodes"], self.pieces[carrier].key
        if node in (chain[0], chain[-1]):
            return Target(key, node, "start" if node == chain[0] else "end")
        for other in users[1:]:
            if len(set(chain) & set(members[other]["nodes"])) == 1:
                return Target(key, node, self.pieces[other].key)
        line = self.lines[carrier]
        return Target(key, node, round(float((self.frame["nodes"][node] - line.start) @ line.axes[0] / line.length), 9))

    def pieces_at(self, obj: Any, subname: str = "", point: Any = None) -> list[Piece]:
        """What a selection means: all in the object, or the one piece nearest to the picked point or element."""
        path = obj.getSubObjectList(subname) if subname else [obj]
        element = subname.rpartition(".")[2]
        if kind_of(path[-1]) == "drawing":
            found = [piece for piece in self.candidates if not piece.left_out]
        else:
            found = next((pieces for item in path[::-1] if (pieces := self._by_key.get(key_of(item)))), [])
        links = [item for item in path if item.isDerivedFrom("App::Link")]
        found = self._by_key.get(key_of(links[0]), []) if links else found
        if point is None and element and hasattr(shape := obj.getSubObject(subname), "BoundBox"):
            point = shape.BoundBox.Center
        if point is None or len(found) < 2:
            return found
        return [min(found, key=lambda piece: self._distance(piece, np.array(tuple(point)) * MM))]

    def members_at(self, obj: Any, subname: str = "", point: Any = None) -> list[str]:
        """The members of `document` that a selection means. `point` is in mm."""
        keys = {piece.key for piece in self.pieces_at(obj, subname, point)}
        return [name for name, piece in self.pieces.items() if piece.key in keys]

    def _distance(self, piece: Piece, point: np.ndarray) -> float:
        if self.pieces.get(piece.name) is piece:
            start, end = self.lines[piece.name][:2]
        elif piece.bar is not None:
            start, end = np.array(piece.bar.start), np.array(piece.bar.end)
        else:
            return np.inf
        share = np.clip((point - start) @ (end - start) / max((end - start) @ (end - start), 1e-12), 0, 1)
        return float(np.linalg.norm(start + share * (end - start) - point))

    def _node_along(self, name: str, share: float) -> str:
        member, nodes = self.frame["members"][name], self.frame["nodes"]
        start, end = member_ends(self.frame, member)
        node = node_at(
            {"nodes": (own := {n: nodes[n] for n in member["nodes"]}), "members": {name: member}},
            start + share * (end - start),
            SAME_NODE,
        )
        assert node is not None
        nodes[node] = own[node]
        return node
