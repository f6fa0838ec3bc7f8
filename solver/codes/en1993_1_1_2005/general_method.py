"""The general method (6.3.4)."""

import numpy as np
from numpy.typing import ArrayLike

from ...model.materials import Material
from ...model.settings import Code
from ...sections import Section
from ..check import Check
from . import member_rules as rules
from .annexes import ANNEXES, partial_factors
from .curves import ALPHA, imperfection_factor, ltb_curve, reduction, slenderness
from .steel_section import is_symmetric_I, minor_axis, steel_section


def reason_no_general_method(section: Section, code: Code) -> str | None:
    kind = section.shape.kind if section.shape else None
    if ANNEXES[code.annex].restricts_general_method and kind != "I":
        return f"The annex {code.annex} allows the general method of 6.3.4 for I-sections only."
    if kind in ("L", "outline", None):
        return "The general method of 6.3.4 needs a section that is symmetric about the plane of loading."
    return None


def check_general(
    section: Section,
    material: Material,
    code: Code,
    alpha_ult: ArrayLike,
    alpha_cr_op: ArrayLike,
    has_compression: ArrayLike,
    has_bending: ArrayLike,
) -> Check:
    """(6.63), with the smaller of chi and chi_LT where both actions are present."""
    shape, annex = steel_section(section, material).shape, ANNEXES[code.annex]
    alpha_ult, alpha_cr_op = np.broadcast_arrays(np.atleast_1d(alpha_ult), alpha_cr_op)
    unloaded = np.isposinf(alpha_ult)
    lambda_op = slenderness(np.where(unloaded, 0.0, alpha_ult), alpha_cr_op)
    alpha = imperfection_factor(section, material, minor_axis(section))
    Phi, chi_z = reduction(lambda_op, alpha)
    rolled = code.ltb == "rolled" and is_symmetric_I(shape) and not annex.restricts_general_method
    alpha_LT = ALPHA[ltb_curve(shape, rolled)]
    plateau, beta = (annex.lambda_LT_0, annex.beta_LT) if rolled else (0.2, 1.0)
    Phi_LT, chi_LT = reduction(lambda_op, alpha_LT, plateau, beta)
    compressed, bent = np.asarray(has_compression, bool), np.asarray(has_bending, bool)
    chi = np.minimum(np.where(compressed, chi_z, 1.0), np.where(bent, chi_LT, 1.0))
    Phi, chi_z = np.where(compressed, Phi, np.nan), np.where(compressed, chi_z, np.nan)
    Phi_LT, chi_LT = np.where(bent, Phi_LT, np.nan), np.where(bent, chi_LT, np.nan)
    gamma_M1 = partial_factors(code)[1]
    values: dict[str, ArrayLike] = {
        **{"alpha_ult_k": alpha_ult, "alpha_cr_op": alpha_cr_op, "gamma_M1": gamma_M1, "lambda_op": lambda_op},
        **{"alpha": alpha, "Phi": Phi, "chi_z": chi_z, "alpha_LT": alpha_LT, "lambda_LT_0": plateau, "beta": beta},
        **{"Phi_LT": Phi_LT, "chi_LT": chi_LT, "chi": chi},
    }
    with np.errstate(divide="ignore"):
        return rules.GENERAL.checked("general", gamma_M1 / (chi * alpha_ult), values)
