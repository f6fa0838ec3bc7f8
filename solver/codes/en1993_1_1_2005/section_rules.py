"""The printed form of the section checks."""

from ..check import Rule

_STRENGTH = "f_y_d = {f_y} / {gamma_M}"
_LOSSES = (
    "rho_y = min(max(2 · {v_y} − 1, 0)², 0.995)",
    "rho_z = min(max(2 · {v_z} − 1, 0)², 0.995)",
    "k_T = √(max(1 − ({v_t} / {k_pl})², 0.005))",
)
# s is the share of the resistance that lies where Vz acts.
_LEFT = "k_{0} = ⟨{{k_T}} · ⟩(1⟨ − {{s_{0}}} · {{rho_z}}⟩⟨ − (1 − {{s_{0}}}) · {{rho_y}}⟩)"
_RESISTANCES = (
    _STRENGTH,
    *_LOSSES,
    *map(_LEFT.format, ("N", "My", "Mz")),
    "N_Rd = ⟨{k_N} · ⟩{A} · {f_y_d}",
    "M_y_Rd = ⟨{k_My} · ⟩{W_y} · {f_y_d}",
    "M_z_Rd = ⟨{k_Mz} · ⟩{W_z} · {f_y_d}",
    "n = |{N_Ed}| / {N_Rd}",
)
_WEB_SHARE = "{0} = min((1 − 2 · {{{1}}} · {{{2}}} / {{A}}) · (1⟨ − {{rho_{3}}}⟩), 0.5)"
_RATIOS = ("m_y = |{M_y_Ed}| / {M_N_y_Rd}", "m_z = |{M_z_Ed}| / {M_N_z_Rd}")
_BIAXIAL = "utilisation = max({n}, {m_y}, {m_z}, min({m_y}^{alpha} + {m_z}^{beta}, {m_y} + {m_z}))"

