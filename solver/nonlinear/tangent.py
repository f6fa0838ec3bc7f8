"""The tangent stiffness: its assembly, its solution, and whether it is positive definite."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from .springs import NodeSprings

WIDEST_BAND = 160  # beyond this the general sparse solver is the faster one


class Factorised(NamedTuple):
    stable: bool  # positive definite
    solve: Callable[[np.ndarray], np.ndarray]  # on (unknowns, n); what is held stays zero


class Assembly:
    """Where the entries of the element blocks and of the springs go. Raises ArithmeticError for a singular matrix."""

    def __init__(self, slots: Sequence[np.ndarray], springs: NodeSprings) -> None:
        self._spring_values, self._size = springs.values, len(springs.free)
        rows = np.concatenate([*(np.repeat(own, own.shape[1], axis=1).ravel() for own in slots), springs.rows])
        columns = np.concatenate([*(np.tile(own, own.shape[1]).ravel() for own in slots), springs.columns])
        self._used = np.flatnonzero(springs.free[rows] & springs.free[columns])
        free = np.flatnonzero(springs.free)
        self.count, rank = len(free), np.cumsum(springs.free) - 1
        rows, columns = rank[rows[self._used]], rank[columns[self._used]]
        graph = sparse.csr_matrix((np.ones(len(rows), bool), (rows, columns)), (self.count, self.count))
        order = reverse_cuthill_mckee(graph, symmetric_mode=True) if self.count else free
        self.order, rank = free[order], np.argsort(order)  # the free unknowns, as the matrix holds them
        self._rows, self._columns = rank[rows], rank[columns]
        self._band = int((self._rows - self._columns).max(initial=0))
        lower = self._rows >= self._columns
        self._lower = self._used[lower]
        self._in_band = (self._columns * self._band + self._rows)[lower]

    def matrix(self, blocks: Sequence[np.ndarray], springs: bool = True) -> sparse.csc_matrix:
        values = np.concatenate([*(block.ravel() for block in blocks), self._spring_values * springs])[self._used]
        target, indices, starts = self._compressed
        return sparse.csc_matrix((np.bincount(target, values), indices, starts), (self.count, self.count))

    def factorise(self, blocks: Sequence[np.ndarray]) -> Factorised:
        stable, solve_free = self._banded(blocks) if self._band <= WIDEST_BAND else self._sparse(blocks)

        def solve(loads: np.ndarray) -> np.ndarray:
            solution = np.zeros(loads.shape)
            if self.count:
                solution[self.order] = solve_free(loads[self.order])
            return solution

        return Factorised(stable, solve)

    def _banded(self, blocks: Sequence[np.ndarray]) -> Factorised:
        values = np.concatenate([*(block.ravel() for block in blocks), self._spring_values])
        count, band = self.count, self._band
        lower = np.bincount(self._in_band, values[self._lower], count * (band + 1)).reshape(count, band + 1).T
        cholesky, failed = lapack.dpbtrf(lower, lower=1, overwrite_ab=1) if count else (lower, 0)
        if not failed:
            return Factorised(True, lambda loads: lapack.dpbtrs(cholesky, loads, lower=1)[0])

        def solve(loads: np.ndarray) -> np.ndarray:  # often it is enough to know that the matrix is not stable
            target = self._columns * (3 * band) + self._rows + 2 * band
            whole = np.bincount(target, values[self._used], count * (3 * band + 1)).reshape(count, -1).T
            *_, solution, failed = lapack.dgbsv(band, band, whole, loads, overwrite_ab=1)
            if failed:
                raise ArithmeticError("the tangent stiffness is singular")
            return solution

        return Factorised(False, solve)

    def _sparse(self, blocks: Sequence[np.ndarray]) -> Factorised:
        options = {"SymmetricMode": True, "Equil": False}
        try:
            lu = splu(self.matrix(blocks), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)
        except RuntimeError:
            raise ArithmeticError("the tangent stiffness is singular") from None
        # Without row exchanges, the pivots have the signs of the eigenvalues.
        return Factorised(bool(np.array_equal(lu.perm_r, lu.perm_c) and (lu.U.diagonal() > 0).all()), lu.solve)

    @cached_property
    def _compressed(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        unique, target = np.unique(self._columns * self.count + self._rows, return_inverse=True)
        starts = np.searchsorted(unique, np.arange(self.count + 1) * self.count)
        return target, (unique % self.count).astype(np.int32), starts.astype(np.int32)
