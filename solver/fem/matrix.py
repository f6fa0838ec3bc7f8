"""Symmetric matrices held as element blocks: products, and factorisation with a count of negative pivots."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .unknowns import SHARED, Unknowns

Springs = tuple[np.ndarray, np.ndarray, np.ndarray]  # rows, columns, values


class SingularMatrix(ArithmeticError):
    pass


class Pattern:
    """Where the entries of the element blocks go among the shared unknowns, in an order that keeps the fill low."""

    def __init__(self, unknowns: Unknowns, springs: Springs) -> None:
        self.unknowns = unknowns
        self.size = size = unknowns.shared_size
        slots = unknowns.slots[:, :SHARED]
        self.order = _fill_reducing_order(unknowns)
        rank = np.append(np.argsort(self.order), -1)
        ranked = rank[slots]
        used = (ranked[:, :, None] >= 0) & (ranked[:, None, :] >= 0)
        self._entries = np.flatnonzero(used)
        keys = np.concatenate(
            [(ranked[:, :, None] * size + ranked[:, None, :])[used], rank[springs[0]] * size + rank[springs[1]]]
        )
        unique, self._target = np.unique(keys, return_inverse=True)
        self._indices = (unique % max(size, 1)).astype(np.int32)
        self._starts = np.searchsorted(unique, np.arange(size + 1) * size).astype(np.int32)
        self._spring_values = springs[2]
        self.springs = sparse.csr_matrix((springs[2], springs[:2]), (unknowns.size, unknowns.size))
        where = np.flatnonzero(slots.ravel() >= 0)
        self.scatter = sparse.csr_matrix((np.ones(len(where)), (slots.ravel()[where], where)), (size, slots.size))
        self.gather = self.scatter.T.tocsr()

    def condensed(self, blocks: np.ndarray) -> sparse.csc_matrix:
        values = np.concatenate([blocks.ravel()[self._entries], self._spring_values])
        data = np.bincount(self._target, values, len(self._indices))
        return sparse.csc_matrix((data, self._indices, self._starts), (self.size, self.size))

    def assemble(self, forces: np.ndarray) -> np.ndarray:
        """(elements, slots, states) to (unknowns, states)."""
        states = forces.shape[2]
        shared = self.scatter @ forces[:, :SHARED].reshape(-1, states)
        return np.concatenate([shared, forces[:, SHARED:].reshape(-1, states)])


class BlockMatrix:
    """For products. Building a sparse matrix would cost more than the few that are needed."""

    def __init__(self, pattern: Pattern, blocks: np.ndarray, with_springs: bool) -> None:
        self._pattern, self._blocks = pattern, blocks
        self._springs = pattern.springs if with_springs and pattern.springs.nnz else None

    def __matmul__(self, vectors: np.ndarray) -> np.ndarray:
        padded = np.concatenate([vectors, np.zeros((1, vectors.shape[1]))])
        forces = self._pattern.assemble(self._blocks @ padded.take(self._pattern.unknowns.slots, axis=0))
        return forces if self._springs is None else forces + self._springs @ vectors

    def dense(self) -> np.ndarray:
        """Of the unknowns in use."""
        unknowns = self._pattern.unknowns
        used = np.flatnonzero(unknowns.in_use)
        number = np.full(unknowns.size + 1, len(used))
        number[used] = np.arange(len(used))
        slots, size = number[unknowns.slots], len(used) + 1
        places = slots[:, :, None] * size + slots[:, None, :]
        matrix = np.bincount(places.ravel(), self._blocks.ravel(), size**2).reshape(size, size)[:-1, :-1]
        return matrix if self._springs is None else matrix + self._springs[used][:, used].toarray()


class Factor:
    """The private slots are condensed in one batch, and the rest is factorised without row exchanges.

    By Sylvester's law, `negative` is then the number of negative eigenvalues.
    """

    def __init__(self, pattern: Pattern, blocks: np.ndarray) -> None:
        self._pattern = pattern
        self._own = blocks[:, SHARED:, SHARED:]
        try:
            self._inverse = np.linalg.inv(self._own)
            self._coupling = self._inverse @ blocks[:, SHARED:, :SHARED]
            condensed = blocks[:, :SHARED, :SHARED] - blocks[:, :SHARED, SHARED:] @ self._coupling
            self._lu = _symmetric_lu(pattern.condensed(condensed), "NATURAL") if pattern.size else None
        except (np.linalg.LinAlgError, RuntimeError):
            raise SingularMatrix from None
        if self._lu is not None and not np.array_equal(self._lu.perm_r, self._lu.perm_c):
            raise SingularMatrix  # a zero pivot forced an exchange

    @cached_property
    def negative(self) -> int:
        count = 0 if self._lu is None else int((~(self._lu.U.diagonal() > 0)).sum())
        try:
            np.linalg.cholesky(self._own)
        except np.linalg.LinAlgError:
            scale = 1 / np.sqrt(np.abs(np.einsum("eii->ei", self._own)) + 1e-300)
            count += int((np.linalg.eigvalsh(self._own * scale[:, :, None] * scale[:, None, :]) <= 0).sum())
        return count

    def solve(self, loads: np.ndarray) -> np.ndarray:
        pattern, states = self._pattern, loads.shape[1]
        own = loads[pattern.size :].reshape(len(self._own), -1, states)
        passed_on = pattern.scatter @ (self._coupling.transpose(0, 2, 1) @ own).reshape(-1, states)
        shared = self.solve_shared(loads[: pattern.size] - passed_on)
        private = self._inverse @ own
        private -= self._coupling @ (pattern.gather @ shared).reshape(-1, SHARED, states)
        return np.concatenate([shared, private.reshape(-1, states)])

    def completed(self, shared: np.ndarray) -> np.ndarray:
        """All unknowns from the shared ones, where nothing loads the private slots."""
        private = self._coupling @ (self._pattern.gather @ -shared).reshape(-1, SHARED, shared.shape[1])
        return np.concatenate([shared, private.reshape(-1, shared.shape[1])])

    def solve_shared(self, loads: np.ndarray) -> np.ndarray:
        """For loads on the shared unknowns alone, their part of the solution."""
        result = np.empty(loads.shape)
        if self._lu is not None:
            result[self._pattern.order] = self._lu.solve(loads[self._pattern.order])
        return result


def factor_near(pattern: Pattern, blocks_at: Callable[[float], np.ndarray], factor: float) -> Factor:
    """Factorise at a load factor, stepping aside if that is exactly singular."""
    for nudge in (1.0, 1 - 1e-7, 1 - 1e-5):
        try:
            return Factor(pattern, blocks_at(factor * nudge))
        except SingularMatrix:
            continue
    raise SingularMatrix


def _symmetric_lu(matrix: sparse.csc_matrix, ordering: str) -> "sparse.linalg.SuperLU":
    options = {"SymmetricMode": True, "Equil": False}
    return splu(matrix, permc_spec=ordering, diag_pivot_thresh=0.0, relax=1, panel_size=8, options=options)


def _fill_reducing_order(unknowns: Unknowns) -> np.ndarray:
    """Minimum degree on the graph of the nodes, which is far smaller than that of the unknowns."""
    mesh = unknowns.mesh
    count = mesh.node_count
    links = sparse.coo_matrix((np.ones(len(mesh)), (mesh.node[:, 0], mesh.node[:, 1])), (count, count))
    links = links + links.T
    laplacian = sparse.diags(np.asarray(links.sum(axis=1)).ravel() + 1) - links
    rank = _symmetric_lu(sparse.csc_matrix(laplacian), "MMD_AT_PLUS_A").perm_c
    node_of = np.zeros(unknowns.shared_size + 1, int)
    node_of[unknowns.slots[:, :SHARED]] = np.repeat(mesh.node, 7, axis=1)
    return np.argsort(rank[node_of[:-1]], kind="stable")
