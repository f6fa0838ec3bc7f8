"""The lowest positive factors alpha of (K + alpha G) x = 0, with a proof that none is missing."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from .matrix import Factor, Pattern, factor_near

DENSE_SIZE = 700
PROOF_GAP = 2e-4  # each factor is proven to lie within this of the true one of the same rank
TIGHT_SIZE = 6000  # unknowns up to which mode shapes are converged as well as the factors


class Modes(NamedTuple):
    alphas: np.ndarray  # ascending
    vectors: np.ndarray  # (unknowns, modes), with x K x = 1


class Spectrum(NamedTuple):
    """Approximate modes. No true mode that one of them stands for has a factor below its `safe` one."""

    alphas: np.ndarray
    vectors: np.ndarray
    converged: np.ndarray
    safe: np.ndarray
    rest: float  # the same for all that are left out


class Pencil:
    """K and G as element blocks. Factors above `ceiling` have no physical meaning and are not looked for."""

    def __init__(self, pattern: Pattern, elastic: np.ndarray, geometric: np.ndarray, ceiling: float) -> None:
        self.pattern, self.ceiling = pattern, ceiling
        self._elastic, self._geometric = elastic, geometric
        self._in_use = pattern.unknowns.in_use
        self.K = pattern.as_sparse(elastic, with_springs=True)
        self.B = -pattern.as_sparse(geometric, with_springs=False)
        self._random = np.random.default_rng(0)

    def factor(self, alpha: float) -> Factor:
        return factor_near(self.pattern, lambda value: self._elastic + value * self._geometric, alpha)

    def lowest(self, count: int, nearby: Factor, guess: np.ndarray | None = None) -> Modes:
        """`nearby` factorises K or something stiffer, and `guess` holds modes of a similar state."""
        if self._in_use.sum() <= DENSE_SIZE:
            return self._dense(count)
        found = self._shift(nearby, guess, closeness=0.95)
        if found is None:
            return Modes(np.zeros(0), np.zeros((len(self._in_use), 0)))
        shift, factor, start = found
        tolerance = 1e-6 if len(self._in_use) <= TIGHT_SIZE else 3e-3
        block = count
        for _ in range(8):
            krylov = self._krylov(factor, shift, start[:, :block], block + 1)
            alphas, vectors = self._converge(krylov, shift, count, tolerance)
            level = alphas[-1] * (1 - PROOF_GAP) if len(alphas) == count else self.ceiling
            # Ritz values lie above the true ones, so equal counts below the last leave no room for a skipped mode.
            if self.factor(level).negative <= np.sum(alphas < level):
                return Modes(alphas, self._normalised(vectors))
            start, block, tolerance = vectors, block + 2, tolerance / 10
        raise ArithmeticError("the critical factors could not be proven complete")

    def spectrum(self, nearby: Factor, size: int, block: int = 4) -> Spectrum:
        """About `size` Lanczos vectors from random starts. Modes of nearly equal factors may come mixed, which shows
        each member's share in them without the cost of telling them apart."""
        if self._in_use.sum() <= DENSE_SIZE:
            alphas, vectors = self._dense(DENSE_SIZE)
            return Spectrum(alphas, vectors, np.ones(len(alphas), bool), alphas, np.inf)
        found = self._shift(nearby, None, closeness=0.6)
        if found is None:
            return Spectrum(np.zeros(0), np.zeros((len(self._in_use), 0)), np.zeros(0, bool), np.zeros(0), np.inf)
        shift, factor, _ = found
        krylov = self._krylov(factor, shift, np.zeros((len(self._in_use), 0)), block)
        while krylov.size < size and krylov.grow():
            pass
        values, mixes, residuals = krylov.ritz()
        keep = values > 1 / (self.ceiling - shift) if self.ceiling > shift else values > 0
        values, mixes, residuals = values[keep], mixes[:, keep], residuals[keep]
        alphas = shift + 1 / values
        converged = residuals < 2e-3 * values
        # An unconverged vector stands for modes within a few residuals of it, and by the Chebyshev-Markov-Stieltjes
        # inequalities not beyond the Ritz value one block earlier.
        earlier = np.concatenate([np.full(block, shift), alphas])[: len(alphas)]
        safe = np.where(converged, alphas, np.maximum(earlier, shift + 1 / (values + 2 * residuals)))
        rest = self.ceiling if krylov.exhausted else safe[-1] if len(safe) else shift
        return Spectrum(alphas, self._normalised(krylov.vectors(mixes)), converged, safe, rest)

    def _dense(self, count: int) -> Modes:
        used = np.flatnonzero(self._in_use)
        K, B = (matrix[used][:, used].toarray() for matrix in (self.K, self.B))
        scale = 1 / np.sqrt(np.diag(K))
        both = np.outer(scale, scale)
        subset = [max(len(used) - count, 0), len(used) - 1] if 4 * count < len(used) else None
        values, shapes = linalg.eigh(B * both, K * both, subset_by_index=subset) if len(used) else (scale, K)
        chosen = np.flatnonzero(values * self.ceiling > 1)[::-1][:count]
        vectors = np.zeros((len(self._in_use), len(chosen)))
        vectors[used] = scale[:, None] * shapes[:, chosen]
        return Modes(1 / values[chosen], vectors)

    def _shift(
        self, nearby: Factor, guess: np.ndarray | None, closeness: float
    ) -> tuple[float, Factor, np.ndarray] | None:
        """A factor proven to lie a little below the first, its factorisation, and rough modes. None if nothing buckles."""
        trial = [self._noise(2) if guess is None or not guess.size else np.hstack([guess, self._noise(1)])]
        for _ in range(7 if guess is None else 3):
            trial.append(nearby.solve(self.B @ trial[-1]))
            trial[-1] /= np.maximum(np.linalg.norm(trial[-1], axis=0), 1e-300)
        basis = np.hstack(trial)
        weights, turns = np.linalg.eigh(_unit_diagonal(basis.T @ (self.K @ basis), basis))
        basis = basis @ (turns[:, weights > 1e-10] / np.sqrt(weights[weights > 1e-10]))
        values, mixes = np.linalg.eigh(basis.T @ (self.B @ basis))
        start = basis @ mixes[:, ::-1]
        above = 1 / values[-1] if values[-1] * self.ceiling > 1 else self.ceiling
        if above == self.ceiling and not self.factor(above).negative:
            return None
        shift, step = closeness * above, 0.8
        while (factor := self.factor(shift)).negative:
            above, shift, step = shift, shift * step, step**2
            if shift < 1e-30 * self.ceiling:
                raise ArithmeticError("the elastic stiffness is not positive definite")
        while above > 2.1 * shift:
            middle = np.sqrt(above * shift)
            if (closer := self.factor(middle)).negative:
                above = middle
            else:
                shift, factor = middle, closer
        return shift, factor, start

    def _noise(self, columns: int) -> np.ndarray:
        """Random vectors that give each unknown the same energy."""
        diagonal = np.where(self._in_use, self.K.diagonal(), np.inf)
        return self._random.standard_normal((len(diagonal), columns)) / np.sqrt(diagonal)[:, None]

    def _krylov(self, factor: Factor, shift: float, start: np.ndarray, block: int) -> "_Krylov":
        # Solving for random forces gives every mode the same expected share, however smooth it is.
        forces = self._noise(block - start.shape[1]) * self.K.diagonal()[:, None]
        fresh = factor.solve(self.B @ factor.solve(forces))
        return _Krylov(factor.solve, self.K - shift * self.B, self.B, np.hstack([start, fresh]))

    def _converge(self, krylov: "_Krylov", shift: float, count: int, tolerance: float) -> Modes:
        most = max(300, 12 * count)
        while True:
            growing = krylov.grow() and krylov.size < most
            values, mixes, residuals = krylov.ritz()
            wanted = np.flatnonzero(values * (self.ceiling - shift) > 1)[:count]
            alphas = shift + 1 / values[wanted]
            settled = residuals[wanted] * np.sqrt(1 - shift / alphas) < tolerance * values[wanted]
            if not growing or (len(wanted) == count and settled.all()):
                return Modes(alphas, krylov.vectors(mixes[:, wanted]))

    def _normalised(self, vectors: np.ndarray) -> np.ndarray:
        return vectors / np.sqrt(np.einsum("ij,ij->j", vectors, self.K @ vectors))


