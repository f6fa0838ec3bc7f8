"""Where the strain energy of modes lies, and where the forces do their work. Arrays are (elements, modes)."""

import numpy as np

from ..fem.geometric import Terms
from ..fem.stress import N, Stress
from ..fem.structure import Structure

SLOPES = ("dv", "dw")


class ModeFields:
    """Energies are doubled, so that they sum to x K x."""

    def __init__(self, structure: Structure, vectors: np.ndarray) -> None:
        self._structure, self._mesh = structure, structure.mesh
        self.local = structure.unknowns.local(vectors)
        self._known: dict[str, np.ndarray] = {}

    def strain(self) -> np.ndarray:
        """Of bending along v, along w, and of torsion."""
        p, length = self._structure.properties, self._mesh.length
        torsion = self._square("dt", p.GIt / length) + self._square("ct", p.EIw / length**3)
        return np.stack([self._square("cv", p.EIz / length**3), self._square("cw", p.EIy / length**3), torsion])

    def work(self, terms: Terms) -> np.ndarray:
        """Of the geometric terms of one state."""
        total = np.zeros(self.local.shape[1:])
        for (first, second), coefficient in terms.items():
            part = np.einsum("ge,gem,gem->em", coefficient[..., 0], self._field(first), self._field(second))
            total -= part if first == second else 2 * part
        return total

    def axial_work(self, axial: np.ndarray, polar: np.ndarray) -> np.ndarray:
        """Of compression along v, along w, and on the twist."""
        pairs = (("dv", axial), ("dw", axial), ("dt", polar))
        return np.stack([self._square(name, -force / self._mesh.length) for name, force in pairs])

    def work_beside_chord(
        self, axial: np.ndarray, direction: int, slope: np.ndarray, elements: np.ndarray
    ) -> np.ndarray:
        """For those elements, and what is left of their deflection without a rigid turn by `slope`."""
        length = self._mesh.length[elements]
        bowing = self._field(SLOPES[direction])[:, elements] - slope[elements] * length[:, None]
        return self._integral(-axial[:, elements] / length, bowing)

    def _field(self, name: str) -> np.ndarray:
        if name not in self._known:
            self._known[name] = self._mesh.basis.at_gauss(name, self.local)
        return self._known[name]

    def _square(self, name: str, density: np.ndarray) -> np.ndarray:
        return self._integral(density, self._field(name))

    def _integral(self, density: np.ndarray, values: np.ndarray) -> np.ndarray:
        return np.einsum("ge,gem,gem->em", self._mesh.basis.weights[:, None] * density, values, values)


def compression(stress: Stress) -> np.ndarray:
    """(elements, states): the largest in each element, positive."""
    return np.maximum(-np.minimum(stress.forces[N].min(axis=0), stress.ends[:, N].min(axis=0)), 0.0)


def rigidities(structure: Structure) -> np.ndarray:
    """(2, elements): the mean EI for the directions V and W."""
    return structure.mesh.basis.weights @ np.stack([structure.properties.EIz, structure.properties.EIy])
