"""The equilibrium path of a nonlinear analysis."""

from dataclasses import dataclass

import numpy as np

# What ended the rise of the load. "none": the full load is carried, and `large_displacement` looks no further.
CAUSES = ("none", "peak", "bifurcation", "strain", "unsolved")


@dataclass(frozen=True, eq=False)
class LoadPath:
    """Step 0 is the unloaded structure. Steps after `limit_step` lie beyond the failure."""

    cause: str  # one of CAUSES
    description: str  # the cause as a sentence
    members: tuple[str, ...]  # where it fails, the most involved first
    limit_step: int  # the highest stable state; if unsolved, the last one found, which is no limit
    factors: np.ndarray  # (steps,) on the combination's loads
    displacements: np.ndarray  # (steps,) of the point that is watched, in m or rad
    watched_member: str
    watched_x: float
    watched_motion: str  # global ux, uy or uz, or twist
    shapes: np.ndarray  # (steps, stations, 4) like State.shape
    yielded: np.ndarray  # (steps, stations): the share of the section's area that has yielded
    imperfection: np.ndarray  # (stations, 4): the initial shape that governed, automatic bows included
    candidate: int | None = None  # which of the initial shapes that were handed in is part of it
    first_yield: float | None = None  # the load factor of the first step with a yielded fibre
