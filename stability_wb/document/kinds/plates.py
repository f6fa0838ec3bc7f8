"""Panels for plate buckling."""

from ...language import mark
from .. import units
from ..fields import Choice, Field, MaterialName, Quantity, Rows
from .kind import Kind

_EDGES = {"hinged": "Hinged", "fixed": "Fixed", "free": "Free"}
_METHODS = {"default": "Automatic", "effective_width": "Effective widths", "reduced_stress": "Reduced stresses"}
_UNUSED = mark("Unused")
_STIFFENER = (
    Quantity("h", "Flat: h", "h", units.SIZE, _UNUSED),
    Quantity("t", "Flat: t", "t", units.SIZE, _UNUSED),
    Quantity("A", "Or: A", "A", units.AREA, _UNUSED),
    Quantity("I", "Or: I", "I", units.INERTIA, _UNUSED),
    Quantity("It", "It", "It", units.INERTIA, _UNUSED),
    Quantity("e", "e", "e", units.SIZE, _UNUSED),
)
_LONGITUDINAL = Rows(
    "Stiffeners",
    "Longitudinal stiffeners",
    "stiffeners",
    (Quantity("y", "From edge 1", "y", units.SIZE), *_STIFFENER),
    page="Stiffeners",
    tip="Edge 1 of a web is its top edge.",
)
_CHECK: tuple[Field, ...] = (
    Quantity("SigmaZ", "Transverse σz", "sigma_z", units.STRESS, page="Panel"),
    Choice("EndPost", "End post", "end_post", {"non_rigid": "Not rigid", "rigid": "Rigid"}, page="Panel"),
    Choice("Method", "Method", "method", _METHODS, page="Panel"),
)

KINDS = (
    Kind(
        "plate",
        "Plate panel",
        "Check a rectangular panel for plate buckling under given stresses. Compression is positive.",
        (
            Quantity("Length", "Length a", "a", units.SIZE, default=2.0, page="Panel"),
            Quantity("Width", "Width b", "b", units.SIZE, default=1.0, page="Panel"),
            Quantity("Thickness", "Thickness t", "t", units.SIZE, default=0.01, page="Panel"),
            MaterialName("Material", "Material", "material", default="S235", page="Panel"),
            Choice("Edge1", "Edge 1", "", _EDGES, page="Panel"),
            Choice("Edge2", "Edge 2", "", _EDGES, page="Panel"),
            Quantity("Sigma1", "σx at edge 1", "", units.STRESS, default=100e3, page="Panel"),
            Quantity("Sigma2", "σx at edge 2", "", units.STRESS, default=100e3, page="Panel"),
            Quantity("Tau", "Shear τ", "tau", units.STRESS, page="Panel"),
            *_CHECK,
            _LONGITUDINAL,
            Rows(
                "Transverse",
                "Transverse stiffeners",
                "transverse_stiffeners",
                (Quantity("x", "From the start", "x", units.SIZE), *_STIFFENER),
                page="Stiffeners",
            ),
        ),
    ),
    Kind(
        "member_panel",
        "Panels of a member",
        "Check the web or a flange of welded I and box members for plate buckling, with the stresses of the analysis.",
        (
            Choice(
                "Part",
                "Part",
                "part",
                {"web": "Web", "top_flange": "Top flange", "bottom_flange": "Bottom flange"},
                page="Panel",
            ),
            Quantity("Spacing", "Stiffener spacing", "", units.LENGTH, mark("None"), page="Panel"),
            *_CHECK,
            Rows(
                "Transverse",
                "Further transverse stiffeners",
                "",
                (Quantity("x", "From the start", "x", units.LENGTH),),
                page="Stiffeners",
            ),
            _LONGITUDINAL,
        ),
        acts_on="members",
    ),
)
