"""The analysis itself, its drawing, and models that came from files."""

import math

from ...language import mark
from .. import units
from ..fields import Choice, Choices, Either, Flag, Integer, Lines, MaterialName, Quantity, Reference, Table, Text
from ..method_names import CHECK_METHODS, METHODS
from .kind import Kind

_IMPERFECTIONS = {
    "default": "As the method needs",
    "auto": "Automatic",
    "none": "None",
    "eigenmode": "From the buckling mode",
    "figure": "One figure for all",
}
_LTB = {
    "rolled": "Rolled sections (6.3.2.3)",
    "general": "General case (6.3.2.2)",
    "flange": "Flange as a strut (6.3.2.4)",
}
_SECTION_CHECKS = {
    "plastic": "Plastic interaction",
    "linear": "Linear interaction",
    "elastic": "Elastic stresses",
    "fibres": "Full plastic capacity",
}
_ANNEX, _DEFAULT = mark("As the annex"), mark("Default")

KINDS = (
    Kind(
        "analysis",
        "Analysis",
        "Choose the method, the code, and how members are joined.",
        (
            Choice("Method", "Method", "analysis.method", METHODS, page="Method"),
            Integer("Modes", "Buckling modes", "analysis.modes", 0, 100, default=4, page="Method"),
            Choice("Plane", "Frame", "analysis.plane", {"default": "In space", "XZ": "In the XZ plane"}, page="Method"),
            Choice("Imperfections", "Imperfections", "analysis.imperfections", _IMPERFECTIONS, page="Method"),
            Reference(
                "Figure", "Figure", "", mark("None"), "figure", when={"Imperfections": ("figure",)}, page="Method"
            ),
            Choices("Compare", "Compare with", "analysis.compare", CHECK_METHODS, page="Method"),
            Choice("Standard", "Standard", "code.standard", {"EN 1993-1-1:2005": "EN 1993-1-1:2005"}, page="Code"),
            Choice("Annex", "National annex", "code.annex", {"EN": "Recommended values", "DE": "Germany"}, page="Code"),
            Choice("Ltb", "Lateral-torsional buckling", "code.ltb", _LTB, page="Code"),
            Choice("SectionCheck", "Section check", "code.section_check", _SECTION_CHECKS, page="Code"),
            Quantity("GammaM0", "γM0", "code.gamma_M0", blank=_ANNEX, page="Code"),
            Quantity("GammaM1", "γM1", "code.gamma_M1", blank=_ANNEX, page="Code"),
            Integer("ServiceClass", "Service class (timber)", "code.service_class", 1, 3, default=1, page="Code"),
            Flag("WholeDocument", "All members in the document", default=True, page="Model"),
            Text("Title", "Title", "title", page="Model"),
            MaterialName("Material", "Grade where none is given", default="S235", page="Model"),
            Quantity("Tolerance", "Join ends within", "", units.SIZE, default=0.05, page="Model"),
            Quantity("Reach", "Extend cut-back ends by up to", "", units.SIZE, default=0.5, page="Model"),
            Flag("ProposeHinges", "Hinge purlins and braces", default=True, page="Model"),
            Lines("Notes", "Notes for the report", page="Model"),
            Table("SectionMap", "Sections", page="Mapping"),
            Table("GradeMap", "Grades", page="Mapping"),
            Lines("TakenIn", "Taken back in", page="Mapping"),
            Flag("ShearDeformation", "Shear deformation", "analysis.shear_deformation", page="More"),
            Flag("AxialDeformation", "Axial deformation", "analysis.axial_deformation", default=True, page="More"),
            Flag("PlasticAnalysis", "Plastic analysis (limit 15)", "analysis.plastic_analysis", page="More"),
            Flag("ReducedBows", "Smaller bows of the German annex", "analysis.reduced_bows", page="More"),
            Choice(
                "AxialForces",
                "Axial forces",
                "analysis.axial_forces",
                {"iterated": "Iterated", "first_order": "From first order"},
                page="More",
            ),
            Quantity("BowLimit", "Bows where ε exceeds", "analysis.bow_limit", default=math.pi / 2, page="More"),
            Either(
                "ResidualStress",
                "Residual stress",
                "analysis.residual_stress",
                units.STRESS,
                {"auto": "Automatic", "peak": "Peak"},
                page="Plastic",
            ),
            Quantity(
                "Hardening",
                "Hardening, share of E",
                "analysis.hardening",
                blank=mark("None"),
                page="Plastic",
            ),
            Quantity(
                "HardeningStrain",
                "Hardening from ε/εy",
                "analysis.hardening_strain",
                blank=_DEFAULT,
                page="Plastic",
            ),
            Quantity("StrainLimit", "Strain limit", "analysis.strain_limit", blank=_DEFAULT, page="Plastic"),
        ),
        acts_on="members",
        is_group=True,
    ),
    Kind(
        "drawing",
        "Analysis model",
        "See what was assumed, joined and left out, and settle unknown sections and grades.",
        (
            Quantity("SymbolScale", "Size of symbols", default=1.0),
            Flag("ShowChanges", "Changes and loose ends", default=True),
            Flag("ShowAxes", "Local axes"),
            Flag("ShowNames", "Names"),
            Flag("ShowSections", "Sections", default=True),
            Flag("ShowValues", "Load values", default=True),
        ),
    ),
    Kind(
        "submodel",
        "Frame taken alone",
        "Run plastic zones or large displacements on one frame or member, taken from the model with its forces.",
        (Flag("Active", "In use", default=True),),
        acts_on="members",
    ),
    Kind("imported", "Imported model", "Members from a file.", (Text("File", "File"),)),
)
