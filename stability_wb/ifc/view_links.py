"""Connections that an analysis view implies but does not state."""

from collections import defaultdict
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..idealise.boxes import Boxes, section_bounds
from ..idealise.contacts import COINCIDENT
from ..idealise.defaults import connected_parts
from ..idealise.duplicates import find_duplicates
from ..idealise.joints import SHORTEST_PIECE
from ..idealise.nodes import member_ends
from ..idealise.records import Bar, Change, LeftOut, as_point
from .files import Entity
from .view_frame import Frame


def drop_duplicates(frame: Frame, members: list[Entity]) -> list[Change]:
    """Leave out members that lie within another, unless they carry loads of their own."""
    document, changes = frame.document, []
    owners = {piece.name: member for member in members for piece in frame.pieces_of.get(member.id(), ())}
    bars = []
    for piece in frame.pieces:
        start, end = map(as_point, member_ends(document, document["members"][piece.name]))
        if start != end:
            bars.append(Bar(piece.name, start, end, None, piece.section))
    for index, other in find_duplicates(Boxes(bars)).items() if bars else ():
        bar, owner, reason = bars[index], owners[bars[index].name], f"it duplicates '{bars[other].name}'"
        loaded = any(
            link.RelatedStructuralActivity.is_a("IfcStructuralAction") for link in owner.AssignedStructuralActivity
        )
        if not loaded and len(frame.pieces_of[owner.id()]) == 1:
            del frame.pieces_of[owner.id()]
            frame.left_out.append(LeftOut(bar.name, document["members"].pop(bar.name)["ifc_guid"], reason))
            frame.remarks.append((f"left out ({reason})", bar.name))
            ends = as_point(bar.start), as_point(bar.end)
            changes.append(Change("duplicate", (bar.name, bars[other].name), *ends, f"'{bar.name}': {reason}"))
    return changes


def drop_unused_nodes(frame: Frame) -> None:
    """Those of surfaces, and of members that are left out."""
    document = frame.document
    used = {node for member in document["members"].values() for node in member["nodes"]}
    for node in [node for node in document["nodes"] if node not in used]:
        del document["nodes"][node]
        if document.get("supports", {}).pop(node, None):
            frame.remarks.append(("Warning: the support holds no curve member, and is left out", node))


def join_nodes_on_members(frame: Frame) -> None:
    """Exporters often leave it unsaid that a member ends on another, or that a support lies under one."""
    nodes, members = frame.document["nodes"], frame.document["members"]
    names, points = list(nodes), np.array(list(nodes.values()))
    tree = cKDTree(points)
    passed = {node for member in members.values() for node in member["nodes"][1:-1]}
    passed -= {member["nodes"][end] for member in members.values() for end in (0, -1)}
    for piece in frame.pieces:
        entry, half = members[piece.name], piece.length / 2
        near = np.array(tree.query_ball_point(piece.start + half * piece.axes[0], half - SHORTEST_PIECE), int)
        on_axis = near[np.linalg.norm((points[near] - piece.start) @ piece.axes[1:].T, axis=1) < COINCIDENT / 2]
        found = [names[index] for index in on_axis if names[index] not in entry["nodes"] and names[index] not in passed]
        if found and not entry.get("tension_only"):
            entry["nodes"][1:-1] = sorted(entry["nodes"][1:-1] + found, key=lambda n: float(piece.axes[0] @ nodes[n]))
            frame.remarks.append(("joined to the nodes that lie on it, which the file leaves unsaid", piece.name))


def link_floating_parts(frame: Frame, tolerance: float) -> list[Change]:
    """Programs drop their rigid links on export. A part without supports gets arms to the nodes that it lies on."""
    document = frame.document
    nodes, members, supports = document["nodes"], document["members"], document.get("supports", {})
    parts = [{node for name in part for node in members[name]["nodes"]} for part in connected_parts(document)]
    held = sorted(node for part in parts if not part.isdisjoint(supports) for node in part)
    if not held:
        return []
    depth: dict[str, float] = defaultdict(float)
    for piece in frame.pieces:
        for node in members[piece.name]["nodes"]:
            depth[node] = max(depth[node], np.abs(section_bounds(piece.section)).max())
    tree, targets = cKDTree([nodes[node] for node in held]), {}
    for part in (part for part in parts if part.isdisjoint(supports)):
        taken = set()
        for node in sorted(part):
            distance, nearest = tree.query(nodes[node])
            if distance <= depth[node] + depth[held[nearest]] + tolerance and nearest not in taken:
                targets[node] = held[nearest]
                taken.add(nearest)
    changes = [change for name in members for change in _move_nodes(frame, name, targets)]
    frame.node_of = {key: targets.get(node, node) for key, node in frame.node_of.items()}
    for node in targets:
        del nodes[node]
    return changes


def _move_nodes(frame: Frame, name: str, targets: dict[str, str]) -> list[Change]:
    nodes, entry = frame.document["nodes"], frame.document["members"][name]
    chain: list[Any] = entry["nodes"]
    moved = [node for node in chain if node in targets]
    if not moved:
        return []
    for key, node in (("offset_start", chain[0]), ("offset_end", chain[-1])):
        entry[key] = list(as_point(np.subtract(nodes[node], nodes[targets.get(node, node)]) + entry.get(key, 0.0)))
    entry["nodes"] = [targets.get(node, node) for node in chain]
    frame.remarks.append(("Warning: nothing holds it in the file, so it is joined rigidly to what it lies on", name))
    return [
        Change(
            "offset", (name,), as_point(nodes[targets[n]]), as_point(nodes[n]), f"'{name}' is linked to '{targets[n]}'"
        )
        for n in moved
    ]
