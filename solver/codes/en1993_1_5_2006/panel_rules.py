"""The checks of a panel, as they are printed."""

from collections.abc import Mapping
from typing import NamedTuple

from ..check import Rule


class PanelCheck(NamedTuple):
    name: str
    rule: Rule
    values: Mapping[str, float]  # with the utilisation


def _column(index: str, slenderness: str, alpha: str) -> tuple[str, str]:
    return (
        f"Phi_{index} = 0.5 · (1 + {alpha} · ({{{slenderness}}} − 0.2) + {{{slenderness}}}²)",
        f"chi_{index} = min(1, 1 / ({{Phi_{index}}} + √({{Phi_{index}}}² − {{{slenderness}}}²)))",
    )


def _between(index: str, rho: str, chi: str, plate: str, column: str) -> tuple[str, str]:
    return (
        f"xi_{index} = min(max({{{plate}}} / {{{column}}} − 1, 0), 1)",
        f"rho_c_{index} = ({{{rho}}} − {{{chi}}}) · {{xi_{index}}} · (2 − {{xi_{index}}}) + {{{chi}}}",
    )


def _shear_curve(slenderness: str, rigid: bool) -> str:
    return f"chi_w = 1.37 / (0.7 + {{{slenderness}}})" if rigid else f"chi_w = min({{eta}}, 0.83 / {{{slenderness}}})"


def _equivalent(x: str) -> str:
    return f"sigma_v = √({{{x}}}²⟨ + {{sigma_z_Ed}}²⟩⟨ − {{{x}}} · {{sigma_z_Ed}}⟩⟨ + 3 · {{tau_Ed}}²⟩)"


def _post(rigid: bool) -> tuple[str, str, str]:
    return ("_rigid", ", rigid end post", ", starre Auflagersteife") if rigid else ("", "", "")


_WINTER = ("k_p = 0.055 · (3 + {psi})", "rho_p = min(1, ({lambda_p} − {k_p}) / {lambda_p}²)")
_STIFFENER = (
    *_column("sl", "lambda_sl", "{alpha_e}"),
    *_between("sl", "rho_p", "chi_sl", "sigma_cr_p_sl", "sigma_cr_sl"),
)
_ON_EFFECTIVE_SECTION = "utilisation = {sigma_eff} · {gamma_M} / {f_y}"


def _reduced_stress(rigid: bool) -> Rule:
    suffix, english, german = _post(rigid)
    lines = (
        _equivalent("sigma_x_v"),
        "alpha_ult_k = {f_y} / {sigma_v}",
        "lambda_p = √({alpha_ult_k} / {alpha_cr})",
        *_WINTER,
        *_column("c", "lambda_p", "0.21"),
        *_between("x", "rho_p", "chi_c", "sigma_cr_p", "sigma_cr_c"),
        *_STIFFENER,
        "rho_x = min({rho_p}, {rho_c_x}, {rho_c_sl})",
        "rho_x = min({rho_p}, {rho_c_sl})",
        "rho_x = {rho_c_x}",
        "rho_x = {rho_p}",
        *_between("z", "rho_p_z", "chi_c_z", "sigma_cr_p_z", "sigma_cr_c_z"),
        "rho_z = {rho_c_z}",
        _shear_curve("lambda_p", rigid),
        "f_y_d = {f_y} / {gamma_M1}",
        "eta_x = {sigma_x_Ed} / ({rho_x} · {f_y_d})",
        "eta_z = {sigma_z_Ed} / ({rho_z} · {f_y_d})",
        "eta_w = {tau_Ed} / ({chi_w} · {f_y_d})",
        "utilisation = √({eta_x}²⟨ + {eta_z}²⟩⟨ − {k_V} · {eta_x} · {eta_z}⟩⟨ + 3 · {eta_w}²⟩)",
    )
    return Rule(
        f"ec3-1-5-2006.reduced_stress{suffix}",
        "EN 1993-1-5, 10",
        f"Plate buckling by the reduced stress method{english}",
        f"Plattenbeulen nach der Methode der reduzierten Spannungen{german}",
        lines,
        confirmed=False,
    )


