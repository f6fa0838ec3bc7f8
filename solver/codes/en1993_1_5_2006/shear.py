"""Shear buckling of webs by section 5, and its interaction with bending by 7.1."""

import math
from dataclasses import dataclass

import numpy as np

from ..check import Check, Rule, ratio

_WEB = (
    "lambda_w = {h_w} / (86.4 · {t_w} · {epsilon})",
    "chi = min({eta}, 0.83 / {lambda_w})",
    "resistance = {chi} · {f_y} · {h_w} · {t_w} / (√3 · {gamma_M1})",
)
SHEAR_BUCKLING = Rule(
    "ec3-1-5-2006.shear",
    "EN 1993-1-5, 5.2",
    "Shear buckling of a web with stiffeners at the supports only",
    "Schubbeulen eines Stegs mit Steifen nur an den Auflagern",
    (*_WEB, "utilisation = {V_Ed} / {resistance}"),
    confirmed=True,
    resistance="V_bw_Rd",
)
SHEAR_WITH_BENDING = Rule(
    "ec3-1-5-2006.shear_bending",
    "EN 1993-1-5, 7.1",
    "Shear buckling with bending and axial force",
    "Schubbeulen mit Biegung und Normalkraft",
    (*_WEB, "eta_3 = {V_Ed} / {resistance}", "utilisation = {eta_1} + (1 − {k_f}) · (2 · {eta_3} − 1)²"),
    confirmed=True,
    resistance="V_bw_Rd",
)
RULES = (SHEAR_BUCKLING, SHEAR_WITH_BENDING)


@dataclass(frozen=True)
class Web:
    """One web, with the plastic resistances of its whole section and the shares that the flanges alone have."""

    height: float
    thickness: float
    fy: float
    epsilon: float
    N_pl_Rd: float
    M_pl_Rd: float
    flange_share_N: float
    flange_share_M: float


def hardening_factor(fy: float) -> float:
    """eta of 5.1(2)."""
    return 1.2 if fy <= 460e3 else 1.0


def shear_buckling_factor(height: float, length: float) -> float:
    """k_tau of A.3, for a panel between rigid transverse stiffeners."""
    squared = (height / length) ** 2
    return 5.34 + 4 * squared if length >= height else 4 + 5.34 * squared


def web_slenderness(height: float, thickness: float, epsilon: float, k_tau: float | None = None) -> float:
    """(5.6), or (5.5) without intermediate stiffeners."""
    return height / (thickness * epsilon * (86.4 if k_tau is None else 37.4 * math.sqrt(k_tau)))


def shear_reduction(slenderness: float, eta: float) -> float:
    """chi_w of Table 5.1 for a non-rigid end post."""
    return min(eta, 0.83 / slenderness)


def check_web(web: Web, gamma_M1: float, V: np.ndarray, N: np.ndarray, M: np.ndarray) -> list[Check]:
    """Nothing if the web is too stocky to buckle. V is the shear in this web; N and M act on the section."""
    eta = hardening_factor(web.fy)
    if web.height / web.thickness <= 72 * web.epsilon / eta:
        return []
    slenderness = web_slenderness(web.height, web.thickness, web.epsilon)
    chi = shear_reduction(slenderness, eta)
    resistance = chi * web.fy * web.height * web.thickness / (math.sqrt(3) * gamma_M1)
    values: dict[str, np.ndarray | float] = {
        "V_Ed": V,
        "h_w": web.height,
        "t_w": web.thickness,
        "f_y": web.fy,
        "epsilon": web.epsilon,
        "eta": eta,
        "gamma_M1": gamma_M1,
        "lambda_w": slenderness,
        "chi": chi,
        "resistance": resistance,
    }
    eta_3 = V / resistance
    n, m = np.abs(N) / web.N_pl_Rd, np.abs(M) / web.M_pl_Rd
    on_flanges = n / web.flange_share_N + m / web.flange_share_M
    eta_1, k_f = n + m, ratio(n + m, on_flanges)
    return SHEAR_BUCKLING.check("shear_buckling", eta_3, values) + SHEAR_WITH_BENDING.check(
        "shear_buckling",
        eta_1 + (1 - k_f) * (2 * eta_3 - 1) ** 2,
        {**values, "eta_1": eta_1, "k_f": k_f, "eta_3": eta_3},
        (eta_3 > 0.5) & (on_flanges >= 1),
    )
