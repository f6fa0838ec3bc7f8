"""The checks by effective widths (4.6), for shear (5.5), and for both together (7.1)."""

import math
from dataclasses import dataclass

import numpy as np

from ...model.panels import Plate, Stresses
from .panel_parts import Critical, Strength, euler_stress
from .panel_reductions import shear_curve
from .panel_rules import PANEL_INTERACTION, PANEL_SHEAR, PanelCheck
from .panel_widths import Strip, losses


@dataclass(frozen=True, eq=False)
class Host:
    """The cross-section that a panel is part of. Points are rows (1, y, z), and compression is positive."""

    moments: np.ndarray  # (3, 3): the integral of point x point, less what other plates lose
    resultants: np.ndarray  # (3,): the integral of stress times point
    corners: np.ndarray  # (n, 3)
    edges: np.ndarray  # (2, 3): edge 1 and edge 2 of the panel
    lone: bool = False  # the panel alone, with the area of its stiffeners
    plastic: tuple[float, float] | None = None  # of a web: the plastic eta_1 of 7.1(1), and M_f,Rd / M_pl,Rd


def strip_moments(start: np.ndarray, end: np.ndarray, area: float) -> np.ndarray:
    """What a straight strip between two points adds to `Host.moments`."""
    centre, run = (start + end) / 2, end - start
    return area * (np.outer(centre, centre) + np.outer(run, run) / 12)


def lone_panel(plate: Plate, stresses: Stresses) -> Host:
    """The panel and its stiffeners as a section of their own, under the resultants of its stresses."""
    edges = np.array([[1.0, 0.0, 0.0], [1.0, 0.0, plate.b]])
    strips = [Strip(0.0, plate.b, plate.b * plate.t), *(Strip(bar.at, bar.at, bar.A) for bar in plate.stiffeners)]
    moments = _moments(strips, edges, plate.b) + np.diag([0.0, 1.0, 0.0])  # nothing bends it out of its plane
    field = np.array([stresses.sigma_1, 0.0, (stresses.sigma_2 - stresses.sigma_1) / plate.b])
    return Host(moments, moments @ field, edges, edges, lone=True)


def check_effective_widths(
    plate: Plate, stresses: Stresses, strength: Strength, critical: Critical, host: Host
) -> list[PanelCheck]:
    lost = losses(plate, stresses, strength, critical)
    moments = host.moments - _moments(lost.plating + lost.stiffeners * host.lone, host.edges, plate.b)
    sigma_eff = float(np.abs(host.corners @ np.linalg.solve(moments, host.resultants)).max())
    if host.lone and "free" in plate.edges:  # what holds an outstand also takes the shift of its force
        rho = lost.values.get("rho", 1.0)
        sigma_eff = max(stresses.compression / rho, -stresses.sigma_1, -stresses.sigma_2)
    eta_1 = sigma_eff * strength.gamma_M0 / strength.fy
    values = {"sigma_x_Ed": stresses.compression, "f_y": strength.fy, **lost.values, "A_eff": moments[0, 0]}
    values |= {"sigma_eff": sigma_eff, "gamma_M": strength.gamma_M0, "utilisation": eta_1}
    checks = [PanelCheck("effective_width", lost.rule, values)]
    if stresses.tau and "free" not in plate.edges:
        checks.append(_shear(plate, stresses, strength, critical))
        checks += _interaction(stresses, host, eta_1, checks[-1])
    return checks


def _moments(strips: list[Strip], edges: np.ndarray, b: float) -> np.ndarray:
    """A tapered member's wall can be narrower than its panel, and the strips shrink with it."""
    run = (edges[1] - edges[0]) / b
    scale = float(np.linalg.norm(run))
    parts = (strip_moments(edges[0] + start * run, edges[0] + end * run, area * scale) for start, end, area in strips)
    return sum(parts, np.zeros((3, 3)))


def _shear(plate: Plate, stresses: Stresses, strength: Strength, critical: Critical) -> PanelCheck:
    """The flanges' contribution of 5.4 is left out."""
    slenderness = 0.76 * math.sqrt(strength.fy / critical.tau)
    rigid, curve = shear_curve(plate, strength, slenderness)
    V, sigma_E = abs(stresses.tau) * plate.b * plate.t, euler_stress(plate, plate.b)
    resistance = curve["chi_w"] * strength.fy * plate.b * plate.t / (math.sqrt(3) * strength.gamma_M1)
    values = {"V_Ed": V, "b": plate.b, "t": plate.t, "f_y": strength.fy, "gamma_M1": strength.gamma_M1}
    values |= {"sigma_E": sigma_E, "k_tau": critical.tau / sigma_E, "tau_cr": critical.tau, "lambda_w": slenderness}
    values |= {**curve, "resistance": resistance, "utilisation": V / resistance}
    return PanelCheck("shear_buckling", PANEL_SHEAR[rigid], values)


def _interaction(stresses: Stresses, host: Host, eta_1: float, shear: PanelCheck) -> list[PanelCheck]:
    """Without flanges, or with the whole panel in compression, 7.1(5) takes eta_1 of 4.6 and no M_f,Rd."""
    k_f, eta_3 = 0.0, shear.values["utilisation"]
    if host.plastic and min(stresses.sigma_1, stresses.sigma_2) < 0:
        eta_1, k_f = host.plastic
    if eta_3 <= 0.5 or eta_1 <= k_f:
        return []
    values = {key: shear.values[key] for key in ("V_Ed", "resistance")}
    values |= {"eta_1": eta_1, "k_f": k_f, "eta_3": eta_3, "utilisation": eta_1 + (1 - k_f) * (2 * eta_3 - 1) ** 2}
    return [PanelCheck("shear_interaction", PANEL_INTERACTION, values)]
