"""The load cases, combinations and reactions of an IfcStructuralAnalysisModel."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..idealise.boxes import section_bounds
from ..solver.model.loads import LineLoad, Load, LoadCase, NodeLoad, PointLoad, SelfWeight, Settlement, Temperature
from ..solver.model.materials import GRAVITY
from ..solver.model.members import Member
from ..solver.results.records import CombinationResult
from .files import Entity
from .view_cases import CATEGORY_OF_SOURCE
from .write_frame import FrameWriter, axes_of

# By the first word of a category. The first source of each category wins.
_SOURCES = {category.split("_")[0]: source for source, category in reversed(CATEGORY_OF_SOURCE.items())}


class LoadWriter:
    def __init__(self, frame: FrameWriter) -> None:
        self._frame, self._author, self._units = frame, frame.author, frame.author.units
        self.cases = {name: self._case(case) for name, case in frame.model.load_cases.items() if case.loads}

    def combination(self, name: str, factors: Mapping[str, float]) -> Entity | None:
        """None if it has no load, since IFC2X3 forbids an empty group."""
        author = self._author
        factors = {case: float(factor) for case, factor in factors.items() if factor and case in self.cases}
        if not factors:
            return None
        group = self._group("IfcStructuralLoadGroup", name, "LOAD_COMBINATION")
        if author.old_schema:
            author.group(group, [self._factored(case, factor) for case, factor in factors.items()])
            return group
        for case, factor in factors.items():
            link = {"RelatedObjects": [self.cases[case]], "RelatingGroup": group, "Factor": factor}
            author.root("IfcRelAssignsToGroupByFactor", **link)
        return group

    def _factored(self, case: str, factor: float) -> Entity:
        """IFC2X3 has factors on groups only."""
        group = self._group("IfcStructuralLoadGroup", f"{factor:g} {case}", "LOAD_COMBINATION_GROUP")
        group.Coefficient = factor
        self._author.group(group, [self.cases[case]])
        return group

    def reactions(self, combination: Entity, result: CombinationResult) -> Entity | None:
        """Of the highest theory that ran. An unstable combination has none."""
        state, frame = result.second_order or result.first_order, self._frame
        if state is None or result.status != "ok" or not frame.model.supports:
            return None
        linear = result.second_order is None
        group = self._author.root(
            "IfcStructuralResultGroup",
            result.name,
            TheoryType="FIRST_ORDER_THEORY" if linear else "SECOND_ORDER_THEORY",
            ResultForLoadGroup=combination,
            IsLinear=linear,
        )
        reactions = [
            self._activity("IfcStructuralPointReaction", frame.connections[node], self._force(forces[:3], forces[3:]))
            for node, forces in zip(frame.model.supports, state.reactions)
        ]
        self._author.group(group, reactions)
        return group

    def _group(
        self, ifc_class: str, name: str, kind: str, action: str = "NOTDEFINED", source: str = "NOTDEFINED"
    ) -> Entity:
        return self._author.root(
            ifc_class, name, PredefinedType=kind, ActionType=action, ActionSource=source, Coefficient=1.0
        )

    def _case(self, case: LoadCase) -> Entity:
        old = self._author.old_schema
        group = self._group(
            "IfcStructuralLoadGroup" if old else "IfcStructuralLoadCase",
            case.name,
            "LOAD_CASE",
            "PERMANENT_G" if case.category in ("permanent", "settlement") else "VARIABLE_Q",
            _SOURCES.get(case.category.split("_")[0], "NOTDEFINED"),
        )
        loads: list[Load] = [load for load in case.loads if not isinstance(load, SelfWeight)]
        if weights := len(case.loads) - len(loads):
            if old:
                loads += [_weight(member) for member in self._frame.model.members.values()] * weights
            else:
                group.SelfWeightCoefficients = (0.0, 0.0, -float(weights))
        self._author.group(group, [self._action(load) for load in loads])
        return group

    def _action(self, load: Load) -> Entity:
        frame, new = self._frame, self._author.new
        if isinstance(load, NodeLoad):
            return self._activity("IfcStructuralPointAction", frame.connections[load.node], self._force(load.F, load.M))
        if isinstance(load, Settlement):
            motion = np.divide(load.motion, np.repeat([self._units.length, self._units.angle], 3))
            value = new("IfcStructuralLoadSingleDisplacement", None, *motion.tolist())
            return self._activity("IfcStructuralPointAction", frame.connections[load.node], value)
        assert not isinstance(load, SelfWeight)
        member, item = frame.model.members[load.member], frame.members[load.member]
        if isinstance(load, Temperature):
            across = np.ptp(section_bounds(member.section), axis=0) * (load.gradient_y, load.gradient_z)
            return self._uniform(item, new("IfcStructuralLoadTemperature", None, float(load.uniform), *across.tolist()))
        if isinstance(load, PointLoad):
            place = frame.located(self._vertex(member, load.at))
            return self._activity("IfcStructuralPointAction", item, self._force(load.F, load.M), load.local, **place)
        return self._line_action(member, item, load)

    def _line_action(self, member: Member, item: Entity, load: LineLoad) -> Entity:
        author, frame = self._author, self._frame
        moment = load.torque * (np.eye(3) if load.local else axes_of(member))[0] / self._units.line_moment
        first, last = ([*np.divide(q, self._units.line_force).tolist(), *moment.tolist()] for q in (load.q, load.q_end))
        value = author.new("IfcStructuralLoadLinearForce", None, *first)
        if first == last and load.end - load.start > member.length - 1e-9:
            return self._uniform(item, value, load.local)
        end_value = author.new("IfcStructuralLoadLinearForce", None, *last)
        if not author.old_schema:
            locations = [[author.length(at)] for at in (load.start, load.end)]
            both = author.new("IfcStructuralLoadConfiguration", None, [value, end_value], locations)
            linear = {"ProjectedOrTrue": "TRUE_LENGTH", "PredefinedType": "LINEAR"}
            return self._activity("IfcStructuralCurveAction", item, both, load.local, **linear)
        ends = [self._vertex(member, at) for at in (load.start, load.end)]
        place = frame.located(author.new("IfcEdge", *ends))
        marks = [author.new("IfcTopologyRepresentation", author.context, "Reference", "Vertex", [end]) for end in ends]
        varying = {
            "ProjectedOrTrue": "TRUE_LENGTH",
            "VaryingAppliedLoadLocation": author.new(
                "IfcShapeAspect", marks, None, None, False, place["Representation"]
            ),
            "SubsequentAppliedLoads": [end_value],
        }
        return self._activity("IfcStructuralLinearActionVarying", item, value, load.local, **place, **varying)

    def _uniform(self, item: Entity, value: Entity, local: bool = False) -> Entity:
        kind = {} if self._author.old_schema else {"PredefinedType": "CONST"}
        return self._activity("IfcStructuralLinearAction", item, value, local, ProjectedOrTrue="TRUE_LENGTH", **kind)

    def _vertex(self, member: Member, at: float) -> Entity:
        return self._frame.vertex(member.start_point + at * axes_of(member)[0])

    def _force(self, force: Any, moment: Any) -> Entity:
        values = np.concatenate([np.divide(force, self._units.force), np.divide(moment, self._units.moment)])
        return self._author.new("IfcStructuralLoadSingleForce", None, *values.tolist())

    def _activity(self, ifc_class: str, item: Entity, value: Entity, local: bool = False, **named: Any) -> Entity:
        if self._author.old_schema and "Action" in ifc_class:
            named["DestabilizingLoad"] = False
        axes = "LOCAL_COORDS" if local else "GLOBAL_COORDS"
        activity = self._author.root(ifc_class, AppliedLoad=value, GlobalOrLocal=axes, **named)
        self._author.root("IfcRelConnectsStructuralActivity", RelatingElement=item, RelatedStructuralActivity=activity)
        return activity


def _weight(member: Member) -> LineLoad:
    first, last = (
        (0.0, 0.0, -GRAVITY * (member.material.density or 0.0) * section.A)
        for section in (member.section, member.section_end or member.section)
    )
    return LineLoad(member.name, 0.0, member.length, first, last)
