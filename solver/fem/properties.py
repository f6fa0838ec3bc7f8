"""Stiffnesses and section constants along the elements."""

from collections.abc import Callable

import numpy as np

from ..errors import ModelError
from ..model import Material, Member
from ..model.materials import GRAVITY
from ..sections import Section, section_between
from .mesh import Mesh, warping_length

INEXTENSIBLE = 1e4  # times the axial stiffness
StiffnessFactor = Callable[[Material], float]


def section_at(member: Member, x: float) -> Section:
    if member.section_end is None:
        return member.section
    return section_between(member.section, member.section_end, round(min(max(x / member.length, 0.0), 1.0), 9))


class Properties:
    """Arrays are (Gauss points, elements), except `axial`, `ys`, `zs` and `warps`, which are (elements,)."""

    def __init__(self, mesh: Mesh, stiffness_factor: StiffnessFactor | None = None) -> None:
        members, basis = mesh.geometry.members, mesh.basis
        settings = mesh.geometry.model.analysis
        known: dict[tuple[int, int], list[float]] = {}

        def row(section: Section, material: Material) -> list[float]:
            key = id(section), id(material)
            if key not in known:
                factor = stiffness_factor(material) if stiffness_factor else 1.0
                known[key] = _constants(section, material, factor)
            return known[key]

        by_member = np.array([row(member.section, member.material) for member in members])
        table = np.repeat(by_member.T[:, None, mesh.member], len(basis.gauss), axis=1)
        self.taper = np.zeros(table.shape[1:])  # 2 h' / h, by which the twist's slope bends tapered flanges
        x, kept_alive = mesh.x_at(basis.gauss), []
        for number, member in enumerate(members):
            if member.section_end is None:
                continue
            part = slice(mesh.first[number], mesh.first[number + 1])
            sections = [section_at(member, float(position)) for position in x[:, part].ravel()]
            kept_alive.append(sections)  # so that their ids stay unique
            rows = np.array([row(section, member.material) for section in sections])
            table[:, :, part] = rows.T.reshape(len(table), len(x), -1)
            start, end = _flange_distance(member.section), _flange_distance(member.section_end)
            self.taper[:, part] = 2 * (end - start) / (start * member.length + (end - start) * x[:, part])

        self.EA, self.EIy, self.EIz, self.GIt, self.EIw, self.GAy, self.GAz, self.weight = table[:8]
        self.polar, self.beta_y, self.beta_z, self.beta_w = table[8:12]
        beam = ~mesh.is_rod
        self.ys, self.zs = (basis.weights @ table[12:14]) * beam
        for rigidity in (self.EIy, self.EIz, self.GIt, self.EIw, self.GAy, self.GAz):
            rigidity *= beam
        self.warps = (self.EIw.min(axis=0) > 0) & (not settings.plane)
        self.axial = 1 / (mesh.length * (basis.weights @ (1 / self.EA)))
        if not settings.axial_deformation:
            enough = (
                10 * INEXTENSIBLE * self.EA[:, beam if beam.any() else ~beam].min() / mesh.length
            )  # more costs digits
            self.axial = np.clip(enough, self.axial, INEXTENSIBLE * self.axial)
        if basis.shear:
            self._require_shear_areas(mesh)

    def _require_shear_areas(self, mesh: Mesh) -> None:
        in_plane = np.abs(mesh.axes[:, 1:, 1].T) < 0.999 if mesh.geometry.model.analysis.plane else True
        missing = ((np.stack([self.GAy[0], self.GAz[0]]) == 0) & in_plane).any(axis=0) & ~mesh.is_rod
        if missing.any():
            member = mesh.geometry.members[mesh.member[missing.argmax()]]
            raise ModelError(
                f"Section '{member.section.name}': shear deformation needs its shear areas 'Ay' and 'Az'.",
                members=[member.name],
            )


def _constants(s: Section, material: Material, factor: float) -> list[float]:
    E, G = material.E * factor, material.G * factor
    Iw = s.Iw if warping_length(s, E, G) else 0.0
    polar = (s.Iy + s.Iz) / s.A + s.ys**2 + s.zs**2
    weight = s.A * (material.density or 0.0) * GRAVITY
    rigidities = [E * s.A, E * s.Iy, E * s.Iz, G * s.It, E * Iw, G * s.Ay, G * s.Az]
    return [*rigidities, weight, polar, s.beta_y, s.beta_z, s.beta_w if Iw else 0.0, s.ys, s.zs]


def _flange_distance(section: Section) -> float:
    return section.shape.h - section.shape.tf if section.shape and section.shape.kind in ("I", "U") else 1.0
