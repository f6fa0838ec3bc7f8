"""Bars that were modelled twice, wholly or in part."""

import numpy as np

from .boxes import Boxes, dot
from .contacts import COINCIDENT

SAME_AXIS = 0.005  # m


def find_duplicates(boxes: Boxes) -> dict[int, int]:
    """Each bar whose axis lies wholly within another's, to that other one. Of two alike, the heavier stays."""

    def precedence(bar: int) -> tuple[float, float, int]:
        return round(boxes.length[bar], 2), boxes.bars[bar].section.A, -bar

    return {
        bar: other
        for bar, other, low, high in _on_one_axis(boxes)
        if low >= -SAME_AXIS and high <= boxes.length[other] + SAME_AXIS and precedence(bar) < precedence(other)
    }


def find_laps(boxes: Boxes) -> dict[int, tuple[float, float]]:
    """The stations that remain of bars which slide into each other: the lighter gives way, and equals share."""
    remaining: dict[int, tuple[float, float]] = {}
    for other, bar, low, high in _on_one_axis(boxes):
        length, own, others = boxes.length[bar], boxes.bars[bar].section.A, boxes.bars[other].section.A
        if own > others or min(high, length) - max(low, 0) <= COINCIDENT:
            continue
        share = 0.5 if own == others else 1.0
        start, end = remaining.get(bar, (0.0, length))
        if low < 0 and high < length:
            remaining[bar] = max(start, share * high), end
        elif low > 0 and high > length:
            remaining[bar] = start, min(end, length - share * (length - low))
    return remaining


def _on_one_axis(boxes: Boxes) -> list[tuple[int, int, float, float]]:
    """A bar, another that it touches in line, and the stations of the first one's ends on that other."""
    first, second = boxes.neighbours(0.0, aligned=True)
    bar, other = np.concatenate([first, second]), np.concatenate([second, first])
    tips = boxes.start[bar] - boxes.start[other] + np.array([0, 1])[:, None, None] * boxes.span[bar]
    stations = dot(tips, boxes.x[other])
    in_line = (np.linalg.norm(tips - stations[..., None] * boxes.x[other], axis=2) <= SAME_AXIS).all(axis=0)
    return list(zip(*(column[in_line].tolist() for column in (bar, other, *np.sort(stations, axis=0)))))
