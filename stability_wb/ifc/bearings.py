"""Beam ends that rest on the walls and concrete which the model leaves out."""

from collections.abc import Iterator

import numpy as np

from ..idealise import Idealised
from ..idealise.boxes import STEEP
from ..idealise.defaults import connected_parts
from ..idealise.nodes import member_ends
from .files import MALFORMED, Entity, File, instances, toolkit
from .placements import transformed
from .solids import Solids
from .sorting import MEMBER_CLASSES
from .units import Units

_MARGIN = np.array([0.05, 0.05, 0.35])  # m around a carrier; upwards and downwards it allows for the beam's depth


def find_bearings(file: File, idealised: Idealised) -> list[str]:
    """The nodes of beam ends that lie in or on a wall, a footing, or a beam or column that is not steel."""
    carriers = list(_carriers(file, idealised))
    ends = _unsupported_ends(idealised) if carriers else []
    if not ends:
        return []
    points = np.array([idealised.document["nodes"][node] for node in ends])
    solids, resting = Solids(file, Units(file)), np.zeros(len(ends), bool)
    for carrier in carriers:
        try:
            # In its own axes, a wall fills the box around it.
            inverse = np.linalg.inv(solids.placements.of(carrier.ObjectPlacement))
            corners = transformed(inverse, solids.mesh(carrier)[0])
        except MALFORMED:
            continue
        local, margin = transformed(inverse, points), np.abs(inverse[:3, :3]) @ _MARGIN
        if np.sort(np.ptp(corners, axis=0))[0] < 1.5:
            resting |= ((local > corners.min(axis=0) - margin) & (local < corners.max(axis=0) + margin)).all(axis=1)
    return [node for node, rests in zip(ends, resting) if rests]


def _unsupported_ends(idealised: Idealised) -> list[str]:
    """Loose ends of beams, and all ends in a part that has no column."""
    document, steep = idealised.document, set()
    members = document["members"]
    for name, member in members.items():
        run = np.subtract(*member_ends(document, member))
        if abs(run[2]) >= STEEP * np.linalg.norm(run):
            steep.add(name)
    ends = [end.node for end in idealised.loose_ends if end.member in members and end.member not in steep]
    for part in connected_parts(document) if members else ():
        if steep.isdisjoint(part):
            ends += [members[name]["nodes"][end] for name in part for end in (0, -1)]
    return list(dict.fromkeys(ends))


def _carriers(file: File, idealised: Idealised) -> Iterator[Entity]:
    massive = {item.guid for item in idealised.left_out if item.reason.endswith(("concrete", "masonry", "be steel"))}
    members = [e for ifc_class in MEMBER_CLASSES for e in instances(file, ifc_class) if e.GlobalId in massive]
    yield from (*members, *instances(file, "IfcFooting"))
    for wall in instances(file, "IfcWall"):
        if toolkit("util.element").get_pset(wall, "Pset_WallCommon", "LoadBearing") is not False:
            yield wall
