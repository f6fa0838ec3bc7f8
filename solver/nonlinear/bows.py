"""The automatic bow: the governing mode, and further modes for the members that it leaves straight."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .linearised import Linearised
from .system import System
from .waves import Wave, Waves

BOW = 1e-3  # of the length of a half wave
STOCKY = 40.0  # a mode this far above the first yield has a slenderness below 0.2, and needs no bow
MODES_AT_ONCE = 6
HIGHEST_STRAIN = 10.0  # a mode beyond it is an artefact


class Bow(NamedTuple):
    shape: np.ndarray
    waves: list[Wave]  # that get their bow from it


def automatic_bows(system: System, shapes: list[np.ndarray]) -> list[list[np.ndarray]]:
    """For each initial shape, the sets of bows to try on top of it."""
    search = _Search(system)
    lowest = search.bows(weak_only=False)
    # One direction at a time, as the weak one may fail first although its critical load is the higher.
    all_weak = all(wave.weak for bow in lowest for wave in bow.waves)
    sets = [bows for bows in (lowest, [] if all_weak else search.bows(weak_only=True)) if bows]
    return [[signed for bows in sets for signed in search.signed(bows, shape)] or [0 * shape] for shape in shapes]


class _Search:
    def __init__(self, system: System) -> None:
        self._system, layout = system, system.layout
        self._linear = linear = Linearised(system)
        self._waves = Waves(layout)
        strains = np.abs(linear.strains)
        largest = float((strains[..., 0] + layout.radius[:, None] * strains[..., 1:3].max(axis=2)).max())
        everything = np.ones(len(layout.mesh), bool)
        self._first = linear.modes(everything, MODES_AT_ONCE, HIGHEST_STRAIN / largest) if largest > 1e-13 else []
        load = 1 / (system.sections.towards_yield(linear.strains, residual=False) or 1.0)
        self._ceiling = STOCKY * load
        self._deflected = self._shape_of(linear.unknowns) * min([load, *(alpha for alpha, _ in self._first)])

    def bows(self, weak_only: bool) -> list[Bow]:
        """Each round finds the lowest modes under the forces of the elements that are still straight."""
        straight, bows, modes = ~self._system.layout.mesh.is_rod, list[Bow](), self._first
        while modes:
            before, seen = straight.copy(), np.zeros(len(straight), bool)
            for alpha, mode in modes:
                governs = mode is self._first[0][1]
                if alpha > self._ceiling and not governs:
                    return bows
                shape = self._shape_of(mode)
                waves = self._waves.of(shape, self._linear.work(mode) * before)
                wanted = [wave for wave in waves if wave.weak or not weak_only]
                for wave in waves:
                    seen[wave.elements] = True
                whole = governs and bool(wanted) and wanted[0] is waves[0]
                if bow := _bow(shape, wanted, straight, BOW / waves[0].size if whole else 0.0):
                    bows.append(bow)
            if np.array_equal(straight, before):  # these modes bend nothing new, so look beyond their members
                straight &= ~seen
            if not straight.any() or np.array_equal(straight, before):
                break
            modes = self._linear.modes(straight, MODES_AT_ONCE, self._ceiling)
        return bows

    def signed(self, bows: list[Bow], initial: np.ndarray) -> Iterator[np.ndarray]:
        """Each bow the way that the loads and the initial shape push it; and the other way if they hardly do."""
        layout, pushed = self._system.layout, self._deflected + initial
        total, doubtful = np.zeros(initial.shape), np.zeros(initial.shape)
        for shape, waves in bows:
            own = np.concatenate([wave.elements for wave in waves])
            turns = shape[own, :, 3:6] * layout.mesh.length[own, None, None]
            trend = np.sum(turns * pushed[own, :, 3:6]) / np.sum(turns * shape[own, :, 3:6])
            shape = shape if trend >= 0 else -shape
            total += shape
            indifferent = abs(trend) < 1e-6 and not (layout.shear_centre[own].any() or layout.mesh.is_rod.any())
            if abs(trend) < 1 and not indifferent:
                doubtful += shape
        yield total
        if doubtful.any():
            yield total - 2 * doubtful

    def _shape_of(self, change: np.ndarray) -> np.ndarray:
        system, motion = self._system, self._system.unloaded.small_motion(change)
        shape = np.zeros((len(motion), 2, 7))
        shape[..., system.layout.motions] = motion[:, : 2 * system.width].reshape(len(motion), 2, -1)
        shape[..., 6] = change[system.layout.warping]
        return shape


def _bow(mode: np.ndarray, waves: list[Wave], straight: np.ndarray, scale: float) -> Bow | None:
    """The whole mode times `scale`, topped up in each wave that is still `straight`. Those are marked as bowed."""
    shape, bowed = mode * scale, []
    for wave in waves:
        if wave.bends and straight[wave.elements].mean() > 0.5:
            if wave.size * scale < 0.9 * BOW:
                shape[wave.elements] += wave.bow * (BOW / wave.bent - scale)
            straight[wave.elements] = False
            bowed.append(wave)
    return Bow(shape, waves if scale else bowed) if scale or bowed else None
