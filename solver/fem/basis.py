"""Shape functions: cubic Hermite, enriched by polynomials that vanish with their slope at both ends."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre

SHEAR_TERMS = 3
_HERMITE = [Polynomial(c) for c in ([1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1])]


class Field(NamedTuple):
    """A derivative by the element's own coordinate 0..1; dividing by length**order makes it one by x."""

    block: slice
    order: int
    at_gauss: np.ndarray  # (points, unknowns of the block)
    at_stations: np.ndarray


class Basis:
    """Unknowns: u1, u2 on the centroid; then v and w of the shear centre, and the twist t.

    Each block is: value 1, length * slope 1, value 2, length * slope 2, bubbles, and for v and w any shear terms.
    Fields: u, du, v, dv, sv (the section's rotation; dv without shear strain), cv (its curvature), gv (shear
    strain), the same for w, and t, dt, ct.
    """

    def __init__(self, bubbles: int, shear: bool, stations: int) -> None:
        self.bubbles, self.shear = bubbles, shear
        twist_size = 4 + bubbles
        size = twist_size + SHEAR_TERMS * shear
        self.u, self.v, self.w = slice(0, 2), slice(2, 2 + size), slice(2 + size, 2 + 2 * size)
        self.size = self.w.stop + twist_size
        self.t = slice(self.w.stop, self.size)
        points, weights = legendre.leggauss(twist_size)
        self.gauss, self.weights = (points + 1) / 2, weights / 2
        self.stations = np.linspace(0, 1, stations)

        smooth = _HERMITE + [_shifted_legendre(k).integ(2) * np.sqrt(2 * k + 1) for k in range(2, 2 + bubbles)]
        sliding = [_shifted_legendre(k).integ() for k in range(SHEAR_TERMS * shear)]
        bending = smooth + [-slide(1.0) * _HERMITE[2] for slide in sliding]
        sheared = [Polynomial([0.0])] * twist_size + sliding
        total = [a + b for a, b in zip(bending, sheared)]
        linear = [Polynomial([1, -1]), Polynomial([0, 1])]
        self.fields = {"u": self._field(self.u, linear, 0), "du": self._field(self.u, linear, 1)}
        for name, block in (("v", self.v), ("w", self.w)):
            for prefix, functions, order in (("", total, 0), ("d", total, 1), ("c", bending, 2), ("g", sheared, 1)):
                self.fields[prefix + name] = self._field(block, functions, order)
            self.fields["s" + name] = self._field(block, bending, 1)
        self.fields |= {name: self._field(self.t, smooth, order) for order, name in enumerate(("t", "dt", "ct"))}

        self.gauss_to_stations = interpolation(self.gauss, self.stations)
        self.integral_to_gauss = _integration(self.gauss, self.gauss)
        self.integral_to_stations = _integration(self.gauss, self.stations)
        self.integral_of_stations = _integration(self.stations, self.stations)

    @property
    def end_unknowns(self) -> np.ndarray:
        """(2, 7): u, v, w, t, slope of w, slope of v and slope of t, at the start and at the end."""
        v, w, t = self.v.start, self.w.start, self.t.start
        start = np.array([0, v, w, t, w + 1, v + 1, t + 1])
        return np.array([start, start + [1, 2, 2, 2, 2, 2, 2]])

    def at_gauss(self, name: str, local: np.ndarray) -> np.ndarray:
        field = self.fields[name]
        return along(field.at_gauss, local[field.block])

    def at_stations(self, name: str, local: np.ndarray) -> np.ndarray:
        field = self.fields[name]
        return along(field.at_stations, local[field.block])

    def _field(self, block: slice, functions: list[Polynomial], order: int) -> Field:
        derived = [function.deriv(order) for function in functions]
        return Field(block, order, *(np.stack([f(x) for f in derived], axis=1) for x in (self.gauss, self.stations)))


@cache
def basis_of(bubbles: int, shear: bool, stations: int) -> Basis:
    return Basis(bubbles, shear, stations)


def along(matrix: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Apply a matrix to the first axis, as one large product."""
    return (matrix @ values.reshape(len(values), -1)).reshape(len(matrix), *values.shape[1:])


def interpolation(known: np.ndarray, wanted: np.ndarray, derivative: int = 0) -> np.ndarray:
    """From values at the points `known` in 0..1 to their polynomial's values at `wanted`."""
    return legendre.legval(2 * wanted - 1, legendre.legder(_coefficients(known), derivative, scl=2)).T


def _integration(known: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    return legendre.legval(2 * wanted - 1, legendre.legint(_coefficients(known), lbnd=-1, scl=0.5)).T


def _coefficients(points: np.ndarray) -> np.ndarray:
    return np.linalg.inv(legendre.legvander(2 * points - 1, len(points) - 1))


def _shifted_legendre(degree: int) -> Polynomial:
    return Legendre.basis(degree, domain=[0, 1]).convert(kind=Polynomial)
