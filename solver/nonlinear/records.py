"""From a path to the records of the results."""

import numpy as np

from ..fem.structure import Structure
from ..results import LoadPath, State, Stations
from .failure import described
from .part import Part
from .path import Path
from .snapshot import section_forces
from .stations import Sampling
from .system import System

_MOTIONS = ("ux", "uy", "uz", "twist")


class Recorder:
    """What lies outside the analysed part keeps its first-order state, scaled to the load factor."""

    def __init__(self, structure: Structure, part: Part, stations: Stations, first_order: State) -> None:
        self._whole, self._part, self._stations, self._first = structure.geometry, part, stations, first_order
        self.sampling = Sampling(part.layout, part.members, stations)

    def state(self, system: System, path: Path, number: int) -> State:
        step, layout, whole, first = path.steps[number], system.layout, self._whole, self._first
        displacements, reactions, forces, shape, restraints = (
            step.factor * array
            for array in (first.displacements, first.reactions, first.forces, first.shape, first.restraints)
        )
        x, rows, geometry = first.x.copy(), self.sampling.rows, layout.geometry
        nodes = layout.of_nodes[: len(geometry.points)]
        displacements[self._part.nodes] = step.unknowns[nodes]
        x[rows], forces[rows] = self.sampling.forces(section_forces(system, [step])[0])
        shape[rows] = self.sampling.shapes(system, [step])[0]
        held = step.unsupported[nodes] * (geometry.support_stiffness > 0)
        reactions[np.isin(whole.supported_nodes, self._part.nodes)] = held[geometry.supported_nodes]
        owners = np.repeat(np.arange(len(whole.members)), [len(member.restraints) for member in whole.members])
        restraints[np.isin(owners, self._part.members)] = step.restraints
        return State(displacements, reactions, x, forces, shape, restraints)

    def load_path(self, system: System, path: Path, at_fault: np.ndarray, candidate: int | None) -> LoadPath:
        rows, stations = self.sampling.rows, self._stations
        factors = np.array([step.factor for step in path.steps])
        shapes = factors.astype(np.float32)[:, None, None] * self._first.shape
        shapes[:, rows] = self.sampling.shapes(system, path.steps)
        yielded, imperfection = np.zeros(shapes.shape[:2], np.float32), np.zeros(shapes.shape[1:], np.float32)
        yielded[:, rows] = self.sampling.yielded(path.steps)
        imperfection[rows] = self.sampling.of_initial_shape(system.shape)

        # The motion that grows most around a peak shows the failure best.
        around = shapes[min(path.limit + 3, len(shapes) - 1), rows] - (path.cause == "peak") * shapes[
            path.limit // 2, rows
        ] * (factors[path.limit] / (factors[path.limit // 2] or 1.0))
        row, motion = divmod(int(np.abs(around * (1, 1, 1, system.layout.radius.max())).argmax()), 4)
        return LoadPath(
            cause=path.cause,
            description=described(system, path, at_fault),
            members=() if path.cause == "none" else tuple(system.layout.geometry.names_of(at_fault)),
            limit_step=path.limit,
            factors=factors,
            displacements=shapes[:, rows[row], motion].astype(float),
            watched_member=self._whole.member_names[stations.member[rows[row]]],
            watched_x=float(stations.x[rows[row]]),
            watched_motion=_MOTIONS[motion],
            shapes=shapes,
            yielded=yielded,
            imperfection=imperfection,
            candidate=candidate,
            first_yield=_first_yield(system, path),
        )


def _first_yield(system: System, path: Path) -> float | None:
    for before, after in zip(path.steps, path.steps[1:]):
        if after.yielded.any():
            low, high = (system.sections.towards_yield(step.strains, residual=True) for step in (before, after))
            return before.factor + (after.factor - before.factor) * min((1 - low) / max(high - low, 1e-12), 1.0)
    return None
