"""Sections (6.1, 6.2) and members (6.3). The size factor k_h is left at 1."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ...sections import Section, stress_points
from ..check import Check, MemberActions, SectionForces, resisting
from ..en1993_1_1_2005.curves import reduction, slenderness
from ..en1993_1_1_2005.steel_section import major_axis, minor_axis
from . import rules
from .factors import crack_factor, strengths, timber_gamma_M

_K_M = 0.7
_BIAXIAL = 0.01  # of the resistance about the minor axis


def reason_not_checked(section: Section, material: Material) -> str | None:
    if material.timber is None:
        return f"The timber '{material.name}' has no grade, so its strengths are not known."
    if section.shape is None or section.shape.kind != "rectangle":
        return f"Timber is checked as solid rectangles only, and '{section.name}' is none."
    return None


def check_section(
    section: Section, material: Material, code: Code, forces: SectionForces, k_mod: ArrayLike
) -> list[Check]:
    timber, compressed = strengths(material), forces.N < 0
    f_0 = np.where(compressed, timber.fc0, timber.ft0)
    v = _stress_ratios(section, material, code, k_mod, f_0, forces.N, forces.My, forces.Mz)
    n, bending = v["n"], np.maximum(v["m_y"] + _K_M * v["m_z"], _K_M * v["m_y"] + v["m_z"])
    return [
        *rules.TENSION.check("section", n + bending, v, ~compressed),
        *rules.COMPRESSION.check("section", np.maximum(n, n**2 + bending), v, compressed),
        _shear(section, material, code, forces, np.asarray(k_mod)),
    ]


def check_member(
    section: Section, material: Material, code: Code, actions: MemberActions, k_mod: ArrayLike, stiffness: float
) -> list[Check]:
    """The critical forces were found with `stiffness` times the mean moduli; the code wants the 5 % values."""
    timber, major, minor = strengths(material), major_axis(section), minor_axis(section)
    section = resisting(section)
    v = _stress_ratios(section, material, code, k_mod, timber.fc0, actions.N, actions.My, actions.Mz)
    for_E, for_G = timber.E05 / (stiffness * material.E), timber.G05 / (stiffness * material.G)
    beta_c = 0.1 if timber.glulam else 0.2
    checks, k_c = [], {}
    # The section check is enough only if neither slenderness exceeds 0.3.
    slender = slenderness(section.A * timber.fc0, for_E * np.minimum(actions.N_cr_y, actions.N_cr_z)) > 0.3
    for axis, other, N_cr in (("y", "z", actions.N_cr_y), ("z", "y", actions.N_cr_z)):
        relative = slenderness(section.A * timber.fc0, for_E * N_cr)
        k, k_c[axis] = reduction(relative, beta_c, plateau=0.3)
        values = {**v, "N_cr": for_E * N_cr, "beta_c": beta_c, "lambda_rel": relative, "k": k, "chi": k_c[axis]}
        utilisation = v["n"] / k_c[axis] + v[f"m_{axis}"] + _K_M * v[f"m_{other}"]
        checks += rules.BUCKLING[axis].check(
            f"buckling_{axis}", utilisation, values, (actions.N > 0) & slender & ~np.isposinf(N_cr)
        )

    M_cr = math.sqrt(for_E * for_G) * actions.M_cr
    relative = slenderness(v[f"W_{major}"] * timber.fm, M_cr)
    k_crit = tipping_factor(relative)
    m, m_minor = v[f"m_{major}"] / k_crit, v[f"m_{minor}"]
    # (6.35) has no moment about the minor axis. The German annex adds it in (NA.61), and pairs that with (NA.60).
    biaxial = np.where(m_minor > _BIAXIAL, v["n"] / k_c[major] + m + np.minimum(m_minor**2, m_minor), np.nan)
    values = {
        **v,
        **{"M_Ed": v[f"M_{major}_Ed"], "W": v[f"W_{major}"], "M_cr": M_cr, "lambda_rel_m": relative, "chi": k_crit},
        **{"k_c": k_c[minor], "m_minor": m_minor, "m": m},
        **{"k_c_1": k_c[major], "eta_1": biaxial},
    }
    utilisation = np.maximum(np.fmax(m, biaxial), np.minimum(m**2, m) + v["n"] / k_c[minor] + m_minor)
    ranges = np.where((m > 0) & ~np.isposinf(M_cr), np.digitize(relative, (0.75, 1.4), right=True), -1)
    for number, rule in enumerate(rules.LTB):
        checks += rule.check("ltb", utilisation, values, ranges == number)
    return checks


def tipping_factor(relative: ArrayLike) -> np.ndarray:
    """k_crit of (6.34)."""
    relative = np.asarray(relative)
    return np.select(
        [relative <= 0.75, relative <= 1.4], [1.0, 1.56 - 0.75 * relative], np.maximum(relative, 1.0) ** -2
    )


def _stress_ratios(
    section: Section,
    material: Material,
    code: Code,
    k_mod: ArrayLike,
    f_0: np.ndarray | float,
    N: np.ndarray,
    My: np.ndarray,
    Mz: np.ndarray,
) -> dict[str, np.ndarray]:
    f_m, gamma = strengths(material).fm, timber_gamma_M(material, code)
    f_0_d, f_m_d = np.multiply(k_mod, f_0 / gamma), np.multiply(k_mod, f_m / gamma)
    values = {
        **{"N_Ed": N, "M_y_Ed": My, "M_z_Ed": Mz, "A": section.A, "W_y": section.Wel_y, "W_z": section.Wel_z},
        **{"k_mod": k_mod, "gamma_M": gamma, "f_0_k": f_0, "f_m_k": f_m, "f_0_d": f_0_d, "f_m_d": f_m_d},
        "n": np.abs(N) / (section.A * f_0_d),
        "m_y": np.abs(My) / (section.Wel_y * f_m_d),
        "m_z": np.abs(Mz) / (section.Wel_z * f_m_d),
    }
    return {key: np.asarray(value) for key, value in values.items()}


def _shear(section: Section, material: Material, code: Code, forces: SectionForces, k_mod: np.ndarray) -> Check:
    """The code has no rule for shear with torsion; this is that of the German annex."""
    timber, gamma = strengths(material), timber_gamma_M(material, code)
    f_v_d, k_cr = k_mod * timber.fv / gamma, crack_factor(timber, code)
    aspect = math.sqrt(max(section.Iy / section.Iz, section.Iz / section.Iy))
    k_shape = min(1 + 0.05 * aspect, 1.3)  # as amended in 2014, which is less than before
    W_t = 1 / float(np.abs(stress_points(section).tau_primary).max())
    T = forces.Mx_primary + forces.Mx_secondary
    v = 1.5 * np.hypot(forces.Vy, forces.Vz) / (k_cr * section.A * f_v_d)
    v_t = np.abs(T) / (k_shape * W_t * f_v_d)
    values: dict[str, ArrayLike] = {
        **{"V_y_Ed": forces.Vy, "V_z_Ed": forces.Vz, "T_Ed": T, "A": section.A, "W_t": W_t, "k_cr": k_cr},
        **{"k_shape": k_shape, "k_mod": k_mod, "gamma_M": gamma, "f_v_k": timber.fv, "f_v_d": f_v_d},
        **{"v": v, "v_t": v_t},
    }
    return rules.SHEAR.checked("section", np.maximum(v, v_t + np.minimum(v**2, v)), values)
