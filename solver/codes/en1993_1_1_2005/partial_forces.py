"""The plastic capacity of I and channel sections under all eight forces, by the partial internal forces method.

Shear stresses lower the yield strength of each of the three plates. Mz and B then fix the moment of each flange about
the web, which leaves each flange a range of axial force; N and My must fit within those ranges and the web's. Every
state that passes is in equilibrium and nowhere above yield, so the result is a lower bound.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...sections import Shape
from ..check import SectionForces
from .shear import shear_areas, warps
from .steel_section import SteelSection

_HALVINGS = 15  # of a bracket of 1 to 256, which leaves 0.02 %
_ROWS = 16_000  # at once, to stay in the cache


@dataclass(frozen=True)
class _Flange:
    t: float
    left: float  # its edges from the web's middle
    right: float
    z: float  # from the web's middle
    fillets: float  # area that carries axial force only

    @property
    def area(self) -> float:
        return self.t * (self.right - self.left) + self.fillets

    def axial_range(self, moment: np.ndarray, strength: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The least and the most tension beside `moment`, the integral of stress times y. NaN if that is too large."""
        relative = moment / (self.t * strength)
        most = strength * self._most_tension(relative)
        return -most if self.left == -self.right else -strength * self._most_tension(-relative), most

    def _most_tension(self, relative: np.ndarray) -> np.ndarray:
        surplus = relative - (self.right**2 - self.left**2) / 2
        edge: np.ndarray | float = self.right
        if self.left != -self.right:
            edge = self.right - (surplus > 0) * np.float32(self.left + self.right)
        return self.area - 2 * self.t * (edge - np.sqrt(edge**2 - np.abs(surplus)))


def has_partial_forces(steel: SteelSection) -> bool:
    """No rectangles stand safely for the tapered flanges of a channel."""
    return warps(steel) and not (steel.shape.kind == "U" and steel.shape.slope)


def plastic_utilisation(steel: SteelSection, forces: SectionForces, f_d: float) -> np.ndarray:
    """The inverse of the factor by which all forces together can grow."""
    plates = _Plates(steel)
    result = np.empty(len(forces.N))
    with np.errstate(invalid="ignore", divide="ignore"):
        for start in range(0, len(result), _ROWS):
            rows = slice(start, start + _ROWS)
            result[rows] = plates.utilisation(plates.demands(forces.take(rows)) / f_d)
    return result


def _with_parallel_flanges(s: Shape) -> Shape:
    """As thick as a tapered flange is a fifth of its outstand from the tip, which a linear programme confirms."""
    thinner = s.slope * (s.tf_at - 0.1 * (s.b - s.tw))
    return replace(s, tf=s.tf - thinner, tf_bottom=s.tf_bottom - thinner)


