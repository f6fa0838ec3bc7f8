"""The sections and steels that the checks do not cover."""

from ...model.materials import Material
from ...sections import Section
from .classification import class_in_compression
from .outlines import may_buckle_locally
from .shear import OPEN
from .steel_section import SteelSection, steel_section

_THICKEST = 0.15  # the grades give no yield strength beyond
_THINNEST = 0.003  # 1.1.2(1)
_STRONGEST = 700e3  # EN 1993-1-12


def reason_not_checked(section: Section, material: Material) -> str | None:
    if material.fy is None:
        return f"The material '{material.name}' has no yield strength."
    steel = steel_section(section, material)
    if material.fy_by_thickness and steel.shape.thickness > _THICKEST + 1e-9:
        return f"The grade {material.grade} has no yield strength beyond 150 mm of thickness. Give 'fy'."
    if steel.shape.kind == "CHS" and class_in_compression(steel).number == 4:
        return f"The tube '{section.name}' is of class 4, which needs a shell buckling check by EN 1993-1-6."
    if steel.shape.kind == "outline" and may_buckle_locally(section, steel.epsilon):
        return f"The outline '{section.name}' has slender walls, and its local buckling cannot be checked."
    if steel.fy > _STRONGEST:
        return f"The material '{material.name}' is stronger than S700, where EN 1993-1-1 and EN 1993-1-12 end."
    return _reason_too_thin(steel, material)


def _reason_too_thin(steel: SteelSection, material: Material) -> str | None:
    s, name = steel.shape, steel.section.name
    if s.kind in OPEN and min(s.tw, s.tf, s.tf_bottom) < _THINNEST - 1e-9:
        return f"The section '{name}' is thinner than 3 mm, which needs a check by EN 1993-1-3."
    if s.kind in ("T", "L") and max(s.h / s.tw, s.b / s.tf) > 60 * steel.epsilon:
        return f"The section '{name}' has an outstand so slender that it may buckle in shear, which no rule covers."
    if s.kind in ("I", "U", "box"):
        web = steel.web_height * s.tw * (2 if s.kind == "box" else 1)
        flange = max(s.b * s.tf, s.b_bottom * s.tf_bottom)
        if steel.web_height / s.tw > 0.55 * material.E / steel.fy * (web / flange) ** 0.5:
            return f"The web of '{name}' is so slender that the flange may buckle into it (EN 1993-1-5, 8)."
    return None
