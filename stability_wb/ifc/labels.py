"""What an element says about itself, wherever exporters put it."""

import re
from dataclasses import dataclass, field
from typing import Any

from .files import Entity, optional

_SECTION_KEYS = re.compile(r"profi|perfil|section|querschnitt|^reference$|^type( name)?$|^size$|^shape$", re.IGNORECASE)
_GRADE_KEYS = re.compile(r"grade|materia|mat[ée]riau|g[üu]e?te|^(staal)?kwaliteit|nuance|werkstoff", re.IGNORECASE)


@dataclass
class Labels:
    names: list[str] = field(default_factory=list)  # its own and its type's
    section_texts: list[str] = field(default_factory=list)  # from properties
    grade_texts: list[str] = field(default_factory=list)
    material: Entity | None = None
    profile: Entity | None = None
    end_profile: Entity | None = None
    cardinal_point: int | None = None
    predefined_type: str = ""


class LabelReader:
    def __init__(self) -> None:
        self._of_set: dict[int, tuple[list[str], list[str]]] = {}

    def of(self, element: Entity) -> Labels:
        labels = Labels()
        relations = (*element.IsDefinedBy, *(optional(element, "IsTypedBy") or ()))
        types = [r.RelatingType for r in relations if r.is_a("IfcRelDefinesByType") and r.RelatingType is not None]
        sets = [r.RelatingPropertyDefinition for r in relations if r.is_a("IfcRelDefinesByProperties")]
        sets = [each for one in sets for each in _as_sets(one)]
        texts = [element.Description, element.ObjectType, element.Name]
        for owner in (element, *types):
            for relation in owner.HasAssociations:
                if relation.is_a("IfcRelAssociatesMaterial") and labels.material is None:
                    _read_material(relation.RelatingMaterial, labels)
            stated = optional(owner, "PredefinedType")
            if not labels.predefined_type and stated not in (None, "NOTDEFINED", "USERDEFINED"):
                labels.predefined_type = stated
        for owner in types:
            texts.append(owner.Name)
            sets += owner.HasPropertySets or ()
        labels.names = _filled(texts)
        for properties in sets:
            sections, grades = self._texts(properties)
            labels.section_texts += sections
            labels.grade_texts += grades
        labels.section_texts = _filled([labels.profile and labels.profile.ProfileName, *labels.section_texts])
        labels.grade_texts = _filled([labels.material and labels.material.Name, *labels.grade_texts])
        return labels

    def _texts(self, properties: Entity) -> tuple[list[str], list[str]]:
        if not optional(properties, "HasProperties"):
            return [], []
        if properties.id() not in self._of_set:
            sections, grades = self._of_set[properties.id()] = [], []
            for item in properties.HasProperties or ():
                name = item.Name or ""
                found = grades if _GRADE_KEYS.search(name) else sections if _SECTION_KEYS.search(name) else None
                value = None if found is None else optional(item, "NominalValue")
                if found is not None and value is not None and isinstance(value.wrappedValue, str):
                    found.append(value.wrappedValue)
        return self._of_set[properties.id()]


def _as_sets(definition: Any) -> tuple[Entity, ...]:
    """From IFC4 on, one relation may hold several."""
    if isinstance(definition, tuple):
        return definition
    return definition.wrappedValue if definition and not definition.id() else (definition,)


def _filled(texts: list[str | None]) -> list[str]:
    return list(dict.fromkeys(" ".join(text.split()) for text in texts if text and text.strip()))


def _read_material(select: Entity | None, labels: Labels) -> None:
    """Down through usages, sets and lists to the first material."""
    while select is not None and not select.is_a("IfcMaterial"):
        if select.is_a("IfcMaterialProfile"):
            labels.profile = select.Profile
        if select.is_a("IfcMaterialProfileSetUsage"):
            labels.cardinal_point = select.CardinalPoint
        if select.is_a("IfcMaterialProfileSetUsageTapering"):
            labels.end_profile = select.ForProfileEndSet.MaterialProfiles[0].Profile
        links = ("ForProfileSet", "ForLayerSet", "MaterialProfiles", "MaterialLayers", "MaterialConstituents")
        select = next((value for link in (*links, "Materials", "Material") if (value := optional(select, link))), None)
        select = select[0] if isinstance(select, tuple) else select
    labels.material = select
