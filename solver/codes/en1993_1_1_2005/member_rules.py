"""The printed form of the member checks."""

from ..check import Rule


def _curve(Phi: str, chi: str, slenderness: str, alpha: str) -> tuple[str, str]:
    return (
        f"{Phi} = 0.5 · (1 + {{{alpha}}} · ({{{slenderness}}} − 0.2) + {{{slenderness}}}²)",
        f"{chi} = min(1 / ({{{Phi}}} + √({{{Phi}}}² − {{{slenderness}}}²)), 1)",
    )


def _rolled_curve(Phi: str, chi: str, slenderness: str) -> tuple[str, str]:
    squared = f"{{{slenderness}}}²"
    return (
        f"{Phi} = 0.5 · (1 + {{alpha_LT}} · ({{{slenderness}}} − {{lambda_LT_0}}) + {{beta}} · {squared})",
        f"{chi} = min(1 / ({{{Phi}}} + √({{{Phi}}}² − {{beta}} · {squared})), 1 / max({squared}, 1))",
    )


_STRUT = (
    "lambda = √({A} · {f_y} / {N_cr})",
    *_curve("Phi", "chi", "lambda", "alpha"),
    "resistance = {chi} · {A} · {f_y} / {gamma_M1}",
    "utilisation = {N_Ed} / {resistance}",
)
_LT_SLENDERNESS = "lambda_LT = √({W} · {f_y} / {M_cr})"
_LT_RESULT = ("resistance = {chi} · {W} · {f_y} / {gamma_M1}", "utilisation = {M_Ed} / {resistance}")

FLEXURAL = Rule("ec3-2005.flexural", "EN 1993-1-1, 6.3.1", "Flexural buckling", "Biegeknicken", _STRUT, True, "N_b_Rd")
TORSIONAL = Rule(
    "ec3-2005.torsional",
    "EN 1993-1-1, 6.3.1.4",
    "Torsional and flexural-torsional buckling",
    "Drillknicken und Biegedrillknicken unter Druck",
    _STRUT,
    confirmed=True,
    resistance="N_b_Rd",
)
LTB_GENERAL = Rule(
    "ec3-2005.ltb_general",
    "EN 1993-1-1, 6.3.2.2",
    "Lateral-torsional buckling, general case",
    "Biegedrillknicken, allgemeiner Fall",
    (_LT_SLENDERNESS, *_curve("Phi_LT", "chi", "lambda_LT", "alpha_LT"), *_LT_RESULT),
    confirmed=True,
    resistance="M_b_Rd",
)
LTB_STOCKY = Rule(
    "ec3-2005.ltb_stocky",
    "EN 1993-1-1, 6.3.2.2(4)",
    "Lateral-torsional buckling may be ignored at this slenderness",
    "Biegedrillknicken darf bei dieser Schlankheit vernachlässigt werden",
    (_LT_SLENDERNESS, *_LT_RESULT),
    confirmed=True,
    resistance="M_b_Rd",
)
LTB_IMMUNE = Rule(
    "ec3-2005.ltb_immune",
    "EN 1993-1-1, 6.3.2.1(2)",
    "Square and round closed sections do not buckle laterally",
    "Quadratische und runde geschlossene Querschnitte sind nicht biegedrillknickgefährdet",
    _LT_RESULT,
    confirmed=True,
    resistance="M_b_Rd",
)
LTB_ROLLED = Rule(
    "ec3-2005.ltb_rolled",
    "EN 1993-1-1, 6.3.2.3",
    "Lateral-torsional buckling of rolled or equivalent welded sections",
    "Biegedrillknicken gewalzter oder gleichartiger geschweißter Querschnitte",
    (
        _LT_SLENDERNESS,
        *_rolled_curve("Phi_LT", "chi_LT", "lambda_LT"),
        "f = min(1 − 0.5 · (1 − {k_c}) · (1 − 2 · ({lambda_LT} − 0.8)²), 1)",
        "chi = min({chi_LT} / {f}, 1 / max({lambda_LT}², 1))",
        *_LT_RESULT,
    ),
    confirmed=True,
    resistance="M_b_Rd",
)
LTB_FLANGE = Rule(
    "ec3-2005.ltb_flange",
    "EN 1993-1-1, 6.3.2.4",
    "The compression flange as a strut",
    "Druckgurt als Druckstab",
    (
        _LT_SLENDERNESS,
        "lambda_f = {k_c} · {L_c} / ({i_f_z} · {lambda_1})",
        *_curve("Phi", "chi_f", "lambda_f", "alpha"),
        "chi = min(max({lambda_c_0} / {lambda_f}, {k_fl} · {chi_f}), 1 / max({lambda_LT}², 1))",
        *_LT_RESULT,
    ),
    confirmed=True,
    resistance="M_b_Rd",
)
LTB_TWISTED = Rule(
    "ec3-2005.ltb_torsion",
    "EN 1993-6, A.2",
    "Lateral-torsional buckling with torsion, added to the utilisation without it",
    "Biegedrillknicken mit Torsion, zuzüglich der Ausnutzung ohne Torsion",
    (
        "m_w = {B_Ed} · {gamma_M1} / {B_Rk}",
        "m_phi = {M_z_phi} · {gamma_M1} / {M_z_Rk}",
        "k_w = 0.7 − 0.2 · min({m_w}, 1)",
        "k_zw = 1 − min({m_z} + {m_phi}, 1)",
        "k_alpha = 1 / max(1 − {M_y_Ed} / {M_cr}, 0.01)",
        "utilisation = {eta_0} + {m_phi} + {k_w} · {k_zw} · {k_alpha} · {m_w}",
    ),
    confirmed=False,
)

