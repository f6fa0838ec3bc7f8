"""For equivalent members: first-order moments with the end moments of second order."""

import numpy as np

from ..analysis.chains import V, W
from ..fem.stress import MY, MZ, VY, VZ
from .trials import Trials


def with_end_moments(first: Trials, deformed: Trials) -> Trials:
    """About the major axis. The ends are those of the segments in the plane of bending."""
    frame = first.situations[0].frame
    chains, stations = frame.chains, frame.structure.mesh.basis.stations
    forces = first.forces.copy()
    for lateral, bending, moment, shear, shear_sign in ((V, W, MY, VZ, 1), (W, V, MZ, VY, -1)):
        segments, sign = chains.segments[bending], chains.slope_sign[lateral, :, None]
        growth = (deformed.forces[moment] - first.forces[moment]) * sign
        start = growth[np.where(chains.flipped[segments.first], -1, 0), segments.first][segments.of]
        end = growth[np.where(chains.flipped[segments.last], 0, -1), segments.last][segments.of]
        near, far = (segments.position / segments.length[segments.of, None]).T
        sign = sign * (frame.lateral[:, None] == lateral)
        forces[moment] += (start + (end - start) * (near + stations[:, None] * (far - near))[..., None]) * sign
        forces[shear] += shear_sign * (end - start) * sign * ((far - near) / frame.structure.mesh.length)[:, None]
    return first.with_forces(forces)
