"""Members cut into elements, at their nodes, loads and restraints."""

import math
from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..model import LineLoad, Member, PointLoad
from ..model.geometry import Geometry
from ..sections import Section
from .basis import Basis, basis_of

SNAP = 5e-4  # of a member's length; a shorter element would only spoil the conditioning
SMALL_MODEL, MEDIUM_MODEL = 60, 350  # spans
MOST_PIECES = 40
# Radians of a sine wave that one element follows to 0.06 % in the eigenvalue, by its number of bubbles.
WAVE_LIMIT = {2: 3.2, 4: 6.3}


@dataclass(frozen=True, eq=False)
class Mesh:
    """Elements are in the order of the members, and in order along each."""

    geometry: Geometry
    basis: Basis
    member: np.ndarray  # (elements,)
    x: np.ndarray  # (elements, 2) along the member
    model_node: np.ndarray  # (elements, 2), -1 inside a span

    def __len__(self) -> int:
        return len(self.member)

    @cached_property
    def length(self) -> np.ndarray:
        return self.x[:, 1] - self.x[:, 0]

    @cached_property
    def first(self) -> np.ndarray:
        """Member m has the elements first[m]:first[m + 1]."""
        return np.searchsorted(self.member, np.arange(len(self.geometry.members) + 1))

    @cached_property
    def end_elements(self) -> np.ndarray:
        """(members, 2)"""
        return np.stack([self.first[:-1], self.first[1:] - 1], axis=1)

    @cached_property
    def node(self) -> np.ndarray:
        """(elements, 2): the model's nodes keep their numbers, and the inner ones follow."""
        node = self.model_node.copy()
        before_inner = np.flatnonzero(node[:, 1] < 0)
        node[before_inner, 1] = node[before_inner + 1, 0] = len(self.geometry.points) + np.arange(len(before_inner))
        return node

    @cached_property
    def node_count(self) -> int:
        return max(int(self.node.max()) + 1, len(self.geometry.points))

    @cached_property
    def is_rod(self) -> np.ndarray:
        return self.geometry.is_rod[self.member]

    @cached_property
    def axes(self) -> np.ndarray:
        """(elements, 3, 3): principal x, y, z as rows."""
        return self.geometry.principal_axes[self.member]

    @cached_property
    def arms(self) -> np.ndarray:
        """(elements, 2, 3) global, from the node to the centroid."""
        arms = self.geometry.point_at(self.member[:, None], self.x) - self.geometry.points[self.model_node]
        return np.where((self.model_node[..., None] >= 0) & (np.abs(arms) > 1e-9), arms, 0.0)

    def x_at(self, points: np.ndarray) -> np.ndarray:
        """(points, elements): the distance along the member of points in 0..1."""
        return self.x[:, 0] + points[:, None] * self.length

    def nearest_end(self, member: int, x: float) -> tuple[int, int]:
        """The element and its side."""
        offset = int(np.abs(self.x[self.first[member] : self.first[member + 1]] - x).argmin())
        return int(self.first[member]) + offset // 2, offset % 2

    def refined(self, pieces: np.ndarray) -> "Mesh":
        pieces = np.where(self.is_rod, 1, np.clip(np.ceil(pieces - 1e-9), 1, MOST_PIECES)).astype(int)
        parent = np.repeat(np.arange(len(self)), pieces)
        step = np.arange(len(parent)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        share = (step[:, None] + [0, 1]) / pieces[parent, None]
        x = self.x[parent, :1] * (1 - share) + self.x[parent, 1:] * share
        model_node = np.where(share == [0, 1], self.model_node[parent], -1)
        return replace(self, member=self.member[parent], x=x, model_node=model_node)


def warping_length(section: Section, E: float, G: float) -> float:
    """The length over which restrained warping dies away; 0 for sections where it is ignored."""
    if section.shape is not None and section.shape.kind in ("RHS", "box", "CHS", "rectangle", "round"):
        return 0.0
    length = math.sqrt(E * section.Iw / (G * section.It))
    return length if length > 0.25 * math.sqrt((section.Iy + section.Iz) / section.A) else 0.0


def initial_mesh(geometry: Geometry) -> Mesh:
    model = geometry.model
    marks = _marks(geometry)
    spans = sum(len(member.nodes) - 1 + len(marks.get(member.name, ())) for member in geometry.members)
    bubbles, stations = (4, 9) if spans <= MEDIUM_MODEL else (2, 5)
    members, x, nodes, pieces = [], [], [], []
    for number, member in enumerate(geometry.members):
        cuts = list(zip(member.node_positions, (geometry.node_number[name] for name in member.nodes)))
        if member.tension_only:
            longest = math.inf
        else:
            for mark in marks.get(member.name, ()):
                _insert(cuts, mark, SNAP * member.length)
            if not model.analysis.plane:
                _grade_for_warping(cuts, member, WAVE_LIMIT[bubbles], always=spans <= MEDIUM_MODEL)
            longest = _longest_element(member, WAVE_LIMIT[bubbles], halve=spans <= SMALL_MODEL)
        for (start, first), (end, second) in pairwise(cuts):
            members.append(number)
            x.append((start, end))
            nodes.append((first, second))
            pieces.append((end - start) / longest)
    basis = basis_of(bubbles, model.analysis.shear_deformation, stations)
    return Mesh(geometry, basis, np.array(members), np.array(x), np.array(nodes)).refined(np.array(pieces))


def _marks(geometry: Geometry) -> dict[str, list[float]]:
    """Where members need a cut besides their nodes. Restraints come first, so that loads snap to them."""
    marks = defaultdict(list, {m.name: [r.at for r in m.restraints] for m in geometry.members if m.restraints})
    for case in geometry.model.load_cases.values():
        for load in case.loads:
            if isinstance(load, PointLoad):
                marks[load.member].append(load.at)
            elif isinstance(load, LineLoad) and load.end - load.start < geometry.model.members[load.member].length:
                marks[load.member] += [load.start, load.end]
    return {name: list(dict.fromkeys(positions)) for name, positions in marks.items()}


def _insert(cuts: list[tuple[float, int]], x: float, gap: float) -> None:
    place = bisect_left(cuts, (x, -1))
    if all(abs(other - x) > gap for other, _ in cuts[max(place - 1, 0) : place + 1]):
        cuts.insert(place, (x, -1))


def _grade_for_warping(cuts: list[tuple[float, int]], member: Member, wave_limit: float, always: bool) -> None:
    """Short elements beside each cut, where the bimoment dies away within a small part of the span."""
    hinged = not (member.start.rigid or member.end.rigid or member.start.warping or member.end.warping)
    if hinged and len(cuts) == 2 and not always:
        return
    layer = 0.7 * wave_limit * warping_length(member.section, member.material.E, member.material.G)
    if layer < SNAP * member.length:
        return
    for (start, _), (end, _) in pairwise(list(cuts)):
        if end - start > 3 * layer:
            _insert(cuts, start + layer, 0.0)
            _insert(cuts, end - layer, 0.0)
        elif end - start > 1.5 * layer:
            _insert(cuts, (start + end) / 2, 0.0)


def _longest_element(member: Member, wave_limit: float, halve: bool) -> float:
    section, longest = member.section, member.length / (2 if halve else 1)
    if (other := member.section_end) is not None:
        symmetric = not (section.ys or section.zs or other.ys or other.zs)
        longest = member.length / (3 if symmetric else 12)  # an offset shear centre is followed in steps
    for bedding in member.bedding:
        for spring, inertia in ((bedding.y, section.Iz), (bedding.z, section.Iy)):
            if 0 < spring < math.inf:
                longest = min(longest, 0.7 * wave_limit * (member.material.E * inertia / spring) ** 0.25)
    return longest
