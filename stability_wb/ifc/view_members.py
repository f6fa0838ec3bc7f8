"""The section, material and axes of a structural curve member."""

from dataclasses import dataclass, replace

import numpy as np

from ..idealise.boxes import section_bounds
from ..idealise.outlines import PlacedSection
from ..solver.model.members import member_axes
from ..solver.sections import Section, make_section
from .files import Entity, File, instances, optional
from .grades import Grade, Grades
from .labels import LabelReader
from .naming import NO_SECTION, choose_section
from .options import Options
from .placements import Placements, direction
from .profiles import Profiles
from .twins import Twins
from .units import Units

# Where the axis lies in the section's box, from its middle, by cardinal point. None is in line with the centroid.
_CARDINAL: dict[int, tuple[int | None, int | None]] = {
    **{1 + 3 * row + column: (1 - column, row - 1) for row in range(3) for column in range(3)},
    **{11: (None, -1), 12: (1, None), 13: (-1, None), 14: (None, 1)},
    **{16: (None, -1), 17: (1, None), 18: (-1, None), 19: (None, 1)},
}
_CONSTANTS = {"A": "CrossSectionArea", "Iy": "MomentOfInertiaY", "Iz": "MomentOfInertiaZ", "It": "TorsionalConstantX"}


@dataclass(frozen=True, eq=False)
class Makeup:
    section: Section
    section_end: Section | None
    grade: Grade
    up: np.ndarray | None  # the file's local z
    turn: np.ndarray  # (2, 2): the section's y and z in the file's local y and z
    shift: np.ndarray  # from the file's axis to the centroid, in its local y and z
    remarks: tuple[str, ...]
    known: bool = True  # else the section only stands in for the name that the user has to settle

    def file_axes(self, run: np.ndarray) -> np.ndarray:
        """The local axes that the file's loads and releases refer to, as rows."""
        if self.up is None or np.linalg.norm(y := np.cross(self.up, run)) < 1e-6 * np.linalg.norm(run):
            return member_axes(run, np.array(0.0))
        x, y = run / np.linalg.norm(run), y / np.linalg.norm(y)
        return np.array([x, y, np.cross(x, y)])


