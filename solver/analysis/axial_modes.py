"""The modes under the axial forces alone, and how each segment takes part in them."""

from functools import cached_property

import numpy as np

from ..fem.eigen import is_small
from ..fem.factor import Factor, definite_factor
from ..fem.geometric import wagner
from ..fem.stiffness import local_matrices, quadrature
from ..fem.stress import N, Stress
from ..fem.structure import Structure
from .chains import Chains, V, W
from .column_sway import leans, turn_in_plan, zigzag
from .energies import ModeFields, compression, rigidities
from .participation import TAKES_PART, Critical, Shares, spectrum_of

SWAY_HOLD = 1e3  # times a column's axial stiffness
STIFFENING = 1e3


class AxialStiffness:
    """K for these modes, free or with the frames held at their floors and tops.

    In a large model, plain hinged bars are made stiff in bending. That changes nothing for the rest, and their own
    modes, which are Euler's, no longer crowd out the others.
    """

    def __init__(self, structure: Structure, chains: Chains, held_against_sway: bool) -> None:
        self.structure, self.chains = structure, chains
        held = held_against_sway & ~chains.pin_ended[:, chains.whole.of]
        self.may_sway = chains.is_column & ~held  # (2, elements)
        self.stiffened = np.zeros(len(structure.mesh), bool) if is_small(structure) else chains.plain_bars
        self._blocks = structure.stiffness.matrices + _bending_blocks(structure, STIFFENING * self.stiffened)
        if held_against_sway:
            _add_sway_holds(structure, chains, self._blocks)
        self._factor = self._factorised(self._blocks)

    def without(self, dropped_rods: np.ndarray) -> tuple[np.ndarray, Factor | None]:
        if not dropped_rods.any():
            return self._blocks, self._factor
        blocks = self.structure.without_rods(self._blocks, dropped_rods)
        return blocks, self._factorised(blocks)

    def _factorised(self, blocks: np.ndarray) -> Factor | None:
        return None if is_small(self.structure) else definite_factor(self.structure.pattern, blocks)


