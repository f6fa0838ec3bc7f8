"""For each segment, the lowest mode in which it really takes part.

A segment's share in a mode is compared with the largest share of any. Shares add up over the modes in ascending order,
so it does not matter how modes of equal factors are mixed.
"""

from typing import NamedTuple

import numpy as np

from ..fem.eigen import Spectrum
from ..fem.factor import Factor
from ..fem.geometric import Geometric
from ..fem.stress import Stress
from ..fem.structure import Structure
from .buckling import pencil_of
from .chains import Chains, Segments, V, W
from .energies import ModeFields

TAKES_PART = 0.1
MOST_BOOST = 50


class Critical(NamedTuple):
    """By segment."""

    alpha: np.ndarray  # inf if it takes part in no mode
    mode: np.ndarray  # from 1; 0 where alpha is only a safe bound


class Shares:
    """Of segments in the modes of a spectrum. `of_chain` is each chain's share, and `by_unit` divides it."""

    def __init__(
        self, chains: Chains, units: Segments, spectrum: Spectrum, by_unit: np.ndarray, of_chain: np.ndarray
    ) -> None:
        chain = chains.whole.of[units.first]
        best = np.maximum.reduceat(by_unit, np.flatnonzero(np.diff(chain, prepend=-1)), axis=0)
        shares = np.maximum(np.minimum(of_chain[chain], by_unit / np.maximum(best[chain], 1e-300)), 0)
        # In a random mixture of many modes, a segment's own may come out small by chance.
        self.reached = np.cumsum(shares * np.clip(spectrum.multiplicity / 1.5, 1, MOST_BOOST), axis=1) >= TAKES_PART
        self._index = (~self.reached).sum(axis=1)  # the number of modes if there is none
        exact = np.append(np.logical_and.accumulate(spectrum.converged), False)[self._index]
        alpha = np.append(spectrum.safe, spectrum.rest)[self._index]
        self.critical = Critical(alpha, np.where(exact, self._index + 1, 0))

    def in_own_mode(self, flags: np.ndarray) -> np.ndarray:
        return np.pad(flags, ((0, 0), (0, 1)))[np.arange(len(flags)), self._index]


def spectrum_of(
    structure: Structure,
    stress: Stress,
    elastic: np.ndarray,
    factor: Factor | None = None,
    expected: float | None = None,
) -> Spectrum:
    """`factor` factorises `elastic`, if that is at hand."""
    size = structure.unknowns.size
    pencil = pencil_of(structure, stress, elastic)
    if pencil is None:
        return Spectrum.exact(np.zeros(0), np.zeros((size, 0)))
    return pencil.spectrum(int(np.clip(3e5 / size, 48, 300)), factor, expected)


def lateral_modes(
    structure: Structure, chains: Chains, stress: Stress, spectrum: Spectrum, lateral: np.ndarray, units: Segments
) -> Critical:
    """Modes in which a segment leaves its plane of bending. `lateral` is that direction, V or W, by element."""
    fields = ModeFields(structure, spectrum.vectors)
    work = fields.work(Geometric(structure, stress).terms) * spectrum.alphas
    # The work of moments is not local to an element, so it is weighed by chain, and by strain energy within that.
    energies = fields.strain()
    in_plane = np.where(lateral[:, None] == V, energies[W], energies[V])
    leaving = energies.sum(axis=0) - in_plane
    by_chain = chains.whole.total(work)
    largest = np.maximum(by_chain.max(axis=0, initial=0.0), 1e-300)
    by_chain *= chains.whole.total(leaving) >= 0.05 * chains.whole.total(in_plane)
    own = np.maximum(units.total(leaving), units.total(work))
    return Shares(chains, units, spectrum, own, by_chain / largest).critical
