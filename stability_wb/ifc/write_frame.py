"""The members, connections and supports of an IfcStructuralAnalysisModel."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..solver.model import Model
from ..solver.model.members import Member, member_axes
from .author import Author
from .files import Entity, instances
from .write_library import LibraryWriter


def axes_of(member: Member) -> np.ndarray:
    return member_axes(np.subtract(member.end_point, member.start_point), np.array(member.roll))


class FrameWriter:
    def __init__(self, author: Author, model: Model, elements: Mapping[str, list[Entity]]) -> None:
        """`elements` are the physical ones, by member."""
        self.author, self.model = author, model
        self._origin = author.axes(np.zeros(3))
        # IFC2X3 allows a placement to place one product only.
        self._shared_placement = None if author.old_schema else author.new("IfcLocalPlacement", None, self._origin)
        self._library = LibraryWriter(author)
        self._vertices = {name: self.vertex(point) for name, point in model.nodes.items()}
        self.connections = {name: self._connection(name) for name in model.nodes}
        self.members = {name: self._member(member) for name, member in model.members.items()}
        self._library.associate([(self.members[name], member) for name, member in model.members.items()])
        for name, (*_, element) in elements.items():
            author.root("IfcRelAssignsToProduct", RelatedObjects=[self.members[name]], RelatingProduct=element)

    def analysis_model(self, load_groups: list[Entity], result_groups: list[Entity]) -> Entity:
        author = self.author
        entity = author.root(
            "IfcStructuralAnalysisModel",
            self.model.title or "Stability",
            PredefinedType="LOADING_3D",
            LoadedBy=load_groups or None,
            HasResults=result_groups or None,
        )
        author.group(entity, [*self.members.values(), *self.connections.values()])
        if not author.old_schema:
            entity.SharedPlacement = self._shared_placement
            for project in instances(author.file, "IfcProject")[:1]:
                author.root("IfcRelDeclares", RelatingContext=project, RelatedDefinitions=[entity])
        if buildings := instances(author.file, "IfcBuilding")[:1]:
            author.root("IfcRelServicesBuildings", RelatingSystem=entity, RelatedBuildings=buildings)
        return entity

    def vertex(self, point: Any) -> Entity:
        return self.author.new("IfcVertexPoint", self.author.point(point))

    def located(self, item: Entity) -> dict[str, Entity]:
        """The attributes that put a product on a vertex or an edge."""
        kind = "Edge" if item.is_a("IfcEdge") else "Vertex"
        shape = self.author.shape("IfcTopologyRepresentation", "Reference", kind, item)
        placement = self._shared_placement or self.author.new("IfcLocalPlacement", None, self._origin)
        return {"ObjectPlacement": placement, "Representation": shape}

    def _connection(self, name: str) -> Entity:
        support = self.model.supports.get(name)
        condition = support and self._condition(support.stiffness, support.warping == math.inf)
        place = self.located(self._vertices[name])
        return self.author.root("IfcStructuralPointConnection", name, AppliedCondition=condition, **place)

    def _condition(self, stiffness: Sequence[float], holds_warping: bool = False) -> Entity:
        author, units = self.author, self.author.units
        measures = [("IfcLinearStiffnessMeasure", units.spring)] * 3
        measures += [("IfcRotationalStiffnessMeasure", units.rotational_spring)] * 3
        values = []
        for value, (measure, factor) in zip([*stiffness, *[math.inf] * holds_warping], [*measures, ("", 1.0)]):
            if author.old_schema:
                values.append(-1.0 if value == math.inf else value / factor)
            elif value in (0, math.inf):
                values.append(author.new("IfcBoolean", bool(value)))
            else:
                values.append(author.new(measure, value / factor))
        return author.new(
            "IfcBoundaryNodeConditionWarping" if holds_warping else "IfcBoundaryNodeCondition", None, *values
        )

    def _member(self, member: Member) -> Entity:
        author, axes = self.author, axes_of(member)
        ends = [
            self.vertex(point) if any(end.offset) else self._vertices[node]
            for point, end, node in zip(
                (member.start_point, member.end_point),
                (member.start, member.end),
                member.nodes[:: len(member.nodes) - 1],
            )
        ]
        entity = author.root(
            "IfcStructuralCurveMember",
            member.name,
            PredefinedType="TENSION_MEMBER" if member.tension_only else "RIGID_JOINED_MEMBER",
            **self.located(author.new("IfcEdge", *ends)),
        )
        if author.old_schema:
            self._associate_profile(entity, member, author.direction(axes[2]))
        else:
            entity.Axis = author.direction(axes[2])
        for index, (node, at) in enumerate(zip(member.nodes, member.node_positions)):
            end = {0: member.start, len(member.nodes) - 1: member.end}.get(index)
            link = {
                "RelatingStructuralMember": entity,
                "RelatedStructuralConnection": self.connections[node],
                "AppliedCondition": None if end is None or end.rigid else self._condition(end.joint),
            }
            arm = axes @ np.subtract(self.model.nodes[node], member.start_point) - (at, 0, 0)
            if np.linalg.norm(arm) < 1e-6:
                author.root("IfcRelConnectsStructuralMember", **link)
            else:
                on_member = author.point((at, 0.0, 0.0))
                geometry = author.new(
                    "IfcConnectionPointEccentricity", on_member, None, *map(author.length, arm.round(9))
                )
                author.root("IfcRelConnectsWithEccentricity", ConnectionConstraint=geometry, **link)
        return entity

    def _associate_profile(self, entity: Entity, member: Member, up: Entity) -> None:
        section = member.section
        constants = {name: value for name, (_, value) in self._library.constants(section).items()}
        properties = self.author.new(
            "IfcStructuralProfileProperties", section.name[:255], self._library.profile(section), **constants
        )
        self.author.root(
            "IfcRelAssociatesProfileProperties",
            RelatedObjects=[entity],
            RelatingProfileProperties=properties,
            ProfileOrientation=up,
        )
