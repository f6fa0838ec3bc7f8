"""Small IFC files of physical elements, written with ifcopenshell in the ways that exporters write them."""

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.validate
import numpy as np
from steelwork import up_of

from stability_wb.solver.sections import outline

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
METRES = {"m": 1.0, "mm": 0.001, "inch": 0.0254, "foot": 0.3048}
FORMS = ("parametric", "outline", "mapped", "clipped", "brep", "surface", "tessellated")


class IfcFile:
    """Arguments are in m. `site` is a 4 x 4 matrix that places everything."""

    def __init__(self, schema="IFC4", unit="m", site=None):
        self.file, self.metres, self.old = ifcopenshell.file(schema=schema), METRES[unit], schema == "IFC2X3"
        new, self._count = self.new, 0
        maker = new("IfcOrganization", Name="Tests")
        user = new("IfcPersonAndOrganization", new("IfcPerson", FamilyName="Test"), maker)
        application = new("IfcApplication", maker, "1", "Tests", "tests")
        self._history = new("IfcOwnerHistory", user, application, None, "NOCHANGE", CreationDate=0)
        length = new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE", Prefix="MILLI" if unit == "mm" else None)
        if unit in ("inch", "foot"):
            factor = new("IfcMeasureWithUnit", new("IfcLengthMeasure", self.metres), length)
            exponents = new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", unit, factor)
        self.units = new("IfcUnitAssignment", [length, new("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")])
        self.context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-6, self.axes())
        self.project = self.root("IfcProject", "Test", RepresentationContexts=[self.context], UnitsInContext=self.units)
        site = np.eye(4) if site is None else site
        self.site = new("IfcLocalPlacement", None, self.axes(site[:3, 3], site[:3, 2], site[:3, 0]))

    def new(self, ifc_class, *values, **named):
        return self.file.create_entity(ifc_class, *values, **named)

    def root(self, ifc_class, name=None, **named):
        self._count += 1
        guid = ifcopenshell.guid.compress(f"{self._count:032x}")
        return self.new(ifc_class, guid, self._history, name, **named)

    def point(self, point):
        return self.new("IfcCartesianPoint", [float(value) / self.metres for value in point])

    def direction(self, vector):
        return self.new("IfcDirection", [float(value) for value in vector])

    def axes(self, origin=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def polygon(self, ring):
        points = [self.point(point) for point in ring]
        return self.new("IfcPolyline", [*points, points[0]])

    def profile(self, ifc_class, name=None, at=(0, 0), **sizes):
        sizes = {key: value / self.metres for key, value in sizes.items() if value}
        return self.new(ifc_class, "AREA", name, self.new("IfcAxis2Placement2D", self.point(at)), **sizes)

    def arbitrary(self, outer, *holes, name=None):
        if holes:
            return self.new("IfcArbitraryProfileDefWithVoids", "AREA", name, *self._voids(outer, holes))
        return self.new("IfcArbitraryClosedProfileDef", "AREA", name, self.polygon(outer))

    def _voids(self, outer, holes):
        return self.polygon(outer), [self.polygon(hole) for hole in holes]

    def parametric(self, section):
        """IFC centres a profile on its bounding box, so it is moved to put its centroid on the origin."""
        s, ring = section.shape, outline(section)[0]
        plates = {"WebThickness": s.tw, "FlangeThickness": s.tf, "FilletRadius": s.r}
        ifc_class, sizes = {
            "I": ("IfcIShapeProfileDef", {"OverallWidth": s.b, "OverallDepth": s.h, **plates}),
            "U": ("IfcUShapeProfileDef", {"FlangeWidth": s.b, "Depth": s.h, **plates}),
            "T": ("IfcTShapeProfileDef", {"FlangeWidth": s.b, "Depth": s.h, **plates}),
            "L": ("IfcLShapeProfileDef", {"Width": s.b, "Depth": s.h, "Thickness": s.t, "FilletRadius": s.r}),
            "RHS": (
                "IfcRectangleHollowProfileDef",
                {"XDim": s.b, "YDim": s.h, "WallThickness": s.t, "OuterFilletRadius": s.r, "InnerFilletRadius": s.t},
            ),
            "CHS": ("IfcCircleHollowProfileDef", {"Radius": s.d / 2, "WallThickness": s.t}),
            "round": ("IfcCircleProfileDef", {"Radius": s.d / 2}),
            "rectangle": ("IfcRectangleProfileDef", {"XDim": s.b, "YDim": s.h}),
        }[s.kind]
        sizes |= {"EdgeRadius": s.r_toe} if s.kind == "L" else {}
        return self.profile(ifc_class, at=(ring.min(axis=0) + ring.max(axis=0)) / 2, **sizes)

    def extrusion(self, profile, depth, axes=None):
        up = self.direction((0, 0, 1))
        return self.new("IfcExtrudedAreaSolid", profile, axes or self.axes(), up, depth / self.metres)

    def clip(self, solid, origin, kept_side):
        normal = np.array(kept_side, float) / np.linalg.norm(kept_side)
        plane = self.new("IfcPlane", self.new("IfcAxis2Placement3D", self.point(origin), self.direction(normal), None))
        plane.Position.RefDirection = self.direction(np.cross(normal, np.eye(3)[np.abs(normal).argmin()]))
        return self.new("IfcBooleanClippingResult", "DIFFERENCE", solid, self.new("IfcHalfSpaceSolid", plane, True))

    def prism(self, rings, length, form="brep", matrix=None, digits=9):
        """Along z, as faces. `matrix` moves its points, and `digits` rounds them as coarse exporters do."""
        matrix, count = np.eye(4) if matrix is None else matrix, sum(map(len, rings))
        points = np.array([(*point, z, 1) for z in (0, length) for ring in rings for point in ring]) @ matrix[:3].T
        loops = np.split(np.arange(count), np.cumsum([len(ring) for ring in rings])[:-1])
        faces = [[[a, b, b + count, a + count]] for loop in loops for a, b in zip(loop, np.roll(loop, -1))]
        faces += [[loop[::-1] for loop in loops], [loop + count for loop in loops]]
        points = points.round(digits)
        if form == "tessellated":
            faces = [[[int(index) + 1 for index in loop] for loop in face] for face in faces]
            return self.new(
                "IfcPolygonalFaceSet",
                Coordinates=self.new("IfcCartesianPointList3D", (points / self.metres).tolist()),
                Faces=[
                    self.new("IfcIndexedPolygonalFace" + "WithVoids" * bool(holes), outer, *([holes] if holes else []))
                    for outer, *holes in faces
                ],
            )
        corners = [self.point(point) for point in points]

        def bound(number, loop):
            ring = self.new("IfcPolyLoop", [corners[index] for index in loop])
            return self.new("IfcFaceBound" if number else "IfcFaceOuterBound", ring, True)

        faces = [self.new("IfcFace", [bound(*loop) for loop in enumerate(face)]) for face in faces]
        if form == "surface":
            return self.new("IfcFaceBasedSurfaceModel", [self.new("IfcConnectedFaceSet", faces)])
        return self.new("IfcFacetedBrep", self.new("IfcClosedShell", faces))

    def mapped(self, item, mirrored=False):
        source = self.new("IfcRepresentationMap", self.axes(), self.representation([item]))
        axes = [self.direction(axis) for axis in ((-1 if mirrored else 1, 0, 0), (0, 1, 0), (0, 0, 1))]
        target = self.new("IfcCartesianTransformationOperator3D", *axes[:2], self.point((0, 0, 0)), None, axes[2])
        return self.new("IfcMappedItem", source, target)

    def representation(self, items, identifier="Body"):
        kinds = {"IfcMappedItem": "MappedRepresentation", "IfcExtrudedAreaSolid": "SweptSolid"}
        return self.new("IfcShapeRepresentation", self.context, identifier, kinds.get(items[0].is_a(), "Brep"), items)

    def element(self, name, items, ifc_class="IfcBeam", axes=None, material="S235", identifier="Body", **named):
        placement = self.new("IfcLocalPlacement", self.site, axes or self.axes())
        shape = self.new("IfcProductDefinitionShape", None, None, [self.representation(items, identifier)])
        element = self.root(ifc_class, name, ObjectPlacement=placement, Representation=shape, **named)
        if material:
            self.give(element, self.new("IfcMaterial", material))
        return element

    def give(self, element, material):
        self.root("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=material)

    def describe(self, element, **texts):
        values = [self.new("IfcPropertySingleValue", k, None, self.new("IfcLabel", v)) for k, v in texts.items()]
        properties = self.root("IfcPropertySet", "Vendor", HasProperties=values)
        self.root("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=properties)

    def assemble(self, parts, ifc_class="IfcElementAssembly"):
        whole = self.root(ifc_class, "Whole", PredefinedType="NOTDEFINED")
        self.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)
        return whole

    def add(self, bar, form="parametric", **named):
        run, length = np.subtract(bar.end, bar.start), float(np.linalg.norm(np.subtract(bar.end, bar.start)))
        if form in ("brep", "surface", "tessellated"):
            item = self.prism(outline(bar.section), length, "brep" if form == "tessellated" and self.old else form)
        else:
            profile = self.arbitrary(*outline(bar.section)) if form == "outline" else self.parametric(bar.section)
            item = self.extrusion(profile, length + (form == "clipped"))
            item = self.clip(item, (0, 0, length), (0, 0.3, -1)) if form == "clipped" else item
            item = self.mapped(item) if form == "mapped" else item
        axes = self.axes(bar.start, run / length, np.cross(up_of(bar), run / length))
        return self.element(bar.name, [item], axes=axes, **{"material": bar.material} | named)

    def save(self, path):
        self.file.write(str(path))
        return path


def file_of(bars, form="parametric", **settings):
    ifc = IfcFile(**settings)
    for bar in bars:
        ifc.add(bar, form)
    return ifc


def faults(path, rules=False):
    """What ifcopenshell's validation finds. The schema's `rules` take seconds."""
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(str(path)), logger, express_rules=rules)
    return [str(statement["message"]) for statement in logger.statements]
