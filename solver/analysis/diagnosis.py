"""Faults of a model's layout that are found without solving it."""

from itertools import chain

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..errors import ModelError, listed
from ..model.geometry import Geometry

ALMOST = 0.005  # m between two nodes that were surely meant as one
NEAR = 0.05  # m up to which a gap is worth a warning
ON_AXIS = 0.001  # m


def diagnose(geometry: Geometry) -> list[str]:
    """Raise ModelError for a fault, and return warnings of what may be one."""
    model = geometry.model
    spans = np.array(
        [
            (geometry.node_number[a], geometry.node_number[b])
            for member in geometry.members
            for a, b in zip(member.nodes, member.nodes[1:])
        ]
    )
    held = geometry.support_stiffness.max(axis=1) > 0
    held[
        [geometry.end_nodes[i, 0] for i, member in enumerate(geometry.members) if member.bedding or member.restraints]
    ] = True
    if not held.any():
        raise ModelError("The model has no supports, so nothing holds it. Add supports.", kind="no_supports")
    if model.analysis.plane:
        _refuse_members_out_of_plane(geometry)
    warnings = _near_misses(geometry, spans)
    warnings += _overlaps_and_unjoined_ends(geometry)
    part = parts(geometry, spans)
    loose = ~np.isin(part, part[held])
    if loose.any():
        members = geometry.names_of(np.flatnonzero(loose[geometry.end_nodes[:, 0]]))
        raise ModelError(
            " ".join(
                [f"The member {listed(members)} is a loose part: it is not connected to any support.", *warnings[:3]]
            ),
            kind="loose_part",
            nodes=[geometry.node_names[i] for i in np.flatnonzero(loose)],
            members=members,
        )
    return warnings


def parts(geometry: Geometry, links: np.ndarray, nodes: int | None = None) -> np.ndarray:
    """For each node, the number of the connected part that it belongs to."""
    size = nodes or len(geometry.points)
    graph = sparse.coo_matrix((np.ones(len(links)), (links[:, 0], links[:, 1])), (size, size))
    return connected_components(graph, directed=False)[1]


def _refuse_members_out_of_plane(geometry: Geometry) -> None:
    if (skew := np.flatnonzero(np.abs(geometry.axes[:, 0, 1]) > 1e-3)).size:
        names = geometry.names_of(skew)
        raise ModelError(f"The analysis is in the plane XZ, but the member {listed(names)} leaves it.", members=names)


def _near_misses(geometry: Geometry, spans: np.ndarray) -> list[str]:
    points, names = geometry.points, geometry.node_names
    pairs = cKDTree(points).query_pairs(NEAR, output_type="ndarray")
    if not len(pairs):
        return []
    length = np.linalg.norm(points[spans[:, 0]] - points[spans[:, 1]], axis=1)
    cluster = parts(geometry, spans[length <= 2 * NEAR])  # short members join their nodes on purpose
    supported = geometry.support_stiffness.max(axis=1) > 0
    pairs = pairs[(cluster[pairs[:, 0]] != cluster[pairs[:, 1]]) & ~supported[pairs].all(axis=1)]
    gaps = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    meant_as_one = (gaps <= ALMOST) & np.isin(pairs, geometry.end_nodes).any(axis=1)  # else two members just cross
    order = np.lexsort((gaps, ~meant_as_one))
    pairs, gaps = pairs[order], gaps[order]
    told = [f"'{names[a]}' and '{names[b]}' ({1e3 * gap:.3g} mm apart)" for (a, b), gap in zip(pairs[:5], gaps)]
    if refused := int(meant_as_one.sum()):
        raise ModelError(
            f"The nodes {', '.join(told[:refused])} almost meet, but are not joined. Use one node for both, or move "
            f"them more than {1e3 * ALMOST:g} mm apart.",
            kind="near_nodes",
            nodes=dict.fromkeys(names[i] for i in pairs[:refused].ravel()),
        )
    return [f"Warning: the nodes {', '.join(told)} lie close together, but are not joined."] if told else []


def _overlaps_and_unjoined_ends(geometry: Geometry) -> list[str]:
    """Both show as a member's end on the axis of another."""
    ends, lengths, direction = geometry.ends.reshape(-1, 3), geometry.lengths, geometry.axes[:, 0]
    nearby = cKDTree(ends).query_ball_point(geometry.ends.mean(axis=1), lengths / 2 + ON_AXIS, return_sorted=False)
    host = np.repeat(np.arange(len(lengths)), [len(found) for found in nearby])
    end = np.fromiter(chain.from_iterable(nearby), int, len(host))

    def placed(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        relative = points - geometry.ends[host, 0]
        x = np.einsum("ij,ij->i", relative, direction[host])
        return x, np.linalg.norm(relative - x[:, None] * direction[host], axis=1) < ON_AXIS

    touching = placed(ends[end])[1] & (host != end // 2)
    host, end = host[touching], end[touching]
    (x, _), (other_x, in_line) = placed(ends[end]), placed(ends[end ^ 1])
    shared = np.minimum(np.maximum(x, other_x), lengths[host]) - np.maximum(np.minimum(x, other_x), 0)
    overlapping = in_line & (shared > np.minimum(ALMOST, 0.5 * lengths[end // 2]))
    if overlapping.any():
        pairs = np.unique(np.sort(np.stack([host, end // 2], axis=1)[overlapping], axis=1), axis=0)
        told = ", ".join("'{}' and '{}'".format(*geometry.names_of(pair)) for pair in pairs[:5])
        raise ModelError(
            f"The members {told} overlap along their length. Remove one, or shorten it.",
            kind="overlap",
            members=geometry.names_of(np.unique(pairs)),
        )
    node = geometry.end_nodes.ravel()[end]
    inside = (x > ALMOST) & (x < lengths[host] - ALMOST) & ~geometry.is_rod[host]
    unjoined = {
        f"'{geometry.node_names[n]}' on '{geometry.member_names[h]}'": None
        for n, h in zip(node[inside].tolist(), host[inside].tolist())
        if geometry.node_names[n] not in geometry.members[h].nodes
    }
    told = ", ".join(list(unjoined)[:5])
    return [f"Warning: a node lies on a member that does not list it, so they are not joined: {told}."] if told else []
