"""A panel as the code sees it: subpanels, and stiffeners as columns with the plate beside them."""

import math
from dataclasses import dataclass
from itertools import pairwise

from ...model.panels import Plate, Stiffener, Stresses

POISSON = 0.3
UNSTIFFENED_CURVE, OPEN_STIFFENER_CURVE, LOWEST_CURVE = 0.21, 0.49, 0.76
_END_RESTRAINT = {0: 1.0, 1: 2.046, 2: 4.0}  # on the Euler load, by the number of fixed ends


@dataclass(frozen=True)
class Critical:
    """Each stress when it acts alone, from the eigenvalue solution. inf where it cannot cause buckling."""

    sigma_x: float = math.inf  # at the more compressed edge
    sigma_x_stiffeners: float = math.inf  # the same for modes that bend the longitudinal stiffeners
    sigma_z: float = math.inf
    tau: float = math.inf


@dataclass(frozen=True)
class Strength:
    fy: float
    gamma_M0: float
    gamma_M1: float
    annex: str = "EN"
    rigid_end_post: bool = False

    @property
    def epsilon(self) -> float:
        return math.sqrt(235e3 / self.fy)


@dataclass(frozen=True)
class Subpanel:
    start: float
    end: float
    first: float  # the stress at its start
    last: float

    @property
    def width(self) -> float:
        return self.end - self.start

    @property
    def compression(self) -> float:
        return max(self.first, self.last)

    @property
    def psi(self) -> float:
        return min(self.first, self.last) / self.compression if self.compression > 0 else 1.0

    def shares(self) -> tuple[float, float]:
        """The widths that act with the line at its start and at its end (Figure A.1). In tension, half each."""
        if self.psi >= 0:
            leading = self.width * 2 / (5 - self.psi)
            trailing = self.width - leading
        else:
            compressed = self.width / (1 - self.psi)
            leading, trailing = 0.4 * compressed, (self.width - compressed) / 2
        return (leading, trailing) if self.first >= self.last else (trailing, leading)


@dataclass(frozen=True)
class Column:
    """A compressed stiffener by 4.5.3."""

    number: int
    area: float
    sigma_cr: float  # extrapolated to the more compressed edge
    alpha_e: float


def euler_stress(plate: Plate, span: float) -> float:
    """sigma_E of A.1, and sigma_cr,c of (4.8)."""
    return math.pi**2 * plate.E / (12 * (1 - POISSON**2)) * (plate.t / span) ** 2


def longest_bay(plate: Plate) -> float:
    return max(end - start for start, end in pairwise(plate.cross_lines))


def transverse_column_stress(plate: Plate) -> float:
    """sigma_cr,c of a strip across the widest subpanel."""
    widest = max(end - start for start, end in pairwise(plate.lines))
    return _END_RESTRAINT[plate.edges.count("fixed")] * euler_stress(plate, widest)


def subpanels(plate: Plate, stresses: Stresses) -> list[Subpanel]:
    return [
        Subpanel(start, end, stresses.sigma_x(start / plate.b), stresses.sigma_x(end / plate.b))
        for start, end in pairwise(plate.lines)
    ]


def column_areas(plate: Plate, stresses: Stresses) -> list[float]:
    """A_sl,1 of each longitudinal stiffener. One beside a free edge carries the whole outstand."""
    parts = subpanels(plate, stresses)
    shares = [part.shares() for part in parts]
    if plate.edges[0] == "free":
        shares[0] = 0.0, parts[0].width
    if plate.edges[1] == "free":
        shares[-1] = parts[-1].width, 0.0
    return [
        bar.A + plate.t * (before[1] + after[0]) for bar, (before, after) in zip(plate.stiffeners, pairwise(shares))
    ]


def weakest_column(plate: Plate, stresses: Stresses) -> Column | None:
    """None if no stiffener is in compression."""
    columns = []
    for number, (bar, area) in enumerate(zip(plate.stiffeners, column_areas(plate, stresses))):
        if (stress := stresses.sigma_x(bar.at / plate.b)) > 1e-6 * stresses.peak:
            inertia = bar.I + (area - bar.A) * plate.t**2 / (12 * (1 - POISSON**2))
            sigma_cr = math.pi**2 * plate.E * inertia / (area * longest_bay(plate) ** 2)
            columns.append(Column(number, area, sigma_cr * stresses.compression / stress, _curve(bar, area, inertia)))
    return min(columns, key=lambda column: column.sigma_cr, default=None)


def column_reduction(slenderness: float, alpha: float) -> tuple[float, float]:
    """Phi and chi_c."""
    Phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return Phi, min(1.0, 1 / (Phi + math.sqrt(Phi**2 - slenderness**2))) if slenderness > 0.2 else 1.0


def plate_share(sigma_cr_p: float, sigma_cr_c: float) -> float:
    """xi of 4.5.4(1)."""
    return min(max(sigma_cr_p / sigma_cr_c - 1, 0.0), 1.0)


def interpolated(rho: float, chi: float, xi: float) -> float:
    """rho_c of (4.13)."""
    return (rho - chi) * xi * (2 - xi) + chi


def _curve(bar: Stiffener, area: float, inertia: float) -> float:
    """alpha_e of (4.12) for an open stiffener. Without e, the largest e/i that its areas allow, up to curve d."""
    if bar.e is not None:
        return OPEN_STIFFENER_CURVE + 0.09 * bar.e / math.sqrt(inertia / area)
    smaller, larger = sorted((bar.A, area - bar.A))
    return min(OPEN_STIFFENER_CURVE + 0.09 * math.sqrt(larger / max(smaller, 1e-12)), LOWEST_CURVE)
