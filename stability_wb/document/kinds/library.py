"""Sections and materials that no catalogue holds. Members name them by their labels."""

from ...language import mark
from .. import units
from ..fields import Choice, Drawing, Flag, MaterialName, Quantity, SectionName
from .kind import Kind

_SHAPES = {
    "I": "I section",
    "U": "Channel",
    "T": "T section",
    "L": "Angle",
    "RHS": "Rectangular hollow",
    "box": "Welded box",
    "CHS": "Circular hollow",
    "rectangle": "Rectangle",
    "round": "Round bar",
    "profile": "Catalogue section",
    "outline": "Outline of a sketch or face",
    "constants": "Constants alone",
}
_COMPUTED, _OF_GRADE = mark("Computed"), mark("As the grade")


def _size(name: str, label: str, key: str, shapes: str, default: float = 0.0, blank: str = "") -> Quantity:
    return Quantity(name, label, key, units.SIZE, blank, default=default, when={"Form": tuple(shapes.split())})


KINDS = (
    Kind(
        "section",
        "Own section",
        "Define a section by its dimensions, its outline or its constants.",
        (
            Choice("Form", "Shape", "", _SHAPES),
            SectionName("Profile", "Section", "profile", default="IPE 300", when={"Form": ("profile",)}),
            Drawing("Outline", "Outline", when={"Form": ("outline",)}, tip="Its x axis becomes the member's y."),
            _size("Depth", "Depth h", "h", "I U T L RHS box rectangle", 0.4),
            _size("Width", "Width b", "b", "I U T L RHS box rectangle", 0.2),
            _size("Diameter", "Diameter d", "d", "CHS round", 0.1),
            _size("Web", "Web tw", "tw", "I U T box", 0.008),
            _size("Flange", "Flange tf", "tf", "I U T box", 0.012),
            _size("Thickness", "Thickness t", "t", "L RHS CHS", 0.008),
            _size("Radius", "Radius r", "r", "I U T L RHS", blank=mark("Default")),
            _size("ToeRadius", "Toe radius", "r_toe", "L", blank=mark("Default")),
            _size("BottomWidth", "Bottom flange b", "b_bottom", "I", blank=mark("As the top")),
            _size("BottomFlange", "Bottom flange tf", "tf_bottom", "I", blank=mark("As the top")),
            Flag("ColdFormed", "Cold-formed", "cold_formed", when={"Form": ("RHS", "CHS")}),
            *(
                Quantity(name, name, name, unit, _COMPUTED, page="Constants")
                for names, unit in (
                    (["A", "Ay", "Az"], units.AREA),
                    (["Iy", "Iz", "It"], units.INERTIA),
                    (["Iw"], units.WARPING_CONSTANT),
                )
                for name in names
            ),
        ),
    ),
    Kind(
        "material",
        "Own material",
        "Define a material, or change the values of a grade.",
        (
            MaterialName("Grade", "Grade", "grade", mark("None"), default="S235"),
            Choice(
                "Family", "Kind", "kind", {"default": _OF_GRADE, "steel": "Steel", "timber": "Timber", "other": "Other"}
            ),
            Quantity("Modulus", "Modulus E", "E", units.STRESS, _OF_GRADE),
            Quantity("ShearModulus", "Shear modulus G", "G", units.STRESS, _OF_GRADE),
            Quantity("Strength", "Yield strength fy", "fy", units.STRESS, _OF_GRADE),
            Quantity("Density", "Density", "density", units.DENSITY, _OF_GRADE),
            Quantity("Expansion", "Thermal expansion", "expansion", units.EXPANSION, _OF_GRADE),
        ),
    ),
)
