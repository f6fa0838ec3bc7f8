"""The sway imperfection: its size from the columns, and its direction from the deflection."""

from dataclasses import replace

import numpy as np

from .. import codes
from ..analysis.chains import Chains
from ..analysis.diagnosis import parts
from ..fem.stress import N, Stress
from ..fem.structure import Structure
from .shapes import Candidate, Layer

ROW_GAP = 0.5  # m between columns that no longer stand in one row
DECISIVE = 0.5  # a drift of this share of the imperfection settles its direction


class Sway:
    """The whole structure leans, so beams and bracing feel the imperfection of every load that they steady."""

    def __init__(self, structure: Structure, chains: Chains) -> None:
        self._structure = structure
        mesh, geometry = structure.mesh, structure.geometry
        self.heights = geometry.point_at(mesh.member[:, None], mesh.x)[..., 2]  # (elements, 2)
        self.directions = _plan_directions(structure)
        self._part = parts(geometry, mesh.node, mesh.node_count)[mesh.node[:, 0]]
        self.columns = np.flatnonzero(chains.is_column)
        stack = chains.stacks.of[self.columns]
        _, first, self.stack = np.unique(stack, return_index=True, return_inverse=True)
        self._stack_element = self.columns[first]
        self._is_timber = np.array([member.material.kind == "timber" for member in geometry.members])[mesh.member]

    def candidates(self, stress: Stress, local: np.ndarray) -> list[Candidate]:
        """For one state with its first-order displacements. The likeliest to govern comes first."""
        weight = self.leaning_weight(stress)
        if not (weight > 1e-12).any():
            return []
        drift = self.drift(weight, local)[:, 0]
        found, decided = [], []
        for index in np.argsort(-np.abs(self.directions @ drift), kind="stable").tolist():
            direction = self.directions[index]
            phi, values = self.angles(stress, direction)
            lean = float(direction @ drift)
            decided.append(abs(lean) > DECISIVE * values["phi"])
            first = -1.0 if lean < -1e-9 else 1.0
            for sign in (first,) if decided[-1] else (first, -first):
                found.append(self._candidate(sign * direction, phi, values, index))
        if len(decided) == 2 and all(decided) and np.abs(self.directions @ drift).min() > 0.2 * np.linalg.norm(drift):
            direction = drift / np.linalg.norm(drift)
            found.insert(0, self._candidate(direction, *self.angles(stress, direction), found[0].direction))
        return found

    def twisted(self, stress: Stress, turn: np.ndarray) -> list[Candidate]:
        """5.3.2(10): the columns lean around a vertical axis, the outermost by the full angle."""
        phi, values = max((self.angles(stress, direction) for direction in self.directions), key=lambda a: a[1]["phi"])
        layers = (replace(self.layer(sign * phi[:, None] * turn), rule="5.3.2(10)") for sign in (1, -1))
        return [Candidate(f"sway {name}", (layer,), sway=values) for name, layer in zip(("+RZ", "-RZ"), layers)]

    def leaning_weight(self, stress: Stress) -> np.ndarray:
        """(elements,): compression times rise, so that a drift is weighed as its second-order effect is."""
        mesh = self._structure.mesh
        force = np.maximum(-mesh.basis.weights @ stress.forces[N, ..., 0], 0.0)
        steep = np.isin(np.arange(len(mesh)), self.columns) if self.columns.size else np.abs(mesh.axes[:, 0, 2]) > 0.01
        return force * mesh.length * mesh.axes[:, 0, 2] ** 2 * steep

    def drift(self, weight: np.ndarray, local: np.ndarray) -> np.ndarray:
        """(3, states): the weighted mean horizontal lean in rad."""
        return np.einsum("e,eis->is", weight, self.leans(local)) / weight.sum()

    def leans(self, local: np.ndarray) -> np.ndarray:
        """(elements, 3, states): horizontal offset per unit of rise; 0 for level elements."""
        mesh = self._structure.mesh
        start, end = mesh.basis.end_unknowns[:, :3]
        moved = np.einsum("eji,jes->eis", mesh.axes, local[end] - local[start]) * np.array([1, 1, 0])[:, None]
        rise = self.heights[:, 1] - self.heights[:, 0]
        return moved / np.where(np.abs(rise) > 1e-3 * mesh.length, rise, np.inf)[:, None, None]

    def angles(self, stress: Stress, direction: np.ndarray) -> tuple[np.ndarray, dict[str, float]]:
        """phi by element, since separate structures each have their own; and the figures behind the largest."""
        mesh = self._structure.mesh
        force = np.zeros(len(self._stack_element))
        np.maximum.at(force, self.stack, -stress.ends[:, N, self.columns, 0].min(axis=0))
        feet = self._structure.geometry.point_at(mesh.member[self._stack_element], mesh.x[self._stack_element, 0])
        across = feet @ np.cross([0.0, 0.0, 1.0], direction)
        phi, largest = np.zeros(len(mesh)), {"phi": 0.0}
        for part in np.unique(self._part):
            inside = self._part == part
            standing = self.columns[inside[self.columns]]
            standing = standing if standing.size else np.flatnonzero(inside)
            height = max(float(np.ptp(self.heights[standing])), 1e-3)
            own = inside[self._stack_element]
            count = _columns_in_a_row(force[own], across[own])
            timber = self._is_timber[standing]
            angle = max(
                float(codes.sway_angle(height, count)) * (not timber.all()),
                float(codes.timber_sway_angle(height)) * bool(timber.any()),
            )
            phi[inside] = angle
            if angle > largest["phi"]:
                largest = {"phi": angle, "height": height, "columns": count}
        return phi, largest

    def layer(self, vectors: np.ndarray, lowest: float = -np.inf, highest: float = np.inf) -> Layer:
        """A lean between two heights, which everything above follows."""
        heights = np.clip(self.heights, lowest, highest)
        rule = "EN 1995-1-1, 5.4.4" if self._is_timber[self.columns].any() else "5.3.2(3)a"
        return Layer("sway", rule, np.arange(len(heights)), vectors, heights - heights.min(), straight=True)

    def _candidate(
        self, direction: np.ndarray, phi: np.ndarray, values: dict[str, float], index: int | None
    ) -> Candidate:
        label = f"sway {direction_name(direction)}"
        return Candidate(label, (self.layer(phi[:, None] * direction),), sway=values, direction=index)


