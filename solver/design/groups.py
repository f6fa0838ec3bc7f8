"""The stations of the mesh, grouped by section and material so that each clause runs on one array."""

from dataclasses import dataclass

import numpy as np

from .. import codes
from ..fem.mesh import Mesh
from ..fem.properties import section_at
from ..model import Material
from ..sections import Section

NOMINAL_STRENGTH = 235e3  # for members that are not checked, where only its order matters


@dataclass(frozen=True, eq=False)
class Group:
    """Its points are in the order of their elements."""

    section: Section
    material: Material
    station: np.ndarray
    element: np.ndarray

    @property
    def strength(self) -> float:
        if self.material.timber is not None:
            return self.material.timber.fm
        assert self.section.shape is not None
        return self.material.yield_strength(self.section.shape.thickness)


class Groups:
    def __init__(self, mesh: Mesh) -> None:
        numbers: dict[tuple[Section, Material], int] = {}
        self.of = np.empty((len(mesh.basis.stations), len(mesh)), int)  # the group of each point
        self.tapered = np.zeros(len(mesh), bool)
        x = mesh.x_at(mesh.basis.stations)
        for index, member in enumerate(mesh.geometry.members):
            part = slice(mesh.first[index], mesh.first[index + 1])
            self.tapered[part] = member.section_end is not None
            places = x[:, part] if member.section_end else x[:1, :1]
            keys = [(section_at(member, float(at)), member.material) for at in places.ravel()]
            self.of[:, part] = np.reshape([numbers.setdefault(key, len(numbers)) for key in keys], places.shape)
        order = np.argsort(self.of.T.ravel(), kind="stable")
        points = np.split(order, np.cumsum(np.bincount(self.of.ravel()))[:-1])
        self.all = [Group(*key, own % len(x), own // len(x)) for key, own in zip(numbers, points)]
        self.checked: list[Group] = []
        self.not_checked: dict[int, str] = {}  # the reason, by member
        for group in self.all:
            reason = codes.reason_not_checked(group.section, group.material)
            if reason is None:
                self.checked.append(group)
            else:
                self.not_checked |= dict.fromkeys(mesh.member[group.element].tolist(), reason)
        for index, member in enumerate(mesh.geometry.members):
            if member.section_end is not None and member.material.kind == "timber":
                self.not_checked[index] = "Tapered timber needs the checks of EN 1995-1-1, 6.4, which are not made."
        sections = [group.section for group in self.all]
        self.area = np.array([s.A for s in sections])[self.of]  # (stations, elements)
        # About the major axis. It only compares sections along a segment, so an estimate does where there is no shape.
        moduli = [max(s.Wpl_y or 0, s.Wpl_z or 0) or (s.A * max(s.Iy, s.Iz)) ** 0.5 for s in sections]
        self.modulus = np.array(moduli)[self.of]
        self.strength = np.full(len(mesh), NOMINAL_STRENGTH)  # (elements,)
        for group in self.checked:
            self.strength[group.element] = group.strength
