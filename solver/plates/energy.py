"""The stiffness of a Kirchhoff plate with stiffeners, and the work of its stresses, on a grid of splines."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse

from ..codes.en1993_1_5_2006.panel_parts import POISSON, column_areas
from ..model.panels import Plate, Stresses
from .splines import DEGREE, Splines, divided


@dataclass(frozen=True)
class Grid:
    """Stretches in x and in y, and the number of spans in each."""

    x_bounds: tuple[float, ...]
    x_spans: tuple[int, ...]
    y_bounds: tuple[float, ...]
    y_spans: tuple[int, ...]


class Energy:
    """Unknowns are numbered along the side with fewer splines first, which keeps the band narrow."""

    def __init__(self, plate: Plate, grid: Grid) -> None:
        self.plate = plate
        self.x = Splines(divided(grid.x_bounds, grid.x_spans), plate.cross_lines[1:-1], ("hinged", "hinged"))
        self.y = Splines(divided(grid.y_bounds, grid.y_spans), plate.lines[1:-1], plate.edges)
        self._x_first = self.x.size >= self.y.size
        self.bandwidth = DEGREE * (min(self.x.size, self.y.size) + 1)
        self.stiffness = self._stiffness()

    def work(self, stresses: Stresses) -> sparse.csr_matrix:
        uniform, gradient, transverse, shear = self._unit_work
        rise = stresses.sigma_2 - stresses.sigma_1
        return stresses.sigma_1 * uniform + rise * gradient + stresses.sigma_z * transverse + stresses.tau * shear

    def work_on_stiffeners(self, stresses: Stresses) -> sparse.csr_matrix:
        """With sigma_x gathered into the stiffeners, as Annex A.2 has it, so that no subpanel buckles by itself."""
        plate = self.plate
        places = list(plate.lines[1:-1])
        forces = [area * stresses.sigma_x(y / plate.b) for y, area in zip(places, column_areas(plate, stresses))]
        return self._product(self.x.integral(1, 1), self.y.sum_at(places, 0, forces))

    def sampled(self, vector: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """The deflection (x, y) that a vector of unknowns stands for."""
        table = vector.reshape(self.x.size, -1) if self._x_first else vector.reshape(self.y.size, -1).T
        return (self.y.at(y) @ (self.x.at(x) @ table).T).T

    def _product(self, along: sparse.csr_matrix, across: sparse.csr_matrix) -> sparse.csr_matrix:
        return sparse.kron(along, across, "csr") if self._x_first else sparse.kron(across, along, "csr")

    def _stiffness(self) -> sparse.csr_matrix:
        plate, x, y = self.plate, self.x, self.y
        D, G = plate.E * plate.t**3 / (12 * (1 - POISSON**2)), plate.E / (2 * (1 + POISSON))
        # Bending in x, bending in y and twist. A stiffener adds to the factor across its own direction.
        along = [x.integral(2, 2), D * x.integral(0, 0), x.integral(1, 1)]
        across = [D * y.integral(0, 0), y.integral(2, 2), 2 * (1 - POISSON) * D * y.integral(1, 1)]
        if bars := plate.stiffeners:
            across[0] += y.sum_at(plate.lines[1:-1], 0, [plate.E * bar.I for bar in bars])
            across[2] += y.sum_at(plate.lines[1:-1], 1, [G * bar.It for bar in bars])
        if bars := plate.transverse:
            along[1] += x.sum_at(plate.cross_lines[1:-1], 0, [plate.E * bar.I for bar in bars])
            along.append(x.sum_at(plate.cross_lines[1:-1], 1, [G * bar.It for bar in bars]))
            across.append(y.integral(1, 1))
        coupling = self._product(POISSON * D * x.integral(2, 0), y.integral(0, 2))
        return sum(map(self._product, along, across), coupling + coupling.T)

    @cached_property
    def _unit_work(self) -> tuple[sparse.csr_matrix, ...]:
        plate, x, y, t = self.plate, self.x, self.y, self.plate.t
        uniform, gradient, transverse = (
            t * y.integral(0, 0),
            t * y.integral(0, 0, y.points / plate.b),
            t * x.integral(0, 0),
        )
        if bars := plate.stiffeners:
            uniform += y.sum_at(plate.lines[1:-1], 0, [bar.A for bar in bars])
            gradient += y.sum_at(plate.lines[1:-1], 0, [bar.A * bar.at / plate.b for bar in bars])
        if bars := plate.transverse:
            transverse += x.sum_at(plate.cross_lines[1:-1], 0, [bar.A for bar in bars])
        slope, shear = x.integral(1, 1), self._product(-t * x.integral(1, 0), y.integral(0, 1))
        return (
            self._product(slope, uniform),
            self._product(slope, gradient),
            self._product(transverse, y.integral(1, 1)),
            shear + shear.T,
        )


@lru_cache(maxsize=12)
def energy_of(plate: Plate, grid: Grid) -> Energy:
    return Energy(plate, grid)
