"""Materials from the names and properties that exporters give them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..solver.errors import ModelError
from ..solver.model.materials import MPA, STEEL_DENSITY, STEEL_E, STEEL_G, find_grade
from .files import Entity, File, instances, optional
from .grade_names import material_kind, named_grade
from .labels import Labels
from .units import Units, in_si

ASSUMED_GRADE = "S235"
NO_MATERIAL = "-"  # its key in the mapping table
_HINTS_AT_GRADE = re.compile(r"material|grade|steel|S ?[234]\d5(?!\d)", re.IGNORECASE)
# E and G in kN/m2 and the density, where a file names the kind of material and no more.
_TYPICAL = {
    "concrete": (30e6, 12.5e6, 2500.0),
    "timber": (11e6, 0.69e6, 420.0),
    "aluminium": (70e6, 27e6, 2700.0),
    "masonry": (5e6, 2e6, 1800.0),
}
_PLAUSIBLE = {"E": (1e6, 5e8), "G": (1e5, 2e8), "fy": (1e5, 1.5e6), "density": (200.0, 2e4)}


@dataclass(frozen=True)
class Grade:
    name: str  # for the member's `material`
    entry: dict[str, Any] | None  # None for a grade known by name
    kind: str  # steel, concrete, timber and so on, or empty if nothing tells
    label: str  # what the file says
    known: bool = True
    remark: str = ""


def _chosen_grade(name: str, label: str) -> Grade:
    """An entry of the mapping table."""
    material = find_grade(name)
    if material is None:
        raise ModelError(f"The mapping table gives '{name}' for the material '{label}', which is not a known grade.")
    return Grade(material.grade or name, None, material.kind, label)


def assumed_steel(label: str, kind: str = "") -> Grade:
    stated = f"the material '{label}' names no known grade" if label else "no material is stated"
    return Grade(ASSUMED_GRADE, None, kind, label, False, f"{stated}, so steel {ASSUMED_GRADE} is assumed")


class Grades:
    def __init__(self, file: File, units: Units, table: Mapping[str, str], analytical: bool = False) -> None:
        """Only an `analytical` model's constants override those of a grade: a modeller's come from a library."""
        self._units, self._table, self._analytical = units, table, analytical
        self._properties: dict[int, list[Entity]] = {}
        self._known: dict[tuple[int, tuple[str, ...], tuple[str, ...]], Grade] = {}
        for properties in instances(file, "IfcMaterialProperties"):
            if properties.Material is not None:
                self._properties.setdefault(properties.Material.id(), []).append(properties)

    def of(self, guid: str, labels: Labels) -> Grade:
        """The user's choice, else what the material and the properties say, else a grade in the element's names."""
        material, names = labels.material, [name for name in labels.names if _HINTS_AT_GRADE.search(name)]
        key = (material.id() if material else 0, tuple(labels.grade_texts), tuple(names))
        if key not in self._known:
            self._known[key] = self._read(material, labels.grade_texts, names)
        grade = self._known[key]
        chosen = self._table.get(guid) or self._table.get(grade.label or NO_MATERIAL)
        return _chosen_grade(chosen, grade.label) if chosen else grade

    def _read(self, material: Entity | None, texts: list[str], names: list[str]) -> Grade:
        label = texts[0] if texts else ""
        values, rescaled = self._values(material)
        kind = material_kind([*texts, optional(material, "Category") or ""])
        timber = kind == "timber" or not kind and values.get("E", 2e8) < 2e7
        for text in [*texts, *([] if timber else names)] if kind in ("", "steel", "timber") else ():
            if named := named_grade(text, timber):
                return _with_constants(*named, label, values if self._analytical else {})
        if kind == "stainless steel":
            entry = {"kind": "other", "E": 2e8, "G": 7.7e7, "density": 7900.0, "expansion": 16e-6}
            return Grade(label, entry, "steel", label, False, "stainless steel is analysed, but not checked")
        remark = "its constants are read in other units than the file states, to be plausible" if rescaled else ""
        if kind == "steel" or not kind and values.get("E", 2e8) > 1.8e8:
            if "fy" in values:
                return Grade(label or "Steel", {"kind": "steel", **values}, "steel", label, remark=remark)
            if "E" not in values or kind:
                return assumed_steel(label, kind)
        typical = dict(zip(("E", "G", "density"), _TYPICAL.get(kind, _TYPICAL["concrete"])))
        values.pop("fy", None)
        if "E" in values:
            values.setdefault("G", values["E"] / (16 if kind == "timber" else 2.5))
            typical["density"] = STEEL_DENSITY if values["E"] > 1.8e8 else typical["density"]
        if missing := [key for key in typical if key not in values]:
            remark = f"typical values are assumed for {' and '.join(missing)} of '{label}'"
        entry = {"kind": "other", "expansion": 1e-5} | typical | values
        return Grade(label or kind or "Material", entry, kind, label, not missing, remark)

    def _values(self, material: Entity | None) -> tuple[dict[str, float], bool]:
        """The material's constants, and whether any had to be scaled by thousands to make sense."""
        stated: dict[str, tuple[Any, Entity | None]] = {}
        for properties in self._properties.get(material.id(), []) if material else []:
            items = optional(properties, "Properties") or optional(properties, "ExtendedProperties")
            if items is None:
                stated |= {key: (value, None) for key, value in properties.get_info().items() if value}
            for item in items or ():
                if optional(item, "NominalValue") is not None:
                    stated[item.Name] = item.NominalValue.wrappedValue, item.Unit
        stated = {key: pair for key, pair in stated.items() if isinstance(pair[0], float) and pair[0] > 0}
        units, values, rescaled = self._units, {}, False
        for key, name, factor in (
            ("E", "YoungModulus", units.modulus),
            ("G", "ShearModulus", units.shear_modulus),
            ("fy", "YieldStress", units.stress),
            ("density", "MassDensity", units.density),
        ):
            if name in stated:
                number, unit = stated[name]
                number *= factor if unit is None else in_si(unit) * (1 if key == "density" else 1e-3)
                lowest, highest = _PLAUSIBLE[key]
                scales = [s for s in (1, 1e3, 1e-3, 1e6, 1e-6, 1e9, 1e12) if lowest <= number * s <= highest]
                if scales:
                    values[key], rescaled = float(f"{number * scales[0]:.8g}"), rescaled or scales[0] != 1
        if "E" in values and "G" not in values and "PoissonRatio" in stated:
            values["G"] = values["E"] / (2 + 2 * stated["PoissonRatio"][0])
        return values, rescaled


def _with_constants(name: str, entry: dict[str, Any] | None, label: str, values: dict[str, float]) -> Grade:
    """A steel keeps the stiffness that the file gives it, and a lower strength than its grade's."""
    grade = find_grade(name) if entry is None else None
    if grade is not None and grade.kind != "steel":
        return Grade(name, None, grade.kind, label)
    fy: float = (grade and grade.fy) or (entry or {})["fy"]
    own = {"fy": values["fy"]} if 0.5 * fy < values.get("fy", fy) < 0.98 * fy else {}
    if 0.9 < values.get("E", STEEL_E) / STEEL_E < 0.995:
        own |= {"E": values["E"], "G": min(values.get("G", STEEL_G), round(values["E"] / 2.5))}
    if not own:
        return Grade(name, entry, "steel", label)
    stated = " and ".join(f"{key} = {own[key] / MPA:.0f} MPa" for key in ("fy", "E") if key in own)
    return Grade(
        name, (entry or {"grade": name}) | own, "steel", label, remark=f"{name} has {stated}, as the file says"
    )
