"""For each segment, the lowest mode in which it really takes part.

A segment's share in a mode is compared with the largest share of any. Shares add up over the modes in ascending order,
so it does not matter how modes of equal factors are mixed.
"""

from typing import NamedTuple

import numpy as np

from ..fem.eigen import Spectrum
from ..fem.geometric import Geometric
from ..fem.matrix import Factor
from ..fem.stress import Stress
from ..fem.structure import Structure
from .buckling import pencil_of
from .chains import Chains, Segments, V, W
from .energies import axial_work, chord_work, strain_energies, work_beside_chord

TAKES_PART = 0.1
SWAY_HOLD = 1e3  # times a column's axial stiffness


class Critical(NamedTuple):
    """By segment."""

    alpha: np.ndarray  # inf if it takes part in no mode
    mode: np.ndarray  # from 1; 0 where alpha is only a safe bound


class AxialModes(NamedTuple):
    flexural: tuple[Critical, Critical]  # V, W
    torsional: Critical  # by the segments of V
    swaying: tuple[np.ndarray, np.ndarray]  # whether that mode moves the segment's ends
    loosening: tuple[Critical, Critical]  # the lowest mode that moves those ends other than by a frame's sway
    driving: tuple[Critical, Critical]  # the lowest mode in which its own compression does work
    spectrum: Spectrum
    work: np.ndarray  # (elements, modes): of the axial forces, summing to 1
    leaning: np.ndarray  # (elements, modes): the part of it that is done on the sway of columns
    covered: np.ndarray  # (elements, modes): the work done by segments that take part, or took part before


def spectrum_of(structure: Structure, stress: Stress, elastic: np.ndarray, nearby: Factor) -> Spectrum:
    size = structure.unknowns.size
    pencil = pencil_of(structure, stress, elastic)
    if pencil is None:
        return Spectrum(np.zeros(0), np.zeros((size, 0)), np.zeros(0, bool), np.zeros(0), np.inf)
    return pencil.spectrum(nearby, size=int(np.clip(6e5 / size, 48, 300)))


def axial_modes(
    structure: Structure, chains: Chains, stress: Stress, elastic: np.ndarray, nearby: Factor
) -> AxialModes:
    """Under the axial forces alone of one state."""
    stress = stress.axial()
    spectrum = spectrum_of(structure, stress, elastic, nearby)
    local = structure.unknowns.local(spectrum.vectors)
    strain = strain_energies(structure, local)
    whole_work = axial_work(structure, stress, local) * spectrum.alphas
    work = whole_work.copy()
    moving, loosening, leaning = [], [], np.zeros(work.shape[1:])
    for d in (V, W):
        # A pin-ended member keeps its own length: the work of its leaning falls on whatever steadies it.
        bowing = work_beside_chord(structure, stress, local, d, chains.chord_slope(chains.whole, d, local))
        work[d] = np.where(chains.pin_ended[d, chains.whole.of, None], bowing * spectrum.alphas, work[d])
        slope = chains.chord_slope(chains.segments[d], d, local)
        moving.append(chord_work(structure, stress, slope) * spectrum.alphas)
        sway = chains.chord_slope(chains.storeys[d], d, local) * chains.is_column[:, None]
        leaning += chord_work(structure, stress, sway) * spectrum.alphas
        loosening.append(chord_work(structure, stress, slope - sway) * spectrum.alphas)

    units = (*chains.segments, chains.segments[V])
    by_chain = np.stack([np.maximum(chains.whole.total(strain[d]), chains.whole.total(work[d])) for d in range(3)])
    # Where the members together hold almost none of the energy, as beside a soft spring, none of them takes part.
    scale = np.minimum(1, 2 * by_chain.sum(axis=(0, 1))) / np.maximum(by_chain.max(axis=(0, 1)), 1e-300)
    own = [np.maximum(unit.total(strain[d]), unit.total(work[d])) for d, unit in enumerate(chains.segments)]
    shares = [_shares(chains, unit, own[d], by_chain[d] * scale) for d, unit in enumerate(chains.segments)]
    # Twisting that merely restrains a neighbour is no torsional buckling, so only its work counts.
    shares.append(_shares(chains, units[2], units[2].total(work[2]), chains.whole.total(work[2]) * scale))
    flexural_v, flexural_w, torsional = (_first_reached(share, spectrum) for share in shares)
    largest = np.maximum(np.max([chains.whole.total(part).max(axis=0) for part in whole_work], axis=0), 1e-300)
    loose_v, loose_w = (
        _first_reached(
            _shares(chains, unit, own[d] + unit.total(np.abs(part)), chains.whole.total(part) / largest), spectrum
        )
        for d, (unit, part) in enumerate(zip(chains.segments, loosening))
    )
    sway_v, sway_w = (
        _in_own_mode(unit.total(part) > 0.3 * unit.total(np.abs(total)), share)
        & ~chains.pin_ended[d, chains.whole.of[unit.first]]
        for d, (unit, part, total, share) in enumerate(zip(chains.segments, moving, whole_work, shares))
    )
    covered = sum(
        np.maximum(part, 0) * (np.cumsum(share, axis=1) >= TAKES_PART)[unit.of]
        for unit, part, share in zip(units, work, shares)
    )
    driving_v, driving_w = (
        _first_reached(_shares(chains, unit, unit.total(work[d]), chains.whole.total(work[d]) * scale), spectrum)
        for d, unit in enumerate(chains.segments)
    )
    return AxialModes(
        flexural=(flexural_v, flexural_w),
        torsional=torsional,
        swaying=(sway_v, sway_w),
        loosening=(loose_v, loose_w),
        driving=(driving_v, driving_w),
        spectrum=spectrum,
        work=whole_work.sum(axis=0),
        leaning=leaning,
        covered=np.asarray(covered),
    )


