"""Members that join end to end, through slight kinks too."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from ..fem.mesh import Mesh
from ..model.geometry import CONTINUES, Geometry, MemberEnd
from .chains import Chains

Path = list[tuple[int, bool]]  # members, and whether each is walked backwards


class Spans(NamedTuple):
    """By element."""

    elements: np.ndarray
    number: np.ndarray  # of its span
    position: np.ndarray  # (elements, 2) along the span
    length: np.ndarray


def paths(geometry: Geometry, members: list[int], stops: Collection[int] = ()) -> list[Path]:
    """A path ends at the nodes `stops`, and where it forks."""
    at_node = defaultdict(list)
    for member in members:
        for side in (0, 1):
            at_node[geometry.end_nodes[member, side]].append((member, side))
    following = {}
    for node, ends in at_node.items():
        outward = [geometry.axes[member, 0] * (2 * side - 1) for member, side in ends]
        if len(ends) == 2 and node not in stops and outward[0] @ outward[1] < -CONTINUES:
            following[ends[0]], following[ends[1]] = ends[1], ends[0]
    return walked(members, following)


def walked(members: list[int], following: Mapping[MemberEnd, MemberEnd]) -> list[Path]:
    """`following` gives, both ways round, the ends at which members go on in each other."""
    found, seen = [], set()
    open_ends = [(member, side) for side in (0, 1) for member in members if (member, side) not in following]
    for entry in [*open_ends, *((member, 0) for member in members)]:
        path: Path = []
        end: tuple[int, int] | None = entry
        while end is not None and end[0] not in seen:
            seen.add(end[0])
            path.append((end[0], bool(end[1])))
            end = following.get((end[0], 1 - end[1]))
        found += [path] if path else []
    return found


def along_path(mesh: Mesh, path: Path) -> tuple[np.ndarray, np.ndarray, float]:
    """Its elements, the positions of their ends, and its length."""
    reached, elements, positions = 0.0, [], []
    for member, backwards in path:
        own, length = np.arange(mesh.first[member], mesh.first[member + 1]), mesh.geometry.lengths[member]
        elements.append(own)
        positions.append(reached + (length - mesh.x[own] if backwards else mesh.x[own]))
        reached += length
    return np.concatenate(elements), np.concatenate(positions), reached


def spans_between_columns(chains: Chains, beams: np.ndarray) -> Spans:
    """Of the marked elements' members. Supports end a span as columns do."""
    mesh = chains.mesh
    stops = {*mesh.node[chains.is_column].ravel().tolist(), *mesh.geometry.supported_nodes.tolist()}
    found = [along_path(mesh, path) for path in paths(mesh.geometry, np.unique(mesh.member[beams]).tolist(), stops)]
    if not found:
        return Spans(np.zeros(0, int), np.zeros(0, int), np.zeros((0, 2)), np.zeros(0))
    own, positions, lengths = zip(*found)
    number = np.repeat(np.arange(len(own)), [len(part) for part in own])
    return Spans(np.concatenate(own), number, np.concatenate(positions), np.array(lengths)[number])
