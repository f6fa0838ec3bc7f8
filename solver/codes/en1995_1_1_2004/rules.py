"""The printed form of the timber checks."""

from ..check import Rule

_STRESSES = (
    "f_0_d = {k_mod} · {f_0_k} / {gamma_M}",
    "f_m_d = {k_mod} · {f_m_k} / {gamma_M}",
    "n = |{N_Ed}| / ({A} · {f_0_d})",
    "m_y = |{M_y_Ed}| / ({W_y} · {f_m_d})",
    "m_z = |{M_z_Ed}| / ({W_z} · {f_m_d})",
)
_BENDING = "max({m_y} + 0.7 · {m_z}, 0.7 · {m_y} + {m_z})"

TENSION = Rule(
    "ec5-2004.tension_bending",
    "EN 1995-1-1, 6.2.3",
    "Bending with tension",
    "Biegung und Zug",
    (*_STRESSES, f"utilisation = {{n}} + {_BENDING}"),
    confirmed=True,
)
COMPRESSION = Rule(
    "ec5-2004.compression_bending",
    "EN 1995-1-1, 6.2.4",
    "Bending with compression",
    "Biegung und Druck",
    (*_STRESSES, f"utilisation = max({{n}}, {{n}}² + {_BENDING})"),
    confirmed=True,
)
SHEAR = Rule(
    "ec5-2004.shear",
    "EN 1995-1-1, 6.1.7 and 6.1.8",
    "Shear and torsion",
    "Schub und Torsion",
    (
        "f_v_d = {k_mod} · {f_v_k} / {gamma_M}",
        "v = 1.5 · √({V_y_Ed}² + {V_z_Ed}²) / ({k_cr} · {A} · {f_v_d})",
        "v_t = |{T_Ed}| / ({k_shape} · {W_t} · {f_v_d})",
        "utilisation = max({v}, {v_t} + min({v}², {v}))",
    ),
    confirmed=False,
)
BUCKLING = {
    axis: Rule(
        f"ec5-2004.buckling_{axis}",
        f"EN 1995-1-1, 6.3.2 ({equation})",
        f"Compression and bending, buckling about {axis}",
        f"Druck und Biegung, Knicken um {axis}",
        (
            *_STRESSES,
            "lambda_rel = √({A} · {f_0_k} / {N_cr})",
            "k = 0.5 · (1 + {beta_c} · ({lambda_rel} − 0.3) + {lambda_rel}²)",
            "chi = min(1 / ({k} + √({k}² − {lambda_rel}²)), 1)",
            f"utilisation = {{n}} / {{chi}} + {{m_{axis}}} + 0.7 · {{m_{other}}}",
        ),
        confirmed=True,
    )
    for axis, other, equation in (("y", "z", "6.23"), ("z", "y", "6.24"))
}
_TIPPING = "min({m}², {m})⟨ + {n} / {k_c}⟩⟨ + {m_minor}⟩"
# One for each range of (6.34).
LTB = tuple(
    Rule(
        f"ec5-2004.{name}",
        "EN 1995-1-1, 6.3.3",
        "Lateral-torsional buckling",
        "Biegedrillknicken",
        (
            *_STRESSES,
            "lambda_rel_m = √({W} · {f_m_k} / {M_cr})",
            *k_crit,
            "m = |{M_Ed}| / ({chi} · {W} · {f_m_d})",
            "eta_1 = {m}⟨ + {n} / {k_c_1}⟩ + min({m_minor}², {m_minor})",
            f"utilisation = max({{eta_1}}, {_TIPPING})",
            f"utilisation = max({{m}}, {_TIPPING})",
        ),
        confirmed=True,
    )
    for name, k_crit in (
        ("ltb_stocky", ()),
        ("ltb", ("chi = 1.56 − 0.75 · {lambda_rel_m}",)),
        ("ltb_slender", ("chi = 1 / {lambda_rel_m}²",)),
    )
)
IMPERFECTIONS = Rule(
    "ec5-2004.imperfections",
    "EN 1995-1-1, 5.4.4",
    "Imperfections",
    "Imperfektionen",
    ("phi = 0.005 · min(√(5 / {height}), 1)", "e_0 = {L} / 400"),
    confirmed=True,
)
RULES = (TENSION, COMPRESSION, SHEAR, *BUCKLING.values(), *LTB, IMPERFECTIONS)