def lateral_modes(
    structure: Structure, chains: Chains, stress: Stress, elastic: np.ndarray, lateral: np.ndarray, units: Segments
) -> Critical:
    """Modes in which a segment leaves its plane of bending. `lateral` is that direction, V or W, by element."""
    spectrum = spectrum_of(structure, stress, elastic, structure.factor)
    local = structure.unknowns.local(spectrum.vectors)
    work = -np.einsum("lem,lem->em", local, Geometric(structure, stress).on_elements(local)) * spectrum.alphas
    # The work of moments is not local to an element, so it is weighed by chain, and by strain energy within that.
    energies = strain_energies(structure, local)
    in_plane = np.where(lateral[:, None] == V, energies[W], energies[V])
    leaving = energies.sum(axis=0) - in_plane
    by_chain = chains.whole.total(work)
    largest = np.maximum(by_chain.max(axis=0, initial=0.0), 1e-300)
    by_chain *= chains.whole.total(leaving) >= 0.05 * chains.whole.total(in_plane)
    own = np.maximum(units.total(leaving), units.total(work))
    return _first_reached(_shares(chains, units, own, by_chain / largest), spectrum)


def held_against_sway(structure: Structure, chains: Chains, elastic: np.ndarray) -> np.ndarray:
    """The elastic blocks with the frames held at their floors and tops."""
    mesh, held = structure.mesh, elastic.copy()
    for d in (V, W):
        element, side = np.nonzero(chains.sway_holds[d])
        across = mesh.axes[element, 1 + d] * [1, 1, 0]
        rows = np.einsum("ni,nij->nj", across, structure.unknowns.node_basis[mesh.node[element, side], :3, :3])
        slots = 7 * side[:, None] + np.arange(3)
        spring = SWAY_HOLD * structure.properties.EA[0, element] / mesh.geometry.lengths[mesh.member[element]]
        held[element[:, None, None], slots[:, :, None], slots[:, None, :]] += (
            spring[:, None, None] * rows[:, :, None] * rows[:, None, :]
        )
    return held


def _shares(chains: Chains, units: Segments, by_unit: np.ndarray, of_chain: np.ndarray) -> np.ndarray:
    """(segments, modes): the chain's share, or the segment's share in its chain if that is less."""
    chain = chains.whole.of[units.first]
    best = np.maximum.reduceat(by_unit, np.flatnonzero(np.diff(chain, prepend=-1)), axis=0)
    return np.maximum(np.minimum(of_chain[chain], by_unit / np.maximum(best[chain], 1e-300)), 0)


def _own_mode(shares: np.ndarray) -> np.ndarray:
    """The index of that mode, or the number of modes if there is none."""
    return (np.cumsum(shares, axis=1) < TAKES_PART).sum(axis=1)


def _in_own_mode(flags: np.ndarray, shares: np.ndarray) -> np.ndarray:
    return np.pad(flags, ((0, 0), (0, 1)))[np.arange(len(flags)), _own_mode(shares)]


def _first_reached(shares: np.ndarray, spectrum: Spectrum) -> Critical:
    index = _own_mode(shares)
    exact = np.append(np.logical_and.accumulate(spectrum.converged), False)[index]
    return Critical(np.append(spectrum.safe, spectrum.rest)[index], np.where(exact, index + 1, 0))
