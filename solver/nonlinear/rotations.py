"""Finite rotations, for whole arrays of them.

A spin is a small rotation on top of the current one. Second derivatives by spins are symmetric.
"""

from math import factorial

import numpy as np

EYE = np.eye(3)
_SKEW = np.cross(EYE, EYE[:, None, :]).reshape(3, 9)
_TERMS = np.arange(7)
_SERIES_BELOW = 0.25  # of the angle squared; the closed forms cancel badly there
_VALUES = np.array([[(-1.0) ** k / factorial(2 * k + n) for n in (1, 2, 3)] for k in range(8)])
_SERIES = np.hstack([_VALUES[:-1], 2 * (_TERMS[:, None] + 1) * _VALUES[1:, 1:]])


def skew(vectors: np.ndarray) -> np.ndarray:
    """skew(a) @ b is a x b."""
    return (vectors.reshape(-1, 3) @ _SKEW).reshape(*vectors.shape, 3)


def applied(matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    return np.einsum("...ij,...j->...i", matrices, vectors)


def outer(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., :, None] * b[..., None, :]


def transposed(matrices: np.ndarray) -> np.ndarray:
    return matrices.swapaxes(-1, -2)


def trace(matrices: np.ndarray) -> np.ndarray:
    return matrices[..., 0, 0] + matrices[..., 1, 1] + matrices[..., 2, 2]


def moment_of(products: np.ndarray) -> np.ndarray:
    """From outer(arm, force) to arm x force: the derivative of force . arm by a spin of the arm."""
    return -(products.reshape(-1, 9) @ _SKEW.T).reshape(products.shape[:-1])


def swing_of(products: np.ndarray) -> np.ndarray:
    """From outer(arm, force) to the second derivative of force . arm by a spin of the arm."""
    return (products + transposed(products)) / 2 - trace(products)[..., None, None] * EYE


class Rotation:
    """Given by rotation vectors (..., 3). `spin` turns a change of the vector into the spin that it causes."""

    def __init__(self, vectors: np.ndarray) -> None:
        self._vectors = vectors
        self._once = once = skew(vectors)
        self._twice = twice = once @ once
        sine, self._cosine, self._rest, self._cosine_rate, self._rest_rate = _coefficients(vectors)
        self.matrix = EYE + sine * once + self._cosine * twice
        self.spin = EYE + self._cosine * once + self._rest * twice

    def curvature(self, moments: np.ndarray) -> np.ndarray:
        """What moments add to a second derivative by the vectors, because `spin` changes with them."""
        vectors, column = self._vectors, moments[..., None]
        left = (self._rest_rate * self._twice - self._cosine_rate * self._once) @ column - self._rest * column
        product = left * vectors[..., None, :]
        return (product + transposed(product)) / 2 + self._rest * (vectors[..., None, :] @ column) * EYE


def _coefficients(vectors: np.ndarray) -> np.ndarray:
    """(5, ..., 1, 1): sin t / t, (1 - cos t) / t^2, (t - sin t) / t^3, and the last two's derivatives over t."""
    squared = np.einsum("...i,...i->...", vectors, vectors).ravel()
    values = (np.vander(squared, len(_TERMS), increasing=True) @ _SERIES).T
    if (large := squared > _SERIES_BELOW).any():
        t2 = squared[large]
        sine, cosine = np.sinc(np.sqrt(t2) / np.pi), (1 - np.cos(np.sqrt(t2))) / t2
        rest = (1 - sine) / t2
        values[:, large] = sine, cosine, rest, (sine - 2 * cosine) / t2, (cosine - 3 * rest) / t2
    return values.reshape(5, *vectors.shape[:-1], 1, 1)