class AxialModes:
    """Pairs are for the directions V and W, by their segments. Energies are (elements, modes)."""

    def __init__(self, stiffness: AxialStiffness, stress: Stress, dropped_rods: np.ndarray) -> None:
        structure, chains = self._structure, self._chains = stiffness.structure, stiffness.chains
        self._stiffened, self._stress = stiffness.stiffened, stress.axial()
        spectrum = spectrum_of(structure, self._stress, *stiffness.without(dropped_rods))
        fields, alphas = ModeFields(structure, spectrum.vectors), spectrum.alphas
        self.spectrum = spectrum._replace(vectors=np.zeros(0))  # they are large, and no longer needed
        forces = self._stress.forces
        self._strain = fields.strain()
        self._all_work = fields.axial_work(forces[N, ..., 0], wagner(structure, forces)[..., 0]) * alphas
        self._work = self._all_work.copy()
        self._pressing = -(structure.mesh.basis.weights @ forces[N, ..., 0] * structure.mesh.length)[:, None] * alphas
        self._slopes, self._sways = [], []
        for d in (V, W):
            # A pin-ended member keeps its own length: the work of its leaning falls on whatever steadies it.
            pinned = np.flatnonzero(chains.pin_ended[d, chains.whole.of])
            slope = chains.chord_slope(chains.whole, d, fields.local)
            self._work[d, pinned] = fields.work_beside_chord(forces[N, ..., 0], d, slope, pinned) * alphas
            self._slopes.append(chains.chord_slope(chains.segments[d], d, fields.local))
            self._sways.append(chains.chord_slope(chains.storeys[d], d, fields.local) * stiffness.may_sway[d, :, None])
        self._chain_work = np.stack([chains.whole.total(work) for work in self._work])
        self._by_chain = np.maximum([chains.whole.total(strain) for strain in self._strain], self._chain_work)
        # Where the members together hold almost none of the energy, as beside a soft spring, none of them takes part.
        largest = np.maximum(self._by_chain.max(axis=(0, 1)), 1e-300)
        self._scale = np.minimum(1, 2 * self._by_chain.sum(axis=(0, 1))) / largest

    @cached_property
    def flexural(self) -> list[Critical]:
        """A pin-ended chain buckles at Euler's load or above, which is often better than the modes' bound."""
        chains, whole, found = self._chains, self._chains.whole, []
        force = np.maximum(whole.largest(compression(self._stress)[:, 0]), 1e-100)
        properties = self._structure.properties
        twists = whole.largest((properties.ys != 0) | (properties.zs != 0))
        for d, rigidity in enumerate(rigidities(self._structure)):
            first = chains.segments[d].first
            (alpha, mode), chain = self._shares[d].critical, whole.of[first]
            euler = (np.pi**2 * whole.least(rigidity) / whole.length**2 / force)[chain]
            alpha = np.where(chains.pin_ended[d, chain] & (mode == 0), np.maximum(alpha, euler), alpha)
            # Bending that is coupled with twist may show in the upper of the two modes, which lies above Euler's load.
            unheld = chains.pin_ended[d] & (np.bincount(chain) == 1) & ~whole.largest(chains.bedded[d])
            alpha = np.where((twists & unheld)[chain], np.minimum(alpha, euler), alpha)
            found.append(Critical(np.where(self._stiffened[first], euler, alpha), mode * ~self._stiffened[first]))
        return found

    @property
    def torsional(self) -> Critical:
        """By the segments of V."""
        return self._shares[2].critical

    @cached_property
    def driving(self) -> list[Critical]:
        """The lowest mode in which the segment's own compression does work."""
        return [self._by_work(d).critical for d in (V, W)]

    @cached_property
    def loosening(self) -> list[Critical]:
        """The lowest mode that moves the segment's ends, other than by a frame's sway."""
        return [self._moving(d, self._slopes[d] - self._sways[d]) for d in (V, W)]

    @cached_property
    def zigzagging(self) -> list[Critical]:
        """The lowest mode in which the storeys of its column lean against each other, below any of regular sway."""
        lean = leans(self._chains, self._sways)
        lean = zigzag(self._chains, lean, self._pressing, TAKES_PART * self._largest_work)
        return [self._moving(d, np.einsum("ei,eim->em", self._chains.mesh.axes[:, 1 + d], lean)) for d in (V, W)]

    def turn_in_plan(self, below: float) -> np.ndarray | None:
        """The columns' lean (elements, 3) if a mode below that factor twists the structure in plan."""
        for mode in np.flatnonzero((self.spectrum.alphas < below) & (self.leaning > 0.5)):
            lean = leans(self._chains, [sway[:, [mode]] for sway in self._sways])[..., 0]
            if (turn := turn_in_plan(self._chains, lean, self._pressing[:, mode])) is not None:
                return turn
        return None

    @cached_property
    def swaying(self) -> list[np.ndarray]:
        """Whether the segment's own mode moves its ends."""
        chains, found = self._chains, []
        for d, unit in enumerate(chains.segments):
            moves = unit.total(self._pressing * self._slopes[d] ** 2) > 0.3 * unit.total(np.abs(self._all_work[d]))
            found.append(self._shares[d].in_own_mode(moves) & ~chains.pin_ended[d, chains.whole.of[unit.first]])
        return found

    @property
    def work(self) -> np.ndarray:
        """Of the axial forces. It sums to 1 in each mode."""
        return self._all_work.sum(axis=0)

    @property
    def leaning(self) -> np.ndarray:
        """By mode: the part of the work that is done on the sway of columns."""
        return np.sum(self._pressing * (self._sways[V] ** 2 + self._sways[W] ** 2), axis=0)

    @property
    def covered(self) -> np.ndarray:
        """By mode: the part of the work that is done by segments that take part, or took part before."""
        units = (*self._chains.segments, self._chains.segments[V])
        parts = [
            np.maximum(work, 0) * shares.reached[unit.of] for unit, work, shares in zip(units, self._work, self._shares)
        ]
        return np.sum(parts, axis=(0, 1))

    @cached_property
    def _own(self) -> list[np.ndarray]:
        return [
            np.maximum(unit.total(self._strain[d]), unit.total(self._work[d]))
            for d, unit in enumerate(self._chains.segments)
        ]

    @cached_property
    def _shares(self) -> list[Shares]:
        """Twisting that merely restrains a neighbour is no torsional buckling, so only its work counts."""
        chains = self._chains
        bending = [
            Shares(chains, unit, self.spectrum, self._own[d], self._by_chain[d] * self._scale)
            for d, unit in enumerate(chains.segments)
        ]
        return [*bending, self._by_work(2)]

    @cached_property
    def _largest_work(self) -> np.ndarray:
        return np.max([self._chains.whole.total(work).max(axis=0) for work in self._all_work], axis=0).clip(1e-300)

    def _moving(self, direction: int, slope: np.ndarray) -> Critical:
        chains, work = self._chains, self._pressing * slope**2
        unit, of_chain = chains.segments[direction], chains.whole.total(work) / self._largest_work
        return Shares(chains, unit, self.spectrum, self._own[direction] + unit.total(np.abs(work)), of_chain).critical

    def _by_work(self, motion: int) -> Shares:
        unit = self._chains.segments[W if motion == W else V]
        return Shares(
            self._chains, unit, self.spectrum, unit.total(self._work[motion]), self._chain_work[motion] * self._scale
        )


def _bending_blocks(structure: Structure, times: np.ndarray) -> np.ndarray:
    mesh, p, to_local = structure.mesh, structure.properties, structure.unknowns.to_local
    rigidity = {"cv": p.EIz, "cw": p.EIy}
    terms = {
        (name, name): times * value * quadrature(mesh.basis, mesh.length, name, name)
        for name, value in rigidity.items()
    }
    return to_local.transpose(0, 2, 1) @ local_matrices(mesh.basis, terms, len(mesh)) @ to_local


def _add_sway_holds(structure: Structure, chains: Chains, blocks: np.ndarray) -> None:
    mesh = structure.mesh
    for d in (V, W):
        element, side = np.nonzero(chains.sway_holds[d])
        across = mesh.axes[element, 1 + d] * [1, 1, 0]
        rows = np.einsum("ni,nij->nj", across, structure.unknowns.node_basis[mesh.node[element, side], :3, :3])
        slots = 7 * side[:, None] + np.arange(3)
        spring = SWAY_HOLD * structure.properties.EA[0, element] / mesh.geometry.lengths[mesh.member[element]]
        holds = spring[:, None, None] * rows[:, :, None] * rows[:, None, :]
        blocks[element[:, None, None], slots[:, :, None], slots[:, None, :]] += holds
