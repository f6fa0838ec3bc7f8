"""All section forces along the elements, in the deformed section's principal axes."""

from functools import cache

import numpy as np

from ..fem.basis import along, interpolation
from ..fem.geometric import about_shear_centre, wagner
from ..fem.stress import MX, MY, MZ, VY, VZ, N, line_load_terms
from .first_order import Equilibrium
from .second_order import Deformed

B, PRIMARY, SECONDARY = 6, 7, 8
_SEARCH_POINTS = 97


def section_forces(state: Equilibrium | Deformed) -> np.ndarray:
    """(9, stations, elements, states), in the order of results.FORCES."""
    equilibrium = state.equilibrium if isinstance(state, Deformed) else state
    structure = equilibrium.structure
    mesh, basis, p = structure.mesh, structure.mesh.basis, structure.properties
    forces = np.zeros((9, *equilibrium.at_stations.shape[1:]))
    forces[:6] = equilibrium.at_stations
    if isinstance(state, Deformed):
        _turn_with_the_section(forces, state)
    forces[1:, :, mesh.is_rod] = 0.0
    forces[PRIMARY] = forces[MX]
    if p.warps.any():
        length, warps = mesh.length[:, None], p.warps[:, None]
        primary = (basis.gauss_to_stations @ p.GIt)[..., None] / length * basis.at_stations("dt", equilibrium.local)
        forces[SECONDARY] = (forces[MX] - primary) * warps
        forces[PRIMARY] -= forces[SECONDARY]
        start, end = equilibrium.ends[:, B]
        rise = along(basis.integral_of_stations, forces[SECONDARY]) * length
        # On a taper the inclined flanges add to the rise; that share is spread evenly.
        forces[B] = (start + rise + basis.stations[:, None, None] * (end - start - rise[-1])) * warps
    return forces


def with_extremes(forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Move inner stations onto the peaks of My and Mz. Returns their places 0..1 (stations, elements, states) too."""
    count = forces.shape[1]
    stations, search, dense = _search_grid(count)
    places = np.broadcast_to(stations[:, None, None], forces.shape[1:]).copy()
    moved = forces.copy()
    taken = np.zeros(forces.shape[2:], int)
    for component in (MY, MZ):
        values = forces[component]
        rises = [along(interpolation(stations, np.array([end]), 1), values)[0] for end in (0.0, 1.0)]
        size = np.abs(values).max(axis=0)
        element, state = np.nonzero((rises[0] * rises[1] < 0) & (size > 1e-6 * size.max(axis=0)))
        curve = dense @ values[:, element, state] * np.sign(rises[0][element, state])
        peak = curve.argmax(axis=0).clip(1, len(search) - 2)
        station = np.rint(search[peak] * (count - 1)).astype(int).clip(1, count - 2)
        free = station != taken[element, state]
        element, state, peak, station = element[free], state[free], peak[free], station[free]
        taken[element, state] = station
        places[station, element, state] = search[peak]
        moved[:, station, element, state] = np.einsum("fsn,ns->fn", forces[:, :, element, state], dense[peak])
    return places, moved


@cache
def _search_grid(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    stations, search = np.linspace(0, 1, count), np.linspace(0, 1, _SEARCH_POINTS)
    return stations, search, interpolation(stations, search)


def _turn_with_the_section(forces: np.ndarray, state: Deformed) -> None:
    """Add the moments of the forces on the deflected axis, then resolve everything in the turned section's axes."""
    structure = state.first.structure
    basis, length = structure.mesh.basis, structure.mesh.length[:, None]
    shape = state.equilibrium.local if state.follows_displacements else 0.0
    total = shape + state.initial.local if state.initial is not None else state.equilibrium.local
    stress = state.first.stress
    axial = stress.forces[N] + state.axial_change
    dv, dw = basis.at_gauss("dv", total), basis.at_gauss("dw", total)
    forces[MY] -= along(basis.integral_to_stations, dw * axial)
    forces[MZ] += along(basis.integral_to_stations, dv * axial)

    acting = state.first.at_stations.copy()
    acting[N] += state.axial_change
    slope_v, slope_w = (basis.at_stations(name, total) / length for name in ("dv", "dw"))
    beam = ~structure.mesh.is_rod[:, None]
    forces[N] += (slope_v * acting[VY] + slope_w * acting[VZ]) * beam
    forces[VY] -= slope_v * acting[N]
    forces[VZ] -= slope_w * acting[N]
    if structure.model.analysis.plane:
        return

    torque = dw * stress.forces[VY] - dv * stress.forces[VZ]
    if (loads := line_load_terms(structure, stress)) is not None:
        torque += loads[0] * length * basis.at_gauss("t", total)
    forces[MX] += along(basis.integral_to_stations, torque)
    twist = basis.at_stations("t", total)
    forces[VY] += twist * acting[VZ]
    forces[VZ] -= twist * acting[VY]
    if basis.shear:
        slope_v, slope_w = (basis.at_stations(name, total) / length for name in ("sv", "sw"))
    (my, mz), mx = about_shear_centre(structure, acting), acting[MX]
    # Rotation x moment. The end forces belong to the rotation vector, so they hold half of it already.
    turned = (-slope_w * mz - slope_v * my, slope_v * mx - twist * mz, twist * my + slope_w * mx)
    for component, value in zip((MX, MY, MZ), turned):
        forces[component] += value[0] / 2 - value
    forces[MX] -= wagner(structure, acting, at_stations=True) * basis.at_stations("dt", total) / length
