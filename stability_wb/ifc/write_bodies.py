"""A new IFC4 file that holds a model's members as physical elements."""

import re
from collections import Counter

import numpy as np

from ..idealise.boxes import STEEP
from ..solver.model import Model
from ..solver.model.members import Member
from .author import Author
from .files import Entity, File, toolkit
from .write_frame import axes_of
from .write_library import LibraryWriter

_DERIVED_UNITS = {
    "TORQUEUNIT": (1, 1),
    "LINEARFORCEUNIT": (1, -1),
    "LINEARMOMENTUNIT": (1, 0),
    "LINEARSTIFFNESSUNIT": (1, -1),
    "ROTATIONALSTIFFNESSUNIT": (1, 1),
    "MODULUSOFELASTICITYUNIT": (1, -2),
}


def file_with_bodies(model: Model) -> tuple[File, dict[str, Entity]]:
    """The file, and the element of each member."""
    file = toolkit().file(schema="IFC4")
    title = model.title or "Structure"
    author = Author(file, f"{title}/{sorted(model.members)}", owned=False)
    whole = author.root("IfcProject", title, RepresentationContexts=[author.context], UnitsInContext=_units(author))
    placement = None
    for ifc_class in ("IfcSite", "IfcBuilding", "IfcBuildingStorey"):
        placement = author.new("IfcLocalPlacement", placement, author.axes(np.zeros(3)))
        part = author.root(ifc_class, ifc_class[3:], ObjectPlacement=placement, CompositionType="ELEMENT")
        author.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
        whole = part
    author.context = author.new(
        "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=author.context, TargetView="MODEL_VIEW"
    )
    library, guids = LibraryWriter(author), Counter(member.ifc_guid for member in model.members.values())
    elements = {}
    for name, member in model.members.items():
        element = elements[name] = _element(author, library, member, placement)
        if guids[member.ifc_guid] == 1 and re.fullmatch(r"[0-3][0-9A-Za-z_$]{21}", member.ifc_guid or ""):
            element.GlobalId = member.ifc_guid
    author.root("IfcRelContainedInSpatialStructure", RelatedElements=list(elements.values()), RelatingStructure=whole)
    library.associate([(elements[name], member) for name, member in model.members.items()])
    return file, elements


def _units(author: Author) -> Entity:
    """Plain SI, which is what readers assume for any unit that is left out."""
    names = {"LENGTH": "METRE", "AREA": "SQUARE_METRE", "PLANEANGLE": "RADIAN", "FORCE": "NEWTON", "PRESSURE": "PASCAL"}
    units = {kind: author.new("IfcSIUnit", UnitType=f"{kind}UNIT", Name=name) for kind, name in names.items()}
    for kind, powers in _DERIVED_UNITS.items():
        factors = list(zip((units["FORCE"], units["LENGTH"]), powers))
        factors = factors if powers[1] else [factors[0], (units["LENGTH"], 1), (units["LENGTH"], -1)]
        units[kind] = author.new("IfcDerivedUnit", [author.new("IfcDerivedUnitElement", *f) for f in factors], kind)
    return author.new("IfcUnitAssignment", list(units.values()))


def _element(author: Author, library: LibraryWriter, member: Member, storey: Entity) -> Entity:
    x, y, _ = axes_of(member)
    ifc_class = "IfcMember" if member.tension_only else "IfcColumn" if abs(x[2]) > STEEP else "IfcBeam"
    placement = author.new("IfcLocalPlacement", storey, author.axes(member.start_point, x, y))
    element = author.root(ifc_class, member.name, Description=member.section.name, ObjectPlacement=placement)
    if member.tension_only:
        element.PredefinedType = "BRACE"
    if member.section.shape is not None:
        sweep = library.profile(member.section), author.axes(np.zeros(3)), author.direction((0, 0, 1))
        depth = author.length(member.length)
        if member.section_end is None:
            solid, kind = author.new("IfcExtrudedAreaSolid", *sweep, depth), "SweptSolid"
        else:
            end = library.profile(member.section_end)
            solid, kind = author.new("IfcExtrudedAreaSolidTapered", *sweep, depth, end), "AdvancedSweptSolid"
        element.Representation = author.shape("IfcShapeRepresentation", "Body", kind, solid)
    return element
