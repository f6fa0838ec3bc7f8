"""Telling short members from the cleats and anchors that look like them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .boxes import Boxes
from .records import Bar

_TIP = 0.1  # of a bar's length


def bridges(doubtful: Sequence[Bar], members: Sequence[Bar], tolerance: float) -> list[bool]:
    """Whether each doubtful bar leads from one member to another, rather than lying along or sticking out of them."""
    if not doubtful or not members:
        return [False] * len(doubtful)
    tips = []
    for bar in doubtful:
        step = _TIP * np.subtract(bar.end, bar.start)
        tips += [replace(bar, end=tuple(bar.start + step)), replace(bar, start=tuple(bar.end - step))]
    touched: dict[int, set[int]] = defaultdict(set)
    for tip, other in zip(*Boxes([*tips, *doubtful, *members]).neighbours(tolerance)):
        if other >= len(tips):
            touched[tip].add(int(other) - len(tips))
    # Short pieces may hold each other, as in a small truss, so they are struck off until the rest all bridge.
    struck: set[int] = set()
    while True:
        ends = [[touched[2 * bar + end] - struck - {bar} for end in (0, 1)] for bar in range(len(doubtful))]
        failing = {bar for bar, (start, end) in enumerate(ends) if not (start - end and end - start)}
        if failing <= struck:
            return [bar not in struck for bar in range(len(doubtful))]
        struck |= failing
