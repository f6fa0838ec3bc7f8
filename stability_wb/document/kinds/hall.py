"""The parameters of a hall."""

from ...language import mark
from .. import units
from ..fields import Choice, Flag, Integer, MaterialName, Quantity, SectionName
from .kind import Kind

_NONE = mark("None")


def _wind(name: str, label: str, default: float) -> Quantity:
    return Quantity(name, label, default=default, page="Loads", tip="Pressure is positive, and suction negative.")


KINDS = (
    Kind(
        "hall",
        "Hall",
        "Build a portal frame hall with its bracing, supports and loads.",
        (
            Quantity("Span", "Span", "", units.LENGTH, default=18.0, page="Shape"),
            Integer("Spans", "Number of spans", "", 1, 10, default=1, page="Shape"),
            Quantity("Bay", "Frame spacing", "", units.LENGTH, default=6.0, page="Shape"),
            Integer("Bays", "Number of bays", "", 1, 60, default=4, page="Shape"),
            Quantity("Eaves", "Eaves height", "", units.LENGTH, default=6.0, page="Shape"),
            Quantity("Pitch", "Roof pitch", "", units.DEGREES, default=6.0, page="Shape"),
            Choice("Bases", "Column bases", "", {"pinned": "Pinned", "fixed": "Fixed"}, page="Shape"),
            Quantity("Haunch", "Haunch length", "", units.LENGTH, _NONE, default=1.8, page="Shape"),
            Quantity("PurlinSpacing", "Purlins at most every", "", units.LENGTH, default=2.3, page="Shape"),
            Quantity("RailSpacing", "Rails at most every", "", units.LENGTH, default=2.0, page="Shape"),
            Quantity("PostSpacing", "Gable posts at most every", "", units.LENGTH, default=5.0, page="Shape"),
            SectionName("Column", "Columns", default="IPE 450", page="Members"),
            SectionName("Rafter", "Rafters", default="IPE 400", page="Members"),
            SectionName("Purlin", "Purlins", default="IPE 160", page="Members"),
            SectionName("Rail", "Rails", "", _NONE, default="HEA 120", page="Members"),
            SectionName("Post", "Gable posts", "", _NONE, default="HEA 180", page="Members"),
            SectionName("Brace", "Struts", default="CHS 114.3x4", page="Members"),
            Choice(
                "Bracing", "Kind of bracing", "", {"struts": "Single struts", "rods": "Crossed rods"}, page="Members"
            ),
            SectionName("Rod", "Rods", default="RD 20", when={"Bracing": ("rods",)}, page="Members"),
            MaterialName("Material", "Grade", default="S355", page="Members"),
            Integer(
                "FlyBraces",
                "Fly brace interval",
                "",
                0,
                20,
                default=1,
                page="Members",
                tip="1 is a fly brace at every purlin and rail, 2 at every other one, and 0 is none.",
            ),
            Quantity("ShearPanel", "Sheeting: shear panel S", "", units.FORCE, _NONE, default=2000.0, page="Members"),
            Quantity("TwistBedding", "Sheeting: twist", "", units.LINE_MOMENT, _NONE, default=2.0, page="Members"),
            Quantity("RoofWeight", "Roofing and services", "", units.PRESSURE, _NONE, default=0.35, page="Loads"),
            Quantity("WallWeight", "Wall cladding", "", units.PRESSURE, _NONE, default=0.12, page="Loads"),
            Quantity("Snow", "Snow on the ground sk", "", units.PRESSURE, _NONE, default=0.85, page="Loads"),
            Flag("Unbalanced", "Unbalanced snow", default=True, page="Loads"),
            Quantity("Wind", "Peak wind pressure qp", "", units.PRESSURE, _NONE, default=0.65, page="Loads"),
            _wind("WindwardWall", "Windward wall cpe", 0.8),
            _wind("LeewardWall", "Leeward wall cpe", -0.5),
            _wind("SideWall", "Side walls cpe", -0.8),
            _wind("WindwardRoof", "Windward slopes cpe", -0.6),
            _wind("LeewardRoof", "Leeward slopes cpe", -0.6),
            _wind("RoofAlong", "Roof, wind on a gable cpe", -0.7),
            _wind("InternalPressure", "Inside cpi", 0.0),
        ),
        is_group=True,
    ),
)