def _panel_shear(rigid: bool) -> Rule:
    suffix, english, german = _post(rigid)
    lines = (
        "tau_cr = {k_tau} · {sigma_E}",
        "lambda_w = 0.76 · √({f_y} / {tau_cr})",
        _shear_curve("lambda_w", rigid),
        "resistance = {chi_w} · {f_y} · {b} · {t} / (√3 · {gamma_M1})",
        "utilisation = {V_Ed} / {resistance}",
    )
    return Rule(
        f"ec3-1-5-2006.panel_shear{suffix}",
        "EN 1993-1-5, 5.2",
        f"Shear buckling of a panel{english}",
        f"Schubbeulen eines Beulfelds{german}",
        lines,
        confirmed=not rigid,
        resistance="V_bw_Rd",
    )


REDUCED_STRESS = {rigid: _reduced_stress(rigid) for rigid in (False, True)}
PANEL_SHEAR = {rigid: _panel_shear(rigid) for rigid in (False, True)}
YIELD = Rule(
    "ec3-1-5-2006.panel_yield",
    "EN 1993-1-1, 6.2.1(5)",
    "Equivalent stress in a panel",
    "Vergleichsspannung im Beulfeld",
    (
        _equivalent("sigma_x_Ed"),
        "utilisation = {sigma_v} · {gamma_M} / {f_y}",
    ),
    confirmed=True,
)
EFFECTIVE_WIDTH = Rule(
    "ec3-1-5-2006.effective_width",
    "EN 1993-1-5, 4.4 to 4.6",
    "Plate buckling by effective widths",
    "Plattenbeulen nach der Methode der wirksamen Breiten",
    (
        "lambda_p = {b} / {t} / (28.4 · {epsilon} · √({k_sigma}))",
        *_WINTER,
        "lambda_c = √({f_y} / min({sigma_cr_c}, {sigma_cr_p}))",
        *_column("c", "lambda_c", "0.21"),
        *_between("x", "rho_p", "chi_c", "sigma_cr_p", "sigma_cr_c"),
        "rho = {rho_c_x}",
        "rho = {rho_p}",
        _ON_EFFECTIVE_SECTION,
    ),
    confirmed=False,
)
STIFFENED_WIDTH = Rule(
    "ec3-1-5-2006.effective_width_stiffened",
    "EN 1993-1-5, 4.5 and 4.6",
    "Plate buckling by effective widths, with longitudinal stiffeners",
    "Plattenbeulen nach der Methode der wirksamen Breiten, mit Längssteifen",
    (
        "beta_A_c = {A_c_eff_loc} / {A_c}",
        "lambda_p = √({beta_A_c} · {f_y} / {sigma_cr_p_sl})",
        *_WINTER,
        "lambda_sl = √({A_sl_eff} / {A_sl} · {f_y} / min({sigma_cr_sl}, {sigma_cr_p_sl}))",
        *_STIFFENER,
        "rho = {rho_c_sl}",
        _ON_EFFECTIVE_SECTION,
    ),
    confirmed=False,
)
PANEL_INTERACTION = Rule(
    "ec3-1-5-2006.panel_interaction",
    "EN 1993-1-5, 7.1",
    "Shear buckling of a panel with direct stresses",
    "Schubbeulen eines Beulfelds mit Längsspannungen",
    ("eta_3 = {V_Ed} / {resistance}", "utilisation = {eta_1} + (1 − {k_f}) · (2 · {eta_3} − 1)²"),
    confirmed=False,
    resistance="V_bw_Rd",
)
STIFFENER_TWIST = Rule(
    "ec3-1-5-2006.stiffener_twist",
    "EN 1993-1-5, 9.2.1(8)",
    "Torsional buckling of a flat stiffener",
    "Drillknicken einer Flachsteife",
    ("utilisation = {h_s} / {t_s} · √(5.3 · {f_y} / {E})",),
    confirmed=False,
)
RULES = (
    *REDUCED_STRESS.values(),
    YIELD,
    EFFECTIVE_WIDTH,
    STIFFENED_WIDTH,
    *PANEL_SHEAR.values(),
    PANEL_INTERACTION,
    STIFFENER_TWIST,
)
