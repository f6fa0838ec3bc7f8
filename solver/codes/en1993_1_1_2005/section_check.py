"""The resistance of cross-sections (6.2)."""

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ...sections import Section, stress_points
from ..check import Check, SectionForces, ratio, spread
from ..en1993_1_5_2006.shear import check_web
from . import section_rules as rules
from .annexes import partial_factors
from .classification import class_in_compression, classify
from .effective_section import effective_section, moduli
from .partial_forces import has_partial_forces, plastic_utilisation
from .plastic_interaction import Usage, plastic_interaction
from .shear import OPEN, Shear, flange_distance, shear_state, warps, webs
from .steel_section import SteelSection, steel_section
from .von_mises import governing_stresses

Values = dict[str, ArrayLike]
_ROUND_OFF = 1e-7
_BENDING = ("f_y_d", "v_y", "v_z", "v_t", "rho_y", "rho_z", "k_pl", "k_T")


def check_section(
    section: Section, material: Material, code: Code, forces: SectionForces, stability_proof: bool
) -> list[Check]:
    steel = steel_section(section, material)
    gamma_M0, gamma_M1 = partial_factors(code)
    gamma = gamma_M1 if stability_proof else gamma_M0
    classes = classify(steel, forces)
    common: Values = {**classes.values, "f_y": steel.fy, "gamma_M": gamma}
    plastic = (classes.number <= 2) & (code.section_check != "elastic")
    slender = classes.number == 4

    checks = _axial(steel, forces, gamma, common)
    checks += _elastic(steel, forces, gamma, common, ~plastic)
    if code.section_check == "fibres" and has_partial_forces(steel):
        checks += _partial_forces(steel, forces, gamma, common, plastic)
        plastic = np.zeros_like(plastic)
    if plastic.any() or slender.any():
        shear = shear_state(steel, forces, gamma)
        largest = np.maximum(np.maximum(shear.v_y, shear.v_z), shear.v_t)
        rule = rules.SHEAR if steel.shape.kind in OPEN else rules.SHEAR_CLOSED
        checks += rule.check("section", largest, {**common, **shear.values}, plastic)
        bent = plastic & ((forces.My != 0) | (forces.Mz != 0) | (forces.B != 0) | (shear.k_N < 1))
        checks += _interaction(steel, forces, gamma, shear, common, bent, code.section_check == "linear")
    for web, V, M in webs(steel, forces, gamma):
        checks += check_web(web, gamma_M1, V, forces.N, M)
    return checks