AXIAL = Rule(
    "ec3-2005.axial",
    "EN 1993-1-1, 6.2.3 and 6.2.4",
    "Axial force, without holes",
    "Normalkraft, ohne Lochschwächung",
    (_STRENGTH, "resistance = {A} · {f_y_d}", "utilisation = |{N_Ed}| / {resistance}"),
    confirmed=True,
    resistance="N_Rd",
)
SHEAR, SHEAR_CLOSED = (
    Rule(
        f"ec3-2005.{name}",
        "EN 1993-1-1, 6.2.6 and 6.2.7",
        "Shear and torsion",
        "Querkraft und Torsion",
        (
            "f_v_d = {f_y} / (√3 · {gamma_M})",
            "v_t = {T_t_Ed} / ({W_t} · {f_v_d})",
            left_by_torsion,
            "v_y = {V_y_Ed} / (⟨{k_V} · ⟩{A_v_y} · {f_v_d})",
            "v_z = {V_z_Ed} / (({k_V}⟨ − {v_w}⟩) · {A_v_z} · {f_v_d})",
            "utilisation = max({v_y}, {v_z}, {v_t})",
        ),
        confirmed=True,
    )
    for name, left_by_torsion in (("shear", "k_V = √(1 − {v_t} / 1.25)"), ("shear_closed", "k_V = 1 − {v_t}"))
)
BENDING = {
    axis: Rule(
        f"ec3-2005.bending_{axis}",
        "EN 1993-1-1, 6.2.5 and 6.2.8",
        f"Bending about {axis}",
        f"Biegung um {axis}",
        (
            _STRENGTH,
            *_LOSSES,
            _LEFT.format(f"M{axis}"),
            f"resistance = ⟨{{k_M{axis}}} · ⟩{{W_{axis}}} · {{f_y_d}}",
            f"utilisation = |{{M_{axis}_Ed}}| / {{resistance}}",
        ),
        confirmed=True,
        resistance=f"M_{axis}_Rd",
    )
    for axis in "yz"
}
LINEAR = Rule(
    "ec3-2005.linear",
    "EN 1993-1-1, 6.2.1(7)",
    "Linear interaction of plastic resistances",
    "Lineare Interaktion der plastischen Beanspruchbarkeiten",
    (*_RESISTANCES, "utilisation = {n}⟨ + |{M_y_Ed}| / {M_y_Rd}⟩⟨ + |{M_z_Ed}| / {M_z_Rd}⟩⟨ + |{B_Ed}| / {B_Rd}⟩"),
    confirmed=True,
)
EFFECTIVE = Rule(
    "ec3-2005.effective",
    "EN 1993-1-1, 6.2.9.3",
    "Effective section of class 4",
    "Wirksamer Querschnitt der Klasse 4",
    (
        *_RESISTANCES,
        "m_y = (|{M_y_Ed}|⟨ + |{N_Ed}| · {e_Ny}⟩) / {M_y_Rd}",
        "m_z = (|{M_z_Ed}|⟨ + |{N_Ed}| · {e_Nz}⟩) / {M_z_Rd}",
        "utilisation = {n}⟨ + {m_y}⟩⟨ + {m_z}⟩⟨ + |{B_Ed}| / {B_Rd}⟩",
    ),
    confirmed=True,
)
PLASTIC_I = Rule(
    "ec3-2005.plastic_i",
    "EN 1993-1-1, 6.2.9.1",
    "Plastic interaction of an I-section",
    "Plastische Interaktion eines I-Querschnitts",
    (
        *_RESISTANCES,
        _WEB_SHARE.format("a", "b", "t_f", "z"),
        "M_N_y_Rd = {M_y_Rd} · min((1 − {n}) / (1 − 0.5 · {a}), 1)",
        "M_N_z_Rd = {M_z_Rd} · (1 − (max({n} − {a}, 0) / (1 − {a}))²)",
        _RATIOS[0],
        "m_z = (|{M_z_Ed}|⟨ + |{B_Ed}| · {M_z_Rd} / {B_Rd}⟩) / {M_N_z_Rd}",
        "beta = max(5 · {n}, 1)",
        _BIAXIAL,
    ),
    confirmed=True,
)
PLASTIC_BOX = Rule(
    "ec3-2005.plastic_box",
    "EN 1993-1-1, 6.2.9.1",
    "Plastic interaction of a rectangular hollow section",
    "Plastische Interaktion eines Rechteckhohlprofils",
    (
        *_RESISTANCES,
        _WEB_SHARE.format("a_w", "b", "t_f", "z"),
        _WEB_SHARE.format("a_f", "h", "t_w", "y"),
        "M_N_y_Rd = {M_y_Rd} · min((1 − {n}) / (1 − 0.5 · {a_w}), 1)",
        "M_N_z_Rd = {M_z_Rd} · min((1 − {n}) / (1 − 0.5 · {a_f}), 1)",
        *_RATIOS,
        "alpha = 1.66 / max(1 − 1.13 · {n}², 1.66 / 6)",
        "beta = {alpha}",
        _BIAXIAL,
    ),
    confirmed=True,
)
PLASTIC_ROUND = Rule(
    "ec3-2005.plastic_round",
    "EN 1993-1-1, 6.2.9.1",
    "Plastic interaction of a tube or a round bar",
    "Plastische Interaktion eines Rohrs oder Rundstahls",
    (
        *_RESISTANCES,
        "M_N_Rd = {M_y_Rd} · (1 − {n}^1.7)",
        "utilisation = max({n}, √({M_y_Ed}² + {M_z_Ed}²) / {M_N_Rd})",
    ),
    confirmed=True,
)
PLASTIC_RECTANGLE = Rule(
    "ec3-2005.plastic_rectangle",
    "EN 1993-1-1, 6.2.9.1(3)",
    "Plastic interaction of a solid rectangle",
    "Plastische Interaktion eines Rechteckquerschnitts",
    (*_RESISTANCES, "utilisation = max({n}, (|{M_y_Ed}| / {M_y_Rd} + |{M_z_Ed}| / {M_z_Rd}) / (1 − {n}²))"),
    confirmed=True,
)
_VON_MISES = (
    _STRENGTH,
    "sigma_x = {N_Ed} / {A}⟨ + {M_y_Ed} · {z} / {I_y}⟩⟨ − {M_z_Ed} · {y} / {I_z}⟩⟨ + {B_Ed} · {omega} / {I_w}⟩",
    "sigma_v = √({sigma_x}² + 3 · {tau}²)",
    "utilisation = {sigma_v} / {f_y_d}",
)
ELASTIC = Rule(
    "ec3-2005.elastic", "EN 1993-1-1, 6.2.1(5)", "Von Mises stress", "Vergleichsspannung", _VON_MISES, confirmed=True
)
ELASTIC_OUTLINE = Rule(
    "ec3-2005.elastic_outline",
    "EN 1993-1-1, 6.2.1(5)",
    "Von Mises stress of a general outline, with an estimated peak shear stress and without warping",
    "Vergleichsspannung eines allgemeinen Umrisses, mit geschätzter größter Schubspannung und ohne Verwölbung",
    _VON_MISES,
    confirmed=False,
)
PARTIAL_FORCES = Rule(
    "ec3-2005.partial_forces",
    "EN 1993-1-1, 6.2.1(6)",
    "Full plastic capacity by the partial internal forces method",
    "Plastische Querschnittstragfähigkeit nach dem Teilschnittgrößenverfahren",
    (_STRENGTH, "utilisation = 1 / {alpha_pl}"),
    confirmed=True,
)
RULES = (
    AXIAL,
    SHEAR,
    SHEAR_CLOSED,
    *BENDING.values(),
    LINEAR,
    EFFECTIVE,
    PLASTIC_I,
    PLASTIC_BOX,
    PLASTIC_ROUND,
    PLASTIC_RECTANGLE,
    ELASTIC,
    ELASTIC_OUTLINE,
    PARTIAL_FORCES,
)
