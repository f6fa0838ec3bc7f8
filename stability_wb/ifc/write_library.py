"""Sections and materials as IFC profiles and materials."""

from typing import Any

import numpy as np

from ..idealise.boxes import section_bounds
from ..solver.model.materials import Material
from ..solver.model.members import Member
from ..solver.sections import Section, outline
from .author import Author
from .files import Entity

CENTROID = 10  # the cardinal point
_FLANGED = {"WebThickness": "tw", "FlangeThickness": "tf", "FilletRadius": "r"}
_PARAMETRIC = {
    "I": ("IfcIShapeProfileDef", {"OverallWidth": "b", "OverallDepth": "h", **_FLANGED}),
    "U": ("IfcUShapeProfileDef", {"Depth": "h", "FlangeWidth": "b", **_FLANGED}),
    "T": ("IfcTShapeProfileDef", {"Depth": "h", "FlangeWidth": "b", **_FLANGED}),
    "L": (
        "IfcLShapeProfileDef",
        {"Depth": "h", "Width": "b", "Thickness": "t", "FilletRadius": "r", "EdgeRadius": "r_toe"},
    ),
    "RHS": (
        "IfcRectangleHollowProfileDef",
        {"XDim": "b", "YDim": "h", "WallThickness": "t", "InnerFilletRadius": "r_inner", "OuterFilletRadius": "r"},
    ),
    "CHS": ("IfcCircleHollowProfileDef", {"Radius": "d", "WallThickness": "t"}),
    "rectangle": ("IfcRectangleProfileDef", {"XDim": "b", "YDim": "h"}),
    "round": ("IfcCircleProfileDef", {"Radius": "d"}),
}


class LibraryWriter:
    def __init__(self, author: Author) -> None:
        self._author = author
        self._profiles: dict[Section, Entity | None] = {}
        self._materials: dict[Material, Entity] = {}

    def profile(self, section: Section) -> Entity | None:
        """With its centroid on the origin. None for bare constants in IFC2X3, which has no such profile."""
        if section not in self._profiles:
            self._profiles[section] = self._new_profile(section)
        return self._profiles[section]

    def associate(self, products: list[tuple[Entity, Member]], tapers: bool = True) -> None:
        """Give each product the material of its member, and from IFC4 on its profile."""
        author, alike = self._author, dict[tuple[Any, ...], list[Entity]]()
        for product, member in products:
            sections = () if author.old_schema else (member.section, member.section_end if tapers else None)
            alike.setdefault((member.material, *sections), []).append(product)
        for (material, *used), users in alike.items():
            select = self._material(material)
            sets = [self._profile_set(select, section) for section in used if section is not None]
            if len(sets) == 1:
                select = author.new("IfcMaterialProfileSetUsage", sets[0], CENTROID)
            elif sets:
                select = author.new("IfcMaterialProfileSetUsageTapering", sets[0], CENTROID, None, sets[1], CENTROID)
            author.root("IfcRelAssociatesMaterial", RelatedObjects=users, RelatingMaterial=select)

    def constants(self, section: Section) -> dict[str, tuple[str, float]]:
        units, inertia = self._author.units, "IfcMomentOfInertiaMeasure"
        return {
            "CrossSectionArea": ("IfcAreaMeasure", section.A / units.area),
            "MomentOfInertiaY": (inertia, section.Iy / units.inertia),
            "MomentOfInertiaZ": (inertia, section.Iz / units.inertia),
            "TorsionalConstantX": (inertia, section.It / units.inertia),
        }

    def _profile_set(self, material: Entity, section: Section) -> Entity:
        profile = self._author.new("IfcMaterialProfile", Material=material, Profile=self.profile(section))
        return self._author.new("IfcMaterialProfileSet", MaterialProfiles=[profile])

    def _new_profile(self, section: Section) -> Entity | None:
        author, shape, name = self._author, section.shape, section.name[:255]
        if shape is None:
            if author.old_schema:
                return None
            profile = author.new("IfcProfileDef", "AREA", name)
            author.new(
                "IfcProfileProperties",
                "Pset_ProfileMechanical",
                None,
                author.properties(self.constants(section)),
                profile,
            )
            return profile
        if shape.kind in _PARAMETRIC and not shape.slope and (shape.b, shape.tf) == (shape.b_bottom, shape.tf_bottom):
            ifc_class, keys = _PARAMETRIC[shape.kind]
            sizes = {
                name: author.length(getattr(shape, key) / (2 if key == "d" else 1)) or None
                for name, key in keys.items()
            }
            position = author.new("IfcAxis2Placement2D", author.point(section_bounds(section).mean(axis=0).round(9)))
            return author.new(ifc_class, "AREA", name, position, **sizes)
        outer, *holes = (self._ring(ring) for ring in outline(section))
        if holes:
            return author.new("IfcArbitraryProfileDefWithVoids", "AREA", name, outer, holes)
        return author.new("IfcArbitraryClosedProfileDef", "AREA", name, outer)

    def _ring(self, ring: np.ndarray) -> Entity:
        points = [self._author.point(point) for point in ring]
        return self._author.new("IfcPolyline", [*points, points[0]])

    def _material(self, material: Material) -> Entity:
        if material in self._materials:
            return self._materials[material]
        author, units = self._author, self._author.units
        entity = self._materials[material] = author.new("IfcMaterial", material.name[:255])
        moduli = {
            "YoungModulus": ("IfcModulusOfElasticityMeasure", material.E / units.modulus),
            "ShearModulus": ("IfcModulusOfElasticityMeasure", material.G / units.shear_modulus),
        }
        sets: dict[tuple[str, str], dict[str, tuple[str, Any]]] = {("Pset_MaterialMechanical", "Mechanical"): moduli}
        if material.density:
            density = "IfcMassDensityMeasure", material.density / units.density
            sets["Pset_MaterialCommon", "General"] = {"MassDensity": density}
        if material.fy:
            strength = "IfcPressureMeasure", material.fy / units.stress
            sets["Pset_MaterialSteel", "MechanicalSteel"] = {"YieldStress": strength}
        for (name, old_name), values in sets.items():
            if author.old_schema:
                plain = {key: value for key, (_, value) in values.items()}
                author.new(f"Ifc{old_name}MaterialProperties", Material=entity, **plain)
            else:
                author.new("IfcMaterialProperties", name, None, author.properties(values), entity)
        return entity
