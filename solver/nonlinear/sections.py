"""From strains to section forces, at the three points of every element."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..errors import ModelError
from ..fem.properties import INEXTENSIBLE
from ..sections import Section, fibres
from .layout import Layout
from .steel import FibreSet, Steel, can_yield, fibre_levers, fibre_set
from .strains import AXIAL, HELIX, TWIST

SLACK = 1e-9  # of a rod's stiffness

History = tuple[np.ndarray, ...]


class Response(NamedTuple):
    forces: np.ndarray  # (elements, 3, strains)
    tangents: np.ndarray  # (elements, 3, strains, strains)
    history: History
    gaps: np.ndarray  # (rods,) by how much each is too long, as a strain; negative when it is taut


class Sections:
    """Elastic, or with `plastic` of fibres wherever the section and the material allow it."""

    def __init__(self, layout: Layout, plastic: bool) -> None:
        self._layout, mesh, settings = layout, layout.mesh, layout.settings
        shear = settings.shear_deformation
        self.components = 2 + shear if layout.flat else 6 + 2 * shear
        self.rods = np.flatnonzero(mesh.is_rod)
        self.elastic = np.zeros((3 * len(mesh), self.components, self.components))
        self._residual = np.zeros((3 * len(mesh), self.components))
        self.steels: list[Steel] = []
        for (number, member, normal), points in self._alike().items():
            section, material = layout.sections[number], layout.geometry.members[member].material
            element = points[0] // 3
            E, G = layout.moduli[element]
            if mesh.is_rod[element]:
                matrix = np.array([[E * section.A]])
            else:
                matrix = _stretching(section, bool(layout.warps[element]), normal, not plastic) * E
                self._add_shearing(points, section, G, normal)
            if plastic and can_yield(section, material):
                if mesh.is_rod[element] and section.shape:
                    fy = material.yield_strength(section.shape.thickness)
                    cells = FibreSet(np.ones((1, 1)), np.array([section.A]), np.zeros(1), fy)
                else:
                    cells = fibre_set(section, material, settings.residual_stress, bool(layout.warps[element]), normal)
                self.steels.append(steel := Steel(np.array(points), cells, E, settings))
                matrix = steel.elastic
                if steel.width > HELIX:  # residual stresses have no other resultant
                    self._residual[points, HELIX] = steel.residual_forces[HELIX]
            if not settings.axial_deformation:
                matrix = matrix + (INEXTENSIBLE - 1) * np.outer(matrix[AXIAL], matrix[AXIAL]) / matrix[AXIAL, AXIAL]
            self.elastic[points, : len(matrix), : len(matrix)] = matrix

    def virgin(self) -> History:
        return tuple(steel.virgin() for steel in self.steels)

    def respond(self, strains: np.ndarray, history: History) -> Response:
        shape, flat = strains.shape, strains.reshape(-1, self.components)
        gaps = np.zeros(0)
        if len(self.rods):
            flat, gaps = self._without_slack(flat, history)
        forces, tangents = np.einsum("pij,pj->pi", self.elastic, flat) + self._residual, self.elastic.copy()
        history = tuple(steel.relieve(flat, old, forces, tangents) for steel, old in zip(self.steels, history))
        forces, tangents = forces.reshape(shape), tangents.reshape(*shape, -1)
        if len(self.rods):
            tangents[self.rods[gaps > 0]] *= SLACK
        return Response(forces, tangents, history, gaps)

    def yielded(self, history: History) -> np.ndarray:
        """(elements, 3): the share of the area."""
        shares = np.zeros(len(self.elastic))
        for steel, own in zip(self.steels, history):
            shares[steel.points] = steel.yielded(own)
        return shares.reshape(-1, 3)

    def largest_strains(self, strains: np.ndarray) -> np.ndarray:
        """(elements, 3): the magnitude in the outermost fibre. What stays elastic, and a slack rod, has none."""
        largest = np.zeros(len(self.elastic))
        for steel in self.steels:
            values = steel.fibre_strains(strains.reshape(len(largest), -1))
            largest[steel.points] = (np.abs(values) if steel.width > 1 else values.clip(0)).max(axis=1)
        return largest.reshape(-1, 3)

    def towards_yield(self, strains: np.ndarray, residual: bool) -> float:
        """The strains over those of first yield, with or without the residual stresses."""
        flat = strains.reshape(len(self.elastic), -1)
        shares = [steel.towards_yield(flat if steel.width > 1 else flat.clip(0), residual) for steel in self.steels]
        return max(shares, default=0.0)

    def _without_slack(self, strains: np.ndarray, history: History) -> tuple[np.ndarray, np.ndarray]:
        """A slack rod keeps the length at which it is free of force."""
        unstressed = np.zeros(len(strains))
        for steel, own in zip(self.steels, history):
            if steel.width == 1:
                unstressed[steel.points] = own[:, 0] / steel.E
        strains = strains.copy()
        axial = strains.reshape(-1, 3, self.components)[:, :, AXIAL]
        gaps = unstressed.reshape(-1, 3)[self.rods] - axial[self.rods]
        axial[self.rods] += gaps.clip(0) * (1 - SLACK)
        return strains, gaps[:, 1]

    def _alike(self) -> dict[tuple[int, int, tuple[int, int] | None], list[int]]:
        """The points by their section, a member that stands for their material and kind, and their plane normal."""
        layout, mesh = self._layout, self._layout.mesh
        normals = np.rint(np.einsum("eij,ej->ei", mesh.axes[:, 1:], layout.normal)).astype(int).tolist()
        stands_for: dict[object, int] = {}
        groups = defaultdict(list)
        for number, member in enumerate(layout.geometry.members):
            first, last = mesh.first[number : number + 2].tolist()
            model = stands_for.setdefault((member.material, member.tension_only, layout.warps[first]), number)
            normal = (normals[first][0], normals[first][1]) if layout.flat else None
            for point, section in enumerate(layout.section_of[first:last].ravel().tolist(), 3 * first):
                groups[section, model, normal].append(point)
        return groups

    def _add_shearing(self, points: list[int], section: Section, G: float, normal: tuple[int, int] | None) -> None:
        areas = [section.Az, section.Ay]  # for the slopes about y and about z
        if normal is None:
            rigidities, first = [section.It, *areas], TWIST
        else:
            rigidities, first = [areas[abs(normal[0])]], 2
        for component, rigidity in zip(range(first, self.components), rigidities):
            if not rigidity:
                raise ModelError(f"Section '{section.name}': shear deformation needs its shear areas 'Ay' and 'Az'.")
            self.elastic[points, component, component] = G * rigidity


def _stretching(s: Section, warps: bool, normal: tuple[int, int] | None, with_helix: bool) -> np.ndarray:
    """The stiffness over E for the strains that stretch the fibres, from the section's constants."""
    if normal is not None:
        return np.diag([s.A, s.Iz if normal[0] else s.Iy])
    # Each column spreads one of those strains over 1, z, y and omega about the centroid, which are orthogonal.
    polar = (s.Iy + s.Iz) / s.A + s.ys**2 + s.zs**2
    spread = np.array(
        [
            [1.0, -s.zs, s.ys, 0.0, polar],
            [0.0, 1.0, 0.0, 0.0, s.beta_y],
            [0.0, 0.0, -1.0, 0.0, s.beta_z],
            [0.0, 0.0, 0.0, -1.0 * warps, s.beta_w * warps],
        ]
    )
    matrix = spread.T @ np.diag([s.A, s.Iy, s.Iz, s.Iw]) @ spread
    if with_helix and s.shape is not None and s.shape.kind != "outline" and not {"A", "Iy", "Iz"} & set(s.overrides()):
        matrix[HELIX, HELIX] = max(matrix[HELIX, HELIX], fibres(s).area @ fibre_levers(s)[:, HELIX] ** 2)
    return matrix