def _unit_diagonal(gram: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """Scale the columns of `basis`, in place, so that their Gram matrix has a unit diagonal, and return that."""
    scale = 1 / np.sqrt(np.maximum(np.diag(gram), 1e-300))
    basis *= scale
    return gram * np.outer(scale, scale)


class _Krylov:
    """Block Lanczos for inverse(A) B, orthonormal in A, with full reorthogonalisation."""

    def __init__(
        self, solve: Callable[[np.ndarray], np.ndarray], A: sparse.csr_matrix, B: sparse.csr_matrix, start: np.ndarray
    ) -> None:
        self._solve, self._A, self._B = solve, A, B
        self._rows = np.empty((16 * start.shape[1], len(start)))
        self._projected = np.zeros((0, 0))
        self.size = 0
        start = start.copy()
        self._pending = self._orthonormal(start, _unit_diagonal(start.T @ (A @ start), start), 1e-12)
        self._leak = np.zeros((0, 0))

    @property
    def exhausted(self) -> bool:
        return not self._pending.shape[1]

    def grow(self) -> bool:
        """Add a block, and say whether another could follow."""
        block, old = self._pending, self.size
        if self.exhausted:
            return False
        self.size += block.shape[1]
        if self.size > len(self._rows):
            self._rows = np.concatenate([self._rows, np.empty_like(self._rows)])
        self._rows[old : self.size] = block.T
        rows = self._rows[: self.size]
        pushed = self._B @ block
        column = rows @ pushed
        self._projected = np.block([[self._projected, column[:old]], [column.T]])
        recent = slice(max(old - len(self._leak), 0), self.size)  # the others are zero but for round-off
        following = self._solve(pushed) - rows[recent].T @ column[recent]
        pressed = self._A @ following
        drift = rows @ pressed
        self._leak = following.T @ pressed - drift.T @ drift
        following -= rows.T @ drift
        self._pending = self._orthonormal(following, self._leak, 1e-16 * np.abs(self._projected).max() ** 2)
        return not self.exhausted

    def ritz(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Values in descending order, their mixes of the basis, and their residuals."""
        values, mixes = np.linalg.eigh(self._projected)
        values, mixes = values[::-1], mixes[:, ::-1]
        last = mixes[self.size - len(self._leak) :]
        return values, mixes, np.sqrt(np.abs(np.einsum("ij,ij->j", last, self._leak @ last)))

    def vectors(self, mixes: np.ndarray) -> np.ndarray:
        return self._rows[: self.size].T @ np.ascontiguousarray(mixes)

    @staticmethod
    def _orthonormal(block: np.ndarray, gram: np.ndarray, smallest: float) -> np.ndarray:
        weights, turns = np.linalg.eigh(gram)
        keep = weights > max(smallest, 1e-10 * weights.max(initial=0.0))
        return block @ (turns[:, keep] / np.sqrt(weights[keep]))
