"""Code clauses as pure functions on arrays, by standard and edition. docs/clauses.md says what confirms each."""

from .check import Check, MemberActions, Rule, SectionForces
from .en1990_2002.combinations import generate_combinations
from .en1993_1_1_2005.imperfections import bracing_bow_ratio, sway_angle, sway_values
from .en1993_1_1_2005.restraints import rotational_bedding_values, shear_panel_values
from .en1993_1_1_2005.section_check import characteristic_resistances, characteristic_usage
from .en1993_1_1_2005.steel_section import major_axis
from .en1993_1_8_2005.web_panel import check_web_panel, has_web_panel
from .en1995_1_1_2004.factors import k_mod, timber_gamma_M, timber_sway_angle
from .explanation import Line
from .standards import (
    RULES,
    bow_ratio,
    bow_rule,
    check_general,
    check_member,
    check_section,
    eigenmode_amplitude,
    explain,
    ltb_bow_ratio,
    partial_factors,
    reason_no_general_method,
    reason_not_checked,
)

__all__ = [
    "RULES",
    "Check",
    "Line",
    "MemberActions",
    "Rule",
    "SectionForces",
    "bow_ratio",
    "bow_rule",
    "bracing_bow_ratio",
    "characteristic_resistances",
    "characteristic_usage",
    "check_general",
    "check_member",
    "check_section",
    "check_web_panel",
    "eigenmode_amplitude",
    "explain",
    "generate_combinations",
    "has_web_panel",
    "k_mod",
    "ltb_bow_ratio",
    "major_axis",
    "partial_factors",
    "reason_no_general_method",
    "reason_not_checked",
    "rotational_bedding_values",
    "shear_panel_values",
    "sway_angle",
    "sway_values",
    "timber_gamma_M",
    "timber_sway_angle",
]
