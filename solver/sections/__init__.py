"""Cross-sections: the catalogue, shapes, constants, stress points and fibres. See docs/sections.md."""

from .entry import section_entry
from .fibres import Fibres, fibres
from .lookup import catalogue, find_section, section_in_text
from .recognise import Recognised, recognise
from .section import Section, make_section, outline, section_between
from .shape import Shape, make_shape
from .stress_points import StressPoints, stress_points

__all__ = [
    "Fibres",
    "Recognised",
    "Section",
    "Shape",
    "StressPoints",
    "catalogue",
    "fibres",
    "find_section",
    "make_section",
    "make_shape",
    "outline",
    "recognise",
    "section_between",
    "section_entry",
    "section_in_text",
    "stress_points",
]
