"""The equations of equilibrium of a structure with one loading and one initial shape."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np

from .chords import PlaneChords, SpaceChords
from .ends import MovedEnds, Poses, ends_of
from .layout import Layout
from .loading import Loading
from .rotations import Rotation, moment_of, outer, swing_of, transposed
from .sections import History, Sections
from .springs import Hold, MemberSprings, NodeSprings
from .strains import WEIGHTS, StrainMap
from .tangent import Assembly

_NO_AXES = np.zeros(0)


class System:
    """A shape is an array (elements, 2, 7): the small shift of the axis, rotation and rate of twist of each end."""

    def __init__(self, layout: Layout, sections: Sections, loading: Loading, holds: Sequence[Hold] = ()) -> None:
        self.layout, self.sections, self.loading, mesh = layout, sections, loading, layout.mesh
        self.ends = ends_of(layout)
        self.strain_map = StrainMap(mesh.length, layout.flat, layout.settings.shear_deformation, _taper(layout))
        self.weights = (mesh.length[:, None] * WEIGHTS)[:, :, None]
        self.node_springs, self.member_springs = NodeSprings(layout, loading.settlements, holds), MemberSprings(layout)
        self.assembly = Assembly([ends.slots for ends in self.ends], self.node_springs)
        self.slots = np.concatenate([ends.slots.ravel() for ends in self.ends]) % layout.size
        self.width = len(layout.motions)
        self.levers = loading.levers.sum(axis=0) if loading.levers.any() else None
        self.end_loads = np.concatenate([loading.forces.sum(axis=0), np.zeros((len(mesh), 2, 3))], axis=2)
        self.thermal = None
        if loading.thermal.any():
            self.thermal = np.zeros((len(mesh), 1, sections.components))
            self.thermal[:, 0, : loading.thermal.shape[1]] = loading.thermal
        self._take_shape(np.zeros((len(mesh), 2, 7)))

    def with_shape(self, shape: np.ndarray) -> "System":
        """The same structure, free of stress in that shape."""
        imperfect = copy(self)
        imperfect._take_shape(shape)
        return imperfect

    def at(self, unknowns: np.ndarray, factor: float, history: History) -> "Balance":
        return Balance(self, unknowns, factor, history)

    def idle_rods(self, slack: np.ndarray) -> np.ndarray:
        """Opposed rods that are both slack. One tightens whichever way the frame moves, so they steady it."""
        idle, pairs = np.zeros(len(slack), bool), self.layout.opposed_rods
        idle[pairs[slack[pairs].all(axis=1)]] = True
        return idle

    @cached_property
    def unloaded(self) -> "Balance":
        return self.at(np.zeros(self.layout.size), 0.0, self.sections.virgin())

    def _take_shape(self, shape: np.ndarray) -> None:
        layout, mesh = self.layout, self.layout.mesh
        self.__dict__.pop("unloaded", None)
        self.shape = shape
        self.chords = mesh.length[:, None] * mesh.axes[:, 0] + shape[:, 1, :3] - shape[:, 0, :3]
        self.axes = mesh.axes[:, None] @ transposed(Rotation(shape[..., 3:6]).matrix)
        self.angles = np.arctan2(-mesh.axes[:, :1, 2], mesh.axes[:, :1, 0]) + shape[..., 4]
        slopes = self.chords_at(Poses(0 * shape[..., :3], 0 * shape[..., :3], self.axes)).values
        self.own = np.zeros(layout.own.shape)
        if layout.flat:
            self.own[:, 0] = slopes[:, 2] - slopes[:, 1]
        else:
            self.own[:, :2], self.own[:, 4:6] = slopes[:, 3:5] - slopes[:, 1:3], shape[..., 6]
        self.own[mesh.is_rod] = 0.0
        self.strains = self.strain_map.strains(np.hstack([slopes, self.own]))[0]
        # Residual stresses would exert a torque on a twisted initial shape, which is at rest all the same.
        self.at_rest: np.ndarray | float = 0.0
        if self.sections.steels and not layout.flat and shape.any():
            self.at_rest = self.at(np.zeros(layout.size), 0.0, self.sections.virgin()).unsupported

    def chords_at(self, poses: Poses) -> PlaneChords | SpaceChords:
        if self.layout.flat:
            return PlaneChords(self.chords, poses.shifts, self.angles + poses.turns[..., 1])
        return SpaceChords(self.chords, poses.shifts, poses.axes)


class Balance:
    """The forces in one position. `residual` vanishes in equilibrium, and falls by `load` per unit load factor."""

    def __init__(self, system: System, unknowns: np.ndarray, factor: float, history: History) -> None:
        self.system, self.unknowns, self.factor = system, unknowns, factor
        layout, springs, span = system.layout, system.member_springs, 2 * system.width
        self._moved = [MovedEnds(ends, unknowns) for ends in system.ends]
        self.poses = self._poses(not layout.flat or system.levers is not None or len(springs) > 0)
        self._chords = chords = system.chords_at(self.poses)
        strains, rates = system.strain_map.strains(
            np.concatenate([chords.values, unknowns[layout.own] + system.own], axis=1)
        )
        self.strains = strains - system.strains
        if system.thermal is not None:
            self.strains -= factor * system.thermal
        self.response = system.sections.respond(self.strains, history)
        count, self._deformations = chords.values.shape
        self._strain_rates = rates.reshape(count, -1, rates.shape[3])
        self._local_rates = np.zeros((count, rates.shape[3], span + layout.own.shape[1]))
        self._local_rates[:, : self._deformations, :span] = chords.rates
        self._local_rates[:, self._deformations :, span:] = np.eye(layout.own.shape[1])

        self._local_forces = self._to_local(self.response.forces)
        self.resisting = (self._local_forces @ self._local_rates)[:, 0]  # (elements, ends' motions and own unknowns)
        self._loads = self._end_loads()
        self._on_ends = self.resisting - factor * self._loads
        if len(springs):
            self.spring_forces = springs.stiffness * springs.stretch(self.poses, system.axes)
            rates, self._spring_swing = springs.derivatives(self.poses)
            self.spring_rates = rates[..., layout.motions].reshape(len(springs), span)
            np.add.at(self._on_ends[:, :span], springs.elements, self.spring_forces[:, None] * self.spring_rates)
        self._end_rates = [None if moved.ends.direct else moved.rates() for moved in self._moved]
        self.unsupported = self._gathered(self._on_ends) - factor * system.loading.vector - system.at_rest
        self.residual = self.unsupported - factor * system.node_springs.load
        if len(system.node_springs.rows):
            self.residual += system.node_springs.forces(unknowns)

    @property
    def angles(self) -> np.ndarray:
        """(elements, slopes and twist) of the ends against the chord."""
        return self._chords.values[:, 1:]

    @cached_property
    def load(self) -> np.ndarray:
        return self.load_with(self.response.tangents)

    def load_with(self, tangents: np.ndarray) -> np.ndarray:
        system, loads = self.system, self._loads
        if system.thermal is not None:
            expanding = (tangents @ system.thermal[..., None])[..., 0]
            loads = loads + (self._to_local(expanding) @ self._local_rates)[:, 0]
        return self._gathered(loads) + system.loading.vector + system.node_springs.load

    def blocks(self, tangents: np.ndarray | None = None, forces: np.ndarray | None = None) -> list[np.ndarray]:
        """The tangent stiffness, if wanted with other section tangents, or the geometric part of other forces."""
        system, springs, span = self.system, self.system.member_springs, 2 * self.system.width
        tangents = self.response.tangents if tangents is None else tangents
        rates = self._strain_rates
        stressing = (tangents * system.weights[..., None]) @ rates.reshape(*tangents.shape[:3], -1)
        material = transposed(rates) @ stressing.reshape(rates.shape)
        matrices, on_ends = self._matrices(material, forces, self.factor)
        if len(springs):
            own = springs.stiffness[:, None, None] * outer(self.spring_rates, self.spring_rates)
            self._add_swing(own, self.spring_forces[:, None, None, None] * self._spring_swing)
            np.add.at(matrices[:, :span, :span], springs.elements, own)
        return self._on_unknowns(matrices, on_ends)

    def geometric_blocks(self, forces: np.ndarray) -> list[np.ndarray]:
        """What the section forces and the full load would add to the stiffness in this position."""
        return self._on_unknowns(*self._matrices(0.0, forces, 1.0))

    def small_motion(self, change: np.ndarray) -> np.ndarray:
        """(elements, ends' motions and own unknowns), for a small change of the unknowns."""
        motion = np.empty(self.resisting.shape)
        for moved, rates in zip(self._moved, self._end_rates):
            own = change[moved.ends.slots]
            motion[moved.ends.elements] = own if rates is None else (rates @ own[:, :, None])[:, :, 0]
        return motion

    def small_strains(self, change: np.ndarray, factor: float) -> np.ndarray:
        """For a small change of the unknowns and of the load factor."""
        strains = self._strain_rates @ (self._local_rates @ self.small_motion(change)[:, :, None])
        strains = strains.reshape(self.strains.shape)
        return strains if self.system.thermal is None else strains - factor * self.system.thermal

    def small_forces(self, change: np.ndarray, factor: float) -> np.ndarray:
        return (self.response.tangents @ self.small_strains(change, factor)[..., None])[..., 0]

    def _poses(self, with_axes: bool) -> Poses:
        def joined(key: str) -> np.ndarray:
            parts = [getattr(moved, key) for moved in self._moved]
            if len(parts) == 1:
                return parts[0]
            whole = np.empty((len(self.system.chords), *parts[0].shape[1:]))
            for moved, part in zip(self._moved, parts):
                whole[moved.ends.elements] = part
            return whole

        turns = joined("turns")
        if not with_axes:
            return Poses(joined("shifts"), turns, _NO_AXES)
        rotation = Rotation(turns).matrix if self.system.layout.flat else joined("rotation")
        return Poses(joined("shifts"), turns, self.system.axes @ transposed(rotation))

    def _to_local(self, forces: np.ndarray) -> np.ndarray:
        return (forces * self.system.weights).reshape(len(forces), 1, -1) @ self._strain_rates

    def _end_loads(self) -> np.ndarray:
        system, loads = self.system, self.system.end_loads
        if system.levers is not None:
            self._load_products = transposed(self.poses.axes) @ system.levers
            loads = np.concatenate([loads[..., :3], moment_of(self._load_products)], axis=2)
        padded = np.zeros(self.resisting.shape)
        padded[:, : 2 * system.width] = loads[..., system.layout.motions].reshape(len(loads), -1)
        return padded

    def _matrices(
        self, material: np.ndarray | float, forces: np.ndarray | None, factor: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """By the ends' motions and the own unknowns; and the forces on those."""
        system, span = self.system, 2 * self.system.width
        local, on_ends = self._local_forces, self._on_ends
        if forces is None:
            forces = self.response.forces
        else:
            local = self._to_local(forces)
            on_ends = (
                on_ends + (local @ self._local_rates)[:, 0] - self.resisting - (factor - self.factor) * self._loads
            )
        matrices = system.strain_map.geometric(forces * system.weights) + material
        matrices = transposed(self._local_rates) @ (matrices @ self._local_rates)
        matrices[:, :span, :span] += self._chords.geometric(local[:, 0, : self._deformations])
        if system.levers is not None:
            self._add_swing(matrices, -factor * swing_of(self._load_products))
        return matrices, on_ends

    def _add_swing(self, matrices: np.ndarray, swing: np.ndarray) -> None:
        for side in (0, 1):
            if self.system.layout.flat:
                matrices[:, 3 * side + 2, 3 * side + 2] += swing[:, side, 1, 1]
            else:
                matrices[:, 6 * side + 3 : 6 * side + 6, 6 * side + 3 : 6 * side + 6] += swing[:, side]

    def _on_unknowns(self, matrices: np.ndarray, on_ends: np.ndarray) -> list[np.ndarray]:
        width, blocks = self.system.width, []
        for moved, rates in zip(self._moved, self._end_rates):
            block = matrices[moved.ends.elements]
            if rates is not None:
                block = transposed(rates) @ (block @ rates)
                moved.add_geometric(block, on_ends[moved.ends.elements, : 2 * width].reshape(-1, 2, width))
            blocks.append(block)
        return blocks

    def _gathered(self, on_ends: np.ndarray) -> np.ndarray:
        parts = [
            (on_ends[moved.ends.elements] if rates is None else on_ends[moved.ends.elements, None] @ rates).ravel()
            for moved, rates in zip(self._moved, self._end_rates)
        ]
        return np.bincount(self.system.slots, np.concatenate(parts), self.system.layout.size)


def _taper(layout: Layout) -> np.ndarray:
    """(elements, 3): 2 h' / h of the distance between the flanges."""
    flanged = [s.shape.h - s.shape.tf if s.shape and s.shape.kind in ("I", "U") else 1.0 for s in layout.sections]
    distance = np.array(flanged)[layout.section_of]
    return 2 * (distance[:, -1:] - distance[:, :1]) / (layout.mesh.length[:, None] * distance)
