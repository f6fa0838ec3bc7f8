"""Members, and what joins and holds them."""

from ...language import mark
from .. import units
from ..fields import Choice, Either, Field, Integer, MaterialName, Quantity, SectionName, Stiffness, Vector
from .kind import Kind

HEIGHT = Either(
    "Height",
    "Acts at",
    "height",
    units.SIZE,
    {
        "shear_centre": "Shear centre",
        "centroid": "Centroid",
        "top": "Top face (+z)",
        "bottom": "Bottom face (−z)",
        "distance": "Height",
    },
    tip="A height runs from the shear centre along the member's z axis.",
)
_ENDS = {"both": "Both ends", "start": "Start", "end": "End"}
_MOTIONS = ("Ux", "Uy", "Uz", "Rx", "Ry", "Rz")
_UNCHANGED = mark("Unchanged")


def _springs(labels: tuple[str, ...], rigid: str) -> tuple[Field, ...]:
    motions = tuple(
        Stiffness(name, label, name.lower(), unit, default=name in rigid)
        for name, label, unit in zip(_MOTIONS, labels, [units.LINE_FORCE] * 3 + [units.ROTATION_SPRING] * 3)
    )
    return (*motions, Stiffness("Warping", "Warping", "warping", units.WARPING_SPRING, default=False))


def _only(rigid: str) -> dict[str, bool]:
    return {name: name in rigid for name in (*_MOTIONS, "Warping")}


_PINNED, _HINGED = "Ux Uy Uz Rz", "Ux Uy Uz Rx"

KINDS = (
    Kind(
        "member",
        "Section and material",
        "Give lines and sketch edges a section, or change the section, grade or behaviour of members.",
        (
            SectionName("Section", "Section", "section", _UNCHANGED),
            SectionName("SectionEnd", "Section at the end", "section_end", mark("No taper")),
            MaterialName("Material", "Material", "material", _UNCHANGED),
            Quantity("Roll", "Turn about the axis", "", units.DEGREES),
            Choice(
                "Behaviour",
                "Behaviour",
                "",
                {"default": _UNCHANGED, "beam": "Beam", "tension_only": "Tension only", "left_out": "Left out"},
            ),
        ),
        acts_on="members",
    ),
    Kind(
        "support",
        "Support",
        "Hold nodes rigidly or by springs, in global directions.",
        _springs(("Along X", "Along Y", "Along Z", "About X", "About Y", "About Z"), _PINNED),
        acts_on="nodes",
        presets={
            "Pinned column base": _only(_PINNED),
            "Fixed": _only("Ux Uy Uz Rx Ry Rz"),
            "Ball joint": _only("Ux Uy Uz"),
            "Fork, beam along X": _only("Ux Uy Uz Rx"),
            "Sliding fork, beam along X": _only("Uy Uz Rx"),
            "Vertical only": _only("Uz"),
        },
    ),
    Kind(
        "hinge",
        "Hinge",
        "Release the ends of members, or join them by springs, in the members' own axes.",
        (
            Choice("Ends", "At", "", _ENDS),
            *_springs(("Axial (x)", "Shear (y)", "Shear (z)", "Torsion (x)", "Bending (y)", "Bending (z)"), _HINGED),
        ),
        acts_on="members",
        presets={
            "Hinged about y and z": _only(_HINGED),
            "Hinged about y": _only("Ux Uy Uz Rx Rz"),
            "Rigid": _only("Ux Uy Uz Rx Ry Rz"),
        },
    ),
    Kind(
        "restraint",
        "Restraint",
        "Hold members sideways or against twist at points, at any height of the section.",
        (
            Choice("Where", "Place", "", {"position": "At a distance", "joints": "Where other members join"}),
            Quantity("Position", "From the start", "at", units.LENGTH, when={"Where": ("position",)}),
            Integer("Count", "Number", default=1, when={"Where": ("position",)}),
            Quantity("Spacing", "Spacing", "", units.LENGTH, when={"Where": ("position",)}),
            Integer("Every", "At every n-th joint", default=1, when={"Where": ("joints",)}),
            Stiffness("Lateral", "Sideways (y)", "y", units.LINE_FORCE, default=True),
            Stiffness("Vertical", "Along the web (z)", "z", units.LINE_FORCE),
            Stiffness("Twist", "Twist", "twist", units.ROTATION_SPRING),
            HEIGHT,
        ),
        acts_on="members",
    ),
    Kind(
        "bedding",
        "Sheeting and bedding",
        "Hold members along their length by a shear panel or by springs.",
        (
            Quantity("ShearPanel", "Shear panel S", "shear_panel", units.FORCE),
            Stiffness("Lateral", "Sideways (y)", "y", units.PRESSURE),
            Stiffness("Vertical", "Along the web (z)", "z", units.PRESSURE),
            Stiffness("Twist", "Twist", "twist", units.LINE_MOMENT),
            HEIGHT,
        ),
        acts_on="members",
    ),
    Kind(
        "eccentricity",
        "Eccentricity",
        "Move members off their nodes, on rigid arms. The offsets are global.",
        (
            Vector("Start", "At the start", "offset_start", units.SIZE),
            Vector("End", "At the end", "offset_end", units.SIZE),
        ),
        acts_on="members",
    ),
    Kind(
        "haunch",
        "Haunch",
        "Deepen I sections towards their ends.",
        (
            Choice("Ends", "At", "", _ENDS, default="start"),
            Quantity("Length", "Length", "", units.LENGTH, default=2.0),
            Quantity("Depth", "Added depth", "", units.SIZE, mark("As the section")),
        ),
        acts_on="members",
    ),
    Kind(
        "corner",
        "Frame corner",
        "Strengthen the web panel of frame corners.",
        (
            Quantity("Doubler", "Doubler plate", "doubler", units.SIZE),
            Quantity("Diagonal", "Diagonal stiffener", "diagonal", units.AREA),
        ),
        acts_on="nodes",
    ),
)
