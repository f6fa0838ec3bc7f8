"""The factorisation A = L J L^T of a matrix of element blocks, where J is a diagonal of signs."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .frontal import FrontalFactor, SingularMatrix
from .matrix import Pattern, padded
from .unknowns import SHARED

CACHED_ELEMENTS = 512  # whose blocks are worked on together, so that they stay in the processor's cache


class Factor:
    """The private slots are condensed in batches, and the shared unknowns are eliminated in fronts.

    By Sylvester's law, `negative` is the number of negative eigenvalues. With `definite`, the first negative pivot
    raises SingularMatrix instead, as a zero one always does.
    """

    def __init__(self, pattern: Pattern, blocks: np.ndarray, definite: bool = False) -> None:
        self._pattern = pattern
        count, width = blocks.shape[:2]
        # The private rows of inverse(L^T), on each element's slots.
        self._completing = np.empty((count, width - SHARED, width))
        private_signs, condensed = np.empty((count, width - SHARED)), np.empty((count, SHARED, SHARED))
        for some in _chunks(count):
            inverse_root, signs = _inverse_roots(blocks[some, SHARED:, SHARED:])
            if definite and signs.min() < 0:
                raise SingularMatrix
            reduced = inverse_root @ blocks[some, SHARED:, :SHARED]
            opposed = reduced * -signs[..., None]
            condensed[some] = blocks[some, :SHARED, :SHARED] + reduced.transpose(0, 2, 1) @ opposed
            self._completing[some, :, SHARED:] = transposed = inverse_root.transpose(0, 2, 1)
            self._completing[some, :, :SHARED] = transposed @ opposed
            private_signs[some] = signs
        self._shared = FrontalFactor(pattern.frontal, condensed, definite)
        self._signs = np.concatenate([self._shared.signs, private_signs.ravel()])[:, None]

    @cached_property
    def negative(self) -> int:
        return int((self._signs < 0).sum())

    def solve(self, loads: np.ndarray) -> np.ndarray:
        halfway = self.forward(loads)
        return self.backward(halfway * self._signs if self.negative else halfway)

    def forward(self, loads: np.ndarray) -> np.ndarray:
        """inverse(L) loads"""
        pattern = self._pattern
        private = loads[pattern.size :].reshape(len(self._completing), -1, loads.shape[1])
        forces = self._completing.transpose(0, 2, 1) @ private
        shared = pattern.summed(forces) + loads.take(pattern.order, axis=0)
        return pattern.joined(self._shared.forward(shared), forces[:, SHARED:])

    def backward(self, halfway: np.ndarray) -> np.ndarray:
        """inverse(L^T) halfway"""
        pattern = self._pattern
        ranked = self._shared.backward(padded(halfway))
        vectors = np.empty(halfway.shape)  # filled in place, since the copies of `joined` are large for a spectrum
        vectors[: pattern.size] = ranked.take(pattern.rank, axis=0)
        private = vectors[pattern.size :].reshape(*self._completing.shape[:2], halfway.shape[1])
        for some in _chunks(len(private)):
            np.matmul(self._completing[some], ranked.take(pattern.ranked_slots[some], axis=0), out=private[some])
        return vectors

    def reduced(self, blocks: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """The product with inverse(L) B inverse(L^T), for the matrix B of these blocks."""
        pattern, shared = self._pattern, self._shared
        turned = np.empty_like(blocks)  # with the private slots' share of L taken in once and for all
        turn = np.tile(np.eye(blocks.shape[1]), (min(len(blocks), CACHED_ELEMENTS), 1, 1))
        for some in _chunks(len(blocks)):
            own = turn[: len(turned[some])]
            own[:, SHARED:] = self._completing[some]
            np.matmul(own.transpose(0, 2, 1), blocks[some] @ own, out=turned[some])

        def product(halfway: np.ndarray) -> np.ndarray:
            forces = turned @ shared.backward(padded(halfway)).take(pattern.ranked_slots, axis=0)
            return pattern.joined(shared.forward(pattern.summed(forces)), forces[:, SHARED:])

        return product

    def completed(self, shared: np.ndarray) -> np.ndarray:
        """All unknowns from the shared ones, where nothing loads the private slots."""
        on_elements = padded(shared).take(self._pattern.unknowns.slots[:, :SHARED], axis=0)
        return self._pattern.joined(shared, self._completing[..., :SHARED] @ on_elements)

    def solve_shared(self, loads: np.ndarray) -> np.ndarray:
        """For loads on the shared unknowns alone, their part of the solution."""
        halfway = self._shared.forward(loads[self._pattern.order]) * self._shared.signs[:, None]
        return self._shared.backward(halfway)[self._pattern.rank]


def definite_factor(pattern: Pattern, blocks: np.ndarray) -> Factor | None:
    """None unless the matrix is positive definite."""
    try:
        return Factor(pattern, blocks, definite=True)
    except SingularMatrix:
        return None


def _chunks(count: int) -> list[slice]:
    return [slice(start, start + CACHED_ELEMENTS) for start in range(0, count, CACHED_ELEMENTS)]


def _inverse_roots(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """inverse(L) and J of many small matrices, by Gauss's elimination on all at once. LAPACK takes them singly."""
    table = matrices.transpose(1, 2, 0).copy()
    pivots = np.empty(table.shape[1:])
    for k in range(len(table)):
        pivots[k] = table[k, k]
        if not pivots[k].all():
            raise SingularMatrix
        table[k, k], table[k + 1 :, k] = 1.0, 0.0
        table[k + 1 :] -= (table[k, k + 1 :] / pivots[k])[:, None] * table[k]
        table[k, k + 1 :] = 0.0
    if not np.isfinite(pivots).all():
        raise SingularMatrix
    table /= np.sqrt(np.abs(pivots))[:, None]
    return np.ascontiguousarray(table.transpose(2, 0, 1)), np.sign(pivots.T)
