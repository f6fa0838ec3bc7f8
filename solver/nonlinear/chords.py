"""What is left of the ends' motions when the element's own rigid motion is taken away.

The deformations are angles between the chord and the end sections, so a rigid turn of any size leaves them alone.
Derivatives are by each end's shift and spin: 12 in space, and 6 in a plane (ux, uz, ry).
"""

import numpy as np

from .rotations import EYE, applied, moment_of, outer, skew, swing_of, trace, transposed

_SHIFTS, _SPINS = (slice(0, 3), slice(6, 9)), (slice(3, 6), slice(9, 12))
_SIGNS = (-1.0, 1.0)
_STEEPEST = 0.99  # sine of a local angle; only a diverging iteration, or the free end of a rod, comes near it


class SpaceChords:
    """`values` (elements, 6) are the stretch, the slopes about y and z at both ends, and the twist."""

    def __init__(self, initial: np.ndarray, shifts: np.ndarray, axes: np.ndarray) -> None:
        count, moved = len(initial), shifts[:, 1] - shifts[:, 0]
        chord = initial + moved
        self._length = length = np.sqrt(np.einsum("ei,ei->e", chord, chord))
        self._along = along = chord / length[:, None]
        self._across = (EYE - outer(along, along)) / length[:, None, None]
        self._normals = normals = axes[:, :, [2, 1]] * [[1.0], [-1.0]]  # the slopes' sines are normals . along
        self._twisting = (outer(axes[:, 0, 2], axes[:, 1, 1]) - outer(axes[:, 0, 1], axes[:, 1, 2])) / 2

        flat_normals = normals.reshape(count, 4, 3)
        sines = np.column_stack([applied(flat_normals, along), trace(self._twisting)]).clip(-_STEEPEST, _STEEPEST)
        self._secants = 1 / np.sqrt(1 - sines**2)
        self._tangents = sines * self._secants
        stretch = np.einsum("ei,ei->e", initial + chord, moved) / (length + np.linalg.norm(initial, axis=1))
        self.values = np.column_stack([stretch, np.arcsin(sines)])

        self.rates = rates = np.zeros((count, 6, 12))
        rates[:, 0, 6:9], rates[:, 1:5, 6:9] = along, flat_normals @ self._across
        rates[:, :, 0:3] = -rates[:, :, 6:9]
        by_spin = flat_normals @ skew(along)
        rates[:, 1:3, 3:6], rates[:, 3:5, 9:12] = by_spin[:, :2], by_spin[:, 2:]
        rates[:, 5, 3:6] = moment_of(self._twisting)
        rates[:, 5, 9:12] = -rates[:, 5, 3:6]
        rates[:, 1:] *= self._secants[:, :, None]

    def geometric(self, forces: np.ndarray) -> np.ndarray:
        """The second derivatives of `values`, weighted with their forces."""
        along, across, length = self._along, self._across, self._length[:, None, None]
        angles = self.rates[:, 1:]
        matrix = transposed(angles) @ (angles * (forces[:, 1:] * self._tangents)[:, :, None])
        moments = forces[:, 1:] * self._secants
        levers = np.einsum("esk,eski->esi", moments[:, :4].reshape(-1, 2, 2), self._normals)
        total = levers[:, 0] + levers[:, 1]
        turning = outer(along, applied(across, total))
        pull = forces[:, 0, None, None] - total[:, None, :] @ along[:, :, None] / length
        chord = pull * across - (turning + transposed(turning)) / length
        coupling = -across[:, None] @ skew(levers)
        twisting = moments[:, 4, None, None] * self._twisting
        swing = swing_of(outer(levers, along[:, None]) + twisting[:, None])
        between = trace(twisting)[:, None, None] * EYE - transposed(twisting)
        matrix[:, 3:6, 9:12] += between
        matrix[:, 9:12, 3:6] += transposed(between)
        for i in (0, 1):
            matrix[:, _SPINS[i], _SPINS[i]] += swing[:, i]
            for j in (0, 1):
                block = _SIGNS[i] * coupling[:, j]
                matrix[:, _SHIFTS[i], _SHIFTS[j]] += _SIGNS[i] * _SIGNS[j] * chord
                matrix[:, _SHIFTS[i], _SPINS[j]] += block
                matrix[:, _SPINS[j], _SHIFTS[i]] += transposed(block)
        return matrix


_AS_COMPLEX = np.array([1.0, 0.0, -1.0j])  # x - i z turns positively about Y
_ALONG = np.array([[-1.0, 0, 0, 1, 0, 0], [0, 1, 0, 0, -1, 0]])
_NORMAL = np.array([[0.0, -1, 0, 0, 1, 0], [-1, 0, 0, 1, 0, 0]])


class PlaneChords:
    """`values` (elements, 3) are the stretch and the slopes at both ends. `angles` are those of the ends about Y."""

    def __init__(self, initial: np.ndarray, shifts: np.ndarray, angles: np.ndarray) -> None:
        before, moved = initial @ _AS_COMPLEX, (shifts[:, 1] - shifts[:, 0]) @ _AS_COMPLEX
        chord = before + moved
        self._length = length = np.abs(chord)
        unit = (chord / length).view(float).reshape(-1, 2)
        self._along, self._normal = unit @ _ALONG, unit @ _NORMAL / length[:, None]
        self.values = np.empty((len(chord), 3))
        self.values[:, 0] = ((before + chord) * moved.conj()).real / (length + np.abs(before))
        self.values[:, 1:] = (angles - np.arctan2(chord.imag, chord.real)[:, None] + np.pi) % (2 * np.pi) - np.pi
        self.rates = np.empty((len(chord), 3, 6))
        self.rates[:, 0], self.rates[:, 1:] = self._along, self._normal[:, None]
        self.rates[:, 1, 2] = self.rates[:, 2, 5] = 1.0

    def geometric(self, forces: np.ndarray) -> np.ndarray:
        pull, shear = forces[:, 0] * self._length / 2, (forces[:, 1] + forces[:, 2]) / self._length
        half = outer(self._normal, pull[:, None] * self._normal - shear[:, None] * self._along)
        return half + transposed(half)
