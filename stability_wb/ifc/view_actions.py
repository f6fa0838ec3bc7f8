"""The structural actions of an analysis view, as loads of the model."""

import re
from itertools import pairwise
from typing import Any

import numpy as np

from ..idealise.boxes import section_bounds
from ..idealise.contacts import COINCIDENT
from ..solver.model.materials import GRAVITY, find_grade
from ..solver.model.members import DOFS
from .files import Entity, optional
from .view_frame import Frame, Piece

Load = dict[str, Any]
_OWN_WEIGHT = re.compile(r"dead|self.?weight|own weight|eigen", re.IGNORECASE)
_ON_AXIS = 0.02  # m


class Unusable(Exception):
    """An action that the model cannot hold. The text says why."""


def loaded_item(action: Entity) -> Entity | None:
    links = action.AssignedToStructuralItem
    link = (links[0] if links else None) if isinstance(links, tuple) else links
    return link.RelatingElement if link else None


def is_own_weight(action: Entity) -> bool:
    """Some exporters write self weight as a load without any value."""
    load = action.AppliedLoad
    return (
        load is not None
        and load.is_a() == "IfcStructuralLoad"
        and bool(_OWN_WEIGHT.search(f"{action.Name} {load.Name}"))
    )


def _vector(values: Any) -> list[float]:
    return [float(f"{value:.10g}") + 0.0 for value in values]


def _numbers(load: Entity) -> np.ndarray:
    """The first six values, or three for a temperature."""
    if len(load) > 7 and load[7]:
        raise Unusable("bimoments and imposed warping are not supported")
    return np.array([load[index] or 0.0 for index in range(1, min(len(load), 7))])


