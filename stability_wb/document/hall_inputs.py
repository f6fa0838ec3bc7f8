"""The supports, joints, restraints and loads that come with a hall."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..building.hall import RAIL_INSET, HallMember
from ..language import in_english, mark, tr
from ..solver.model import find_grade
from ..solver.model.materials import STEEL_E
from ..solver.sections import Section
from .generated import Wanted
from .kinds import KINDS
from .members.library import Names
from .targets import Target, target

_FLAT = 10  # degrees of pitch
_OPPOSITE = {"-X": "+X", "+X": "-X", "-Y": "+Y", "+Y": "-Y"}
_SNOW_CASES = {
    "balanced": mark("Snow"),
    "half_first": mark("Snow, right"),
    "half_second": mark("Snow, left"),
    "drifted": mark("Snow, drifted"),
}


def wind_notes(values: Mapping[str, Any]) -> list[str]:
    if not values["Wind"]:
        return []
    notes = [
        in_english("The hall's wind cases have one internal pressure, cpi = {cpi:g}.", cpi=values["InternalPressure"])
    ]
    if values["Pitch"] > _FLAT and values["WindwardRoof"] == KINDS["hall"].field_named("WindwardRoof").default:
        notes.append(in_english("Warning: the hall's roof is steep, but has the wind coefficients of a flat one."))
    return notes


class HallInputs:
    def __init__(
        self,
        values: Mapping[str, Any],
        sections: Mapping[str, Section],
        names: Names,
        members: Mapping[HallMember, Any],
        folders: Mapping[str, Any],
    ) -> None:
        self._values, self._sections, self._names = values, sections, names
        self._members, self._folders = members, folders

    def wanted(self) -> list[Wanted]:
        items = (
            *self._own_choices(),
            *self._joints(),
            *self._stiffening(),
            *self._dead(),
            *self._snow(),
            *self._wind(),
        )
        return [item for item in items if item.targets or not KINDS[item.kind].acts_on]

    def _all(self, *families: str, place: str = "") -> list[Target]:
        return [target(self._folders[family], place) for family in families if family in self._folders]

    def _own_choices(self) -> Iterator[Wanted]:
        """What a BIM member cannot say about itself."""
        values = self._values
        for family in self._sections:
            if values[family] in self._names.sections:
                yield Wanted(
                    f"section {family}", "member", values[family], {"Section": values[family]}, self._all(family)
                )
        if values["Material"] in self._names.materials or not find_grade(values["Material"]):
            yield Wanted(
                "grade", "member", values["Material"], {"Material": values["Material"]}, self._all(*self._folders)
            )
        yield Wanted("rods", "member", tr("Tension rods"), {"Behaviour": "tension_only"}, self._all("Rod"))

    def _joints(self) -> Iterator[Wanted]:
        presets, fixed = KINDS["support"].presets, self._values["Bases"] == "fixed"
        base = presets["Fixed" if fixed else "Pinned column base"]
        yield Wanted("bases", "support", tr("Column bases"), base, self._all("Column", place="start"))
        yield Wanted("post bases", "support", tr("Post bases"), {}, self._all("Post", place="start"))
        yield Wanted("hinges", "hinge", tr("Pinned ends"), {}, self._all("Purlin", "Rail", "Brace"), hidden=True)
        # Slotted holes keep the gable frames from resting on their posts.
        yield Wanted("post heads", "hinge", tr("Sliding post heads"), {"Ends": "end", "Ux": False}, self._all("Post"))

    def _stiffening(self) -> Iterator[Wanted]:
        values = self._values
        if values["Haunch"]:
            yield Wanted("haunches", "haunch", tr("Haunches"), {"Length": values["Haunch"]}, self._all("Rafter"))
        if values["FlyBraces"]:
            walls = [target(obj) for member, obj in self._members.items() if member.family == "Column" and member.wall]
            for family, label, held in (
                ("Purlin", tr("Fly braces at purlins"), self._all("Rafter")),
                ("Rail", tr("Fly braces at rails"), walls),
            ):
                if family in self._sections:
                    # One purlin, bent by neighbouring frames that twist against each other.
                    twist = round(2 * self._modulus() * self._sections[family].Iy / values["Bay"], 1)
                    brace = {"Where": "joints", "Every": values["FlyBraces"], "Lateral": False, "Twist": twist}
                    yield Wanted(f"fly braces {family}", "restraint", label, brace, held, hidden=True)
        if values["ShearPanel"] or values["TwistBedding"]:
            sheeting = {"ShearPanel": values["ShearPanel"], "Twist": values["TwistBedding"], "Height": "top"}
            yield Wanted("sheeting", "bedding", tr("Sheeting"), sheeting, self._all("Purlin", "Rail"), hidden=True)

    def _modulus(self) -> float:
        entry = self._names.materials.get(self._values["Material"]) or {"grade": self._values["Material"]}
        grade = find_grade(entry.get("grade", ""))
        return entry.get("E") or (grade.E if grade else STEEL_E)

    def _dead(self) -> Iterator[Wanted]:
        yield Wanted("dead", "load_case", tr("Dead load"), {"Category": "permanent", "SelfWeight": True})
        if weight := self._values["RoofWeight"]:
            yield self._on_roof("dead", "roof", tr("Roofing"), Action="dead", Pressure=weight)
        if weight := self._values["WallWeight"]:
            for side in _OPPOSITE:
                yield from self._on_wall("dead", side, Action="dead", Pressure=weight)

    def _snow(self) -> Iterator[Wanted]:
        values = self._values
        uneven = ["half_first", "half_second"] if values["Spans"] == 1 else ["drifted"]
        for form in ["balanced", *uneven * bool(values["Unbalanced"] and values["Pitch"])] if values["Snow"] else ():
            case = f"snow {form}"
            yield Wanted(case, "load_case", tr(_SNOW_CASES[form]), {"Category": "snow", "Exclusive": "snow"})
            yield self._on_roof(case, "roof", tr("Roof"), Action="snow", Pressure=values["Snow"], Arrangement=form)

    def _wind(self) -> Iterator[Wanted]:
        values = self._values

        def blowing(parameter: str) -> dict[str, Any]:
            net = round(values[parameter] - values["InternalPressure"], 9)
            return {"Action": "wind", "Pressure": values["Wind"], "Coefficient": net}

        for windward, leeward in _OPPOSITE.items() if values["Wind"] else ():
            case, label = f"wind {leeward}", tr("Wind {direction}", direction=leeward)
            yield Wanted(case, "load_case", label, {"Category": "wind", "Exclusive": "wind"})
            for side in _OPPOSITE:
                parameter = {windward: "WindwardWall", leeward: "LeewardWall"}.get(side, "SideWall")
                yield from self._on_wall(case, side, **blowing(parameter))
            if windward.endswith("Y"):
                yield self._on_roof(case, "roof", tr("Roof"), **blowing("RoofAlong"))
                continue
            for side, parameter in ((windward, "WindwardRoof"), (leeward, "LeewardRoof")):
                yield self._on_roof(case, side, tr("Roof {side}", side=side), Faces=side, **blowing(parameter))

    def _on_roof(self, case: str, part: str, label: str, **values: Any) -> Wanted:
        """The roof reaches out to the face of the walls."""
        rail = self._sections.get("Rail")
        overhang = (self._sections["Column"].top or 0.0) + (rail.shape.h if rail and rail.shape else 0.0)
        values["Overhang"] = round(overhang, 3)
        return Wanted(f"{case} roof {part}", "area_load", label, values, self._all("Purlin"), case)

    def _on_wall(self, case: str, side: str, **values: Any) -> Iterator[Wanted]:
        """Side walls span between the rails, or else between the columns. Gables span between posts and columns."""
        carriers = [member for member in self._members if side in (member.wall, member.gable)]
        rails = [member for member in carriers if member.family == "Rail"]
        values["Overhang"] = RAIL_INSET if rails else 0.0
        # One load for all spans would also fill the valleys between their gables.
        span, count = self._values["Span"], self._values["Spans"] if side.endswith("Y") else 1
        for number in range(count):
            own = [m for m in rails or carriers if count == 1 or abs(m.end[0] / span - number - 0.5) < 0.5 + 1e-9]
            label = tr("Wall {side}", side=f"{side} {number + 1}" if number else side)
            targets = [target(self._members[member]) for member in own]
            yield Wanted(f"{case} wall {side} {number}", "area_load", label, values, targets, case)
