"""Bending with axial force in classes 1 and 2 (6.2.9.1)."""

from dataclasses import dataclass

import numpy as np

from ..check import Rule, ratio
from . import section_rules as rules
from .shear import Shear
from .steel_section import SteelSection, is_symmetric_I


@dataclass(frozen=True)
class Usage:
    """Each force over its own resistance, after shear and torsion have taken their part."""

    n: np.ndarray
    m_y: np.ndarray
    m_z: np.ndarray
    b: np.ndarray
    M_y_Rd: np.ndarray
    M_z_Rd: np.ndarray

    @property
    def linear(self) -> np.ndarray:
        return self.n + self.m_y + self.m_z + self.b


Interaction = tuple[Rule, np.ndarray, dict[str, np.ndarray | float]]


def plastic_interaction(steel: SteelSection, usage: Usage, shear: Shear) -> Interaction | None:
    """None for the shapes that have no formula."""
    s, A, n = steel.shape, steel.section.A, usage.n
    spare = np.maximum(1 - n, 0.0)

    def web_share(flange: float, rho: np.ndarray) -> np.ndarray:
        return np.clip((1 - 2 * flange / A) * (1 - rho), 0.0, 0.5)

    if is_symmetric_I(s):
        a = web_share(s.b * s.tf, shear.rho_z)
        left_y = np.minimum(spare / (1 - 0.5 * a), 1.0)
        left_z = np.maximum(1 - (np.maximum(n - a, 0.0) / (1 - a)) ** 2, 0.0)
        utilisation, values = _biaxial(usage, left_y, left_z, 2.0, np.maximum(5 * n, 1.0))
        return rules.PLASTIC_I, utilisation, {"b": s.b, "t_f": s.tf, "a": a, **values}
    if s.kind in ("RHS", "box"):
        a_w, a_f = web_share(s.b * s.tf, shear.rho_z), web_share(s.h * s.tw, shear.rho_y)
        left_y, left_z = (np.minimum(spare / (1 - 0.5 * a), 1.0) for a in (a_w, a_f))
        exponent = 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)
        utilisation, values = _biaxial(usage, left_y, left_z, exponent, exponent)
        walls = {"b": s.b, "h": s.h, "t_f": s.tf, "t_w": s.tw}
        return rules.PLASTIC_BOX, utilisation, {**walls, "a_w": a_w, "a_f": a_f, **values}
    if s.kind in ("CHS", "round"):
        left = np.maximum(1 - n**1.7, 0.0)
        bending = ratio(np.sqrt(usage.m_y**2 + usage.m_z**2), left)
        return rules.PLASTIC_ROUND, np.maximum(n, bending), {"M_N_Rd": left * usage.M_y_Rd}
    if s.kind == "rectangle":
        return rules.PLASTIC_RECTANGLE, np.maximum(n, ratio(usage.m_y + usage.m_z, 1 - n**2)), {}
    return None


def _biaxial(
    usage: Usage, left_y: np.ndarray, left_z: np.ndarray, alpha: np.ndarray | float, beta: np.ndarray
) -> tuple[np.ndarray, dict[str, np.ndarray | float]]:
    """(6.41). A bimoment bends the flanges as Mz does, so it counts as Mz."""
    m_y, m_z = ratio(usage.m_y, left_y), ratio(usage.m_z + usage.b, left_z)
    with np.errstate(over="ignore"):
        # Beyond 1 the powers would overstate the overload.
        together = np.minimum(m_y**alpha + m_z**beta, m_y + m_z)
    reduced = {"M_N_y_Rd": left_y * usage.M_y_Rd, "M_N_z_Rd": left_z * usage.M_z_Rd}
    utilisation = np.maximum(np.maximum(usage.n, together), np.maximum(m_y, m_z))
    return utilisation, {**reduced, "m_y": m_y, "m_z": m_z, "alpha": alpha, "beta": beta}