class Actions:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._units = frame, frame.units
        document = frame.document
        self._used_nodes = {node for member in document["members"].values() for node in member["nodes"]}

    def loads(self, action: Entity, factor: float) -> list[Load]:
        """Raises Unusable."""
        item, load = loaded_item(action), action.AppliedLoad
        if item is not None and item.is_a("IfcStructuralSurfaceMember") or load.is_a("IfcStructuralLoadPlanarForce"):
            raise Unusable("they act on surfaces")
        pieces = self._frame.loaded_pieces(item) if item else None
        if pieces is None:
            return [self._at_node(action, self._node(action, item), factor)]
        if is_own_weight(action):
            return [self.weight(piece, np.array([0, 0, -factor])) for piece in pieces]
        if load.is_a("IfcStructuralLoadTemperature"):
            return [_temperature(piece, factor * _numbers(load)) for piece in pieces]
        if load.is_a("IfcStructuralLoadSingleForce"):
            point = self._frame.topology.vertex(action)
            if point is None:
                raise Unusable("they have no position on their members")
            return [self._at_point(action, load, pieces, _station(pieces, point), factor)]
        values, stations = self._samples(action, pieces)
        if all(value.is_a("IfcStructuralLoadSingleForce") for value in values):
            return [self._at_point(action, value, pieces, at, factor) for value, at in zip(values, stations)]
        if not all(value.is_a("IfcStructuralLoadLinearForce") for value in values):
            raise Unusable(f"an {values[0].is_a()} on a member is not supported")
        numbers = [factor * _numbers(value) for value in values]
        spans = zip(pairwise(stations), pairwise(numbers))
        return [load for limits, ends in spans for load in self._along(action, pieces, limits, ends)]

    def weight(self, piece: Piece, gravity: np.ndarray) -> Load:
        if not piece.section_known:
            raise Unusable("the weight of an unknown section is unknown")
        entry, grade = self._frame.document.get("materials", {}).get(piece.material), find_grade(piece.material)
        density = entry.get("density", 7850.0) if entry else grade.density if grade else None
        q = gravity * GRAVITY * (density or 0.0) * piece.section.A
        return {"member": piece.name, "q": _vector(q), "height": "centroid"}

    def _node(self, action: Entity, item: Entity | None) -> str:
        node = self._frame.node_of.get(item.id()) if item else None
        if item is None and (point := self._frame.topology.vertex(action)) is not None:
            nodes = self._frame.document["nodes"]
            node = next((name for name in nodes if np.linalg.norm(point - nodes[name]) <= COINCIDENT), None)
        if node is None or node not in self._used_nodes:
            raise Unusable("they act on nothing that is in the model")
        return node

    def _at_node(self, action: Entity, node: str, factor: float) -> Load:
        load, units = action.AppliedLoad, self._units
        if load.is_a("IfcStructuralLoadSingleDisplacement"):
            motion = factor * _numbers(load) * np.repeat([units.length, units.angle], 3)
            settlement = {dof: value for dof, value in zip(DOFS, _vector(motion)) if value}
            if not settlement.keys() <= self._frame.document.get("supports", {}).get(node, {}).keys():
                raise Unusable("they displace a node where it has no support")
            return {"node": node, "settlement": settlement}
        if not load.is_a("IfcStructuralLoadSingleForce"):
            raise Unusable(f"an {load.is_a()} on a node is not supported")
        axes, item, placements = np.eye(3), loaded_item(action), self._frame.topology.placements
        if action.GlobalOrLocal == "LOCAL_COORDS" and item is not None:
            system = placements.axes(optional(item, "ConditionCoordinateSystem"))
            axes = (placements.of(item.ObjectPlacement) @ system)[:3, :3].T
        entry: Load = {"node": node} | self._force_and_moment(load, factor * axes)
        point = None if item is None else self._frame.topology.vertex(item)
        if point is not None and np.linalg.norm(arm := point - self._frame.document["nodes"][node]) > COINCIDENT:
            entry["M"] = _vector(np.cross(arm, entry["F"]) + entry.get("M", 0.0))
        return entry

    def _at_point(self, action: Entity, load: Entity, pieces: list[Piece], at: float, factor: float) -> Load:
        for piece in pieces:
            if at <= piece.length + _ON_AXIS:
                axes = piece.axes if action.GlobalOrLocal == "LOCAL_COORDS" else np.eye(3)
                place = {"member": piece.name, "at": round(min(max(at, 0.0), piece.length), 6)}
                return place | self._force_and_moment(load, factor * axes)
            at -= piece.length
        raise Unusable("they lie beyond the ends of their members")

    def _force_and_moment(self, load: Entity, axes: np.ndarray) -> Load:
        force, moment = _numbers(load).reshape(2, 3) @ axes
        return {"F": _vector(force * self._units.force)} | (
            {"M": _vector(moment * self._units.moment)} if moment.any() else {}
        )

    def _samples(self, action: Entity, pieces: list[Piece]) -> tuple[list[Entity], list[float]]:
        """The values of a curve action, and their distances from the member's start."""
        load, line = action.AppliedLoad, self._frame.topology.line(action)
        whole = sum(piece.length for piece in pieces)
        first, last = (0.0, whole) if line is None else (_station(pieces, line[0]), _station(pieces, line[-1]))
        if optional(action, "PredefinedType") in ("PARABOLA", "SINUS"):
            raise Unusable("parabolic and sine loads are not supported")
        values = list(optional(load, "Values") or [load, *(optional(action, "SubsequentAppliedLoads") or [load])])
        if locations := optional(load, "Locations"):
            along = [location[0] * self._units.length for location in locations]
            if optional(action, "PredefinedType") == "EQUIDISTANT" and len(along) > 1:
                along = np.arange(along[0], abs(last - first) + 1e-6, along[1] - along[0]).tolist()
                values = values[:1] * len(along)
            stations = [first + distance * (1 if last >= first else -1) for distance in along]
            if max(stations) > whole + _ON_AXIS or min(stations) < -_ON_AXIS:
                raise Unusable("they lie beyond the ends of their members")
            return values, stations
        aspect = optional(action, "VaryingAppliedLoadLocation")
        marks = [item for shape in (aspect.ShapeRepresentations if aspect else ()) for item in shape.Items]
        shares = np.array([mark.PointParameter for mark in marks if mark.is_a("IfcPointOnCurve")])
        if len(shares) != len(values):
            values = values * 2 if len(values) == 1 else values
            shares = np.linspace(0, 1, len(values))
        elif shares.max() > 1 + 1e-6:  # the parameter of a line is a length
            shares = shares * self._units.length / abs(last - first)
        return values, (first + shares * (last - first)).tolist()

    def _along(
        self, action: Entity, pieces: list[Piece], limits: tuple[float, float], ends: tuple[Any, Any]
    ) -> list[Load]:
        order = 1 if limits[0] <= limits[1] else -1
        (low, high), (first, last) = limits[::order], ends[::order]
        loads, passed = [], 0.0
        for piece in pieces:
            start, end = max(low, passed), min(high, passed + piece.length)
            if end - start > 1e-4:
                values = np.array([first + (last - first) * (at - low) / (high - low) for at in (start, end)])
                load = {"member": piece.name} | self._intensity(action, piece, values)
                if end - start < piece.length - 1e-4:
                    load |= {"from": round(start - passed, 6), "to": round(end - passed, 6)}
                loads.append(load)
            passed += piece.length
        return loads

    def _intensity(self, action: Entity, piece: Piece, values: np.ndarray) -> Load:
        q, m = values[:, :3] * self._units.line_force, values[:, 3:] * self._units.line_moment
        if action.GlobalOrLocal == "LOCAL_COORDS":
            q = q @ piece.axes
        else:
            m = m @ piece.axes.T
            if optional(action, "ProjectedOrTrue") == "PROJECTED_LENGTH":
                q = q * np.sqrt(np.maximum(1 - piece.axes[0] ** 2, 0))
        if np.abs(m[:, 1:]).max() > 1e-9 or abs(m[0, 0] - m[1, 0]) > 1e-9:
            raise Unusable("distributed bending moments and varying torques are not supported")
        load: Load = {"q": _vector(q[0])} | ({} if np.allclose(q[0], q[1]) else {"q_end": _vector(q[1])})
        return load | ({"torque": float(m[0, 0])} if m[0, 0] else {})


def _station(pieces: list[Piece], point: np.ndarray) -> float:
    passed = 0.0
    for piece in pieces:
        x, y, z = piece.axes @ (point - piece.start)
        if np.hypot(y, z) <= _ON_AXIS and -_ON_AXIS <= x <= piece.length + _ON_AXIS:
            return passed + float(x)
        passed += piece.length
    if not point[1:].any() and 0 <= point[0] <= passed + _ON_AXIS:  # written in the member's own axes
        return float(point[0])
    raise Unusable("they do not lie on their members")


def _temperature(piece: Piece, values: np.ndarray) -> Load:
    """The file gives differences between opposite faces."""
    gradients = piece.turn @ values[1:] / np.ptp(section_bounds(piece.section), axis=0)
    named = dict(zip(("gradient_y", "gradient_z"), _vector(gradients)))
    return {"member": piece.name, "temperature": float(values[0])} | {
        key: value for key, value in named.items() if value
    }
