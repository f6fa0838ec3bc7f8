"""The automatic bow: the governing mode, and further modes for the members that it leaves straight."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..model.geometry import CONTINUES, Geometry, MemberEnd, along_path, walked
from .linearised import Linearised
from .system import System

BOW = 1e-3  # of the length of a half wave
STOCKY = 40.0  # a mode this far above the first yield has a slenderness below 0.2, and needs no bow
DRIVING = 0.1  # of the work of a mode's strongest half wave
MODES_AT_ONCE = 6
FARTHEST = 1e4  # times the load at which a member is strained by 0.1 %


class Wave(NamedTuple):
    """A mode's half wave along one line of members."""

    elements: np.ndarray
    bow: np.ndarray  # the shape on those elements, less its chord
    size: float  # the amplitude over the length
    bent: float  # the same without the chord
    work: float
    strong: bool  # about the strong axis of a section that has a weak one


class Bow(NamedTuple):
    shape: np.ndarray
    driving: np.ndarray  # elements


def automatic_bows(system: System, shapes: list[np.ndarray]) -> list[list[np.ndarray]]:
    """For each initial shape, the sets of bows to try on top of it."""
    search = _Search(system)
    alternatives = [search.bows(weak_only=False)]
    if search.has_strong:  # one direction at a time, as the weak one may fail first from a higher critical load
        alternatives.append(search.bows(weak_only=True))
    alternatives = [bows for bows in alternatives if bows]
    return [
        [signed for bows in alternatives for signed in search.signed(bows, shape)] or [0 * shape] for shape in shapes
    ]


def small_shape(system: System, change: np.ndarray) -> np.ndarray:
    """A small change of the unknowns as a shape."""
    layout, motion = system.layout, system.unloaded.small_motion(change)
    shape = np.zeros((len(motion), 2, 7))
    shape[..., layout.motions] = motion[:, : 2 * system.width].reshape(len(motion), 2, -1)
    shape[..., 6] = change[layout.warping]
    return shape


