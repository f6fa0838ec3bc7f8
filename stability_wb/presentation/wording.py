"""The words for the solver's keys."""

from ..document.method_names import METHODS
from ..language import current, mark, tr
from ..solver.results import Results
from ..solver_texts import translated
from . import kinds

KIND_NAMES = {
    kinds.UTILISATION: mark("Utilisation"),
    kinds.MODE: mark("Buckling shape"),
    kinds.DEFORMED: mark("Deformed shape"),
    kinds.FORCES: mark("Section forces"),
    kinds.REACTIONS: mark("Reactions"),
    kinds.IMPERFECTIONS: mark("Imperfections"),
    kinds.ALPHA: mark("Critical factor of each member"),
    kinds.LENGTH_Y: mark("Buckling length about y"),
    kinds.LENGTH_Z: mark("Buckling length about z"),
    kinds.PATH: mark("Load path"),
    kinds.PLATE: mark("Plate buckling"),
}
_FORCES = {
    "N": mark("Axial force N"),
    "Vy": mark("Shear force Vy"),
    "Vz": mark("Shear force Vz"),
    "Mx": mark("Torque Mx"),
    "My": mark("Bending moment My"),
    "Mz": mark("Bending moment Mz"),
    "B": mark("Bimoment B"),
    "Mx_primary": mark("Primary torsion"),
    "Mx_secondary": mark("Secondary torsion"),
}
_MODES = {
    "sway": mark("Sway buckling"),
    "flexural_y": mark("Flexural about y"),
    "flexural_z": mark("Flexural about z"),
    "torsional": mark("Torsional"),
    "flexural_torsional": mark("Flexural-torsional"),
    "lateral_torsional": mark("Lateral-torsional"),
}
_CHECKS = {
    "section": mark("Cross-section"),
    "buckling_y": mark("Buckling about y"),
    "buckling_z": mark("Buckling about z"),
    "ltb": mark("Lateral-torsional buckling"),
    "ltb_torsion": mark("Lateral-torsional buckling"),
    "interaction_y": mark("Interaction about y"),
    "interaction_z": mark("Interaction about z"),
    "buckling_torsional": mark("Torsional buckling"),
    "general": mark("General method"),
    "shear": mark("Shear"),
    "shear_buckling": mark("Shear buckling"),
    "plastic_zone": mark("Plastic zones"),
    "section_limit": mark("Cross-section"),
    "web_panel": mark("Web panel"),
    "plate_buckling": mark("Plate buckling"),
}
_SHORT_METHODS = {
    "sway_imperfections": mark("Sway\n5.2.2(7)b"),
    "full_imperfections": mark("Bows\n5.2.2(7)a"),
    "equivalent_member": mark("Equiv.\n5.2.2(8)"),
    "amplified_sway": mark("Amplif.\n5.2.2(5)"),
    "general_method": mark("General\n6.3.4"),
    "plastic_zone": mark("Plastic\nzones"),
}
_IMPERFECTIONS = {
    "sway": mark("Sway"),
    "bow": mark("Bow"),
    "ltb_bow": mark("Bow for lateral-torsional buckling"),
    "bracing": mark("Bracing system"),
    "eigenmode": mark("From the buckling mode"),
}


def _word(table: dict[str, str], key: str | None) -> str:
    return tr(table[key]) if key in table else (key or "").replace("_", " ").capitalize()


def sentence(text: str) -> str:
    """What the solver said, in the interface's language."""
    return translated(text, current()).replace("alpha_cr =", "α_cr =")


def no_equilibrium(combination: str, status: str) -> str:
    """Failure to converge is no proof of instability."""
    if status == "unstable":
        return tr("Combination {name} is unstable.", name=combination)
    return tr("No equilibrium was found for {name}.", name=combination)


def figure_name(results: Results, name: str) -> str:
    return sentence(name) if results.figures[name].automatic else name


def force_name(key: str) -> str:
    return _word(_FORCES, key)


def mode_kind(key: str) -> str:
    return _word(_MODES, key)


def check_name(key: str | None) -> str:
    return _word(_CHECKS, key)


def imperfection_kind(key: str) -> str:
    return _word(_IMPERFECTIONS, key)


def method_name(key: str) -> str:
    return _word(METHODS, key)


def short_method_name(key: str) -> str:
    return tr(_SHORT_METHODS[key]) if key in _SHORT_METHODS else method_name(key)


def unit_of(force: str) -> str:
    return {"M": "kNm", "B": "kNm²"}.get(force[0], "kN")


def theory_name(results: Results, first_order: bool) -> str:
    if first_order:
        return tr("First order")
    method = results.model.analysis.method
    return (
        method_name(method)
        if method == "plastic_zone"
        else (tr("Large displacements") if method == "large_displacement" else tr("Second order"))
    )


def some(names: tuple[str, ...] | list[str], most: int = 4, separator: str = ", ") -> str:
    """Names in a row, cutting a long list short."""
    shown = separator.join(names[:most])
    return tr("{names} and {count} more", names=shown, count=len(names) - most) if len(names) > most else shown
