"""Materials from the names and properties that exporters give them."""

import re
from dataclasses import dataclass
from typing import Any

from ..solver.errors import ModelError
from ..solver.model.materials import MPA, STEEL_DENSITY, find_grade
from .files import Entity, File, instances
from .units import Units, in_si

ASSUMED_GRADE = "S235"
_KSI = 6894.757
_WORDS = {
    "aluminium": r"alumin|\balu\b",
    "concrete": r"concret|b[eé]ton|hormig|calcestr|in.?situ|precast|\bC ?\d\d ?[/-] ?\d\d\b|\d{4} ?psi",
    "steel": r"steel|st(ah|aa|å)l|acier|acero|acciaio|\ba[cç]o\b|\bstal\b|ocel|teräs|metal|\biron\b|сталь|钢|鋼",
    "timber": r"timber|wood|holz|hout|bois|madera|madeira|legno|lumber|glulam|\b(pine|oak|bsh|kvh|clt|lvl)\b",
    "masonry": r"masonry|brick|mauerwerk|metselwerk|\bstone\b",
    "glass or plastic": r"glass|\bglas\b|plastic|\bpvc\b|gypsum|insulation",
}
_DESIGNATIONS = re.compile(
    r"(?<![A-Z0-9])(S[ _-]?\d{3}(?![\dX*.])|ST[ _-]?\d\d(?!\d)|FE[ _-]?\d{3}(?!\d)|A[ _-]?572\D{1,8}50"
    r"|A[ _-]?500[ _,-]*(?:GR(?:ADE|\.)? ?)?[BC]\b|A[ _-]?(?:36|53|992)(?!\d)|GL ?\d\d[HC])"
)
# Spellings that state the yield strength in MPa: British, Chinese, Canadian, cold-rolled sheet, and in plain words.
_STRENGTHS = re.compile(
    r"\b(?:43|50|55)-(\d{3})\b|\bQ(\d{3})[A-E]?\b|\b(\d{3})W\b|\bS ?(\d{3})(?![\dX*.])|\b(\d{3}) ?MPA"
)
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
    kind: str  # a key of _WORDS, or empty if nothing tells
    label: str  # what the file says
    known: bool = True
    remark: str = ""


def material_kind(texts: list[str]) -> str:
    return next((kind for text in texts for kind, words in _WORDS.items() if re.search(words, text, re.I)), "")


def chosen_grade(name: str, label: str) -> Grade:
    """An entry of the mapping table."""
    material = find_grade(name)
    if material is None:
        raise ModelError(f"The mapping table gives '{name}' for the material '{label}', which is not a known grade.")
    return Grade(material.grade or name, None, material.kind, label)


def assumed_steel(label: str, kind: str = "") -> Grade:
    stated = f"the material '{label}' names no known grade" if label else "no material is stated"
    return Grade(ASSUMED_GRADE, None, kind, label, False, f"{stated}, so steel {ASSUMED_GRADE} is assumed")


class Grades:
    def __init__(self, file: File, units: Units) -> None:
        self._units = units
        self._properties: dict[int, list[Entity]] = {}
        self._known: dict[tuple[int, tuple[str, ...], tuple[str, ...]], Grade] = {}
        for properties in instances(file, "IfcMaterialProperties"):
            if properties.Material is not None:
                self._properties.setdefault(properties.Material.id(), []).append(properties)

    def of(self, material: Entity | None, texts: list[str], names: list[str]) -> Grade:
        """`texts` are about the material, and `names` are the element's, which may hide a grade as well."""
        key = (material.id() if material else 0, tuple(texts), tuple(names))
        if key not in self._known:
            self._known[key] = self._read(material, texts, names)
        return self._known[key]

    def _read(self, material: Entity | None, texts: list[str], names: list[str]) -> Grade:
        label = texts[0] if texts else ""
        values, rescaled = self._values(material)
        kind = material_kind([*texts, getattr(material, "Category", None) or ""])
        if kind in ("", "steel", "timber"):
            for text in texts:
                if grade := _named_grade(text, label, kind, values):
                    return grade
        if kind in ("", "steel"):
            for text in names:
                if re.search(r"material|grade|steel|S ?\d{3}J", text, re.I) and (grade := _named_grade(text, label)):
                    return grade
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
            items = getattr(properties, "Properties", None) or getattr(properties, "ExtendedProperties", None)
            if items is None:
                stated |= {key: (value, None) for key, value in properties.get_info().items() if value}
            for item in items or ():
                if getattr(item, "NominalValue", None) is not None:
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


def _named_grade(text: str, label: str, kind: str = "", values: dict[str, float] | None = None) -> Grade | None:
    upper = text.upper()
    # C30 alone may be timber or concrete; C16 and C24 are timber only.
    timber = kind == "timber" or 0 < (values or {}).get("E", 0) < 2e7
    candidates = [match[0] for match in _DESIGNATIONS.finditer(upper)]
    candidates += re.findall(r"\bC ?\d\d\b" if timber else r"\bC ?24\b", upper)
    for candidate in candidates:
        material = find_grade(re.sub(r"(?<=572)\D+|(?<=500)[ _,-]*GR(ADE|\.)?", "", candidate))
        if material and material.grade and (material.kind == "timber" or kind != "timber"):
            return Grade(material.grade, None, material.kind, label)
    if kind == "timber":
        return None
    if stated := re.search(r"FY ?=? ?(\d+(?:\.\d+)?)", upper):
        number = float(stated[1])
        fy = number * (_KSI if number < 120 else MPA)
    elif strength := _STRENGTHS.search(upper):
        digits = next(filter(None, strength.groups()))
        if strength[1] and find_grade(f"S{digits}"):
            return Grade(f"S{digits}", None, "steel", label)
        fy = float(digits) * MPA
    else:
        return None
    lowest, highest = _PLAUSIBLE["fy"]
    return Grade(text, {"kind": "steel", "fy": round(fy)}, "steel", label) if lowest <= fy <= highest else None
