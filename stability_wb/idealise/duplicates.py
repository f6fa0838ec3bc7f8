"""Bars that were modelled twice."""

import numpy as np

from .boxes import Boxes, dot

SAME_AXIS = 0.005  # m


def find_duplicates(boxes: Boxes) -> dict[int, int]:
    """Each bar whose axis lies wholly within another's, to that other one. Of two alike, the heavier stays."""
    first, second = boxes.neighbours(0.0)
    inner, outer = np.concatenate([first, second]), np.concatenate([second, first])
    within = np.ones(len(inner), bool)
    for share in (0, 1):
        tip = boxes.start[inner] + share * boxes.length[inner, None] * boxes.x[inner] - boxes.start[outer]
        station = np.clip(dot(tip, boxes.x[outer]), 0, boxes.length[outer])
        within &= np.linalg.norm(tip - station[:, None] * boxes.x[outer], axis=1) <= SAME_AXIS

    def precedence(bar: int) -> tuple[float, float, int]:
        return round(boxes.length[bar], 2), boxes.bars[bar].section.A, -bar

    return {a: b for a, b in zip(inner[within].tolist(), outer[within].tolist()) if precedence(a) < precedence(b)}
