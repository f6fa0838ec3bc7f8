"""The lowest positive factors alpha of (K + alpha G) x = 0, with a proof that none is missing."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy import linalg

from .factor import Factor, definite_factor
from .frontal import SingularMatrix
from .krylov import Krylov, orthonormal_mix
from .matrix import BlockMatrix
from .structure import Structure

DENSE_SIZE = 700
PROOF_GAP = 2e-4  # each factor is proven to lie within this of the true one of the same rank
TIGHT_SIZE = 4000  # unknowns up to which mode shapes are converged as well as the factors
SPECTRUM_BLOCK = 6


class Modes(NamedTuple):
    alphas: np.ndarray  # ascending
    vectors: np.ndarray  # (unknowns, modes), with x K x = 1


class Spectrum(NamedTuple):
    """Approximate modes. No true mode that one of them stands for has a factor below its `safe` one."""

    alphas: np.ndarray
    vectors: np.ndarray
    converged: np.ndarray
    safe: np.ndarray
    multiplicity: np.ndarray  # about how many true modes each is a mixture of
    rest: float  # the safe factor of all that are left out

    @classmethod
    def exact(cls, alphas: np.ndarray, vectors: np.ndarray) -> "Spectrum":
        return cls(alphas, vectors, np.ones(len(alphas), bool), alphas, np.ones(len(alphas)), np.inf)


class Shift(NamedTuple):
    """A load factor proven to lie below the first critical one."""

    value: float
    factor: Factor


class Pencil:
    """K and G as element blocks. Factors above `ceiling` have no physical meaning and are not looked for."""

    def __init__(self, structure: Structure, elastic: np.ndarray, geometric: np.ndarray, ceiling: float) -> None:
        self._structure, self.ceiling = structure, ceiling
        self._elastic, self._softening = elastic, -geometric
        self._in_use = structure.unknowns.in_use
        self._K = BlockMatrix(structure.pattern, elastic, with_springs=True)
        self._B = BlockMatrix(structure.pattern, self._softening, with_springs=False)

    def lowest(self, count: int, guess: np.ndarray | None = None) -> Modes:
        """`guess` holds the modes of a similar state."""
        if is_small(self._structure):
            return self._dense(count)
        estimate, start = self._rough_modes(guess)
        if (shift := self._shift(estimate, closeness=0.97)) is None:
            return Modes(np.zeros(0), np.zeros((len(self._in_use), 0)))
        tolerance = 1e-6 if len(self._in_use) <= TIGHT_SIZE else 3e-3
        block = count
        for attempt in range(8):
            krylov = self._krylov(shift, start[:, :block], block + 1, seed=attempt)
            alphas, halfway = self._converge(krylov, shift.value, count, tolerance)
            vectors = shift.factor.backward(halfway)
            level = alphas[-1] * (1 - PROOF_GAP) if len(alphas) == count else self.ceiling
            # Ritz values lie above the true ones, so equal counts below the last leave no room for a skipped mode.
            if self._count_below(level) <= np.sum(alphas < level):
                return Modes(alphas, vectors * np.sqrt(1 - shift.value / alphas))
            start, block, tolerance = self._B @ vectors, block + 2, tolerance / 10
        raise ArithmeticError("the critical factors could not be proven complete")

    def spectrum(self, size: int, unshifted: Factor | None = None, expected: float | None = None) -> Spectrum:
        """About `size` Lanczos vectors from random starts. Modes of nearly equal factors may come mixed, which shows
        each member's share in them without the cost of telling them apart.

        `unshifted` factorises this K. It is used unless negative factors would take up most of the vectors.
        `expected` is an estimate of the first factor.
        """
        if is_small(self._structure):
            return Spectrum.exact(*self._dense(DENSE_SIZE))
        nothing = np.zeros((len(self._in_use), 0))
        krylov = None
        if unshifted is not None:
            shift = Shift(0.0, unshifted)
            krylov = self._krylov(shift, nothing, SPECTRUM_BLOCK)
            values = krylov.ritz()[0] if krylov.grow() and krylov.grow() else np.zeros(1)
            krylov = krylov if values[0] > 0.5 * -values[-1] else None
        if krylov is None:
            estimate, closeness = (self._rough_modes(None)[0], 0.8) if expected is None else (expected, 0.9)
            if (found := self._shift(estimate, closeness)) is None:
                return Spectrum.exact(np.zeros(0), nothing)
            shift, krylov = found, self._krylov(found, nothing, SPECTRUM_BLOCK)
        while krylov.size < size and krylov.grow():
            pass
        halfway = self._approximate(krylov, shift.value)
        del krylov  # its basis is large, and so is the work of the next step
        return halfway._replace(vectors=shift.factor.backward(halfway.vectors))

    def _approximate(self, krylov: Krylov, shift: float) -> Spectrum:
        """Its vectors are L^T x."""
        values, mixes, residuals = krylov.ritz()
        keep = values * max(self.ceiling - shift, shift) > 1
        values, mixes, residuals = values[keep], mixes[:, keep], residuals[keep]
        alphas = shift + 1 / values
        converged = residuals < 2e-3 * values
        # An unconverged vector stands for modes within a few residuals of it, and by the Chebyshev-Markov-Stieltjes
        # inequalities not beyond the Ritz value one block earlier.
        earlier = np.concatenate([np.full(SPECTRUM_BLOCK, shift), alphas])[: len(alphas)]
        safe = np.where(converged, alphas, np.maximum(earlier, shift + 1 / (values + 2 * residuals)))
        safe = np.minimum.accumulate(safe[::-1])[::-1]
        rest = self.ceiling if krylov.exhausted else safe[-1] if len(safe) else shift
        in_K = 1 - shift / alphas  # x A x over x K x
        multiplicity = krylov.weights(mixes) * in_K / values**2
        return Spectrum(alphas, krylov.vectors(mixes * np.sqrt(in_K)), converged, safe, multiplicity, rest)

    def _count_below(self, alpha: float) -> int:
        """Of the critical factors. Steps aside from one that is hit exactly."""
        for nudge in (1.0, 1 - 1e-7, 1 - 1e-5):
            with suppress(SingularMatrix):
                return Factor(self._structure.pattern, self._blocks_at(alpha * nudge)).negative
        raise SingularMatrix

    def _stable_factor(self, alpha: float) -> Factor | None:
        return definite_factor(self._structure.pattern, self._blocks_at(alpha))

    def _blocks_at(self, alpha: float) -> np.ndarray:
        blocks = self._softening * -alpha
        blocks += self._elastic
        return blocks

    def _dense(self, count: int) -> Modes:
        used, K, B = np.flatnonzero(self._in_use), self._K.dense(), self._B.dense()
        scale = 1 / np.sqrt(np.diag(K))
        both = np.outer(scale, scale)
        subset = [max(len(used) - count, 0), len(used) - 1] if 4 * count < len(used) else None
        values, shapes = linalg.eigh(B * both, K * both, subset_by_index=subset) if len(used) else (scale, K)
        chosen = np.flatnonzero(values * self.ceiling > 1)[::-1][:count]
        vectors = np.zeros((len(self._in_use), len(chosen)))
        vectors[used] = scale[:, None] * shapes[:, chosen]
        return Modes(1 / values[chosen], vectors)

    def _shift(self, estimate: float, closeness: float) -> Shift | None:
        """One a little below the first critical factor. None if nothing buckles."""
        above = min(estimate, self.ceiling)
        if above == self.ceiling and self._stable_factor(above) is not None:
            return None
        shift, step = closeness * above, 0.8
        while (factor := self._stable_factor(shift)) is None:
            above, shift, step = shift, shift * step, step**2
            if shift < 1e-30 * self.ceiling:
                raise ArithmeticError("the elastic stiffness is not positive definite")
        while above > 2.1 * shift:
            middle = np.sqrt(above * shift)
            if (closer := self._stable_factor(middle)) is None:
                above = middle
            else:
                shift, factor = middle, closer
        return Shift(shift, factor)

    def _rough_modes(self, guess: np.ndarray | None) -> tuple[float, np.ndarray]:
        """An upper bound on the first factor, and modes, from a few steps with the structure's own factorisation."""
        solve = self._structure.factor.solve
        block = solve(self._structure.random_forces(1))
        block = block if guess is None else np.hstack([guess, block])
        trial: list[np.ndarray] = []
        pushed: list[np.ndarray] = []
        for step in range(10 if guess is None else 3):
            block = solve(pushed[-1]) if step else block
            trial.append(block / np.maximum(np.sqrt(np.einsum("ij,ij->j", block, block)), 1e-300))
            pushed.append(self._B @ trial[-1])
        basis = np.hstack(trial)
        mix = orthonormal_mix(basis.T @ (self._K @ basis))
        forces = np.hstack(pushed)
        values, mixes = np.linalg.eigh(mix.T @ (basis.T @ forces) @ mix)
        return 1 / values[-1] if values[-1] > 0 else np.inf, forces @ (mix @ mixes[:, ::-1])

    def _krylov(self, shift: Shift, start: np.ndarray, block: int, seed: int = 0) -> Krylov:
        """`start` holds the forces B x of vectors to begin with. Random ones fill up the block."""
        product = shift.factor.reduced(self._softening)
        forces = np.hstack([start, self._structure.random_forces(block - start.shape[1], seed)])
        halfway = shift.factor.forward(forces)
        halfway[:, start.shape[1] :] = product(halfway[:, start.shape[1] :])
        return Krylov(product, halfway)

    def _converge(self, krylov: Krylov, shift: float, count: int, tolerance: float) -> Modes:
        most = max(300, 12 * count)
        while True:
            growing = krylov.grow() and krylov.size < most
            values, mixes, residuals = krylov.ritz()
            wanted = np.flatnonzero(values * (self.ceiling - shift) > 1)[:count]
            alphas = shift + 1 / values[wanted]
            settled = residuals[wanted] * np.sqrt(1 - shift / alphas) < tolerance * values[wanted]
            if not growing or (len(wanted) == count and settled.all()):
                return Modes(alphas, krylov.vectors(mixes[:, wanted]))


def is_small(structure: Structure) -> bool:
    """Whether all modes are found exactly, with dense matrices."""
    return structure.unknowns.in_use.sum() <= DENSE_SIZE
