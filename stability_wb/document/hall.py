"""The parametric hall: ordinary BIM members, kept in step with its parameters."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..building.hall import HallMember, hall_members
from ..language import mark, tr
from ..solver.errors import ModelError
from ..solver.sections import Section, outline
from .analysis import active_analysis, create_analysis
from .generated import generate_inputs, recall, remember
from .hall_inputs import HallInputs
from .kinds import KINDS
from .members.library import Names
from .members.solids import MM
from .objects import assign, create, exact_labels, require_known_format, values_of
from .targets import key_of, object_of, set_targets, target, targets_of

# The folder, IFC class and colour of the members whose section each parameter gives.
FAMILIES = {
    "Column": (mark("Columns"), "Column", (0.36, 0.5, 0.68)),
    "Rafter": (mark("Rafters"), "Beam", (0.36, 0.5, 0.68)),
    "Purlin": (mark("Purlins"), "Member", (0.78, 0.8, 0.83)),
    "Rail": (mark("Rails"), "Member", (0.78, 0.8, 0.83)),
    "Post": (mark("Gable posts"), "Column", (0.55, 0.65, 0.77)),
    "Brace": (mark("Bracing"), "Member", (0.85, 0.7, 0.45)),
    "Rod": (mark("Rods"), "Member", (0.85, 0.7, 0.45)),
}
_COMPUTED = ("ComputedLength", "HorizontalArea", "VerticalArea", "PerimeterLength")
_PREDEFINED = {"Purlin": "PURLIN", "Rail": "PURLIN", "Brace": "BRACE", "Rod": "BRACE"}


def create_hall(doc: Any, **parameters: Any) -> Any:
    """Add a hall with its supports and loads to the active analysis, or to a new one.

    The parameters are the fields in kinds/hall.py, in kN and m. Raises ModelError before anything is changed.
    """
    defaults = {field.name: field.initial for field in KINDS["hall"].fields}
    _plan(defaults | parameters, Names(active_analysis(doc)))
    analysis = active_analysis(doc) or create_analysis(doc)
    hall = create("hall", doc, **parameters)
    remember(hall, "home", {"analysis": key_of(analysis)})
    if not analysis.WholeDocument:
        set_targets(analysis, [*targets_of(analysis), target(hall)])
    update_hall(hall)
    doc.recompute()
    return hall


def update_hall(hall: Any, **parameters: Any) -> None:
    """Bring the members and inputs into line with the parameters. Raises ModelError before anything is changed."""
    require_known_format(hall)
    if values_of(hall) | parameters == recall(hall, "parameters") and not _has_lost_members(hall):
        assign(hall, **parameters)
        return
    analysis = home_of(hall)
    names = Names(analysis)
    sections, members = _plan(values_of(hall) | parameters, names)
    assign(hall, **parameters)
    values = values_of(hall)
    with _active(hall.Document), exact_labels():
        parts = _Parts(hall, values["Material"])
        made = {member: obj for member in members if (obj := parts.member(member, sections[member.family]))}
        parts.finish()
    if analysis is not None:
        generate_inputs(hall, analysis, HallInputs(values, sections, names, made, parts.folders).wanted())
    remember(hall, "parameters", values)


def check_hall(hall: Any) -> None:
    """Raises ModelError if its parameters give no hall."""
    require_known_format(hall)
    if not is_built(hall):
        _plan(values_of(hall), Names(home_of(hall)))


def home_of(hall: Any) -> Any:
    """The analysis that holds its supports and loads, or None if that was deleted."""
    return object_of(hall.Document, recall(hall, "home").get("analysis", ""))


def is_built(hall: Any) -> bool:
    """Whether the members are those of the present parameters."""
    return values_of(hall) == recall(hall, "parameters")


def members_by_parameter(hall: Any) -> dict[str, set[str]]:
    """The keys of the members whose section each parameter gives."""
    found = defaultdict(set)
    for record in recall(hall, "parts").values():
        if "family" in record and object_of(hall.Document, record["key"]):
            found[record["family"]].add(record["key"])
    return found


def _has_lost_members(hall: Any) -> bool:
    """Since it was last built, so that its wall loads still name them."""
    records = recall(hall, "parts").values()
    return any(record.get("present") and not object_of(hall.Document, record["key"]) for record in records)


def _plan(values: Mapping[str, Any], names: Names) -> tuple[dict[str, Section], list[HallMember]]:
    names.material(values["Material"] or "")
    sections = {}
    for family, (label, *_) in FAMILIES.items():
        if (family == "Rod" and values["Bracing"] != "rods") or (family in ("Rail", "Post") and not values[family]):
            continue
        sections[family] = names.section(values[family] or "")
        if sections[family].shape is None:
            raise ModelError(tr("{members}: a section without a shape cannot be built.", members=tr(label)))
    return sections, hall_members(values, sections)


@contextmanager
def _active(doc: Any) -> Iterator[None]:
    """The BIM workbench creates its objects in the active document."""
    before = FreeCAD.ActiveDocument
    if before is not doc:
        FreeCAD.setActiveDocument(doc.Name)
    try:
        yield
    finally:
        if before is not None and before is not doc:
            FreeCAD.setActiveDocument(before.Name)


class _Parts:
    """A member keeps its object while it exists, so that whatever acts on it stays with it."""

    def __init__(self, hall: Any, grade: str) -> None:
        self._hall, self._doc, self._before = hall, hall.Document, recall(hall, "parts")
        self._records: dict[str, dict[str, Any]] = {}
        self._new: dict[str, list[Any]] = defaultdict(list)
        self._profiles: dict[str, Any] = {}
        self._grade, self._material = grade, _material(self._doc, grade)
        self._built: dict[tuple[str, float], Any] = {}
        self._shaped: list[Any] = []
        self.folders: dict[str, Any] = {}

    def member(self, member: HallMember, section: Section) -> Any:
        """None if the user has deleted it."""
        profile, old = self._profile(member.family, section), self._before.get(member.key, {})
        obj = object_of(self._doc, old["key"]) if old else self._structure(member, profile)
        place = np.round([member.start, member.end, member.z_axis], 9).tolist()
        record = {"family": member.family, "label": member.label, "place": place, "grade": self._grade}
        record |= {"section": repr(section.shape), "key": old["key"] if old else key_of(obj)}
        record["present"] = obj is not None
        self._records[member.key] = record
        changed = {name for name in record if record[name] != old.get(name)}
        if obj is None or not changed:
            return obj
        if "family" in changed:
            self._new[member.family].append(obj)
        if not old or obj.Label == old["label"] != member.label:
            obj.Label = member.label
        if changed & {"section", "family"}:
            obj.Base, obj.Profile = profile, section.name
        if "grade" in changed:
            obj.Material = self._material
        if "place" in changed:
            _place(obj, member)
        self._shape(obj, member)
        self._shaped.append(obj)
        return obj

    def _shape(self, obj: Any, member: HallMember) -> None:
        """The BIM workbench takes 0.1 s for a member, so those that are alike share one solid."""
        untouched = not (obj.Additions or obj.Subtractions or obj.Axis or obj.Tool)
        twin = self._built.setdefault((member.family, round(obj.Height.Value, 6)), obj) if untouched else obj
        if twin is obj:
            obj.recompute()
        else:
            placement, shape = obj.Placement, Part.Shape(twin.Shape)
            shape.Placement = placement
            obj.Shape, obj.Placement = shape, placement
            for name in _COMPUTED:
                setattr(obj, name, getattr(twin, name))

    def finish(self) -> None:
        for family in self._profiles:
            folder = self.folders[family] = self._helper(f"folder {family}", "App::DocumentObjectGroup", family)
            if not folder.Group:
                folder.Label = tr(FAMILIES[family][0])
                self._hall.addObject(folder)
            for obj in self._new[family]:
                if former := obj.getParentGroup():
                    former.removeObject(obj)
            if self._new[family]:
                folder.addObjects(self._new[family])
        # Members go first, since profiles and folders stay while the user's own objects need them.
        for name in sorted(self._before.keys() - self._records.keys(), key=lambda n: "family" not in self._before[n]):
            obj = object_of(self._doc, self._before[name]["key"])
            needed = name.startswith("profile") and obj and obj.InList or getattr(obj, "Group", None)
            if obj is not None and not needed:
                self._doc.removeObject(obj.Name)
        for obj in (self._material, *self._profiles.values(), *self._shaped):
            obj.purgeTouched()
        remember(self._hall, "parts", self._records)

    def _structure(self, member: HallMember, profile: Any) -> Any:
        import Arch

        obj = Arch.makeStructure(profile, height=1000)
        _, obj.IfcType, colour = FAMILIES[member.family]
        if member.family in _PREDEFINED and "PredefinedType" in obj.PropertiesList:
            obj.PredefinedType = _PREDEFINED[member.family]
        obj.Normal = FreeCAD.Vector(0, 0, 1)
        if obj.ViewObject:
            obj.ViewObject.ShapeColor, obj.ViewObject.LineWidth = colour, 1
            obj.ViewObject.LineColor = obj.ViewObject.PointColor = tuple(0.6 * channel for channel in colour)
            if hasattr(obj.ViewObject, "UseMaterialColor"):
                obj.ViewObject.UseMaterialColor = False
        return obj

    def _profile(self, family: str, section: Section) -> Any:
        if family not in self._profiles:
            name = f"profile {family}"
            obj = self._profiles[family] = self._helper(name, "Part::Feature", "Profile")
            self._records[name]["section"] = repr(section.shape)
            if self._records[name] != self._before.get(name):
                obj.Shape, obj.Label = _face(section), section.name
        return self._profiles[family]

    def _helper(self, name: str, freecad_type: str, stem: str) -> Any:
        obj = object_of(self._doc, self._before.get(name, {}).get("key", "")) or self._doc.addObject(freecad_type, stem)
        self._records[name] = {"key": key_of(obj)}
        return obj


def _place(obj: Any, member: HallMember) -> None:
    run = member.end - member.start
    length = float(np.linalg.norm(run))
    axes = (FreeCAD.Vector(*axis) for axis in (np.cross(member.z_axis, run / length), member.z_axis, run))
    obj.Length, obj.Height = 0, length / MM
    obj.Placement = FreeCAD.Placement(FreeCAD.Vector(*member.start / MM), FreeCAD.Rotation(*axes, "ZYX"))


def _face(section: Section) -> Any:
    """Without root radii, as the BIM workbench draws its profiles."""
    shape = section.shape
    assert shape is not None
    if shape.kind in ("CHS", "round"):
        radii = [shape.d / 2, *([shape.d / 2 - shape.t] if shape.kind == "CHS" else [])]
        wires = [Part.Wire(Part.makeCircle(radius / MM)) for radius in radii]
    else:
        rings = [[FreeCAD.Vector(y, z, 0) for y, z in ring / MM] for ring in outline(section, coarse=True)]
        wires = [Part.makePolygon([*ring, ring[0]]) for ring in rings]
    return Part.makeFace(wires, "Part::FaceMakerBullseye")


def _material(doc: Any, grade: str) -> Any:
    import Arch

    known = [obj for obj in doc.findObjects("App::MaterialObject") if obj.Label == grade]
    material = known[0] if known else Arch.makeMaterial(grade)
    material.recompute()
    return material