class Makeups:
    def __init__(self, file: File, units: Units, placements: Placements, options: Options) -> None:
        self._units, self._placements, self._options = units, placements, options
        self._labels, self._grades, self._profiles = (
            LabelReader(),
            Grades(file, units, options.grades, analytical=True),
            Profiles(file, units),
        )
        self._twins = Twins(file, options)
        self._properties = {
            p.ProfileDefinition.id(): p for p in instances(file, "IfcProfileProperties") if p.ProfileDefinition
        }

    def of(self, member: Entity, guid: str, line: np.ndarray) -> Makeup:
        labels = self._labels.of(member)
        profile, axis, properties = labels.profile, optional(member, "Axis"), None
        for relation in member.HasAssociations:
            if relation.is_a("IfcRelAssociatesProfileProperties"):  # IFC2X3
                properties = relation.RelatingProfileProperties
                profile = properties.ProfileDefinition
                labels.section_texts[:0] = filter(None, [properties.ProfileName, profile and profile.ProfileName])
                axis = relation.ProfileOrientation
        placed = self._profiles.section(profile) if profile else None
        properties = properties or profile and self._properties.get(profile.id())
        drawn = placed.section if placed else self._from_constants(properties, labels.section_texts)
        table, stated = self._options.sections, labels.section_texts
        choice = choose_section(
            placed.section if placed else None, bool(placed and placed.in_catalogue), stated, labels.names, guid, table
        )
        section = choice.section if choice else drawn
        grade, turn = self._grades.of(guid, labels), _turn(placed)
        up = self._up(member, axis, line[1] - line[0])
        if section is None:
            return self._borrowed(guid, line, stated[0] if stated else NO_SECTION, grade, up)
        if axis is not None and not axis.is_a("IfcDirection"):
            angle = axis.wrappedValue * self._units.angle
            turn = turn @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
        end = self._profiles.section(labels.end_profile) if labels.end_profile else None
        remarks = [choice.remark if choice and grade.kind == "steel" else "", grade.remark]
        if np.linalg.det(turn) < 0:
            remarks.append("its mirrored profile is taken the right way round")
        shift = _shift(section, turn, labels.cardinal_point)
        return Makeup(section, end.section if end else None, grade, up, turn, shift, tuple(filter(None, remarks)))

    def _up(self, member: Entity, axis: Entity | None, run: np.ndarray) -> np.ndarray | None:
        """IFC2X3 may leave it to a placement whose x runs along the member."""
        placement = self._placements.of(member.ObjectPlacement)[:3, :3]
        if axis is not None and axis.is_a("IfcDirection"):
            return placement @ direction(axis)
        return placement[:, 2] if placement[:, 0] @ run > 0.9999 * np.linalg.norm(run) else None

    def _borrowed(self, guid: str, line: np.ndarray, label: str, grade: Grade, up: np.ndarray | None) -> Makeup:
        """For a member that states no section: that of its physical element, if it has one."""
        bar = self._twins.find(line[0], line[1], guid)
        if bar is None:
            remark = f"Warning: the section '{label}' is unknown, so nothing runs until the mapping table settles it"
            stand_in = make_section(label, None, **dict.fromkeys(("Iy", "Iz", "It"), 1e-9), A=1e-4, Iw=0.0)
            return Makeup(stand_in, None, grade, up, np.eye(2), np.zeros(2), (remark,), known=False)
        if not grade.label:
            grade = Grade(bar.material, dict(bar.material_entry) if bar.material_entry else None, "", "")
        remarks = ("section and roll are taken from the physical element", grade.remark)
        makeup = Makeup(bar.section, None, grade, up, np.eye(2), np.zeros(2), tuple(filter(None, remarks)))
        z = makeup.file_axes(line[1] - line[0])[1:] @ bar.z_axis
        return replace(makeup, turn=np.array([[z[1], -z[0]], z]) / np.linalg.norm(z)) if z @ z > 0.5 else makeup

    def _from_constants(self, properties: Entity | None, texts: list[str]) -> Section | None:
        if properties is None:
            return None
        stated = properties.get_info()
        for item in optional(properties, "Properties") or ():
            stated[item.Name] = getattr(optional(item, "NominalValue"), "wrappedValue", None)
        if not all(stated.get(name) for name in _CONSTANTS.values()):
            return None
        factors = dict.fromkeys(_CONSTANTS, self._units.inertia) | {"A": self._units.area}
        constants = {key: stated[name] * factors[key] for key, name in _CONSTANTS.items()}
        warping = (stated.get("WarpingConstant") or 0.0) * self._units.warping
        return make_section(texts[0] if texts else "Section", None, Iw=warping, **constants)


def _turn(placed: PlacedSection | None) -> np.ndarray:
    """Of the turns that the section's symmetry allows, the least."""
    shape = placed.section.shape if placed else None
    if placed is None or shape is None:
        return np.eye(2) if placed is None else placed.axes
    doubly = (
        shape.kind in ("RHS", "box", "rectangle")
        or shape.kind == "I"
        and (shape.b, shape.tf) == (shape.b_bottom, shape.tf_bottom)
    )
    if shape.kind in ("CHS", "round") or doubly and shape.kind != "I" and (shape.h, shape.tw) == (shape.b, shape.tf):
        square = np.abs(placed.axes).max() > 0.9999
        if square or shape.kind in ("CHS", "round"):
            return np.eye(2)
    y, z = placed.axes
    if np.linalg.det(placed.axes) < 0 and shape.kind == "U":
        z = -z
    if doubly and z[1] < 0:
        z = -z
    return np.array([[z[1], -z[0]], z]) if doubly or shape.kind in ("I", "T") else np.array([y, z])


def _shift(section: Section, turn: np.ndarray, cardinal_point: int | None) -> np.ndarray:
    corners = section_bounds(section) @ turn
    middle, half = corners.mean(axis=0), np.ptp(corners, axis=0) / 2
    sides = _CARDINAL.get(cardinal_point or 10, (None, None))
    return np.array([0.0 if side is None else -(middle[k] + side * half[k]) for k, side in enumerate(sides)])
