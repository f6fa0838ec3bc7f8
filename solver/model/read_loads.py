"""The `load_cases`, `combinations` and imperfections of a model file."""

from collections.abc import Mapping

from ..errors import listed
from . import units
from .entry import ZERO, Entry, Vector
from .loads import (
    CATEGORIES,
    DURATIONS,
    Imperfection,
    LineLoad,
    Load,
    LoadCase,
    NodeLoad,
    Placement,
    PointLoad,
    SelfWeight,
    Settlement,
    Temperature,
)
from .materials import GRAVITY
from .members import DOFS, Member, Support
from .read_members import read_height, read_position

_PLACEMENT = ("height", "offset", "axes")
_THERMAL = ("temperature", "gradient_y", "gradient_z")
LOAD_KEYS = {
    "self_weight": ("self_weight",),
    "settlement": ("node", "settlement"),
    "node": ("node", "F", "M"),
    "point": ("member", "at", "F", "M", *_PLACEMENT),
    "temperature": ("member", *_THERMAL),
    "line": ("member", "q", "q_end", "torque", "from", "to", *_PLACEMENT),
}
CASE_KEYS = ("loads", "category", "group", "duration")
IMPERFECTION_KEYS = ("members", "sway", "bow", "kind", "direction", "braced")
IMPERFECTION_KINDS = ("sway", "bow", "ltb_bow", "bracing")
_ANY_LOAD_KEY = tuple(dict.fromkeys(key for keys in LOAD_KEYS.values() for key in keys))


class LoadReader:
    def __init__(self, nodes: Mapping[str, Vector], members: Mapping[str, Member], supports: Mapping[str, Support]):
        self._nodes, self._members, self._supports = nodes, members, supports

    def load_case(self, name: str, data: object) -> LoadCase:
        entry = Entry(data, f"Load case '{name}'", CASE_KEYS)
        category = entry.choice("category", CATEGORIES, "permanent")
        loads = [self._load(item) for item in entry.children("loads", _ANY_LOAD_KEY)]
        loads += [weight for load in loads if isinstance(load, SelfWeight) for weight in self._overhang_weights()]
        return LoadCase(
            name,
            tuple(load for load in loads if load is not None),
            category,
            entry.text("group", "") or None,
            entry.choice("duration", DURATIONS, CATEGORIES[category]),
        )

    def imperfection(self, entry: Entry, name: str = "") -> Imperfection:
        members = tuple(dict.fromkeys(entry.reference("member", m, self._members) for m in entry.sequence("members")))
        if not members:
            entry.refuse("'members' must list at least one member.")
        given = [key for key in ("sway", "bow", "kind") if key in entry]
        if len(given) != 1 or ("kind" not in entry and ("direction" in entry or "braced" in entry)):
            entry.refuse("give exactly one of 'sway', 'bow', or 'kind' with 'direction'.")
        if "kind" not in entry:
            vector = entry.vector(given[0], units.ANGLE if "sway" in entry else units.LENGTH)
            return Imperfection(given[0], members, vector, name=name)
        direction = entry.vector("direction", units.NUMBER)
        if max(map(abs, direction)) < 1e-12:
            entry.refuse("'direction' must be a vector other than zero.")
        kind = entry.choice("kind", IMPERFECTION_KINDS)
        return Imperfection(kind, members, direction, True, entry.integer("braced", 1, 1, 1000), name)

    def _load(self, item: Entry) -> Load | None:
        kind = _kind(item)
        entry = Entry(item.data, item.where, LOAD_KEYS[kind])
        if kind == "self_weight":
            return self._self_weight(entry)
        if kind in ("node", "settlement"):
            node = entry.reference("node", entry.required("node"), self._nodes)
            if kind == "settlement":
                return self._settlement(entry, node)
            return NodeLoad(node, entry.vector("F", units.FORCE), entry.vector("M", units.MOMENT))
        member = self._members[entry.reference("member", entry.required("member"), self._members)]
        entry.where, entry.members = f"{entry.where} (on '{member.name}')", (member.name,)
        return _temperature(entry, member) if kind == "temperature" else _force_on_member(entry, member, kind)

    def _self_weight(self, entry: Entry) -> SelfWeight | None:
        if not entry.flag("self_weight"):
            return None
        weightless = {member.material.name for member in self._members.values() if member.material.density is None}
        if weightless:
            entry.refuse(f"self weight needs a 'density' for the material {listed(sorted(weightless))}.")
        return SelfWeight()

    def _overhang_weights(self) -> list[NodeLoad]:
        return [
            NodeLoad(node, (0.0, 0.0, -GRAVITY * (m.material.density or 0.0) * section.A * end.overhang), ZERO)
            for m in self._members.values()
            for node, end, section in (
                (m.nodes[0], m.start, m.section),
                (m.nodes[-1], m.end, m.section_end or m.section),
            )
            if end.overhang
        ]

    def _settlement(self, entry: Entry, node: str) -> Settlement:
        given = entry.child("settlement", DOFS)
        motion = tuple(given.quantity(dof, units.LENGTH if dof[0] == "u" else units.ANGLE, 0.0) for dof in DOFS)
        held = self._supports[node].stiffness if node in self._supports else (0.0,) * 6
        for dof, value, stiffness in zip(DOFS, motion, held):
            if value and not stiffness:
                entry.refuse(f"the node '{node}' cannot settle in {dof}, where it has no support.")
        return Settlement(node, motion)