class _Plates:
    def __init__(self, steel: SteelSection) -> None:
        self.shape = s = _with_parallel_flanges(steel.shape)
        self.steel, self.height = steel, s.h - s.tf - s.tf_bottom
        is_channel = s.kind == "U"
        fillets, lever = (1 - math.pi / 4) * s.r**2 * (1 if is_channel else 2), self.height / 2 - 0.2234 * s.r
        if s.slope:  # the wedges count as fillets
            fillets = (steel.section.A - self.height * s.tw) / 2 - s.b * s.tf
            lever = (steel.Wpl[0] - s.b * s.tf * (s.h - s.tf) - s.tw * self.height**2 / 4) / (2 * fillets)
        # The fillets are shared between flanges and web so that both N_pl and M_pl,y stay exact.
        share = (lever - self.height / 4) / ((s.h + self.height) / 4 - self.height / 4)
        in_flange = fillets * min(max(share, 0.0), 1.0)
        self.top, self.bottom = (
            _Flange(t, *((-s.tw / 2, b - s.tw / 2) if is_channel else (-b / 2, b / 2)), z, in_flange)
            for b, t, z in (
                (s.b, s.tf, (self.height + s.tf) / 2),
                (s.b_bottom, s.tf_bottom, -(self.height + s.tf_bottom) / 2),
            )
        )
        self.web_area = self.height * s.tw + 2 * (fillets - in_flange)
        self.area = self.web_area + self.top.area + self.bottom.area
        flanges = (self.top, self.bottom)
        self.centroid_y = sum(f.t * (f.right**2 - f.left**2) / 2 for f in flanges) / self.area
        self.centroid_z = sum(f.area * f.z for f in flanges) / self.area

    def demands(self, forces: SectionForces) -> np.ndarray:
        """Rows: N, My and the flange moments about the web's middle; each plate's mean tau; the plastic torque's."""
        section, s, top, bottom = self.steel.section, self.shape, self.top, self.bottom
        distance = top.z - bottom.z
        centre_z = self.centroid_z + section.zs
        both = forces.N * self.centroid_y - forces.Mz
        about_web = forces.B + (self.centroid_y + section.ys) * forces.My
        in_top = (both * (centre_z - bottom.z) - about_web) / distance
        torque = forces.Mx_secondary + (self.centroid_y + section.ys) * forces.Vz
        V_top = (forces.Vy * (centre_z - bottom.z) - torque) / distance
        plastic_torque = sum(t**2 * (b - t / 3) / 2 for b, t in ((s.b, s.tf), (s.b_bottom, s.tf_bottom)))
        plastic_torque += s.tw**2 * self.height / 2
        shear = [
            V_top / (s.b * s.tf),
            (forces.Vy - V_top) / (s.b_bottom * s.tf_bottom),
            forces.Vz / shear_areas(self.steel)[1],
            forces.Mx_primary / plastic_torque,
        ]
        normal = [forces.N, forces.My + forces.N * self.centroid_z, in_top, both - in_top]
        return np.vstack([normal, math.sqrt(3) * np.abs(shear)])

    def utilisation(self, demands: np.ndarray) -> np.ndarray:
        half_torque = demands[7] / 2
        shear = half_torque + np.sqrt(half_torque**2 + demands[4:7] ** 2)
        N, My, in_top, in_bottom = normal = demands[:4]
        # Always enough: a channel's flange that has no moment about the web still carries 41 % of its axial force.
        high = 3 * (
            np.abs(N) / self.area
            + np.abs(My - N * self.centroid_z) / self.steel.Wpl[0]
            + sum(
                4 * np.abs(M) / (f.t * (f.right - f.left) ** 2)
                for M, f in ((in_top, self.top), (in_bottom, self.bottom))
            )
            + shear.max(axis=0)
        )
        # Scaled to that bound, the search needs single precision only.
        normal, shear = (normal / high).astype(np.float32), np.square(shear / high).astype(np.float32)
        share, step = np.ones(len(high), np.float32), 16.0
        enough = self._carries(normal, shear, share) | (high == 0)
        for _ in range(_HALVINGS):
            trial = share / step
            share += self._carries(normal, shear, trial) * (trial - share)
            step = math.sqrt(step)
        return np.where(enough, share * high, np.inf)

    def _carries(self, normal: np.ndarray, shear_squared: np.ndarray, strength: np.ndarray) -> np.ndarray:
        """Whether steel of `strength` times f_d would do. A plate that fails gives NaN, and so false."""
        N, My, in_top, in_bottom = normal
        f_top, f_bottom, f_web = np.sqrt(strength**2 - shear_squared)
        top_least, top_most = self.top.axial_range(in_top, f_top)
        bottom_least, bottom_most = self.bottom.axial_range(in_bottom, f_bottom)
        web = f_web * self.web_area
        top_range, bottom_range = top_most - top_least, bottom_most - bottom_least
        surplus = N - top_least - bottom_least + web
        carried = (surplus >= 0) & (surplus <= top_range + bottom_range + 2 * web)
        base = top_least * self.top.z + bottom_least * self.bottom.z
        # The extreme moments come from filling the plates with tension from the top down, and from the bottom up.
        for sign, first, first_z, last_z in (
            (1, top_range, self.top.z, self.bottom.z),
            (-1, bottom_range, self.bottom.z, self.top.z),
        ):
            in_first = np.minimum(surplus, first)
            in_web = np.minimum(surplus - in_first, 2 * web)
            flanges = base + in_first * first_z + (surplus - in_first - in_web) * last_z
            carried &= sign * (My - flanges) <= in_web * (2 * web - in_web) * self.height / (4 * web)
        return carried
