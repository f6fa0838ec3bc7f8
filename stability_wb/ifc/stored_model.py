"""The model file inside an IFC file, which keeps what IFC has no field for."""

import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any

from ..solver.errors import ModelError
from ..solver.model import build_model
from .author import PROPERTY_FORMAT, Author
from .files import Entity, File, content, instances, optional, toolkit
from .ownership import is_ours
from .sorting import MEMBER_CLASSES

PROPERTY_SET = "Stability_Model"
OUTDATED = (
    "Warning: the file's members were changed after Stability stored this model in it. Read the physical view to "
    "follow them."
)
_NUMBER = re.compile(r"(?<=[(,])-?\d+\.\d*(?:E[-+]?\d+)?(?=[,)])")
_CHUNK = 30_000  # characters: the standard limits the length of a string
# The attributes that make up the analysis view. Names and owners may change without harm.
_SUBSTANCE = {
    "IfcStructuralCurveMember": ("PredefinedType", "Axis", "ObjectPlacement"),
    "IfcStructuralPointConnection": ("AppliedCondition", "ObjectPlacement"),
    "IfcStructuralAction": ("AppliedLoad", "GlobalOrLocal"),
    "IfcStructuralLoadGroup": ("Coefficient", "SelfWeightCoefficients"),
    "IfcRelAssignsToGroupByFactor": ("Factor",),
    "IfcRelConnectsStructuralMember": ("AppliedCondition",),
    "IfcRelAssociatesMaterial": ("RelatingMaterial",),
    "IfcRelAssociatesProfileProperties": ("RelatingProfileProperties", "ProfileOrientation"),
}


def store_document(author: Author, analysis_model: Entity, document: Mapping[str, Any], kept_styles: list[Any]) -> None:
    text = json.dumps(document, separators=(",", ":"))
    values = {
        "Fingerprint": ("IfcLabel", _fingerprint(author.file)),
        "ElementsFingerprint": ("IfcLabel", _elements_fingerprint(author.file)),
    }
    for name, whole in (("Model", text), ("KeptStyles", json.dumps(kept_styles))):
        values |= {
            f"{name}{n}": ("IfcText", whole[at : at + _CHUNK]) for n, at in enumerate(range(0, len(whole), _CHUNK))
        }
    author.describe(analysis_model, PROPERTY_SET, values)


def stored_document(file: File) -> tuple[dict[str, Any] | None, str]:
    """The stored model if the analysis view still matches it, and the warning for when it is not used."""
    values = _stored_values(file)
    lost = "Load heights, restraints, imperfections and settings that IFC has no field for are lost."
    document = _joined(values, "Model")
    if not isinstance(document, dict) or not isinstance(document.get("members"), dict):
        return None, f"Warning: the property set {PROPERTY_SET} is missing or damaged. {lost}"
    build_model(document)
    if values.get("Fingerprint") != _fingerprint(file):
        return (
            None,
            f"Warning: the analysis view was changed after Stability wrote it, and is read as it is now. {lost}",
        )
    return document, f"Warning: the analysis view is read anew, to apply your mapping. {lost}"


def is_outdated(file: File) -> bool:
    return _stored_values(file).get("ElementsFingerprint") != _elements_fingerprint(file)


def stored_styles(file: File) -> list[Any]:
    return _joined(_stored_values(file), "KeptStyles") or []


def _stored_values(file: File) -> dict[str, Any]:
    for model in filter(is_ours, instances(file, "IfcStructuralAnalysisModel")):
        values = toolkit("util.element").get_pset(model, PROPERTY_SET) or {}
        if values.get("Format", PROPERTY_FORMAT) != PROPERTY_FORMAT:
            raise ModelError("The IFC file holds data from a later version of Stability. Update Stability to use it.")
        return values
    return {}


def _joined(values: dict[str, Any], name: str) -> Any:
    try:
        return json.loads("".join(values.get(f"{name}{number}", "") for number in range(len(values))))
    except (ValueError, TypeError, RecursionError):
        return None


def _fingerprint(file: File) -> str:
    """Of our analysis view, and of what others have attached to it."""
    lines = []
    for ifc_class, attributes in _SUBSTANCE.items():
        for entity in filter(_concerns_us, instances(file, ifc_class)):
            shape = optional(entity, "Representation")
            items = tuple(item for part in shape.Representations for item in part.Items) if shape else ()
            lines.append(repr((entity.GlobalId, content((items, *(optional(entity, a) for a in attributes))))))
    activities = instances(file, "IfcRelConnectsStructuralActivity")
    lines += [link.GlobalId for link in activities if link.RelatingElement and is_ours(link.RelatingElement)]
    return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()


def _elements_fingerprint(file: File) -> str:
    """Of which members there are, where they are placed, and the sizes and points of their bodies."""
    lines = []
    for ifc_class in MEMBER_CLASSES:
        for element in instances(file, ifc_class):
            parts = [
                part for top in (element.ObjectPlacement, element.Representation) if top for part in file.traverse(top)
            ]
            # Step ids change whenever another program saves the file, and so may the last digits.
            numbers = _NUMBER.findall("".join(map(str, parts)))
            lines.append(f"{element.GlobalId}{sorted({float(f'{float(number):.6g}') for number in numbers})}")
    return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()


def _concerns_us(entity: Entity) -> bool:
    return is_ours(entity) or any(map(is_ours, optional(entity, "RelatedObjects") or ()))
