"""Where the strain energy of modes lies, and where the axial forces do their work. Arrays are (elements, modes)."""

import numpy as np

from ..fem.basis import along
from ..fem.geometric import wagner
from ..fem.stress import N, Stress
from ..fem.structure import Structure

SLOPES = ("dv", "dw")


def strain_energies(structure: Structure, local: np.ndarray) -> np.ndarray:
    """Twice the energy of bending along v, along w, and of torsion."""
    p, length = structure.properties, structure.mesh.length

    def energy(field: str, rigidity: np.ndarray) -> np.ndarray:
        return _integral(structure, rigidity, structure.mesh.basis.at_gauss(field, local) ** 2)

    torsion = energy("dt", p.GIt / length) + energy("ct", p.EIw / length**3)
    return np.stack([energy("cv", p.EIz / length**3), energy("cw", p.EIy / length**3), torsion])


def axial_work(structure: Structure, stress: Stress, local: np.ndarray) -> np.ndarray:
    """Twice the work of compression along v, along w, and on the twist, for one state."""
    basis, length = structure.mesh.basis, structure.mesh.length
    axial = stress.forces[N, ..., 0]
    polar = wagner(structure, stress.axial().forces)[..., 0]
    pairs = ((axial, "dv"), (axial, "dw"), (polar, "dt"))
    return np.stack(
        [_integral(structure, -force / length, basis.at_gauss(field, local) ** 2) for force, field in pairs]
    )


def chord_work(structure: Structure, stress: Stress, slope: np.ndarray) -> np.ndarray:
    """The same for a rigid turn of each element by `slope`."""
    mesh = structure.mesh
    return -(along(mesh.basis.weights[None], stress.forces[N])[0] * mesh.length[:, None]) * slope**2


def work_beside_chord(
    structure: Structure, stress: Stress, local: np.ndarray, direction: int, slope: np.ndarray
) -> np.ndarray:
    """The same for what is left of the deflection without that turn."""
    mesh = structure.mesh
    bowing = mesh.basis.at_gauss(SLOPES[direction], local) - slope * mesh.length[:, None]
    return _integral(structure, -stress.forces[N, ..., 0] / mesh.length, bowing**2)


def _integral(structure: Structure, density: np.ndarray, values: np.ndarray) -> np.ndarray:
    return np.einsum("ge,gem->em", structure.mesh.basis.weights[:, None] * density, values)
