"""Members in bending and compression: (6.61) and (6.62) with the factors of Annex B."""

import numpy as np

from ..check import Check, MemberActions
from . import member_rules as rules
from .lateral_torsional import has_firm_ends
from .moment_diagrams import equivalent_moment_factor
from .steel_section import HOLLOW, SteelSection, is_symmetric_I

Values = dict[str, np.ndarray]
_ROUND_OFF = 1e-6


def check_interaction(steel: SteelSection, actions: MemberActions, terms: Values, rows: np.ndarray) -> list[Check]:
    """`terms` holds the class, the slendernesses, and the ratios n and m with what they were made of."""
    if not rows.any():
        return []
    values = {
        **terms,
        "C_my": _moment_factor(actions.diagram_y, actions.sway_y, actions.loose_y, terms["e_Ny"]),
        "C_mz": _moment_factor(actions.diagram_z, actions.sway_z, actions.loose_z, terms["e_Nz"]),
    }
    closed = steel.shape.kind in (*HOLLOW, "round")
    if closed:
        # Table B.1 treats both axes of a hollow section alike, except in classes 3 and 4. Table B.2 does not.
        covered = ((values["class"] <= 2) & (values["chi_LT_z"] == 1)) | steel.upright
    else:
        covered = np.array(steel.upright and (is_symmetric_I(steel.shape) or steel.shape.kind == "rectangle"))
    checks = _tabulated(steel, actions, values, rows & covered, closed) if (rows & covered).any() else []
    return checks + (_envelope(values, rows & ~covered) if (rows & ~covered).any() else [])


def _moment_factor(diagram: np.ndarray, sway: np.ndarray, loose: np.ndarray, e_N: np.ndarray) -> np.ndarray:
    """The moment from a shifted centroid is uniform, so it gets no relief."""
    return np.where(np.logical_or(loose, e_N > 0), 1.0, np.where(sway, 0.9, equivalent_moment_factor(diagram)))


def _tabulated(steel: SteelSection, actions: MemberActions, v: Values, rows: np.ndarray, closed: bool) -> list[Check]:
    plastic, lambda_y, lambda_z = v["class"] <= 2, v["lambda_y"], v["lambda_z"]
    hollow = steel.shape.kind in HOLLOW
    plastic_z = np.minimum(lambda_z - 0.2, 0.8) if hollow else np.minimum(2 * lambda_z - 0.6, 1.4)
    g_y = np.where(plastic, np.minimum(lambda_y - 0.2, 0.8), 0.6 * np.minimum(lambda_y, 1))
    g_z = np.where(plastic, plastic_z, 0.6 * np.minimum(lambda_z, 1))
    # The table ends at n = 1. Beyond it, a stocky member's g < 0 would turn a moment into a relief.
    k_yy = v["C_my"] * (1 + g_y * np.minimum(v["n_y"], 1))
    k_zz = v["C_mz"] * (1 + g_z * np.minimum(v["n_z"], 1))
    k_yz = np.where(plastic, 0.6, 1.0) * k_zz

    twisting = np.broadcast_to(v["chi_LT_y"] < 1, rows.shape) if closed else ~np.isposinf(actions.M_cr)
    C_mLT = np.ones(rows.shape)
    if twisting.any():
        C_mLT = np.where(has_firm_ends(steel, actions), equivalent_moment_factor(actions.diagram_lt), 1.0)
    free = 1 - np.where(plastic, 0.1, 0.05) * np.minimum(lambda_z, 1) * np.minimum(v["n_z"], 1) / (C_mLT - 0.25)
    # An infinite N_cr,z beside a finite M_cr says nothing about how stocky the member is.
    stocky = twisting & plastic & (lambda_z < 0.4) & np.isfinite(actions.N_cr_z)
    k_zy = np.where(stocky, np.minimum(0.6 + lambda_z, free), free)
    k_zy = np.where(twisting, k_zy, np.where(plastic, 0.6, 0.8) * k_yy)

    both = {**v, "g_y": g_y, "g_z": g_z, "k_yy": k_yy, "k_zz": k_zz}
    both |= _over_the_span(v, "z", actions.diagram_z, actions.loose_z)
    y = both | _over_the_span(v, "y", actions.diagram_y, actions.loose_y)
    z = both | _over_the_span(v, "y", actions.diagram_y, np.logical_or(actions.loose_y, twisting))
    about_y = v["n_y"] + k_yy * y["m_y"] + k_yz * y["m_z"], {**y, "chi": v["chi_y"], "k_yz": k_yz}
    about_z = v["n_z"] + k_zy * z["m_y"] + k_zz * z["m_z"], {**z, "chi": v["chi_z"], "C_mLT": C_mLT, "k_zy": k_zy}
    column = "hollow" if hollow else "plastic"
    cases = {
        ("y", column): plastic,
        ("y", "elastic"): ~plastic,
        ("z", column): plastic & ~twisting,
        ("z", "elastic"): ~plastic & ~twisting,
        ("z", f"{column}_twisting"): plastic & twisting & ~stocky,
        ("z", f"{column}_stocky"): stocky,
        ("z", "elastic_twisting"): ~plastic & twisting,
    }
    return [
        check
        for (axis, case), applies in cases.items()
        for check in rules.ANNEX_B[axis, case].check(
            f"interaction_{axis}", *(about_y if axis == "y" else about_z), rows & applies
        )
    ]


def _over_the_span(v: Values, axis: str, diagram: np.ndarray, local: np.ndarray) -> Values:
    """C_m belongs to the largest moment of its diagram, which may lie in another row's stretch, with its chi_LT."""
    largest = np.abs(diagram).max(axis=-1)
    m = (largest + v["N_Ed"] * v[f"e_N{axis}"]) * v["gamma_M1"] / v[f"M_{axis}_Rk"]
    leads = (m > v[f"m_{axis}"] * (1 + _ROUND_OFF)) & np.logical_not(local)
    found: dict[str, np.ndarray | float] = {f"M_{axis}_Ed": largest, f"chi_LT_{axis}": 1.0, f"m_{axis}": m}
    return {key: np.where(leads, value, v[key]) for key, value in found.items()}


def _envelope(v: Values, rows: np.ndarray) -> list[Check]:
    """No factor of Annex B is larger than these, and N is set against the lowest buckling resistance."""
    n = np.maximum(v["n_y"], v["n_z"])
    k_y, k_z = (np.maximum(v[f"C_m{a}"] * (1 + 1.4 * np.minimum(v[f"lambda_{a}"], 1) * n), 1.0) for a in "yz")
    values = {key: value for key, value in v.items() if key not in ("n_y", "n_z")}
    values |= {"chi": np.minimum(v["chi_y"], v["chi_z"]), "n": n, "k_y": k_y, "k_z": k_z}
    utilisation = n + k_y * v["m_y"] + k_z * v["m_z"]
    about_y = v["n_y"] > v["n_z"]
    return [
        *rules.BEYOND_ANNEX_B.check("interaction_y", utilisation, values, rows & about_y),
        *rules.BEYOND_ANNEX_B.check("interaction_z", utilisation, values, rows & ~about_y),
    ]
