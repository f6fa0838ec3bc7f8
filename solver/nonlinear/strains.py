"""The strains at the ends and the middle of an element, as quadratic functions of its deformations.

Unknowns of its own make the three sections' strains independent. So their forces follow from equilibrium alone, and a
plastic hinge forms at its node with exactly the plastic moment.

In space the deformations are the stretch, the slopes about y and z at both ends, and the twist. The own unknowns are
the bend about y and z (the middle's curvature times the length), the ends' extra axial strains, the rate of twist at
both ends, and any shear strains. In a plane, those about z and those of twist are left out.
"""

from functools import cache

import numpy as np

POINTS = np.array([0.0, 0.5, 1.0])
WEIGHTS = np.array([1.0, 4.0, 1.0]) / 6
# Strains in space. The first five stretch the fibres; HELIX is half the rate of twist squared.
AXIAL, CURVATURE_Y, CURVATURE_Z, WARPING, HELIX, TWIST = range(6)


class StrainMap:
    def __init__(self, length: np.ndarray, flat: bool, shear: bool, taper: np.ndarray) -> None:
        """`taper` (elements, 3) is 2 h' / h, by which a rate of twist bends tapered flanges."""
        forms = _plane_forms(shear) if flat else _space_forms(shear)
        self.components, self.size = forms.shape[1], forms.shape[2] - 1
        self._linear = forms[:, :, 0, 1:].reshape(-1, self.size)
        self._square = np.ascontiguousarray(forms[:, :, 1:, 1:].reshape(-1, self.size))
        powers = np.array([0, 1, 0] if flat else [0, 1, 1, 2, 2, 1, 0, 0])[: self.components]
        self._to_strain = np.tile(length[:, None] ** -powers.astype(float), 3)
        self._from_local = np.ones((len(length), self.size))
        self._from_local[:, 0] = 1 / length
        if not flat:
            self._from_local[:, 10:12] = length[:, None]
        self._scale = self._to_strain[:, :, None] * self._from_local[:, None, :]
        self._pairs = self._from_local[:, :, None] * self._from_local[:, None, :]
        self._taper = taper if not flat and taper.any() else None

    def strains(self, local: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The strains (elements, 3, components), and their derivatives (elements, 3, components, local)."""
        count, scaled = len(local), local * self._from_local
        change = (scaled @ self._square.T).reshape(count, -1, self.size)
        strains = (scaled @ self._linear.T + (change @ scaled[:, :, None])[..., 0] / 2) * self._to_strain
        strains = strains.reshape(count, 3, -1)
        rates = ((change + self._linear) * self._scale).reshape(count, 3, -1, self.size)
        if self._taper is not None:
            strains[:, :, WARPING] += self._taper * strains[:, :, TWIST]
            rates[:, :, WARPING] += self._taper[:, :, None] * rates[:, :, TWIST]
        return strains, rates

    def geometric(self, forces: np.ndarray) -> np.ndarray:
        """The strains' second derivatives (elements, local, local), weighted with the forces."""
        if self._taper is not None:
            forces = forces.copy()
            forces[:, :, TWIST] += self._taper * forces[:, :, WARPING]
        weights = forces.reshape(len(forces), -1) * self._to_strain
        return (weights @ self._square.reshape(weights.shape[1], -1)).reshape(self._pairs.shape) * self._pairs


def _times(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The matrix M for which x M x / 2 is (a . x)(b . x), where x is 1 followed by the unknowns."""
    return np.outer(a, b) + np.outer(b, a)


@cache
def _plane_forms(shear: bool) -> np.ndarray:
    one, stretch, start, end, bend, extra_1, extra_2, *slip = np.eye(8 if shear else 7)
    slide = slip[0] if shear else 0.0
    curvatures = (-6 * (start - slide) - 2 * bend, bend, 6 * (end - slide) - 2 * bend)
    forms = [
        [_times(one, stretch + extra) + _times(bend, bend) / 24, *(_times(one, x) for x in (curvature, *slip))]
        for extra, curvature in zip((extra_1, -(extra_1 + extra_2) / 4, extra_2), curvatures)
    ]
    return np.array(forms)


@cache
def _space_forms(shear: bool) -> np.ndarray:
    one, stretch, y1, z1, y2, z2, twist, bend_y, bend_z, extra_1, extra_2, rate_1, rate_2, *slips = np.eye(
        15 if shear else 13
    )
    # A line that bends first about one axis and then about the other turns about itself without being twisted.
    turned = (_times(y1, z2) - _times(z1, y2)) / 2
    if shear:
        y1, z1, y2, z2 = y1 - slips[0], z1 - slips[1], y2 - slips[0], z2 - slips[1]
        turned += (_times(slips[0], z1 - z2) - _times(slips[1], y1 - y2)) / 2
    turned += (_times(y1 + y2, bend_z) - _times(z1 + z2, bend_y)) / 6
    whole_twist = _times(one, twist) + turned
    bowing = (_times(bend_y, bend_y) + _times(bend_z, bend_z)) / 24

    def at_end(sign: int, slope_y: np.ndarray, slope_z: np.ndarray) -> list[np.ndarray]:
        from_middle = sign * twist / 2 - (rate_1 - rate_2) / 8
        return [
            _times(one, 6 * sign * slope_y - 2 * bend_y) - 2 * _times(from_middle, bend_z),
            _times(one, 6 * sign * slope_z - 2 * bend_z) + 2 * _times(from_middle, bend_y),
        ]

    curvatures = (at_end(-1, y1, z1), [_times(one, bend_y), _times(one, bend_z)], at_end(1, y2, z2))
    # A cubic twist: its first and second derivative, by the whole twist and the two rates.
    first = ((0.0, 1.0, 0.0), (1.5, -0.25, -0.25), (0.0, 0.0, 1.0))
    second = ((6.0, -4.0, -2.0), (0.0, -1.0, 1.0), (-6.0, 2.0, 4.0))
    sources = [whole_twist, _times(one, rate_1), _times(one, rate_2)]
    forms = []
    for point, extra in enumerate((extra_1, -(extra_1 + extra_2) / 4, extra_2)):
        rate = np.dot(first[point], [twist, rate_1, rate_2])
        forms.append(
            [
                _times(one, stretch + extra) + bowing,
                *curvatures[point],
                np.tensordot(second[point], sources, 1),
                _times(rate, rate) / 2,
                np.tensordot(first[point], sources, 1),
                *(_times(one, slip) for slip in slips),
            ]
        )
    return np.array(forms)
