"""Block Lanczos for a symmetric matrix that is known by its products, with full reorthogonalisation."""

from collections.abc import Callable

import numpy as np


class Krylov:
    """Vectors are given and returned as columns. The basis is kept as rows, for which BLAS is three times faster."""

    def __init__(self, product: Callable[[np.ndarray], np.ndarray], start: np.ndarray) -> None:
        self._product = product
        self._rows = np.empty((12 * start.shape[1], len(start)))
        self._projected = self._leak = np.zeros((0, 0))
        self.size = 0
        gram = start.T @ start
        mix = orthonormal_mix(gram)
        self._pending, self._start = mix.T @ start.T, mix.T @ gram

    @property
    def exhausted(self) -> bool:
        return not len(self._pending)

    def grow(self) -> bool:
        """Add a block, and say whether another could follow."""
        block, old = self._pending, self.size
        if self.exhausted:
            return False
        self.size += len(block)
        if self.size > len(self._rows):
            self._rows = np.concatenate([self._rows, np.empty_like(self._rows)])
        self._rows[old : self.size] = block
        rows = self._rows[: self.size]
        following = self._product(block.T).T.copy()
        recent = slice(old - len(self._leak), self.size)  # the others are zero but for round-off
        column = rows[recent] @ following.T
        following -= column.T @ rows[recent]
        following -= (following @ rows.T) @ rows
        self._leak = following @ following.T

        projected = np.zeros((self.size, self.size))
        projected[:old, :old] = self._projected
        projected[recent, old:], projected[old:, recent] = column, column.T
        self._projected = projected
        weights, turns = np.linalg.eigh(self._leak)
        keep = weights > max(1e-16 * np.abs(projected).max() ** 2, 1e-10 * weights.max())
        self._pending = (turns[:, keep] / np.sqrt(weights[keep])).T @ following
        return not self.exhausted

    def ritz(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Values in descending order, their mixes of the basis, and their residuals."""
        values, mixes = np.linalg.eigh(self._projected)
        values, mixes = values[::-1], mixes[:, ::-1]
        last = mixes[self.size - len(self._leak) :]
        return values, mixes, np.sqrt(np.abs(np.einsum("ij,ij->j", last, self._leak @ last)))

    def weights(self, mixes: np.ndarray) -> np.ndarray:
        """The mean square of each Ritz vector's amplitude in the starting vectors."""
        return np.mean((mixes[: len(self._start)].T @ self._start) ** 2, axis=1)

    def vectors(self, mixes: np.ndarray) -> np.ndarray:
        return (np.ascontiguousarray(mixes.T) @ self._rows[: self.size]).T


def orthonormal_mix(gram: np.ndarray) -> np.ndarray:
    """What turns vectors with this Gram matrix into orthonormal ones, leaving out those that add nothing."""
    scale = 1 / np.sqrt(np.maximum(np.diag(gram), 1e-300))
    weights, turns = np.linalg.eigh(gram * scale[:, None] * scale)
    return scale[:, None] * turns[:, weights > 1e-10] / np.sqrt(weights[weights > 1e-10])
