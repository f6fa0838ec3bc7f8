"""The web panels of columns where beams are rigidly joined to them."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from .. import codes
from ..analysis.chains import Chains
from ..fem.properties import section_at
from ..fem.stress import MY, VZ
from ..model import Material
from ..model.settings import Corner
from ..sections import Section

SAME_PLANE = 0.95


class Ends(NamedTuple):
    element: np.ndarray
    side: np.ndarray
    sign: np.ndarray  # of the element's y against the column's


class Panel(NamedTuple):
    node: str
    member: int
    column: Section
    beam: Section  # the shallowest
    material: Material
    stiffening: Corner
    columns: Ends
    beams: Ends
    levers: np.ndarray  # between each beam's flanges


def panels_of(chains: Chains) -> list[Panel]:
    mesh, geometry = chains.mesh, chains.mesh.geometry
    rigid = np.ones((len(mesh), 2), bool)
    rigid[mesh.end_elements, [0, 1]] = geometry.joint_stiffness[..., 4] > 0
    at_node = defaultdict(list)
    on_columns = np.isin(mesh.model_node, mesh.model_node[chains.is_column]) & (mesh.model_node >= 0)
    for element, side in np.argwhere(on_columns & rigid & ~mesh.is_rod[:, None]).tolist():
        at_node[mesh.model_node[element, side]].append((element, side))
    panels = []
    for node, ends in at_node.items():
        element, side = np.array(ends).T
        upright = chains.is_column[element]
        if upright.all() or not upright.any():
            continue
        lead = np.flatnonzero(upright)[
            geometry.point_at(mesh.member[element], mesh.x[element].mean(axis=1))[upright, 2].argmin()
        ]
        cosine = mesh.axes[element, 1] @ mesh.axes[element[lead], 1]
        members = [geometry.members[i] for i in mesh.member[element]]
        sections = [section_at(member, x) for member, x in zip(members, mesh.x[element, side].tolist())]
        covered = np.array([codes.has_web_panel(sections[lead], other, members[lead].material) for other in sections])
        in_plane = np.abs(cosine) > SAME_PLANE
        columns, beams = (np.flatnonzero(part & in_plane) for part in (upright, ~upright & covered))
        if not beams.size:
            continue
        levers = np.array([_lever(sections[i]) for i in beams])
        name = geometry.node_names[node]
        panels.append(
            Panel(
                name,
                int(mesh.member[element[lead]]),
                sections[lead],
                sections[beams[levers.argmin()]],
                members[lead].material,
                geometry.model.corners.get(name, Corner()),
                Ends(element[columns], side[columns], np.sign(cosine[columns])),
                Ends(element[beams], side[beams], np.sign(cosine[beams])),
                levers,
            )
        )
    return panels


def panel_shear(panel: Panel, forces: np.ndarray) -> np.ndarray:
    """By EN 1993-1-8, Eq. (5.3), with the beams' moments at the column's face."""
    (element, side, sign), columns = panel.beams, panel.columns
    moment, shear = (forces[component, -side, element] for component in (MY, VZ))
    at_node = moment * (1 - 2 * side)[:, None]
    at_face = at_node + shear * _lever(panel.column) / 2
    return (sign / panel.levers) @ at_face - columns.sign @ forces[VZ, -columns.side, columns.element] / 2


def _lever(section: Section) -> float:
    assert section.shape is not None
    return section.shape.h - section.shape.tf
