"""Critical factors of a panel, on grids that are refined until the factors settle."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..codes.en1993_1_5_2006.panel_parts import euler_stress
from ..model.panels import Plate, Stresses
from .eigen import lowest_factors
from .energy import Grid, energy_of
from .grids import grids

TOLERANCE = 1e-3  # on the change between two grids; the error of the finer one is far smaller
HIGHEST_COEFFICIENT = 2e4  # a buckling coefficient beyond this counts as no buckling


@dataclass(frozen=True, eq=False)
class Buckling:
    plate: Plate
    alphas: tuple[float, ...] = ()
    error: float = 0.0
    grid: Grid | None = None
    vectors: np.ndarray | None = None

    @property
    def lowest(self) -> float:
        return self.alphas[0] if self.alphas else math.inf

    def shapes(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """(modes, x, y), each with a peak of +1."""
        shapes = np.zeros((len(self.alphas), len(x), len(y)), np.float32)
        if self.grid is not None and self.vectors is not None:
            for shape, vector in zip(shapes, self.vectors.T):
                w = energy_of(self.plate, self.grid).sampled(vector, x, y)
                shape[:] = w / w.flat[np.abs(w).argmax()]
        return shapes


def buckle(plate: Plate, stresses: Stresses, modes: int = 1, of_stiffeners: bool = False) -> Buckling:
    """With `of_stiffeners`, only sigma_x acts, and only modes that bend the longitudinal stiffeners are found."""
    peak = stresses.peak
    if not peak:
        return Buckling(plate)
    unit = Stresses(*(round(value / peak, 9) for value in vars(stresses).values()))
    found = _converged(plate, unit, modes, of_stiffeners)
    return replace(found, alphas=tuple(alpha / peak for alpha in found.alphas))


@lru_cache(maxsize=256)
def _converged(plate: Plate, stresses: Stresses, modes: int, of_stiffeners: bool) -> Buckling:
    sigma_x, sigma_z = stresses.compression, stresses.sigma_z
    if max(sigma_x, sigma_z) <= 0 and stresses.tau**2 <= sigma_x * sigma_z:
        return Buckling(plate)
    widths = np.diff(plate.lines), np.diff(plate.cross_lines)
    guess = 4 * euler_stress(plate, min(side.max() for side in widths))
    ceiling = HIGHEST_COEFFICIENT * euler_stress(plate, min(side.min() for side in widths))
    found: Buckling | None = None
    for grid in grids(plate, stresses):
        energy = energy_of(plate, grid)
        work = energy.work_on_stiffeners(stresses) if of_stiffeners else energy.work(stresses)
        alphas, vectors = lowest_factors(energy.stiffness, work, energy.bandwidth, modes, guess, ceiling)
        comparable = found is not None and len(found.alphas) == len(alphas)
        change = float(np.abs(np.divide(found.alphas, alphas) - 1).max(initial=0.0)) if found and comparable else 1.0
        # Under much tension the waves are short, and a coarse grid may show none at all.
        settled = change < TOLERANCE and (len(alphas) > 0 or energy.y.size > 30)
        found = Buckling(plate, tuple(alphas.tolist()), change, grid, vectors)
        if settled:
            break
        guess = min(found.lowest, ceiling)
    return found or Buckling(plate)
