"""Symmetric matrices held as element blocks, and their products."""

import numpy as np
from scipy import sparse

from .elimination import plan_elimination
from .frontal import Entries, FrontalPattern
from .unknowns import SHARED, Unknowns


def padded(vectors: np.ndarray) -> np.ndarray:
    """A copy with a last row of zeros, which the unused slots point to."""
    copy = np.empty((len(vectors) + 1, vectors.shape[1]))
    copy[:-1], copy[-1] = vectors, 0.0
    return copy


class Pattern:
    """Where the entries of the element blocks go. `order` is that in which the shared unknowns are eliminated."""

    def __init__(self, unknowns: Unknowns, springs: Entries) -> None:
        self.unknowns = unknowns
        self.size = size = unknowns.shared_size
        self.springs = sparse.csr_matrix((springs[2], springs[:2]), (unknowns.size, unknowns.size))
        slots, node_of = unknowns.slots[:, :SHARED], np.zeros(size + 1, int)
        node_of[unknowns.node_unknown] = np.arange(unknowns.mesh.node_count)[:, None]
        node_of[slots] = np.repeat(unknowns.mesh.node, 7, axis=1)
        self.order, fronts = plan_elimination(node_of[:-1], unknowns.mesh.node)
        self.rank = np.argsort(self.order)
        ranked = np.append(self.rank, size)[slots]
        self.ranked_slots = np.hstack([np.where(slots < 0, -1, ranked), unknowns.slots[:, SHARED:]])
        ranked_springs = self.rank[springs[0]], self.rank[springs[1]], springs[2]
        self.frontal = FrontalPattern(fronts, size, ranked, ranked_springs)
        element, slot = np.nonzero(slots >= 0)
        entries = np.ones(len(slot)), (ranked[element, slot], element * unknowns.slots.shape[1] + slot)
        self._summing = sparse.csr_matrix(entries, (size, unknowns.slots.size))

    def summed(self, forces: np.ndarray) -> np.ndarray:
        """(elements, slots, states) to the shared unknowns in the order of elimination."""
        return self._summing @ forces.reshape(-1, forces.shape[2])

    def joined(self, shared: np.ndarray, private: np.ndarray) -> np.ndarray:
        """(unknowns, states), from the shared ones and (elements, private slots, states)."""
        vectors = np.empty((self.unknowns.size, shared.shape[1]))
        vectors[: self.size] = shared
        vectors[self.size :].reshape(private.shape)[...] = private
        return vectors

    def assemble(self, forces: np.ndarray) -> np.ndarray:
        """(elements, slots, states) to (unknowns, states)."""
        return self.joined(self.summed(forces).take(self.rank, axis=0), forces[:, SHARED:])


class BlockMatrix:
    """For products. Building a sparse matrix would cost more than the few that are needed."""

    def __init__(self, pattern: Pattern, blocks: np.ndarray, with_springs: bool) -> None:
        self._pattern, self._blocks = pattern, blocks
        self._springs = pattern.springs if with_springs and pattern.springs.nnz else None

    def __matmul__(self, vectors: np.ndarray) -> np.ndarray:
        forces = self._pattern.assemble(self._blocks @ padded(vectors).take(self._pattern.unknowns.slots, axis=0))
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
