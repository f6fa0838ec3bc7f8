"""Small IFC files with a structural analysis view, in kN and the file's unit of length."""

import numpy as np
from ifc_files import IfcFile

from stability_wb.solver.sections import find_section

FIXED, PINNED = (True,) * 6, (True,) * 3 + (False,) * 3


class ViewFile(IfcFile):
    def __init__(self, *settings, **named):
        super().__init__(*settings, **named)
        self.units.Units += (self.new("IfcSIUnit", UnitType="FORCEUNIT", Prefix="KILO", Name="NEWTON"),)

    def located(self, item):
        kind = "Edge" if item.is_a("IfcEdge") else "Vertex"
        topology = self.new("IfcTopologyRepresentation", self.context, "Reference", kind, [item])
        shape = self.new("IfcProductDefinitionShape", None, None, [topology])
        return {"ObjectPlacement": self.new("IfcLocalPlacement", self.site, self.axes()), "Representation": shape}

    def vertex(self, point):
        return self.new("IfcVertexPoint", self.point(point))

    def condition(self, values, name=None):
        """True, False, None or a number in the file's units, for each direction."""

        def written(index, value):
            if value is None or self.old:
                return value if value is None else -1.0 if value is True else float(value)
            measure = "IfcLinearStiffnessMeasure" if index < 3 else "IfcRotationalStiffnessMeasure"
            return self.new("IfcBoolean", value) if isinstance(value, bool) else self.new(measure, float(value))

        return self.new("IfcBoundaryNodeCondition", name, *(written(*pair) for pair in enumerate(values)))

    def node(self, name, point, held=None):
        place = self.located(self.vertex(point))
        return self.root("IfcStructuralPointConnection", name, AppliedCondition=held and self.condition(held), **place)

    def member(self, name, start, end, section="IPE 300", up=(0, 0, 1), material="S235", cardinal=None, **named):
        """`section` is a catalogue name, a profile, or None."""
        place = self.located(self.new("IfcEdge", self.vertex(start), self.vertex(end)))
        named = {"PredefinedType": "RIGID_JOINED_MEMBER"} | named
        member = self.root("IfcStructuralCurveMember", name, **place, **named)
        profile = self.parametric(find_section(section)) if isinstance(section, str) else section
        select = self.new("IfcMaterial", material) if isinstance(material, str) else material
        if self.old and profile:
            self.root(
                "IfcRelAssociatesProfileProperties",
                RelatedObjects=[member],
                RelatingProfileProperties=self.new("IfcStructuralProfileProperties", None, profile),
                ProfileOrientation=self.direction(up),
            )
        elif not self.old:
            member.Axis = self.direction(up)
            if profile:
                profiles = [self.new("IfcMaterialProfile", None, None, select, profile)]
                select = self.new("IfcMaterialProfileSet", None, None, profiles)
                select = self.new("IfcMaterialProfileSetUsage", select, cardinal)
        if select:
            self.give(member, select)
        return member

    def connect(self, member, node, held=None, eccentricity=None):
        link = {"RelatingStructuralMember": member, "RelatedStructuralConnection": node}
        link["AppliedCondition"] = held and self.condition(held)
        if eccentricity is None:
            return self.root("IfcRelConnectsStructuralMember", **link)
        arm = np.divide(eccentricity, self.metres).tolist()
        geometry = self.new("IfcConnectionPointEccentricity", self.point((0, 0, 0)), None, *arm)
        return self.root("IfcRelConnectsWithEccentricity", ConnectionConstraint=geometry, **link)

    def beam(self, start=FIXED, end=None, length=4.0, **named):
        """A member 'B' along X from the node 'A' to the node 'E'. Returns the member and that end."""
        nodes = self.node("A", (0, 0, 0), start), self.node("E", (length, 0, 0), end)
        member = self.member("B", (0, 0, 0), (length, 0, 0), **named)
        for node in nodes:
            self.connect(member, node)
        return member, nodes[1]

    def action(self, ifc_class, item, load, local=False, **named):
        axes = "LOCAL_COORDS" if local else "GLOBAL_COORDS"
        action = self.root(ifc_class, AppliedLoad=load, GlobalOrLocal=axes, **named)
        self.root("IfcRelConnectsStructuralActivity", RelatingElement=item, RelatedStructuralActivity=action)
        return action

    def force(self, item, force, at=None, **named):
        load = self.new("IfcStructuralLoadSingleForce", None, *map(float, force))
        place = {} if at is None else self.located(self.vertex(at))
        return self.action("IfcStructuralPointAction", item, load, **place, **named)

    def per_length(self, q):
        return self.new("IfcStructuralLoadLinearForce", None, *(value * self.metres for value in q))

    def line_load(self, member, q, **named):
        return self.action("IfcStructuralLinearAction", member, self.per_length(q), **named)

    def group(self, name, items=(), kind="LOAD_CASE", source="NOTDEFINED", **named):
        ifc_class = "IfcStructuralLoadCase" if kind == "LOAD_CASE" and not self.old else "IfcStructuralLoadGroup"
        group = self.root(ifc_class, name, PredefinedType=kind, ActionType="NOTDEFINED", ActionSource=source, **named)
        if items:
            self.root("IfcRelAssignsToGroup", RelatedObjects=list(items), RelatingGroup=group)
        return group
