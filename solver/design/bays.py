"""Bays: the stretches of one section between points that may be held in either direction.

Member checks run on bays, and a member takes the worst that it overlaps. So it does not matter where members end.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..analysis.chains import Chains, Segments, V, W
from ..fem.basis import interpolation
from ..fem.stress import MY, MZ
from .groups import Group, Groups

DIAGRAM_POINTS = 9


class GroupBays(NamedTuple):
    group: Group
    bays: slice
    members: np.ndarray  # ascending
    places: np.ndarray  # beside each of those, a bay that it overlaps, counted within the group


class Bays:
    def __init__(self, chains: Chains, groups: Groups) -> None:
        self._chains, mesh = chains, chains.mesh
        self.by_group: list[GroupBays] = []
        points, starts, count, reached = [np.zeros((2, 0), int)], [np.zeros(0, int)], 0, 0
        crossing = chains.segments[V].of * len(chains.segments[W]) + chains.segments[W].of
        for group in groups.checked:
            station, element = (part[~mesh.is_rod[group.element]] for part in (group.station, group.element))
            if not element.size:
                continue
            order = np.argsort(crossing[element], kind="stable")
            _, first, bay = np.unique(crossing[element[order]], return_index=True, return_inverse=True)
            pairs = np.unique(mesh.member[element[order]] * len(first) + bay)
            self.by_group.append(
                GroupBays(group, slice(count, count + len(first)), pairs // len(first), pairs % len(first))
            )
            points.append(np.stack([station[order], element[order]]))
            starts.append(reached + first)
            count, reached = count + len(first), reached + len(order)
        self._station, self._element = np.concatenate(points, axis=1)
        self._starts = np.concatenate(starts)
        self.station, self.element = self._station[self._starts], self._element[self._starts]  # a point of each bay
        self._samplers = [_sampler(chains, segments) for segments in chains.segments]

    def __len__(self) -> int:
        return len(self._starts)

    def extremes(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The least and the largest (bays, trials) of values (stations, elements, trials)."""
        own = values[self._station, self._element]
        return np.minimum.reduceat(own, self._starts), np.maximum.reduceat(own, self._starts)

    def diagrams(self, forces: np.ndarray, component: int, direction: int) -> np.ndarray:
        """(bays, trials, 9): My or Mz over the bay's segment of that direction, with the signs of the bay's axes."""
        sign = self._chains.slope_sign[{MY: V, MZ: W}[component]]
        sampled = self._samplers[direction] @ (forces[component] * sign[:, None]).reshape(-1, forces.shape[-1])
        by_segment = sampled.reshape(-1, DIAGRAM_POINTS, forces.shape[-1]).transpose(0, 2, 1)
        return by_segment[self._chains.segments[direction].of[self.element]] * sign[self.element, None, None]


def _sampler(chains: Chains, segments: Segments) -> sparse.csr_matrix:
    """From values at (stations, elements) to those at equal spacing along each segment."""
    mesh, order = chains.mesh, segments.order
    stations = mesh.basis.stations
    reached = np.cumsum(mesh.length[order])
    inset = np.clip(np.linspace(0, 1, DIAGRAM_POINTS), 1e-6, 1 - 1e-6)
    along = (segments.length[:, None] * inset).ravel()
    begins = np.repeat((reached - mesh.length[order])[segments.starts], DIAGRAM_POINTS)
    element = order[np.searchsorted(reached, begins + along).clip(max=len(order) - 1)]
    start, end = segments.position[element].T
    weights = interpolation(stations, np.clip((along - start) / (end - start), 0, 1))
    columns = np.arange(len(stations)) * len(mesh) + element[:, None]
    rows = np.repeat(np.arange(len(along)), len(stations))
    return sparse.csr_matrix((weights.ravel(), (rows, columns.ravel())), (len(along), len(stations) * len(mesh)))
