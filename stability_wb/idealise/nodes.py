"""Finding or making the node at a point of a model document."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .joints import SHORTEST_PIECE
from .library import unused_name
from .records import as_point


def member_ends(document: Mapping[str, Any], member: Mapping[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    """The ends of the centroid line, in a document of bare numbers."""
    first, last = (document["nodes"][member["nodes"][number]] for number in (0, -1))
    return np.add(first, member.get("offset_start", 0.0)), np.add(last, member.get("offset_end", 0.0))


def node_at(document: dict[str, Any], point: Sequence[float], tolerance: float) -> str | None:
    """The node within `tolerance` of the point. If there is none, one is put into a member that passes there."""
    nodes, members = document["nodes"], document["members"]
    if not members:
        return None
    distances = np.linalg.norm(np.array(list(nodes.values())) - point, axis=1)
    if distances.min() <= tolerance:
        return list(nodes)[distances.argmin()]
    starts, ends = np.array([member_ends(document, member) for member in members.values()]).swapaxes(0, 1)
    spans = ends - starts
    shares = np.clip(((point - starts) * spans).sum(axis=1) / (spans**2).sum(axis=1), 0, 1)
    feet = starts + shares[:, None] * spans
    distances = np.linalg.norm(feet - point, axis=1)
    index = int(distances.argmin())
    if distances[index] > tolerance:
        return None
    owner, length = list(members)[index], np.linalg.norm(spans[index])
    chain = members[owner]["nodes"]
    stations = (np.array([nodes[name] for name in chain]) - starts[index]) @ spans[index] / length
    stations[[0, -1]] = 0, length
    station = shares[index] * length
    apart = np.abs(stations - station)
    if apart.min() <= max(tolerance, SHORTEST_PIECE):
        return chain[apart.argmin()]
    name = unused_name(f"{owner}.at {station:.2f}", nodes)
    nodes[name] = list(as_point(feet[index]))
    chain.insert(int(np.searchsorted(stations, station)), name)
    return name
