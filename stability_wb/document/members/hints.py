"""What an object says about itself besides its shape: its section's name, its material and its role."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from ...solver.model import find_grade

# Through these a clone, an array, a mirror image and FrameForge's trims and cut-outs lead to their original.
_ORIGINALS = ("CloneOf", "TrimmedBody", "baseObject", "Source", "Objects", "Base")
_ROLES = {"Column": "column", "BRACE": "brace", "STRUT": "brace", "PURLIN": "purlin"}
MEMBER_TYPES = ("", "Beam", "Column", "Member", "Pile", "Undefined", "Building Element Proxy", "Element Assembly")


class Hints(NamedTuple):
    sections: tuple[str, ...]
    material: str
    ifc_type: str
    role: str


def proxy_name(obj: Any) -> str:
    return type(getattr(obj, "Proxy", None)).__name__


def hints_of(obj: Any) -> Hints:
    sections: list[str] = []
    material = ifc_type = role = ""
    for _ in range(8):
        sections += _section_texts(obj)
        material = material or _material_text(obj)
        if not ifc_type and proxy_name(obj) not in ("_Frame", "Truss"):  # which call themselves railing and beam
            ifc_type = getattr(obj, "IfcType", "").removesuffix(" Standard Case")
            role = _ROLES.get(getattr(obj, "PredefinedType", ""), "") or _ROLES.get(ifc_type, "")
        if sections and ifc_type and not getattr(obj, "CloneOf", None):
            break
        obj = original_of(obj)
        if obj is None:
            break
    return Hints(tuple(sections), material, ifc_type, role)


def original_of(obj: Any, properties: tuple[str, ...] = _ORIGINALS) -> Any:
    for name in properties:
        value: Any = getattr(obj, name, None)
        if isinstance(value, list | tuple) and value:
            value = value[0]
        if hasattr(value, "getLinkedObject"):
            return value.getLinkedObject()
    return None


@lru_cache(maxsize=256)
def grade_in(text: str) -> str | None:
    words = [text, *re.findall(r"(?i)\b(?:S ?\d{3}|St ?\d\d|GL ?\d\d[hc]|A\d{2,3}|C ?(?:16|24)\b)", text)]
    return next((grade.grade for word in words if (grade := find_grade(word))), None)


def _section_texts(obj: Any) -> list[str]:
    profile = getattr(obj, "Profile", "")
    if hasattr(profile, "Label"):  # an Arch Frame links to its profile
        return _section_texts(profile)
    row = getattr(getattr(obj, "Proxy", None), "Profile", None)  # an Arch profile's preset
    size = getattr(obj, "SizeName", "")  # FrameForge
    texts = [
        profile,
        row[2] if isinstance(row, list | tuple) and len(row) > 2 else "",
        size,
        size and f"{getattr(obj, 'Family', '')} {size}",
        getattr(obj, "SSize", ""),  # Quetzal
    ]
    return [text for text in texts if text and isinstance(text, str)]


def _material_text(obj: Any) -> str:
    material = getattr(obj, "Material", None)
    if material:
        return material if isinstance(material, str) else getattr(material, "Label", "")
    name = getattr(getattr(obj, "ShapeMaterial", None), "Name", "")
    return "" if name == "Default" else name