def direction_name(direction: np.ndarray) -> str:
    for axis, component in zip("XY", direction):
        if abs(component) > 0.99999:
            return f"{'+' if component > 0 else '-'}{axis}"
    return f"towards {np.degrees(np.arctan2(direction[1], direction[0])) % 360:.0f}°"


def _columns_in_a_row(force: np.ndarray, across: np.ndarray) -> int:
    """The fewest in any loaded row that carry at least half of that row's mean."""
    order = np.argsort(across)
    rows = np.split(force[order], np.flatnonzero(np.diff(across[order]) > ROW_GAP) + 1)
    loaded = [row for row in rows if row.size and row.sum() > 0.05 * force.max()]
    return min((int((row >= 0.5 * row.mean() * (1 - 1e-9)).sum()) for row in loaded), default=1)


def _plan_directions(structure: Structure) -> np.ndarray:
    """The structure's own two axes in plan, so that turning the model changes nothing."""
    if structure.model.analysis.plane:
        return np.array([[1.0, 0.0, 0.0]])
    geometry = structure.geometry
    steep = np.abs(geometry.principal_axes[:, 0, 2]) > 0.99
    pointing = np.where(steep[:, None], geometry.principal_axes[:, 2], geometry.principal_axes[:, 0])
    quarter_turns = 4 * np.arctan2(pointing[:, 1], pointing[:, 0])
    mass = geometry.lengths * np.array([member.section.A for member in geometry.members])
    bins = np.rint(np.degrees(quarter_turns) / 2).astype(int) % 180
    common = bins == np.bincount(bins, mass).argmax()
    angle = np.angle(np.sum((mass * np.exp(1j * quarter_turns))[common])) / 4
    return np.round([[np.cos(angle), np.sin(angle), 0.0], [-np.sin(angle), np.cos(angle), 0.0]], 12)
