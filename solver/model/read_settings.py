"""The `code`, `analysis` and `figures` of a model file."""

from dataclasses import replace

from . import units
from .entry import Entry
from .loads import Imperfection
from .read_loads import IMPERFECTION_KEYS, LoadReader
from .settings import ANALYSIS_METHODS, ANNEXES, CHECK_METHODS, LTB_RULES, SECTION_CHECKS, STANDARDS, Code, Settings

CODE_KEYS = ("standard", "annex", "ltb", "gamma_M0", "gamma_M1", "section_check", "service_class")
ANALYSIS_KEYS = [
    "method",
    "compare",
    "plane",
    "modes",
    "shear_deformation",
    "axial_deformation",
    "axial_forces",
    "imperfections",
    "figures",
    "bow_limit",
    "reduced_bows",
    "plastic_analysis",
    "residual_stress",
    "hardening",
    "hardening_strain",
    "strain_limit",
    "part",
]
MOST_MODES = 100


def read_code(root: Entry) -> Code:
    entry = root.child("code", CODE_KEYS)
    gamma_M0, gamma_M1 = (entry.positive(key, units.NUMBER) if key in entry else None for key in CODE_KEYS[3:5])
    return Code(
        standard=entry.choice("standard", STANDARDS, Code.standard),
        annex=entry.choice("annex", ANNEXES, Code.annex),
        ltb=entry.choice("ltb", LTB_RULES, Code.ltb),
        gamma_M0=gamma_M0,
        gamma_M1=gamma_M1,
        section_check=entry.choice("section_check", SECTION_CHECKS, Code.section_check),
        service_class=entry.integer("service_class", Code.service_class, 1, 3),
    )


def read_figures(root: Entry, reader: LoadReader) -> dict[str, tuple[Imperfection, ...]]:
    named = {
        name: reader.imperfection(Entry(data, f"Imperfection '{name}'", IMPERFECTION_KEYS), name)
        for name, data in root.child("imperfections").data.items()
    }
    figures = {}
    for name, data in root.child("figures").data.items():
        entry = Entry(data, f"Figure '{name}'")
        signs = {entry.reference("imperfection", key, named): entry.integer(key, 0, -1, 1) for key in entry.data}
        figures[name] = tuple(_signed(named[key], sign) for key, sign in signs.items() if sign)
    return figures


def read_analysis(
    root: Entry, reader: LoadReader, figures: dict[str, tuple[Imperfection, ...]], code: Code
) -> Settings:
    entry = root.child("analysis", ANALYSIS_KEYS)
    method = entry.choice("method", ANALYSIS_METHODS + CHECK_METHODS, Settings.method)
    imperfections: str | tuple[Imperfection, ...]
    if isinstance(entry.data.get("imperfections"), list):
        imperfections = tuple(reader.imperfection(item) for item in entry.children("imperfections", IMPERFECTION_KEYS))
    else:
        default = "auto" if method in CHECK_METHODS else "none"
        imperfections = entry.choice("imperfections", ("auto", "none", "eigenmode"), default)
    assigned = entry.child("figures")
    automatic_stress = entry.data.get("residual_stress") in (None, "auto")
    members = root.child("members").data if "part" in entry else {}
    settings = Settings(
        method=method,
        compare=tuple(entry.one_of("compare", other, CHECK_METHODS) for other in entry.sequence("compare")),
        plane=entry.choice("plane", ("XZ",), "") == "XZ",
        modes=entry.integer("modes", Settings.modes, 0, MOST_MODES),
        shear_deformation=entry.flag("shear_deformation"),
        axial_deformation=entry.flag("axial_deformation", True),
        iterate_axial_forces=entry.choice("axial_forces", ("iterated", "first_order"), "iterated") == "iterated",
        imperfections=imperfections,
        figures={name: assigned.reference("figure", figure, figures) for name, figure in assigned.data.items()},
        bow_limit=entry.positive("bow_limit", units.NUMBER, Settings.bow_limit, or_zero=True),
        reduced_bows=entry.flag("reduced_bows"),
        plastic_analysis=entry.flag("plastic_analysis"),
        residual_stress=None if automatic_stress else entry.positive("residual_stress", units.STRESS, or_zero=True),
        hardening=entry.positive("hardening", units.NUMBER, Settings.hardening, or_zero=True),
        hardening_strain=entry.positive("hardening_strain", units.NUMBER, Settings.hardening_strain),
        strain_limit=entry.positive("strain_limit", units.NUMBER, Settings.strain_limit),
        part=tuple(entry.reference("member", name, members) for name in entry.sequence("part")),
    )
    _check_nonlinear(entry, settings)
    if settings.reduced_bows and (code.annex != "DE" or code.section_check not in ("linear", "elastic")):
        entry.refuse("'reduced_bows' needs the annex 'DE', and 'section_check' 'linear' or 'elastic'.")
    return settings


def _check_nonlinear(entry: Entry, settings: Settings) -> None:
    if settings.hardening > 0.1:
        entry.refuse("'hardening' is a share of E, such as 0.01, and cannot be above 0.1.")
    if settings.hardening_strain < 1:
        entry.refuse("'hardening_strain' is a multiple of the yield strain, and cannot be below 1.")
    if not 0.001 <= settings.strain_limit <= 0.2:
        entry.refuse("'strain_limit' must lie between 0.001 and 0.2.")
    if settings.part and not {settings.method, *settings.compare} & {"large_displacement", "plastic_zone"}:
        entry.refuse("'part' is for the methods 'large_displacement' and 'plastic_zone'.")


def _signed(imperfection: Imperfection, sign: int) -> Imperfection:
    x, y, z = imperfection.vector
    return replace(imperfection, vector=(sign * x, sign * y, sign * z))