def characteristic_resistances(
    section: Section, material: Material, forces: SectionForces
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """N_Rk, My_Rk, Mz_Rk and the class of each row (Table 6.7)."""
    steel = steel_section(section, material)
    number = classify(steel, forces).number
    rows = moduli(steel, number, forces.N, forces.My, forces.Mz)
    return np.broadcast_to(rows.A * steel.fy, number.shape), rows.W_y * steel.fy, rows.W_z * steel.fy, number


def characteristic_usage(section: Section, material: Material, forces: SectionForces) -> tuple[np.ndarray, np.ndarray]:
    """N / N_Rk, and the sum of both M / M_Rk with the moments from a shifted centroid, as in (6.44)."""
    steel, N = steel_section(section, material), np.abs(forces.N)
    rows = moduli(steel, classify(steel, forces).number, forces.N, forces.My, forces.Mz)
    bending = (np.abs(forces.My) + N * rows.e_Ny) / rows.W_y + (np.abs(forces.Mz) + N * rows.e_Nz) / rows.W_z
    return N / (rows.A * steel.fy), bending / steel.fy


def _axial(steel: SteelSection, forces: SectionForces, gamma: float, common: Values) -> list[Check]:
    """No moment may lift a section above what it carries in uniform compression."""
    A: np.ndarray | float = steel.section.A
    uniform = class_in_compression(steel).number
    if uniform == 4:
        A = np.where(forces.N < 0, effective_section(steel).A, A)
        common = {**common, "class_N": np.where(forces.N < 0, 4, 1)}
    f_d = steel.fy / gamma
    values = {**common, "N_Ed": forces.N, "A": A, "f_y_d": f_d, "resistance": A * f_d}
    return rules.AXIAL.check("section", np.abs(forces.N) / (A * f_d), values)


def _elastic(steel: SteelSection, forces: SectionForces, gamma: float, common: Values, rows: np.ndarray) -> list[Check]:
    if not rows.any():
        return []
    point = {key: spread(value, rows) for key, value in governing_stresses(steel, forces.take(rows)).items()}
    sigma_v, f_d, s = np.sqrt(point["sigma_x"] ** 2 + 3 * point["tau"] ** 2), steel.fy / gamma, steel.section
    constants = {"A": s.A, "I_y": s.Iy, "I_z": s.Iz, "I_w": s.Iw}
    values = {**common, **_all_forces(forces), **constants, **point, "f_y_d": f_d, "sigma_v": sigma_v}
    rule = rules.ELASTIC_OUTLINE if steel.shape.kind == "outline" else rules.ELASTIC
    return rule.check("section", sigma_v / f_d, values, rows)


def _partial_forces(
    steel: SteelSection, forces: SectionForces, gamma: float, common: Values, rows: np.ndarray
) -> list[Check]:
    f_d = steel.fy / gamma
    utilisation = spread(plastic_utilisation(steel, forces.take(rows), f_d), rows)
    values = {**common, **_all_forces(forces), "f_y_d": f_d, "alpha_pl": ratio(1.0, utilisation)}
    return rules.PARTIAL_FORCES.check("section", utilisation, values, rows)


def _interaction(
    steel: SteelSection,
    forces: SectionForces,
    gamma: float,
    shear: Shear,
    common: Values,
    plastic: np.ndarray,
    only_linear: bool,
) -> list[Check]:
    """Normal stresses in class 4, and in the `plastic` rows."""
    number, f_d = np.asarray(common["class"]), steel.fy / gamma
    rows = moduli(steel, number, forces.N, forces.My, forces.Mz)
    N_Rd, M_y_Rd, M_z_Rd = shear.k_N * (rows.A * f_d), shear.k_y * rows.W_y * f_d, shear.k_z * rows.W_z * f_d
    B, B_Rd = (forces.B, shear.k_B * f_d * warping_modulus(steel, number)) if warps(steel) else (0.0, np.inf)
    N = np.abs(forces.N)
    m_y, m_z = (np.abs(forces.My) + N * rows.e_Ny) / M_y_Rd, (np.abs(forces.Mz) + N * rows.e_Nz) / M_z_Rd
    usage = Usage(N / N_Rd, m_y, m_z, np.abs(B) / B_Rd, M_y_Rd, M_z_Rd)
    values: Values = {
        **common,
        **{"N_Ed": forces.N, "M_y_Ed": forces.My, "M_z_Ed": forces.Mz, "B_Ed": B, "B_Rd": B_Rd},
        **{"A": rows.A, "W_y": rows.W_y, "W_z": rows.W_z},
        **shear.losses,
        **{"f_y_d": f_d, "N_Rd": N_Rd, "M_y_Rd": M_y_Rd, "M_z_Rd": M_z_Rd, "n": usage.n},
    }
    linear = usage.linear
    shifted = {**values, "e_Ny": rows.e_Ny, "e_Nz": rows.e_Nz, "m_y": m_y, "m_z": m_z}
    checks = rules.EFFECTIVE.check("section", linear, shifted, number == 4)
    for axis, m, M, M_Rd in (("y", m_y, forces.My, M_y_Rd), ("z", m_z, forces.Mz, M_z_Rd)):
        alone = plastic & (linear <= m * (1 + _ROUND_OFF)) & (m > 0)
        own = {key: values[key] for key in (*common, *_BENDING, f"W_{axis}", f"k_M{axis}", f"s_M{axis}")}
        checks += rules.BENDING[axis].check("section", m, {**own, f"M_{axis}_Ed": M, "resistance": M_Rd}, alone)
        plastic = plastic & ~alone
    if not only_linear and plastic.any() and (interaction := plastic_interaction(steel, usage, shear)):
        # The linear sum is always allowed. It is the smaller only in overload, where M_N,Rd runs out.
        rule, utilisation, further = interaction
        smaller = utilisation <= linear * (1 + 1e-12)
        checks += rule.check("section", utilisation, {**values, **further}, plastic & smaller)
        plastic = plastic & ~smaller
    return checks + rules.LINEAR.check("section", linear, values, plastic)


def warping_modulus(steel: SteelSection, number: np.ndarray) -> np.ndarray | float:
    """B_Rk over fy. It is plastic for an I of class 1 or 2, and falls with W_eff,z in class 4."""
    s = steel.shape
    modulus: np.ndarray | float = steel.section.Iw / float(np.abs(stress_points(steel.section).omega).max())
    if (number == 4).any():
        modulus = modulus * np.where(number == 4, min(effective_section(steel).W_z) / steel.Wel[1], 1.0)
    if s.kind != "I":
        return modulus
    # A tapered flange has less than its mean thickness suggests.
    flange = min(s.tf * s.b**2 / 4, s.tf_bottom * s.b_bottom**2 / 4, 0.44 * steel.Wpl[1] if s.slope else np.inf)
    return np.where(number <= 2, flange * flange_distance(steel), modulus)


def _all_forces(forces: SectionForces) -> Values:
    keys = ("N_Ed", "V_y_Ed", "V_z_Ed", "T_t_Ed", "T_w_Ed", "M_y_Ed", "M_z_Ed", "B_Ed")
    return dict(zip(keys, vars(forces).values()))
