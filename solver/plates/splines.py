"""Quintic B-splines along one side of a panel, and their integrals."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline

DEGREE = 5
_HELD = {"free": 0, "hinged": 1, "fixed": 2}  # splines dropped at that end
_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(DEGREE + 1)


class Splines:
    """`breaks` bound the spans. At the `kinks` the curvature may jump, as it does at a stiffener."""

    def __init__(self, breaks: np.ndarray, kinks: Sequence[float], ends: tuple[str, str]) -> None:
        repeated = [np.repeat(breaks[[0, -1]], DEGREE), np.repeat(np.array(kinks, float), DEGREE - 2)]
        self._knots = np.sort(np.concatenate([breaks, *repeated]))
        self._count = len(self._knots) - DEGREE - 1
        self._kept = slice(_HELD[ends[0]], self._count - _HELD[ends[1]])
        self.size = self._kept.stop - self._kept.start
        half = np.diff(breaks)[:, None] / 2
        self.points = (breaks[:-1, None] + half * (1 + _GAUSS)).ravel()
        self._weights = (half * _WEIGHTS).ravel()
        self._sampled = [self.at(self.points, order) for order in range(3)]

    def at(self, places: np.ndarray | Sequence[float], order: int = 0) -> sparse.csr_matrix:
        """(places, size): the derivative of that order of each spline."""
        # Only DEGREE + 1 neighbours are non-zero at a place, so every such splines can be evaluated as one.
        period = DEGREE + 1
        combs = np.arange(self._count)[:, None] % period == np.arange(period)
        values = BSpline(self._knots, combs.astype(float), DEGREE)(places, order)
        last = np.minimum(np.searchsorted(self._knots, places, "right"), self._count) - 1
        columns = last[:, None] - DEGREE + np.arange(period)
        entries = np.take_along_axis(values, columns % period, axis=1)
        rows = np.arange(len(last) + 1) * period
        return sparse.csr_matrix((entries.ravel(), columns.ravel(), rows), (len(last), self._count))[:, self._kept]

    def integral(self, first: int, second: int, weight: np.ndarray | float = 1.0) -> sparse.csr_matrix:
        """Of the products of two derivatives, with a weight given at `points`."""
        return _products(self._sampled[first], self._weights * weight, self._sampled[second])

    def sum_at(self, places: Sequence[float], order: int, weights: Sequence[float]) -> sparse.csr_matrix:
        sampled = self.at(places, order)
        return _products(sampled, np.array(weights, float), sampled)


def divided(bounds: Sequence[float], spans: Sequence[int]) -> np.ndarray:
    """Each stretch between two bounds in its number of equal spans."""
    stretches = [np.linspace(start, end, count, endpoint=False) for (start, end), count in zip(pairwise(bounds), spans)]
    return np.concatenate([*stretches, [bounds[-1]]])


def _products(left: sparse.csr_matrix, weights: np.ndarray, right: sparse.csr_matrix) -> sparse.csr_matrix:
    return (left.T @ sparse.diags(weights) @ right).tocsr()
