"""Saint-Venant's warping problem on any outline, solved with six-node triangles."""

from typing import NamedTuple

import numpy as np

from .mesh import side_keys, triangulate
from .polygon import Rings, cross


class Torsion(NamedTuple):
    """Torsion constants, with the shear centre measured from the centroid in principal axes."""

    It: float
    Iw: float = 0.0
    ys: float = 0.0
    zs: float = 0.0
    beta_w: float = 0.0


# Dunavant's six-point rule, exact up to the fourth degree, in area coordinates.
_POINTS = np.concatenate([a + (1 - 3 * a) * np.eye(3) for a in (0.445948490915965, 0.091576213509771)])
_WEIGHTS = np.repeat([0.223381589678011, 0.109951743655322], 3)
_NEXT = [1, 2, 0]


def solve_warping(rings: Rings) -> Torsion:
    """The constants of an outline that is given in its principal axes about its centroid."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.linalg import spsolve

    points, triangles = triangulate(rings)
    _, sides = np.unique(side_keys(triangles, triangles[:, _NEXT], len(points)), return_inverse=True)
    nodes = np.hstack([triangles, len(points) + sides.reshape(-1, 3)])
    corners = points[triangles]
    values, gradients, weights = _shape_functions(corners)
    y, z = np.einsum("qc,ecd->deq", _POINTS, corners)
    rotation = np.stack([-z, y], axis=-1)

    # Omega minimises the energy of the shear strain, which is the rotation less the gradient of omega.
    weighted = gradients * weights[:, :, None, None]
    stiffness = np.einsum("eqid,eqjd->eij", weighted, gradients)
    load = np.bincount(nodes.ravel(), np.einsum("eqid,eqd->ei", weighted, rotation).ravel())
    matrix = coo_matrix((stiffness.ravel(), (np.repeat(nodes, 6, axis=1).ravel(), np.tile(nodes, 6).ravel()))).tocsc()
    nodal = np.concatenate([[0.0], spsolve(matrix[1:, 1:], load[1:])])[nodes]
    strain = rotation - np.einsum("eqid,ei->eqd", gradients, nodal)

    def integral(field: np.ndarray) -> float:
        return float((weights * field).sum())

    omega = nodal @ values.T
    ys, zs = integral(omega * z) / integral(z * z), -integral(omega * y) / integral(y * y)
    omega += zs * y - ys * z - integral(omega) / weights.sum()
    Iw, polar = integral(omega**2), y**2 + z**2
    # A section that hardly warps has no meaningful ratio of two vanishing integrals.
    beta_w = integral(omega * polar) / Iw if Iw > 1e-6 * integral(polar**2) else 0.0
    return Torsion(integral((strain**2).sum(axis=-1)), Iw, ys, zs, beta_w)


def _shape_functions(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Values (point, node), gradients (element, point, node, 2) and weights (element, point)."""
    twice_area = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    opposite = corners[:, [2, 0, 1]] - corners[:, _NEXT]
    linear = (opposite[..., ::-1] * [-1, 1] / twice_area[:, None, None])[:, None]
    own, following = _POINTS[..., None], _POINTS[:, _NEXT, None]
    values = np.hstack([own * (2 * own - 1), 4 * own * following])[..., 0]
    gradients = np.concatenate([(4 * own - 1) * linear, 4 * (own * linear[:, :, _NEXT] + following * linear)], axis=2)
    return values, gradients, np.outer(np.abs(twice_area) / 2, _WEIGHTS)
