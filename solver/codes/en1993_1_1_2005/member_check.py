"""The buckling resistance of members (6.3.1 to 6.3.3)."""

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ...sections import Section
from ..check import Check, MemberActions, SectionForces
from . import member_rules as rules
from .annex_b import check_interaction
from .annexes import partial_factors
from .classification import NOISE, Classes, class_in_compression, classify
from .curves import imperfection_factor, reduction, slenderness
from .effective_section import effective_section, moduli
from .lateral_torsional import check_ltb
from .steel_section import SteelSection, minor_axis, steel_section
from .twisted_beam import check_twisted_beam

_SLIGHT_BENDING = 0.25  # over the axial stress


def check_member(section: Section, material: Material, code: Code, actions: MemberActions) -> list[Check]:
    steel, gamma_M1 = steel_section(section, material), partial_factors(code)[1]
    N, My = actions.N, np.where(actions.My_sign < 0, -actions.My, actions.My)
    classes = _member_class(steel, SectionForces.of(N=-N, My=My, Mz=actions.Mz))
    common: dict[str, ArrayLike] = {**classes.values, "f_y": steel.fy, "gamma_M1": gamma_M1}
    # Each mode: its critical force and its imperfection factor.
    modes = {
        "y": (actions.N_cr_y, imperfection_factor(section, material, "y")),
        "z": (actions.N_cr_z, imperfection_factor(section, material, "z")),
        "torsional": (actions.N_cr_T, imperfection_factor(section, material, minor_axis(section))),
    }
    strut = {**common, **_strut_area(steel, actions, classes)}
    checks = [check for mode, given in modes.items() for check in _strut(steel, gamma_M1, N, mode, *given, strut)]

    rows = moduli(steel, classes.number, -N, My, np.zeros_like(N))
    upright, minor = steel.upright, minor_axis(section)
    ltb_checks, chi_LT = check_ltb(steel, material, code, actions, rows.W_y if upright else rows.W_z, common)

    N_Rk, M_y_Rk, M_z_Rk = rows.A * steel.fy, rows.W_y * steel.fy, rows.W_z * steel.fy
    # Torsional buckling stands in for buckling about the minor axis where it comes first.
    N_cr = {axis: modes[axis][0] for axis in "yz"} | {minor: np.minimum(modes[minor][0], actions.N_cr_T)}
    lambdas = {axis: slenderness(N_Rk, N_cr[axis]) for axis in "yz"}
    chi = {axis: reduction(lambdas[axis], modes[axis][1])[1] for axis in "yz"}
    chi_LT_y, chi_LT_z = (chi_LT, 1.0) if upright else (1.0, chi_LT)
    n_y, n_z = (N * gamma_M1 / (chi[axis] * N_Rk) for axis in "yz")
    m_y = (actions.My + N * rows.e_Ny) * gamma_M1 / (chi_LT_y * M_y_Rk)
    m_z = (actions.Mz + N * rows.e_Nz) * gamma_M1 / (chi_LT_z * M_z_Rk)
    terms = {
        **common,
        **{"N_Ed": N, "M_y_Ed": actions.My, "M_z_Ed": actions.Mz, "N_Rk": N_Rk, "M_y_Rk": M_y_Rk, "M_z_Rk": M_z_Rk},
        **{"e_Ny": rows.e_Ny, "e_Nz": rows.e_Nz, "lambda_y": lambdas["y"], "lambda_z": lambdas["z"]},
        **{"chi_y": chi["y"], "chi_z": chi["z"], "chi_LT_y": chi_LT_y, "chi_LT_z": chi_LT_z},
        **{"n_y": n_y, "n_z": n_z, "m_y": m_y, "m_z": m_z},
    }
    interacting = sum(np.where(term > NOISE, 1, 0) for term in (n_y, m_y, m_z)) >= np.array(2)
    arrays = {key: np.asarray(value) for key, value in terms.items()}
    interactions = check_interaction(steel, actions, arrays, interacting)
    return checks + ltb_checks + interactions + check_twisted_beam(steel, actions, arrays, interactions)


def _member_class(steel: SteelSection, forces: SectionForces) -> Classes:
    """Under N with the largest moments together. The sign of Mz is not known, which matters for a channel."""
    classes = classify(steel, forces)
    if steel.shape.kind == "U":
        return classes.worse(classify(steel, SectionForces.of(N=forces.N, My=forces.My, Mz=-forces.Mz)))
    return classes


def _strut_area(steel: SteelSection, actions: MemberActions, classes: Classes) -> dict[str, ArrayLike]:
    """By the member's class. A slight moment must not lift a strut above what it carries without one."""
    if class_in_compression(steel).number < 4:
        return {"A": steel.section.A}
    bending = actions.My / steel.Wel[0] + actions.Mz / steel.Wel[1]
    slender = (classes.number == 4) | (bending < _SLIGHT_BENDING * actions.N / steel.section.A)
    A = np.where(slender, effective_section(steel).A, steel.section.A)
    return {"class_N": np.where(slender, 4, np.nan), "A": A}


def _strut(
    steel: SteelSection,
    gamma_M1: float,
    N: np.ndarray,
    mode: str,
    N_cr: np.ndarray,
    alpha: float,
    common: dict[str, ArrayLike],
) -> list[Check]:
    A = np.asarray(common["A"])
    relative = slenderness(A * steel.fy, N_cr)
    Phi, chi = reduction(relative, alpha)
    resistance = chi * A * steel.fy / gamma_M1
    values: dict[str, ArrayLike] = {
        **common,
        **{"N_Ed": N, "N_cr": N_cr, "alpha": alpha},
        **{"lambda": relative, "Phi": Phi, "chi": chi, "resistance": resistance},
    }
    rule = rules.TORSIONAL if mode == "torsional" else rules.FLEXURAL
    return rule.check(f"buckling_{mode}", N / resistance, values, ~(N <= 0) & ~np.isposinf(N_cr))