_TERMS = (
    "n_y = {N_Ed} · {gamma_M1} / ({chi_y} · {N_Rk})",
    "n_z = {N_Ed} · {gamma_M1} / ({chi_z} · {N_Rk})",
    "m_y = ({M_y_Ed}⟨ + {N_Ed} · {e_Ny}⟩) · {gamma_M1} / (⟨{chi_LT_y} · ⟩{M_y_Rk})",
    "m_z = ({M_z_Ed}⟨ + {N_Ed} · {e_Nz}⟩) · {gamma_M1} / (⟨{chi_LT_z} · ⟩{M_z_Rk})",
)
_SUMS = {
    "y": "utilisation = {n_y}⟨ + {k_yy} · {m_y}⟩⟨ + {k_yz} · {m_z}⟩",
    "z": "utilisation = {n_z}⟨ + {k_zy} · {m_y}⟩⟨ + {k_zz} · {m_z}⟩",
}
# A factor k_yy or k_zz is C_m (1 + g n), and a rule prints the growth g of its own column of the table.
_K = ("k_yy = {C_my} · (1 + {g_y} · min({n_y}, 1))", "k_zz = {C_mz} · (1 + {g_z} · min({n_z}, 1))")
_GROWTH = {
    "plastic": ("g_y = min({lambda_y} − 0.2, 0.8)", "g_z = min(2 · {lambda_z} − 0.6, 1.4)"),
    "hollow": ("g_y = min({lambda_y} − 0.2, 0.8)", "g_z = min({lambda_z} − 0.2, 0.8)"),
    "elastic": ("g_y = 0.6 · min({lambda_y}, 1)", "g_z = 0.6 · min({lambda_z}, 1)"),
}
_TWISTING = "1 − {0} · min({{lambda_z}}, 1) · min({{n_z}}, 1) / ({{C_mLT}} − 0.25)"
_CROSS = {
    ("y", "plastic"): "k_yz = 0.6 · {k_zz}",
    ("y", "hollow"): "k_yz = 0.6 · {k_zz}",
    ("y", "elastic"): "k_yz = {k_zz}",
    ("z", "plastic"): "k_zy = 0.6 · {k_yy}",
    ("z", "hollow"): "k_zy = 0.6 · {k_yy}",
    ("z", "elastic"): "k_zy = 0.8 · {k_yy}",
    **dict.fromkeys((("z", "plastic_twisting"), ("z", "hollow_twisting")), "k_zy = " + _TWISTING.format(0.1)),
    **dict.fromkeys(
        (("z", "plastic_stocky"), ("z", "hollow_stocky")), f"k_zy = min(0.6 + {{lambda_z}}, {_TWISTING.format(0.1)})"
    ),
    ("z", "elastic_twisting"): "k_zy = " + _TWISTING.format(0.05),
}
_EQUATION = {"y": "(6.61)", "z": "(6.62)"}
ANNEX_B = {
    (axis, case): Rule(
        f"ec3-2005.interaction_{axis}.{case}",
        f"EN 1993-1-1, 6.3.3 {_EQUATION[axis]}, Table B.{2 if '_' in case else 1}",
        f"Bending and compression, buckling about {axis}",
        f"Biegung und Druck, Knicken um {axis}",
        (*_TERMS, *_GROWTH[case.split("_")[0]], *_K, cross, _SUMS[axis]),
        confirmed=True,
    )
    for (axis, case), cross in _CROSS.items()
}
BEYOND_ANNEX_B = Rule(
    "ec3-2005.interaction_envelope",
    "EN 1993-1-1, 6.3.3",
    "Bending and compression of a section outside Annex B, with the largest of its factors",
    "Biegung und Druck bei einem Querschnitt außerhalb von Anhang B, mit dem größten seiner Beiwerte",
    (
        "n = {N_Ed} · {gamma_M1} / ({chi} · {N_Rk})",
        *_TERMS[2:],
        "k_y = max({C_my} · (1 + 1.4 · min({lambda_y}, 1) · {n}), 1)",
        "k_z = max({C_mz} · (1 + 1.4 · min({lambda_z}, 1) · {n}), 1)",
        "utilisation = {n}⟨ + {k_y} · {m_y}⟩⟨ + {k_z} · {m_z}⟩",
    ),
    confirmed=False,
)

_OUT_OF_PLANE = ("lambda_op = √({alpha_ult_k} / {alpha_cr_op})", *_curve("Phi", "chi_z", "lambda_op", "alpha"))
GENERAL = Rule(
    "ec3-2005.general",
    "EN 1993-1-1, 6.3.4",
    "General method for buckling out of the plane",
    "Allgemeines Verfahren für Knicken und Biegedrillknicken aus der Ebene",
    (
        *_OUT_OF_PLANE,
        *_rolled_curve("Phi_LT", "chi_LT", "lambda_op"),
        "chi = min({chi_z}, {chi_LT})",
        "chi = {chi_z}",
        "chi = {chi_LT}",
        "utilisation = {gamma_M1} / ({chi} · {alpha_ult_k})",
    ),
    confirmed=True,
)
RULES = (
    FLEXURAL,
    TORSIONAL,
    LTB_GENERAL,
    LTB_STOCKY,
    LTB_IMMUNE,
    LTB_ROLLED,
    LTB_FLANGE,
    LTB_TWISTED,
    *ANNEX_B.values(),
    BEYOND_ANNEX_B,
    GENERAL,
)
