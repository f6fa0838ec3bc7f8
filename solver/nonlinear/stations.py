"""Between the fine mesh and the stations at which results are given."""

import numpy as np

from ..results import Stations
from .layout import Layout
from .rotations import Rotation, applied, transposed
from .snapshot import MY, MZ, VY, VZ, Snapshot, end_axes
from .system import System


class Sampling:
    """`rows` are the stations of the analysed members, whose numbers in the whole model are `members`."""

    def __init__(self, layout: Layout, members: np.ndarray, stations: Stations) -> None:
        self._layout, self._stations, self._members, mesh = layout, stations, members, layout.mesh
        self.rows = np.flatnonzero(np.isin(stations.member, members))
        self._member = np.searchsorted(members, stations.member[self.rows])
        self._x = x = stations.x[self.rows].astype(float)
        self._begins = np.append(0.0, np.cumsum(layout.geometry.lengths))
        # Of a station that appears twice, the first belongs to the element before it.
        twice = np.append((np.diff(self._member) == 0) & (np.diff(x) < 1e-9), False)
        self._fixed = (
            twice
            | np.roll(twice, 1)
            | (np.diff(self._member, prepend=-1) > 0)
            | (np.diff(self._member, append=-1) != 0)
        )
        self._element, self._share = self._located(self._member, x, np.where(twice, -1e-7, 1e-7))
        self._to_axis = applied(transposed(mesh.axes), layout.axis)

    def initial_shape(self, at_stations: np.ndarray) -> np.ndarray:
        """From (stations, 4) like State.shape to a shape of the System."""
        layout, mesh = self._layout, self._layout.mesh
        values, slopes = np.zeros((2, len(mesh), 2, 4))
        for member, number in enumerate(self._members):
            own, part = self._stations.of(number), slice(mesh.first[member], mesh.first[member + 1])
            if at_stations[own].any():
                values[part], slopes[part] = _cubic_through(self._stations.x[own], at_stations[own], mesh.x[part])
        along = mesh.axes[:, None, 0]
        beside = np.cross(along, self._to_axis[:, None])
        shape = np.zeros((len(mesh), 2, 7))
        shape[..., :3], shape[..., 6] = values[..., :3] + values[..., 3:] * beside, slopes[..., 3]
        shape[..., 3:6] = np.cross(along, slopes[..., :3] + slopes[..., 3:] * beside) + values[..., 3:] * along
        if layout.settings.plane:
            shape[..., [1, 3, 5, 6]] = 0.0
        return shape

    def of_initial_shape(self, shape: np.ndarray) -> np.ndarray:
        axes = self._layout.mesh.axes[:, None]
        turned = axes @ transposed(Rotation(shape[..., 3:6]).matrix) - axes
        return self._shapes(shape[None, ..., :3], shape[None, ..., 3:6], turned[None])[0]

    def shapes(self, system: System, steps: list[Snapshot]) -> np.ndarray:
        """(steps, rows, 4)"""
        shifts, turns = (np.stack([step.poses[i] for step in steps]) for i in (0, 1))
        return self._shapes(shifts, turns, end_axes(system, steps) - system.axes)

    def yielded(self, steps: list[Snapshot]) -> np.ndarray:
        """(steps, rows). A station shows the most of what lies nearest to it, so that no hinge slips between two."""
        shares = np.stack([step.yielded for step in steps])
        own = shares[:, self._element, np.rint(2 * self._share).astype(int)]
        np.maximum.at(own.T, self._nearest_rows().ravel(), shares.reshape(len(steps), -1).T)
        return own

    def forces(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From (elements, 3, 9) to places and forces (rows, 9) in the members' axes. Stations move onto the peaks."""
        layout, mesh = self._layout, self._layout.mesh
        x, element, share = self._x.copy(), self._element.copy(), self._share.copy()
        for member in range(len(self._members)):
            first, movable = mesh.first[member], np.flatnonzero((self._member == member) & ~self._fixed)
            for component in (MY, MZ):
                offset, point = divmod(int(np.abs(forces[first : mesh.first[member + 1], :, component]).argmax()), 3)
                place = mesh.x[first + offset, 0] + point / 2 * mesh.length[first + offset]
                if len(movable) and np.abs(x[self._member == member] - place).min() > 1e-9:
                    row = movable[np.abs(x[movable] - place).argmin()]
                    if x[row - 1] < place < x[row + 1]:
                        x[row], element[row], share[row] = place, first + offset, point / 2
                        movable = movable[movable != row]
        weights = np.column_stack([(1 - share) * (1 - 2 * share), 4 * share * (1 - share), share * (2 * share - 1)])
        values = np.einsum("rp,rpf->rf", weights, forces[element])
        turn = np.exp(1j * layout.geometry.principal_angle[self._member])
        for y, z in ((VY, VZ), (MY, MZ)):
            turned = turn * (values[:, y] + 1j * values[:, z])
            values[:, y], values[:, z] = turned.real, turned.imag
        return x, values

    def _located(self, member: np.ndarray, x: np.ndarray, nudge: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mesh = self._layout.mesh
        element = np.searchsorted(self._begins[mesh.member] + mesh.x[:, 1], self._begins[member] + x + nudge)
        element = element.clip(mesh.first[member], mesh.first[member + 1] - 1)
        return element, ((x - mesh.x[element, 0]) / mesh.length[element]).clip(0, 1)

    def _nearest_rows(self) -> np.ndarray:
        """(elements, 3): the row of the nearest station on the same member."""
        mesh = self._layout.mesh
        places = self._begins[mesh.member, None] + mesh.x[:, :1] + mesh.length[:, None] * [1e-6, 0.5, 1 - 1e-6]
        known = self._begins[self._member] + self._x
        return np.searchsorted((known[:-1] + known[1:]) / 2, places)

    def _shapes(self, shifts: np.ndarray, turns: np.ndarray, turned: np.ndarray) -> np.ndarray:
        """Cubic between the ends. `turned` is the change of their axes."""
        mesh, element, share = self._layout.mesh, self._element, self._share[:, None]
        along, beam = mesh.axes[:, 0], ~mesh.is_rod[:, None, None]
        chord = along * mesh.length[:, None] + shifts[:, :, 1] - shifts[:, :, 0]
        tangents = (along[:, None] + turned[..., 0, :]) * np.linalg.norm(chord, axis=2)[..., None, None]
        at_ends = np.zeros((2, *shifts.shape[:3], 4))
        at_ends[0, ..., :3] = shifts - np.einsum("ek,neski->nesi", self._layout.axis, turned)
        at_ends[0, ..., 3:] = np.einsum("nesi,ei->nes", turns, along)[..., None] * beam
        at_ends[1, ..., :3] = (tangents - chord[:, :, None]) * beam
        (start, end), (start_slope, end_slope) = np.moveaxis(at_ends[:, :, element], 3, 1)
        return (1 - share) * start + share * end + share * (1 - share) * ((1 - share) * start_slope - share * end_slope)


def _cubic_through(x: np.ndarray, values: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Values and slopes of the cubic through the four nearest of the different places."""
    single = np.diff(x, prepend=-1.0) > 1e-9
    x, values = x[single].astype(float), values[single].astype(float)
    near = (np.searchsorted(x, wanted) - 2).clip(0, len(x) - 4)[..., None] + np.arange(4)
    span = x[near[..., 3:]] - x[near[..., :1]]
    powers = ((x[near] - wanted[..., None]) / span)[..., None] ** np.arange(4)
    coefficients = np.linalg.solve(powers, values[near])
    return coefficients[..., 0, :], coefficients[..., 1, :] / span
