"""Beam ends that rest on the walls and concrete which the model leaves out."""

from collections.abc import Iterator

import numpy as np

from ..idealise import Idealised
from ..idealise.boxes import STEEP
from ..idealise.nodes import member_ends
from .bodies import Bodies
from .files import MALFORMED, Entity, File, instances, toolkit
from .placements import Placements, transformed
from .sorting import MEMBER_CLASSES
from .units import Units

_MARGIN = np.array([0.05, 0.05, 0.35])  # m around a carrier; upwards and downwards it allows for the beam's depth


def find_bearings(file: File, idealised: Idealised) -> list[str]:
    """The nodes of loose beam ends that lie in or on a wall, a footing, or a beam or column that is not steel."""
    document, ends = idealised.document, {}
    for end in idealised.loose_ends:
        run = np.subtract(*member_ends(document, document["members"][end.member]))
        if abs(run[2]) < STEEP * np.linalg.norm(run):
            ends[end.node] = end.point
    if not ends:
        return []
    metres, points = Units(file).length, np.array(list(ends.values()))
    bodies, placements, resting = Bodies(file, metres), Placements(metres), np.zeros(len(ends), bool)
    for carrier in _carriers(file, idealised):
        try:
            # In its own axes, a wall fills the box around it.
            inverse = np.linalg.inv(placements.of(carrier.ObjectPlacement))
            corners = transformed(inverse, bodies.mesh(carrier)[0])
        except MALFORMED:
            continue
        local, margin = transformed(inverse, points), np.abs(inverse[:3, :3]) @ _MARGIN
        if np.sort(np.ptp(corners, axis=0))[0] < 1.5:
            resting |= ((local > corners.min(axis=0) - margin) & (local < corners.max(axis=0) + margin)).all(axis=1)
    return [node for node, rests in zip(ends, resting) if rests]


def _carriers(file: File, idealised: Idealised) -> Iterator[Entity]:
    massive = {item.guid for item in idealised.left_out if item.reason.endswith(("concrete", "masonry", "be steel"))}
    members = [e for ifc_class in MEMBER_CLASSES for e in instances(file, ifc_class) if e.GlobalId in massive]
    yield from (*members, *instances(file, "IfcFooting"))
    for wall in instances(file, "IfcWall"):
        if toolkit("util.element").get_pset(wall, "Pset_WallCommon", "LoadBearing") is not False:
            yield wall
