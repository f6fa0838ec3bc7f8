"""The sectorial coordinate omega at points of a thin-walled section."""

import numpy as np

from .polygon import cross
from .section import Section
from .walls import thin_walls


def sectorial_coordinate(computed: Section, wall: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Omega at points in principal axes, each on the wall with the given index. Closed sections do not warp."""
    if computed.shape is None or computed.Iw == 0:
        return np.zeros(len(points))
    walls = thin_walls(computed.shape, computed.angle)
    offset = points - walls.start[wall]
    along = (offset * walls.tangent[wall]).sum(axis=1)
    if computed.shape.kind in ("T", "L"):
        # All walls start at the shear centre, so only their thickness warps.
        return along * cross(walls.tangent[wall], offset)
    first, last = walls.omega.T
    thin_walled_Iw = (walls.length * walls.t) @ (first**2 + first * last + last**2) / 3
    # The scale makes omega agree with an Iw that counts fillets and tapers.
    return (first[wall] + (last - first)[wall] * along / walls.length[wall]) * np.sqrt(computed.Iw / thin_walled_Iw)
