"""Ever finer grids for a panel, starting from one that can already show its shortest likely wave."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..model.panels import Plate, Stresses
from .energy import Grid
from .splines import DEGREE

SPANS_PER_HALF_WAVE = 1.5
GROWTH = 1.5
LARGEST_BAND = 2e7  # numbers in the factorised matrix


def grids(plate: Plate, stresses: Stresses) -> Iterator[Grid]:
    """At least two, and then as many as fit into memory."""
    x_bounds, y_bounds = plate.cross_lines, _y_bounds(plate, stresses)
    bays, strips = np.diff(x_bounds), np.diff(y_bounds)
    x_waves = np.maximum(bays / _half_wave(plate, stresses), 1.0)
    y_waves = np.maximum(strips / bays.max(), 1.0)

    def grid(density: float) -> Grid:
        x_spans, y_spans = (tuple(np.ceil(density * waves).astype(int).tolist()) for waves in (x_waves, y_waves))
        return Grid(x_bounds, x_spans, y_bounds, y_spans)

    density = SPANS_PER_HALF_WAVE
    while density > 0.01 and not _fits(grid(density * GROWTH)):
        density /= GROWTH
    yield grid(density)
    while True:
        density *= GROWTH
        yield grid(density)
        if not _fits(grid(density * GROWTH)):
            return


def _fits(grid: Grid) -> bool:
    fewer, more = sorted(sum(spans) + (DEGREE - 2) * len(spans) for spans in (grid.x_spans, grid.y_spans))
    return DEGREE * fewer**2 * more <= LARGEST_BAND


def _half_wave(plate: Plate, stresses: Stresses) -> float:
    """The narrowest width in which a buckle may form before the others do."""
    widths, weakness = [], []
    for start, end in pairwise(plate.lines):
        low, high = sorted(stresses.sigma_x(y / plate.b) for y in (start, end))
        compressed = (end - start) * (high / (high - low) if low < 0 < high else 1.0)
        widths += [min(end - start, 2 * compressed), end - start]
        weakness += [
            max(high, 0.0) * widths[-2] ** 2,
            (abs(stresses.tau) + max(stresses.sigma_z, 0.0)) * widths[-1] ** 2,
        ]
    return max(min(width for width, weak in zip(widths, weakness) if 4 * weak >= max(weakness)), 1e-3 * plate.b)


def _y_bounds(plate: Plate, stresses: Stresses) -> tuple[float, ...]:
    """The stiffeners, and stretches that double in width away from a narrow compression zone."""
    bounds = list(plate.lines)
    low, high = sorted((stresses.sigma_1, stresses.sigma_2))
    if high > 0 > low + 3 * high:
        # Powers of two, so that similar stresses share a grid.
        for power in range(max(math.ceil(math.log2(high / (high - low))), -9), 0):
            depth = plate.b * 2.0**power
            y = depth if stresses.sigma_1 > 0 else plate.b - depth
            if min(abs(y - line) for line in plate.lines) > depth / 4:
                bounds.append(y)
    return tuple(sorted(bounds))
