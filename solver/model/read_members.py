"""The `members` and `supports` of a model file."""

import math
from collections.abc import Mapping
from itertools import pairwise

from ..errors import ModelError
from ..sections import Section
from . import units
from .entry import Entry, Vector
from .members import DOFS, FACES, Bedding, End, Height, Member, Restraint, Support
from .read_library import Library

MEMBER_KEYS = [
    "nodes",
    "section",
    "material",
    "section_end",
    "roll",
    "release_start",
    "release_end",
    "spring_start",
    "spring_end",
    "offset_start",
    "offset_end",
    "overhang_start",
    "overhang_end",
    "tension_only",
    "bedding",
    "restraints",
    "ifc_guid",
]
BEDDING_KEYS = ("y", "z", "twist", "shear_panel", "height")
RESTRAINT_KEYS = ("at", "y", "z", "twist", "height")
SPRING_KEYS = (*DOFS, "warping")
SHORTEST = 1e-5  # m
STRAIGHTNESS = 2e-3  # m that an inner node may lie off the axis, as rounded coordinates do
_SPRINGS = dict(zip(DOFS, [units.LINE_FORCE] * 3 + [units.MOMENT] * 3))


def read_member(name: str, data: object, nodes: Mapping[str, Vector], library: Library) -> Member:
    entry = Entry(data, f"Member '{name}'", MEMBER_KEYS, members=[name])
    names = tuple(entry.reference("node", node, nodes) for node in entry.sequence("nodes"))
    if len(names) < 2:
        entry.refuse("'nodes' must list at least two nodes.")
    start, end = _end(entry, "start"), _end(entry, "end")
    first, last = _sum(nodes[names[0]], start.offset), _sum(nodes[names[-1]], end.offset)
    positions = _node_positions(entry, names, nodes, first, last)
    section = library.section(entry, "section")
    section_end = library.section(entry, "section_end") if "section_end" in entry else None
    if section_end is not None:
        _check_taper(entry, section, section_end)
    beddings = (
        [entry.child("bedding", BEDDING_KEYS)]
        if isinstance(entry.data.get("bedding"), dict)
        else entry.children("bedding", BEDDING_KEYS)
    )
    member = Member(
        name=name,
        nodes=names,
        node_positions=positions,
        start_point=first,
        end_point=last,
        section=section,
        material=library.material(entry),
        section_end=None if section_end == section else section_end,
        roll=math.radians(entry.quantity("roll", units.DEGREES, 0.0)),
        start=start,
        end=end,
        tension_only=entry.flag("tension_only"),
        bedding=tuple(_bedding(item, section) for item in beddings),
        restraints=tuple(
            _restraint(item, section, positions[-1]) for item in entry.children("restraints", RESTRAINT_KEYS)
        ),
        ifc_guid=entry.text("ifc_guid", "") or None,
    )
    if member.tension_only and (member.bedding or member.restraints or not (start.joint[0] and end.joint[0])):
        entry.refuse("a tension-only rod cannot have bedding, restraints or an axial release.")
    return member


def read_support(entry: Entry) -> Support:
    return Support(
        tuple(entry.stiffness(dof, dimension) for dof, dimension in _SPRINGS.items()),
        entry.stiffness("warping", units.WARPING_SPRING),
    )


def read_height(entry: Entry, section: Section) -> Height:
    value = entry.data.get("height")
    if not isinstance(value, str) or not value.strip()[:1].isalpha():
        return entry.quantity("height", units.LENGTH, 0.0)
    face = entry.one_of("height", value.replace("center", "centre"), FACES)
    if face in ("top", "bottom") and section.shape is None:
        entry.refuse(f"the section '{section.name}' has no shape, so '{face}' is unknown. Give the height as a length.")
    return 0.0 if face == "shear_centre" else face


def read_position(entry: Entry, key: str, length: float, default: float | None = None) -> float:
    position = entry.quantity(key, units.LENGTH, default)
    slack = min(STRAIGHTNESS, 1e-3 * length)
    if not -slack <= position <= length + slack:
        entry.refuse(f"'{key}' is {position:g} m, but the member runs from 0 to {length:g} m.")
    return min(max(position, 0.0), length)


def _sum(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def _end(entry: Entry, side: str) -> End:
    release, spring, offset = f"release_{side}", f"spring_{side}", f"offset_{side}"
    joint = dict.fromkeys(DOFS, math.inf)
    for dof in entry.sequence(release):
        joint[entry.one_of(release, dof, DOFS)] = 0.0
    warping = 0.0
    if spring in entry:
        springs = entry.child(spring, SPRING_KEYS)
        joint |= {dof: springs.stiffness(dof, dimension) for dof, dimension in _SPRINGS.items() if dof in springs}
        warping = springs.stiffness("warping", units.WARPING_SPRING)
    overhang = entry.positive(f"overhang_{side}", units.LENGTH, 0.0, or_zero=True)
    return End(tuple(joint.values()), warping, entry.vector(offset, units.LENGTH), overhang)


def _node_positions(
    entry: Entry, names: tuple[str, ...], nodes: Mapping[str, Vector], first: Vector, last: Vector
) -> tuple[float, ...]:
    length = math.dist(first, last)
    if length < SHORTEST:
        raise ModelError(
            f"{entry.where} has zero length: its nodes '{names[0]}' and '{names[-1]}' coincide.",
            kind="zero_length",
            nodes=(names[0], names[-1]),
            members=entry.members,
        )
    positions = [0.0]
    for name in names[1:-1]:
        along = sum((p - a) * (b - a) for p, a, b in zip(nodes[name], first, last)) / length
        beside = math.dist(nodes[name], [a + (b - a) * along / length for a, b in zip(first, last)])
        if beside > STRAIGHTNESS and "offset_start" not in entry and "offset_end" not in entry:
            entry.refuse(f"its node '{name}' lies {1e3 * beside:.0f} mm off the straight line between its ends.")
        positions.append(along)
    positions.append(length)
    for (a, b), (before, after) in zip(pairwise(names), pairwise(positions)):
        if after - before < SHORTEST:
            entry.refuse(f"its nodes '{a}' and '{b}' coincide or are not in order along it.")
    if len(set(names)) < len(names):
        entry.refuse("it lists a node twice.")
    return tuple(positions)


def _check_taper(entry: Entry, start: Section, end: Section) -> None:
    kinds = {section.shape.kind if section.shape else None for section in (start, end)}
    if len(kinds) > 1 or "outline" in kinds:
        entry.refuse(f"it cannot taper from '{start.name}' to '{end.name}': both must be the same standard shape.")


def _bedding(entry: Entry, section: Section) -> Bedding:
    return Bedding(
        y=entry.stiffness("y", units.STRESS),
        z=entry.stiffness("z", units.STRESS),
        twist=entry.stiffness("twist", units.FORCE),
        shear_panel=entry.positive("shear_panel", units.FORCE, 0.0, or_zero=True),
        height=read_height(entry, section),
    )


def _restraint(entry: Entry, section: Section, length: float) -> Restraint:
    return Restraint(
        at=read_position(entry, "at", length),
        y=entry.stiffness("y", units.LINE_FORCE),
        z=entry.stiffness("z", units.LINE_FORCE),
        twist=entry.stiffness("twist", units.MOMENT),
        height=read_height(entry, section),
    )
