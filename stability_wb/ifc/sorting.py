"""Telling the members of a steel structure from everything else in a file."""

import re
from functools import lru_cache

from ..idealise import Body
from .files import Entity
from .grade_names import material_kind
from .grades import Grade
from .labels import Labels
from .naming import named_sections

MEMBER_CLASSES = ("IfcBeam", "IfcColumn", "IfcMember")
SHORT = 0.5  # m
THICKEST_STEEL = 0.045  # m: a solid section beyond it is steel only if the file says so
_THICKEST_BILLET = 0.21  # m: beyond it, only a stated grade makes it steel
MASSIVE = "too massive to be steel"
DOUBTFUL = "a short piece that joins nothing"
_SOLID = ("rectangle", "round")
_FASTENERS = re.compile(
    r"(?<![a-z])(bolt|nut|washer|anchor|anker|moer|bout|schraube|mutter|boulon|ancrage|chumbador|anclaje)s?(?![a-z])",
    re.IGNORECASE,
)
_ROLES = {
    "purlin": r"purlin|\bgirt|pfette|wandriegel|gording|\bpannes?\b|correa|ter[cç]a|arcarecc",
    "brace": r"brac(e|ing)|verband|diagonal|contrevent|arriostr|contravent|controvent|\bsag rod",
}


def is_member_class(element: Entity) -> bool:
    return any(element.is_a(ifc_class) for ifc_class in MEMBER_CLASSES)


def role(element: Entity, labels: Labels) -> str:
    named = _named_role(" ".join([labels.predefined_type, *labels.names]))
    return named or ("column" if element.is_a("IfcColumn") else "")


@lru_cache(maxsize=1024)
def _named_role(text: str) -> str:
    return next((role for role, words in _ROLES.items() if re.search(words, text, re.IGNORECASE)), "")


def is_cladding(element: Entity, labels: Labels) -> bool:
    wholes = [relation.RelatingObject for relation in element.Decomposes]
    in_facade = any(whole.is_a("IfcCurtainWall") or whole.is_a("IfcRailing") for whole in wholes)
    return in_facade or labels.predefined_type == "MULLION"


def reason_to_leave_out(body: Body, labels: Labels, grade: Grade) -> str | None:
    shape = body.section.shape
    if shape is None:
        return None
    size, length, solid = max(shape.h, shape.b), body.length, shape.kind in _SOLID
    if length < 2 * SHORT and size < 0.1 and any(_FASTENERS.search(name) for name in labels.names):
        return "bolt or anchor"
    massive = min(shape.h, shape.b) > THICKEST_STEEL and (solid or _mean_thickness(body) > THICKEST_STEEL)
    kind = grade.kind or (material_kind(labels.names) if massive or solid else "")
    # A rolled shape is steel whatever the material is called: the names in real files are often wrong.
    if (
        kind == "aluminium"
        or kind not in ("", "steel", "stainless steel")
        and (massive or solid or not body.in_catalogue)
    ):
        return f"not steel but {kind}"
    called_steel = massive and (grade.kind == "steel" or _names_a_tube(labels))
    thickest = _THICKEST_BILLET if called_steel else 2 * THICKEST_STEEL
    if massive and min(shape.h, shape.b) > thickest and not (grade.known and grade.kind == "steel"):
        return MASSIVE
    if massive and not (kind or called_steel) and shape.kind != "round":
        return MASSIVE
    if shape.kind == "rectangle" and (length < 4 * size or size > 0.5):
        return "plate"
    if length < SHORT and (solid or length < size / 2 or shape.kind not in ("I", "RHS", "box") and length < 5 * size):
        return DOUBTFUL if length > 1.5 * size else "connection part"
    return DOUBTFUL if length < 2 * SHORT and shape.kind == "round" else None


def _names_a_tube(labels: Labels) -> bool:
    """At a coarse level of detail, exporters draw tubes solid."""
    named = named_sections([*labels.section_texts, *labels.names])
    return any(section.shape and section.shape.kind in ("RHS", "CHS") for _, section in named)


def _mean_thickness(body: Body) -> float:
    shape = body.section.shape
    return body.section.A / (2 * (shape.h + shape.b)) if shape else 0.0
