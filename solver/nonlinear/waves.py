"""A buckling mode cut into half waves along the lines of members."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..analysis.paths import CONTINUES, along_path, walked
from ..model.geometry import Geometry, MemberEnd
from .layout import Layout

DRIVING = 0.1  # of the work of a mode's strongest half wave


class Wave(NamedTuple):
    """A mode's half wave along one line of members."""

    elements: np.ndarray
    bow: np.ndarray  # the shape on those elements, less its chord
    size: float  # the amplitude over the length
    bent: float  # the same without the chord
    work: float
    weak: bool  # it bends the members in their weakest direction

    @property
    def bends(self) -> bool:
        """A leaning column drives a sway mode, but stays straight in it."""
        return self.bent > 0.05 * self.size


class Waves:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._lines = [along_path(layout.mesh, line) for line in _lines(layout.geometry)]

    def of(self, shape: np.ndarray, work: np.ndarray) -> list[Wave]:
        """Those that drive the mode, the strongest first."""
        least = DRIVING * max((work[elements].clip(0).sum() for elements, _, _ in self._lines), default=0.0) / 4
        driving = [line for line in self._lines if work[line[0]].clip(0).sum() > least]
        waves = [wave for elements, places, _ in driving for wave in self._along(shape, work, elements, places)]
        waves.sort(key=lambda wave: -wave.work)
        return [wave for wave in waves if wave.work > max(DRIVING * waves[0].work, 0.0)]

    def _along(self, shape: np.ndarray, work: np.ndarray, elements: np.ndarray, places: np.ndarray) -> Iterator[Wave]:
        layout = self._layout
        sideways = self._sideways(shape[elements], elements)
        direction, edge = np.unravel_index(np.abs(sideways).max(axis=(2, 3)).argmax(), (2, 2))
        inertia = np.stack([layout.Iz[elements], layout.Iy[elements]]).mean(axis=1)
        mostly_twist = np.abs(sideways[direction].mean(axis=0)).max() < 0.3 * np.abs(sideways[direction]).max()
        weak = layout.settings.plane or not (mostly_twist or inertia[direction] > 1.2 * inertia[1 - direction])
        values = sideways[direction, edge]
        values = values * (np.abs(values) > 1e-3 * np.abs(values).max())
        crossing = values[:, 0] * values[:, 1] < 0
        share = values[crossing, 0] / (values[crossing, 0] - values[crossing, 1])
        zeros = places[crossing, 0] + share * (places[crossing, 1] - places[crossing, 0])
        bounds = np.unique(np.concatenate([[0.0, places.max()], places[values == 0], zeros]))
        middles = places.mean(axis=1)
        for start, end in pairwise(bounds):
            inside = (middles >= start) & (middles < end)
            if not values[inside].any():
                continue
            own, at = elements[inside], places[inside]
            bow = shape[own].copy()
            first, last = (bow[..., :3].reshape(-1, 3)[i] for i in (at.argmin(), at.argmax()))
            lean = (last - first) / np.ptp(at)
            bow[..., :3] -= first + (at - at.min())[..., None] * lean
            forwards = layout.mesh.axes[own, 0] * np.sign(at[:, 1:] - at[:, :1])
            bow[..., 3:6] -= np.cross(forwards, lean)[:, None]
            size, bent = (
                np.abs(each[direction]).max() / (end - start)
                for each in (sideways[:, :, inside], self._sideways(bow, own))
            )
            yield Wave(own, bow, float(size), float(bent), float(work[own].sum()), weak)

    def _sideways(self, shape: np.ndarray, elements: np.ndarray) -> np.ndarray:
        """(y or z, which edge of the section, elements, 2): how far the edges move that way."""
        layout = self._layout
        axes = layout.mesh.axes[elements]
        # Members of one line may be drawn in opposite directions, or rolled.
        signs = np.where(np.einsum("eki,ki->ek", axes, axes[0]) < 0, -1.0, 1.0)
        v, w = np.einsum("eki,esi->kes", axes[:, 1:] * signs[:, 1:, None], shape[..., :3])
        twist = np.einsum("ei,esi->es", axes[:, 0] * signs[:, :1], shape[..., 3:6])
        # The radius of gyration stands for where the steel is: near the flanges of an I.
        reach = 1.2 * np.sqrt(np.stack([layout.Iz, layout.Iy])[:, elements] / layout.area[elements])[..., None]
        y, z = layout.axis[elements, 1:].T[..., None] * signs.T[1:, :, None]
        return np.array(
            [
                [v - (side * reach[1] - z) * twist for side in (1, -1)],
                [w + (side * reach[0] - y) * twist for side in (1, -1)],
            ]
        )


def _lines(geometry: Geometry) -> list[list[tuple[int, bool]]]:
    """Members that are rigidly joined in one line, or end to end through a slight kink."""
    beams = np.flatnonzero(~geometry.is_rod).tolist()
    stiff = geometry.joint_stiffness[..., 4:].min(axis=2) > 0
    at_node = defaultdict(list)
    for member in beams:
        for side in np.flatnonzero(stiff[member]).tolist():
            at_node[geometry.end_nodes[member, side]].append((member, side))
    pairs = [(a, b) for a, b in geometry.continuations if stiff[a] and stiff[b]]
    for ends in at_node.values():
        outward = [geometry.axes[member, 0] * (2 * side - 1) for member, side in ends]
        if len(ends) == 2 and outward[0] @ outward[1] < -CONTINUES:
            pairs.append((ends[0], ends[1]))
    following: dict[MemberEnd, MemberEnd] = dict(pairs) | {b: a for a, b in pairs}
    return walked(beams, following)
