"""The fine mesh of a nonlinear analysis, and the numbering of its unknowns."""

import numpy as np

from ..errors import ModelError
from ..fem.mesh import Mesh, warping_length
from ..fem.properties import StiffnessFactor, section_at
from ..fem.unknowns import OUT_OF_PLANE, Unknowns, warping_springs
from ..model import Temperature
from ..model.geometry import Geometry
from ..sections import Section
from .strains import POINTS

PIECES = 6  # for each element of the linear analysis, which follows up to a whole wave
PIECES_OF_MEMBER = {True: 12, False: 20}  # at least, in a plane and in space
MOST_ELEMENTS = 20_000  # about 1 GB
IN_PLANE = [0, 2, 4]


class Layout:
    """The unknowns are six for each node (shift and rotation vector), then warping, the elements' own, and the joints.

    The last one is always zero, and fills the slots that are not used. A `flat` layout is a plane model whose sections
    all bend about a principal axis, and has the smaller plane element.
    """

    def __init__(
        self,
        coarse: Unknowns,
        held_pins: np.ndarray,
        opposed_rods: np.ndarray,
        stiffness_factor: StiffnessFactor | None,
    ) -> None:
        self.opposed_rods = opposed_rods  # (pairs, 2), counted among the rods
        self.coarse, self.geometry = coarse, coarse.mesh.geometry
        self.model, members = self.geometry.model, self.geometry.members
        self.settings = settings = self.model.analysis
        self.mesh = mesh = coarse.mesh.refined(_pieces(coarse.mesh))
        if len(mesh) > MOST_ELEMENTS:
            raise ModelError(
                f"Analysis: these {len(members)} members need {len(mesh)} elements, and a nonlinear analysis takes "
                f"{MOST_ELEMENTS} at most. Name the members of one frame in 'part'."
            )
        self.flat = settings.plane and _bends_only_in_plane(self.geometry)
        self.motions = IN_PLANE if self.flat else list(range(6))
        factors = [stiffness_factor(member.material) if stiffness_factor else 1.0 for member in members]
        self.moduli = np.array([(m.material.E * f, m.material.G * f) for m, f in zip(members, factors)])[mesh.member]
        self.sections, self.section_of = self._sections()
        constants = np.array([(s.ys, s.zs, s.A, s.Iy, s.Iz, s.It, s.Iw) for s in self.sections])[self.section_of[:, 1]]
        self.shear_centre = constants[:, :2] * ~mesh.is_rod[:, None]
        # From the centroid to the element's axis, in principal axes.
        self.axis = np.column_stack([np.zeros(len(mesh)), self.shear_centre * (not self.flat)])
        self.area, self.Iy, self.Iz, self.It, self.Iw = constants[:, 2:].T
        self.radius = np.sqrt((self.Iy + self.Iz) / self.area)
        warps = [warping_length(m.section, m.material.E, m.material.G) > 0 for m in members]
        self.warps = np.array(warps)[mesh.member] & ~mesh.is_rod & (not settings.plane)

        self.size = 6 * mesh.node_count
        self.of_nodes = np.arange(self.size).reshape(-1, 6)
        self.warping, self.warping_springs = self._warping()
        self.own = self._own()
        self.joint_stiffness = np.full((len(mesh), 2, 6), np.inf)
        self.joint_stiffness[mesh.end_elements, [0, 1]] = self.geometry.joint_stiffness
        self.joints = self._numbered(self.joint_stiffness < np.inf)
        self.size += 1
        self.free = np.ones(self.size, bool)
        self.free[-1] = False
        self.free[self.of_nodes[: len(self.geometry.points)][self.geometry.support_stiffness == np.inf]] = False
        self.free[self.of_nodes[held_pins, 3:]] = False
        if settings.plane:
            self.free[self.of_nodes[:, OUT_OF_PLANE]] = False

    @property
    def normal(self) -> np.ndarray:
        """(elements, 3): across each element within the plane XZ."""
        along = self.mesh.axes[:, 0]
        return np.column_stack([-along[:, 2], np.zeros(len(along)), along[:, 0]])

    def _numbered(self, exists: np.ndarray) -> np.ndarray:
        numbers = np.full(exists.shape, -1)
        numbers[exists] = self.size + np.arange(exists.sum())
        self.size += int(exists.sum())
        return numbers

    def _sections(self) -> tuple[list[Section], np.ndarray]:
        """The different sections, and which is at each of the three points of each element."""
        mesh, numbers = self.mesh, dict[Section, int]()
        section_of, x = np.empty((len(mesh), 3), int), mesh.x_at(POINTS).T
        for number, member in enumerate(self.geometry.members):
            part = slice(mesh.first[number], mesh.first[number + 1])
            places = [[0.0]] if member.section_end is None else x[part].tolist()
            section_of[part] = [
                [numbers.setdefault(section_at(member, at), len(numbers)) for at in row] for row in places
            ]
        return list(numbers), section_of

    def _warping(self) -> tuple[np.ndarray, np.ndarray]:
        """The unknown and the spring at each end. Without warping stiffness, each end has its own rate of twist."""
        mesh, coarse = self.mesh, self.coarse
        if self.settings.plane:
            return np.full((len(mesh), 2), -1), np.zeros((len(mesh), 2))
        group = np.arange(2 * len(mesh)).reshape(-1, 2)
        inner = np.flatnonzero((mesh.member[:-1] == mesh.member[1:]) & self.warps[1:])
        group[inner + 1, 0] = group[inner, 1]
        group[mesh.end_elements, [0, 1]] = group.size + coarse.warping_group[coarse.mesh.end_elements, [0, 1]]
        springs = np.where(self.warps[:, None], warping_springs(mesh, group), 0.0)
        exists = np.zeros(group.max() + 1, bool)
        exists[group[~mesh.is_rod]] = True
        exists[group[springs == np.inf]] = False
        return self._numbered(exists)[group], np.where(springs < np.inf, springs, 0.0)

    def _own(self) -> np.ndarray:
        """(elements, own), in the order that `strains` gives."""
        beam, bends = ~self.mesh.is_rod[:, None], 1 if self.flat else 2
        first = self._numbered(np.repeat(beam, bends + 2, axis=1))
        slips = self._numbered(np.repeat(beam, bends * self.settings.shear_deformation, axis=1))
        return np.hstack([first, slips] if self.flat else [first, self.warping, slips])


def _bends_only_in_plane(geometry: Geometry) -> bool:
    """A skew section, and one that is warmer on one side of the plane, need moments to keep them in it."""
    normal = geometry.principal_axes[:, 1:, 1]
    if (np.abs(normal.prod(axis=1)) > 1e-9)[~geometry.is_rod].any():
        return False
    heated = [
        load for case in geometry.model.load_cases.values() for load in case.loads if isinstance(load, Temperature)
    ]
    across = [geometry.axes[geometry.member_number[t.member], 1:, 1] @ (t.gradient_y, t.gradient_z) for t in heated]
    return bool(np.abs(across).max(initial=0.0) < 1e-9)


def _pieces(mesh: Mesh) -> np.ndarray:
    geometry = mesh.geometry
    wanted = PIECES_OF_MEMBER[geometry.model.analysis.plane] * mesh.length / geometry.lengths[mesh.member]
    # About a quarter of the depth. Beam theory has nothing to say about anything shorter.
    shortest = np.array([0.6 * np.sqrt(max(m.section.Iy, m.section.Iz) / m.section.A) for m in geometry.members])
    return np.minimum(np.maximum(wanted, PIECES), mesh.length / shortest[mesh.member])
