"""Loads, their cases and combinations, and imperfections."""

from ...language import mark
from .. import units
from ..fields import Choice, Factors, Field, Flag, Integer, Quantity, Reference, Text, Vector
from .kind import Kind
from .structure import HEIGHT

CATEGORIES = {
    "permanent": "Permanent",
    "imposed_A": "Imposed A: homes",
    "imposed_B": "Imposed B: offices",
    "imposed_C": "Imposed C: assembly",
    "imposed_D": "Imposed D: shops",
    "imposed_E": "Imposed E: storage",
    "imposed_F": "Imposed F: light vehicles",
    "imposed_G": "Imposed G: heavy vehicles",
    "imposed_H": "Imposed H: roofs",
    "snow": "Snow",
    "snow_high": "Snow above 1000 m",
    "wind": "Wind",
    "temperature": "Temperature",
    "settlement": "Settlement",
    "other": "Other",
}
_DURATIONS = {
    "default": "As the category",
    "permanent": "Permanent",
    "long": "Long-term",
    "medium": "Medium-term",
    "short": "Short-term",
    "instantaneous": "Instantaneous",
}
_FORCES = (Vector("Force", "Force", "F", units.FORCE), Vector("Moment", "Moment", "M", units.MOMENT))
_PLACEMENT = (
    Choice("Axes", "Axes", "axes", {"global": "Global", "local": "The member's own"}),
    HEIGHT,
    Quantity("Offset", "Offset along y", "offset", units.SIZE),
)
_SIDES = {"+X": "Facing +X", "-X": "Facing −X", "+Y": "Facing +Y", "-Y": "Facing −Y"}
_SNOW, _WIND = {"Action": ("snow",)}, {"Action": ("wind",)}


def _load(name: str, label: str, tip: str, acts_on: str, *fields: Field) -> Kind:
    return Kind(name, label, tip, fields, acts_on, is_load=True)


KINDS = (
    Kind(
        "load_case",
        "Load case",
        "Add a load case. Its category sets the factors of generated combinations.",
        (
            Choice("Category", "Category", "category", CATEGORIES),
            Flag("SelfWeight", "With self weight"),
            Text("Exclusive", "Exclusive group", "group", mark("None"), tip="Cases of one group never act together."),
            Choice("Duration", "Duration (timber)", "duration", _DURATIONS),
        ),
        is_group=True,
    ),
    _load("node_load", "Node load", "Put forces and moments on nodes, in global directions.", "nodes", *_FORCES),
    _load(
        "point_load",
        "Point load",
        "Put forces and moments on a point of members.",
        "members",
        Quantity("Position", "From the start", "at", units.LENGTH),
        *_FORCES,
        *_PLACEMENT,
    ),
    _load(
        "line_load",
        "Line load",
        "Load members along all or part of their length. A load downwards has a negative Z.",
        "members",
        Vector("Load", "Load", "q", units.LINE_FORCE),
        Flag("Trapezoid", "Trapezoidal"),
        Vector("LoadEnd", "Load at the end", "q_end", units.LINE_FORCE, when={"Trapezoid": (True,)}),
        Quantity("Torque", "Torque", "torque", units.LINE_MOMENT),
        Quantity("From", "From", "from", units.LENGTH, mark("Start")),
        Quantity("To", "To", "to", units.LENGTH, mark("End")),
        *_PLACEMENT,
    ),
    _load(
        "area_load",
        "Area load",
        "Load a roof or a wall. Pick the members that carry the cladding, which spans from each to the next.",
        "members",
        Choice(
            "Action",
            "Action",
            "",
            {
                "dead": "Weight, per area of surface",
                "plan": "Load per area in plan",
                "snow": "Snow: the value is sk",
                "wind": "Wind: the value is qp",
            },
        ),
        Quantity(
            "Pressure",
            "Value",
            "",
            units.PRESSURE,
            default=0.5,
            tip="Positive downwards. For snow it is sk·Ce·Ct, and for wind the peak velocity pressure qp.",
        ),
        Choice(
            "Arrangement",
            "Arrangement",
            "",
            {
                "balanced": "Balanced",
                "half_first": "Half on slopes facing −X or −Y",
                "half_second": "Half on slopes facing +X or +Y",
                "drifted": "Drifted into the valleys",
            },
            when=_SNOW,
        ),
        Flag("SnowGuards", "Snow cannot slide off", when=_SNOW),
        Quantity("Coefficient", "Net coefficient cp", default=0.8, when=_WIND, tip="Positive presses on the outside."),
        Choice("Faces", "Faces", "", {"all": "All"} | _SIDES),
        Quantity("Overhang", "Overhang", "", units.LENGTH, tip="How far the cladding runs past the outer members."),
    ),
    _load(
        "temperature",
        "Temperature",
        "Warm or cool members, evenly or across the section.",
        "members",
        Quantity("Change", "Change", "temperature", units.TEMPERATURE),
        Quantity("GradientY", "Gradient along y", "gradient_y", units.GRADIENT),
        Quantity("GradientZ", "Gradient along z", "gradient_z", units.GRADIENT),
    ),
    _load(
        "settlement",
        "Settlement",
        "Move supported nodes, in global directions.",
        "nodes",
        *(Quantity(f"U{axis}", f"Along {axis.upper()}", f"settlement.u{axis}", units.SIZE) for axis in "xyz"),
        *(Quantity(f"R{axis}", f"About {axis.upper()}", f"settlement.r{axis}", units.ROTATION) for axis in "xyz"),
    ),
    Kind(
        "combination",
        "Combination",
        "Add a combination of load cases. Without any, they are generated by EN 1990 (6.10).",
        (
            Factors("Factors", "Factors", kind="load_case"),
            Reference("Figure", "Imperfection figure", "", mark("As the analysis"), "figure"),
        ),
    ),
    Kind(
        "imperfection",
        "Imperfection",
        "Give a member, or a chain of members, a sway or a bow. Figures say where it acts.",
        (
            Choice(
                "Form",
                "Kind",
                "",
                {
                    "sway": "Sway, by the code",
                    "bow": "Bow, by the code",
                    "ltb_bow": "Bow for lateral-torsional buckling",
                    "bracing": "Bracing imperfection",
                    "given_sway": "Sway of a given size",
                    "given_bow": "Bow of a given size",
                },
            ),
            Vector(
                "Direction",
                "Direction",
                "direction",
                default=[1, 0, 0],
                when={"Form": ("sway", "bow", "ltb_bow", "bracing")},
            ),
            Integer("Braced", "Members held", "braced", default=1, when={"Form": ("bracing",)}),
            Vector("Sway", "Sway", "sway", units.ROTATION, default=[0.005, 0, 0], when={"Form": ("given_sway",)}),
            Vector("Bow", "Bow", "bow", units.SIZE, when={"Form": ("given_bow",)}),
        ),
        acts_on="members",
    ),
    Kind(
        "figure",
        "Imperfection figure",
        "Give each imperfection a direction. Assign the figure in a combination, or in the analysis for all.",
        (Factors("Signs", "Directions", kind="imperfection", signs=True),),
    ),
)
