"""The `materials` and `sections` of a model file."""

from dataclasses import replace
from typing import Any

from ..errors import ModelError
from ..sections import Section, find_section, make_section, make_shape
from . import units
from .entry import Entry, nearest
from .materials import GRADES, Material, find_grade

CONSTANTS = {
    "A": units.AREA,
    "Iy": units.INERTIA,
    "Iz": units.INERTIA,
    "It": units.INERTIA,
    "Iw": units.WARPING_CONSTANT,
    "Ay": units.AREA,
    "Az": units.AREA,
}
# Required and optional keys of each shape.
SHAPES = {
    "I": ("h b tw tf", "r b_bottom tf_bottom"),
    "U": ("h b tw tf", "r"),
    "T": ("h b tw tf", "r"),
    "L": ("h b t", "r r_toe"),
    "RHS": ("h b t", "r cold_formed"),
    "box": ("h b tw tf", ""),
    "CHS": ("d t", "cold_formed"),
    "rectangle": ("h b", ""),
    "round": ("d", ""),
    "outline": ("points", "holes"),
}
MATERIAL_KEYS = ("kind", "grade", "E", "G", "fy", "density", "expansion")
# Outside these ranges a bare number is probably in another unit.
_USUAL = {
    "E": (1e6, 1e9, "kN/m2"),
    "G": (1e5, 1e9, "kN/m2"),
    "fy": (2e4, 2e6, "kN/m2"),
    "density": (200, 25e3, "kg/m3"),
    "A": (0, 3, "m2"),
    "Iy": (0, 3, "m4"),
    "Iz": (0, 3, "m4"),
    "It": (0, 3, "m4"),
    "Iw": (0, 3, "m6"),
    **dict.fromkeys(("h", "b", "d"), (0, 8, "m")),
}


class Library:
    """Finds the sections and materials that members name, and remembers which were used."""

    def __init__(self, root: Entry, notes: list[str]) -> None:
        self._notes = notes
        self._sections = {name: self._section(name, data) for name, data in root.child("sections").data.items()}
        self._materials = {name: self._material(name, data) for name, data in root.child("materials").data.items()}
        self.used_sections: dict[str, Section] = {}

    def section(self, user: Entry, key: str) -> Section:
        name = user.text(key)
        if name not in self.used_sections:
            try:
                self.used_sections[name] = _by_name(self._sections, name) or find_section(name)
            except ModelError as error:
                user.refuse(f"{error}{nearest(name, self._sections)}")
        return self.used_sections[name]

    def material(self, user: Entry) -> Material:
        name = user.text("material")
        material = _by_name(self._materials, name) or find_grade(name)
        if material is None:
            hint = nearest(name, [*self._materials, *GRADES])
            user.refuse(f"the material '{name}' is neither in 'materials' nor a known grade.{hint}")
        return self._materials.setdefault(name, material)

    def _section(self, name: str, data: object) -> Section:
        where = f"Section '{name}'"
        entry = Entry(data, where)
        kind = entry.choice("shape", [*SHAPES, "SHS"], "")
        if kind == "SHS":
            kind, data = "RHS", {"b": entry.data.get("h"), "h": entry.data.get("b")} | entry.data
        required, optional = (keys.split() for keys in SHAPES.get(kind, ("", "")))
        entry = Entry(data, where, ["shape" if kind else "profile", *required, *optional, *CONSTANTS])
        self._warn_of_units(entry)
        if not kind and "profile" not in entry:
            for key in ("A", "Iy", "Iz", "It"):
                entry.required(key)
        overrides = {
            key: entry.positive(key, dimension, or_zero=key == "Iw")
            for key, dimension in CONSTANTS.items()
            if key in entry
        }
        sizes = {key: _dimension(entry, key) for key in required + [key for key in optional if key in entry]}
        profile = entry.text("profile", "")
        try:
            if kind:
                return make_section(name, make_shape(kind, **sizes), **overrides)
            if "profile" in entry:
                return make_section(name, find_section(profile).shape, **overrides)
            return make_section(name, None, **{"Iw": 0.0} | overrides)
        except ModelError as error:
            entry.refuse(str(error))

    def _material(self, name: str, data: object) -> Material:
        entry = Entry(data, f"Material '{name}'", MATERIAL_KEYS)
        self._warn_of_units(entry)
        base = find_grade(entry.text("grade")) if "grade" in entry else None
        if base is None:
            if "grade" in entry:
                entry.refuse(f"the grade '{entry.text('grade')}' is unknown.{nearest(entry.text('grade'), GRADES)}")
            kind = entry.choice("kind", ("steel", "timber", "other"), "steel" if "fy" in entry else "other")
            base = Material(name) if kind == "steel" else Material(name, kind, density=None, expansion=None)
            if kind == "timber":
                entry.required("E"), entry.required("G")
        elif entry.choice("kind", ("steel", "timber", "other"), base.kind) != base.kind:
            entry.refuse(f"the grade '{base.grade}' is {base.kind}, which contradicts 'kind'.")
        given: dict[str, Any] = {key: entry.positive(key, units.STRESS) for key in ("E", "G", "fy") if key in entry}
        if "fy" in entry:
            given["fy_by_thickness"] = ()
        if "density" in entry:
            given["density"] = entry.positive("density", units.DENSITY, or_zero=True)
        if "expansion" in entry:
            given["expansion"] = entry.quantity("expansion", units.EXPANSION)
        return replace(base, name=name, **given)

    def _warn_of_units(self, entry: Entry) -> None:
        for key, (lowest, highest, unit) in _USUAL.items():
            value = entry.data.get(key)
            if isinstance(value, int | float) and 0 < value < 1e30 and not lowest <= value <= highest:
                self._notes.append(
                    f"Warning: {entry.where} has {key} = {value:g}, which is read as {unit} and looks like the wrong "
                    'unit. Write the unit with it, as in "210 GPa" or "300 mm".'
                )


def _by_name(table: dict[str, Any], name: str) -> Any:
    if name in table:
        return table[name]
    alike = [value for key, value in table.items() if key.casefold() == name.strip().casefold()]
    return alike[0] if alike and all(other == alike[0] for other in alike) else None


def _dimension(entry: Entry, key: str) -> Any:
    if key == "cold_formed":
        return entry.flag(key)
    if key == "points":
        return _ring(entry, key, entry.required(key))
    if key == "holes":
        return tuple(_ring(entry, key, ring) for ring in entry.sequence(key))
    return entry.positive(key, units.LENGTH, or_zero=key in ("r", "r_toe"))


def _ring(entry: Entry, key: str, ring: object) -> tuple[tuple[float, ...], ...]:
    if not isinstance(ring, list) or not all(isinstance(point, list) and len(point) == 2 for point in ring):
        entry.refuse(f"'{key}' must list points as [y, z].")
    return tuple(tuple(entry.convert(key, value, units.LENGTH) for value in point) for point in ring)
