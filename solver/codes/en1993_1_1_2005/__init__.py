"""EN 1993-1-1:2005, steel structures. Another edition offers the same names from a package of its own."""

from . import imperfections, member_rules, plastic_zone, restraints, section_rules
from .annexes import partial_factors
from .general_method import check_general, reason_no_general_method
from .imperfections import bow_ratio, bow_rule, eigenmode_values, ltb_bow_ratio
from .member_check import check_member
from .scope import reason_not_checked
from .section_check import check_section

RULES = (*section_rules.RULES, *member_rules.RULES, *imperfections.RULES, *restraints.RULES, *plastic_zone.RULES)

__all__ = [
    "RULES",
    "bow_ratio",
    "bow_rule",
    "check_general",
    "check_member",
    "check_section",
    "eigenmode_values",
    "ltb_bow_ratio",
    "partial_factors",
    "reason_no_general_method",
    "reason_not_checked",
]