class _Search:
    def __init__(self, system: System) -> None:
        self._system, layout = system, system.layout
        self._linear = linear = Linearised(system)
        self._lines = [along_path(layout.mesh, line) for line in _lines(layout.geometry)]
        stretching = np.abs(linear.strains[..., 0]) + layout.radius[:, None] * np.abs(linear.strains[..., 1:3]).max(
            axis=2
        )
        self._usual = 1e-3 / max(float(stretching.max()), 1e-12)  # about the load factor of first yield
        self._first = linear.modes(np.ones(len(layout.mesh), bool), MODES_AT_ONCE, FARTHEST * self._usual)
        to_yield = system.sections.towards_yield(linear.strains, residual=False)
        limit = 1 / to_yield if to_yield else 1.0
        self._ceiling = STOCKY * limit
        self._deflected = small_shape(system, linear.unknowns) * min(
            limit, *(alpha for alpha, _ in self._first), np.inf
        )
        self.has_strong = False

    def bows(self, weak_only: bool) -> list[Bow]:
        mesh = self._system.layout.mesh
        straight, bows, modes = ~mesh.is_rod, list[Bow](), self._first
        while modes:
            before, seen = straight.copy(), np.zeros(len(mesh), bool)
            for alpha, mode in modes:
                governs = mode is self._first[0][1]
                if alpha > self._ceiling and not governs:
                    return bows
                shape = small_shape(self._system, mode)
                waves = self._waves(shape, self._linear.work(mode) * before)
                for wave in waves:
                    seen[wave.elements] = True
                if governs and waves and not (weak_only and waves[0].strong):
                    bows.append(self._governing(shape, waves, straight))
                    shape = bows[-1].shape
                waves = [wave for wave in waves if not (weak_only and wave.strong)]
                bows += self._further(waves, straight, shape if governs and bows else None)
            if np.array_equal(straight, before):
                straight &= ~seen
            if not straight.any() or np.array_equal(straight, before):
                break
            modes = self._linear.modes(straight, MODES_AT_ONCE, self._ceiling)
        return bows

    def signed(self, bows: list[Bow], initial: np.ndarray) -> Iterator[np.ndarray]:
        """Each bow the way that the loads and the initial shape push it; and the other way if they hardly do."""
        layout, pushed = self._system.layout, self._deflected + initial
        total, doubtful = np.zeros(initial.shape), np.zeros(initial.shape)
        for bow in bows:
            turns = bow.shape[bow.driving, :, 3:6] * layout.mesh.length[bow.driving, None, None]
            trend = np.sum(turns * pushed[bow.driving, :, 3:6]) / np.sum(turns * bow.shape[bow.driving, :, 3:6])
            shape = bow.shape if trend >= 0 else -bow.shape
            total += shape
            indifferent = abs(trend) < 1e-6 and not layout.shear_centre[bow.driving].any()
            if abs(trend) < 1 and not indifferent:
                doubtful += shape
        yield total
        if doubtful.any():
            yield total - 2 * doubtful

    def _governing(self, shape: np.ndarray, waves: list[Wave], straight: np.ndarray) -> Bow:
        scale = BOW / waves[0].size
        for wave in waves:
            if wave.size * scale > 0.9 * BOW and wave.bent > 0.05 * wave.size:
                straight[wave.elements] = False
                self.has_strong |= wave.strong
        return Bow(shape * scale, np.concatenate([wave.elements for wave in waves]))

    def _further(self, waves: list[Wave], straight: np.ndarray, given: np.ndarray | None) -> list[Bow]:
        """Bows for the waves that are still straight. `given` is a scaled mode that holds a part of each already."""
        shape, driving = np.zeros((len(straight), 2, 7)), []
        for wave in waves:
            if straight[wave.elements].mean() > 0.5 and wave.bent > 0.05 * wave.size:
                missing = BOW / wave.bent - (0.0 if given is None else BOW / waves[0].size)
                own = straight[wave.elements]
                shape[wave.elements] = wave.bow * max(missing, 0.0)
                straight[wave.elements] = False
                driving.append(wave.elements[own])
                self.has_strong |= wave.strong
        if given is not None:
            given += shape
        return [Bow(shape, np.concatenate(driving))] if given is None and shape.any() else []

    def _waves(self, shape: np.ndarray, work: np.ndarray) -> list[Wave]:
        """Those that drive the mode, the strongest first."""
        least = DRIVING * max((work[elements].clip(0).sum() for elements, _, _ in self._lines), default=0.0) / 4
        driving = [line for line in self._lines if work[line[0]].clip(0).sum() > least]
        waves = [wave for elements, places, _ in driving for wave in self._along(shape, work, elements, places)]
        waves.sort(key=lambda wave: -wave.work)
        return [wave for wave in waves if wave.work > max(DRIVING * waves[0].work, 0.0)]

    def _along(self, shape: np.ndarray, work: np.ndarray, elements: np.ndarray, places: np.ndarray) -> Iterator[Wave]:
        layout = self._system.layout
        sideways = self._sideways(shape[elements], elements)
        direction, edge = np.unravel_index(np.abs(sideways).max(axis=(2, 3)).argmax(), (2, 2))
        inertia = np.stack([layout.Iz[elements], layout.Iy[elements]]).mean(axis=1)
        strong = bool(inertia[direction] > 1.2 * inertia[1 - direction]) and not layout.settings.plane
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
            yield Wave(own, bow, float(size), float(bent), float(work[own].sum()), strong)

    def _sideways(self, shape: np.ndarray, elements: np.ndarray) -> np.ndarray:
        """(y or z, which edge of the section, elements, 2): how far the edges move that way."""
        layout = self._system.layout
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
    stiff = (geometry.joint_stiffness[..., 4:] > 0).all(axis=2)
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
