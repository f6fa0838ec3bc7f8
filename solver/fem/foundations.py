"""What holds a member between its nodes: bedding, sheeting and point restraints."""

import math
from typing import NamedTuple

import numpy as np

from ..model import Member, point_in_section
from ..model.members import Bedding, Restraint
from .mesh import Mesh
from .properties import Properties, section_at

PENALTY = 1e7  # times the member's own stiffness stands for "rigid"


class Springs(NamedTuple):
    """Each acts on direction . (v, w, t) of one element."""

    element: np.ndarray
    direction: np.ndarray  # (springs, 3)
    stiffness: np.ndarray
    rise: np.ndarray  # of the twist's lever per length, on a taper


def _directions(member: Member, x: float, holder: Bedding | Restraint) -> list[tuple[float, float, float]]:
    """The member's y at the holder's height, its z, and its twist."""
    section = section_at(member, x)
    cos, sin = math.cos(member.section.angle), math.sin(member.section.angle)
    y, z = point_in_section(section, holder.height)
    return [(cos, -sin, -z * cos - y * sin), (sin, cos, 0.0), (0.0, 0.0, 1.0)]


def _springs(rows: list[tuple[int, tuple[float, float, float], float]], rises: list[float] | None = None) -> Springs:
    return Springs(
        np.array([row[0] for row in rows], int),
        np.array([row[1] for row in rows], float).reshape(-1, 3),
        np.array([row[2] for row in rows], float),
        np.zeros(len(rows)) if rises is None else np.array(rises, float),
    )


def _own_stiffness(properties: Properties, element: int, length: float) -> tuple[float, float, float]:
    twist = properties.GIt[0, element] / length + properties.EIw[0, element] / length**3
    return properties.EIz[0, element] / length**3, properties.EIy[0, element] / length**3, twist


def bedding_springs(mesh: Mesh, properties: Properties) -> tuple[Springs, Springs]:
    """Springs per length, and shear panels, which act on the slope instead."""
    springs, panels, rises = [], [], []
    for number, member in enumerate(mesh.geometry.members):
        for bedding in member.bedding:
            for element in range(mesh.first[number], mesh.first[number + 1]):
                directions = _directions(member, float(mesh.x[element].mean()), bedding)
                length = mesh.length[element]
                own = _own_stiffness(properties, element, length)
                for direction, spring, scale in zip(directions, (bedding.y, bedding.z, bedding.twist), own):
                    if spring:
                        springs.append((element, direction, min(spring, 10 * PENALTY * scale / length)))
                if bedding.shear_panel:
                    panels.append((element, directions[0], min(bedding.shear_panel, PENALTY * own[0] * length)))
                    start, end = (_directions(member, x, bedding)[0][2] for x in mesh.x[element].tolist())
                    rises.append((end - start) / length)
    return _springs(springs), _springs(panels, rises)


def restraint_springs(mesh: Mesh, properties: Properties) -> tuple[Springs, np.ndarray]:
    """Three springs for each restraint, in turn; and the side of the element at which each acts."""
    springs, sides = [], []
    for number, member in enumerate(mesh.geometry.members):
        for restraint in member.restraints:
            element, side = mesh.nearest_end(number, restraint.at)
            length = member.length / (1 + len(member.restraints))
            own = _own_stiffness(properties, element, length)
            given = (restraint.y, restraint.z, restraint.twist)
            for direction, spring, scale in zip(_directions(member, restraint.at, restraint), given, own):
                springs.append((element, direction, min(spring, 10 * PENALTY * scale)))
                sides.append(side)
    return _springs(springs), np.array(sides, int)