def read_combination(entry: Entry, load_cases: Mapping[str, LoadCase]) -> dict[str, float]:
    return {entry.reference("load case", case, load_cases): entry.quantity(case, units.NUMBER) for case in entry.data}


def _kind(entry: Entry) -> str:
    for key in ("self_weight", "settlement", "node"):
        if key in entry.data:
            return key
    if any(key in entry for key in ("at", "F", "M")):
        return "point"
    if any(key in entry for key in _THERMAL):
        return "temperature"
    if "q" not in entry and "torque" not in entry:
        entry.refuse("it gives no load: expected 'F', 'M', 'q', 'torque', 'temperature' or 'self_weight'.")
    return "line"


def _temperature(entry: Entry, member: Member) -> Temperature:
    if member.material.expansion is None:
        entry.refuse(f"temperature needs an 'expansion' for the material '{member.material.name}'.")
    return Temperature(
        member.name,
        entry.quantity("temperature", units.TEMPERATURE, 0.0),
        entry.quantity("gradient_y", units.GRADIENT, 0.0),
        entry.quantity("gradient_z", units.GRADIENT, 0.0),
    )


def _force_on_member(entry: Entry, member: Member, kind: str) -> PointLoad | LineLoad:
    height, offset = read_height(entry, member.section), entry.quantity("offset", units.LENGTH, 0.0)
    placement = Placement(height, offset, given=height != 0.0 or offset != 0.0)
    local = entry.choice("axes", ("global", "local"), "global") == "local"
    if kind == "point":
        force, moment = entry.vector("F", units.FORCE), entry.vector("M", units.MOMENT)
        if member.tension_only:
            entry.refuse("a tension-only rod cannot carry a point load; put it on a node.")
        return PointLoad(member.name, read_position(entry, "at", member.length), force, moment, placement, local)
    start, end = (
        read_position(entry, "from", member.length, 0.0),
        read_position(entry, "to", member.length, member.length),
    )
    if end <= start:
        entry.refuse(f"'to' ({end:g} m) must lie beyond 'from' ({start:g} m).")
    q, torque = entry.vector("q", units.LINE_FORCE), entry.quantity("torque", units.FORCE, 0.0)
    q_end = entry.vector("q_end", units.LINE_FORCE) if "q_end" in entry else q
    if member.tension_only and (torque or (placement.given and (q, q_end) != (ZERO, ZERO))):
        entry.refuse("a tension-only rod cannot carry a torque or a load off its axis.")
    return LineLoad(member.name, start, end, q, q_end, torque, placement, local)
