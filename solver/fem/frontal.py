"""Multifrontal factorisation A = L J L^T of a sparse symmetric matrix, where J is a diagonal of signs.

All work is in dense blocks. That makes it a few times faster than SuperLU, which has no use for the symmetry.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from .elimination import Front

Entries = tuple[np.ndarray, np.ndarray, np.ndarray]  # rows, columns, values


class SingularMatrix(ArithmeticError):
    pass


class _Sources(NamedTuple):
    """Of one front's entries."""

    blocks: np.ndarray
    places: np.ndarray  # of those blocks' entries in the raveled front; unused slots lie beyond it
    constant_places: np.ndarray
    constants: np.ndarray
    children: list[tuple[int, np.ndarray]]  # with the places of each one's boundary in this front


class FrontalPattern:
    """For a sum of element blocks and constant entries. `slots` (elements, width) are ranks, and `size` if unused."""

    def __init__(self, fronts: list[Front], size: int, slots: np.ndarray, constants: Entries) -> None:
        self.fronts, self.size = fronts, size
        self.sources: list[_Sources] = []
        rows, columns, values = constants
        stops = [front.pivots.stop for front in fronts]
        blocks_of, constants_of = (_by_front(stops, first) for first in (slots.min(axis=1), np.minimum(rows, columns)))
        place = np.empty(size + 1, int)
        for front, blocks, constant in zip(fronts, blocks_of, constants_of):
            width = len(unknowns := front.unknowns)
            place[unknowns], place[size] = np.arange(width), width**2
            own = place[slots[blocks]]
            places = np.minimum(own[:, :, None] * width + own[:, None, :], width**2).ravel()
            children = [(child, place[fronts[child].boundary]) for child in front.children]
            constant_places = place[rows[constant]] * width + place[columns[constant]]
            self.sources.append(_Sources(blocks, places, constant_places, values[constant], children))


def _by_front(stops: list[int], ranks: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(ranks, kind="stable")
    return np.split(order, np.searchsorted(ranks[order], stops))


class FrontalFactor:
    """Vectors are in the order of elimination, and may have further rows.

    With `definite`, a negative pivot raises SingularMatrix.
    """

    def __init__(self, pattern: FrontalPattern, blocks: np.ndarray, definite: bool) -> None:
        self.signs = np.ones(pattern.size)
        self._steps: list[tuple[slice, np.ndarray, np.ndarray, np.ndarray]] = []
        remainders: dict[int, np.ndarray] = {}
        for number, (front, sources) in enumerate(zip(pattern.fronts, pattern.sources)):
            count = front.pivots.stop - front.pivots.start
            matrix = _assembled(count + len(front.boundary), sources, blocks, remainders)
            inverse_root, panel, remainders[number] = _eliminated(matrix, self.signs[front.pivots], definite)
            self._steps.append((front.pivots, front.boundary, inverse_root, panel))

    def forward(self, vectors: np.ndarray) -> np.ndarray:
        """inverse(L) vectors, in place."""
        for pivots, boundary, inverse_root, panel in self._steps:
            vectors[pivots] = own = inverse_root.dot(vectors[pivots])
            vectors[boundary] = vectors.take(boundary, 0) - panel.T.dot(own)
        return vectors

    def backward(self, vectors: np.ndarray) -> np.ndarray:
        """inverse(L^T) vectors, in place."""
        for pivots, boundary, inverse_root, panel in reversed(self._steps):
            vectors[pivots] = inverse_root.T.dot(vectors[pivots] - panel.dot(vectors.take(boundary, 0)))
        return vectors


def _assembled(width: int, sources: _Sources, blocks: np.ndarray, remainders: dict[int, np.ndarray]) -> np.ndarray:
    entries: np.ndarray = np.zeros(width**2 + 1)
    if len(sources.blocks):
        entries = np.bincount(sources.places, blocks[sources.blocks].ravel(), width**2 + 1)
    if len(sources.constants):
        np.add.at(entries, sources.constant_places, sources.constants)
    matrix = entries[:-1].reshape(width, width)
    for child, within in sources.children:
        spread = np.zeros((width, len(within)))
        spread[within] = remainders.pop(child)
        matrix[within] += spread.T
    return matrix


def _eliminated(matrix: np.ndarray, signs: np.ndarray, definite: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The inverse of L on the pivots, L^T from them to the boundary, and what remains there. Fills in their signs."""
    count = len(signs)
    pivot, coupling, rest = matrix[:count, :count], matrix[:count, count:], matrix[count:, count:]
    root, failed = lapack.dpotrf(pivot, lower=True)
    if failed and definite:
        raise SingularMatrix
    if failed:
        inverse_root, signs[:] = _indefinite_inverse_root(pivot)
        reduced = inverse_root @ coupling
        panel = signs[:, None] * reduced
    else:
        inverse_root = lapack.dtrtri(root, lower=True)[0]
        reduced = panel = blas.dtrsm(1.0, root, coupling.T, side=1, lower=True, trans_a=True).T
    if rest.size:
        rest = blas.dgemm(-1.0, reduced.T, panel.T, 1.0, rest.T, trans_b=True).T
    return inverse_root, panel, rest


def _indefinite_inverse_root(pivot: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    diagonal = np.abs(np.diag(pivot))
    if not (np.isfinite(pivot).all() and diagonal.all()):
        raise SingularMatrix
    scale = diagonal**-0.5
    values, vectors = np.linalg.eigh(pivot * scale[:, None] * scale)
    if not values.all():
        raise SingularMatrix
    return vectors.T * scale / np.sqrt(np.abs(values))[:, None], np.sign(values)
