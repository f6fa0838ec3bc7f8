"""The members' real profiles, swept along their deformed and twisted axes. Plain arrays, in m."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..solver.model import Member
from ..solver.results import Results
from ..solver.sections import Section, outline

MOST_QUADS = 60_000  # beyond this, members that bend least are drawn with fewer pieces
MOST_PIECES = 48
PIECES_PER_COLOUR = 4


@dataclass(frozen=True, eq=False)
class Samples:
    """Points along the members, at which cross-sections are drawn. Member m has the rows first[m]:first[m + 1]."""

    first: np.ndarray
    member: np.ndarray
    fraction: np.ndarray  # of the member's length


@dataclass(frozen=True, eq=False)
class Mesh:
    samples: Samples
    sample: np.ndarray  # (vertices,) the sample that each vertex belongs to
    local: np.ndarray  # (vertices, 2) its y and z in the section
    quads: np.ndarray  # (quads, 4) vertices
    normals: np.ndarray  # (quads, 3) in local x, y, z

    @property
    def quad_member(self) -> np.ndarray:
        return self.samples.member[self.sample[self.quads[:, 0]]]


@dataclass(frozen=True, eq=False)
class _Profile:
    start: np.ndarray  # (corners, 2)
    end: np.ndarray
    following: np.ndarray  # (corners,) the next corner of the same ring
    lid: np.ndarray  # (quads, 4) corners that close an end


@lru_cache(maxsize=1024)
def _rings(section: Section) -> list[np.ndarray]:
    if section.shape is not None:
        return outline(section, coarse=True)
    # Bare constants: the rectangle with the same radii of gyration.
    y, z = np.sqrt(3 * np.array([section.Iz, section.Iy]) / section.A)
    return [np.array([[-y, -z], [y, -z], [y, z], [-y, z]])]


def _lid(rings: list[np.ndarray]) -> np.ndarray:
    """Solid convex sections get a fan. Thin walls need none to look closed."""
    edges = np.roll(rings[0], -1, axis=0) - rings[0]
    turns = edges[:, 0] * np.roll(edges[:, 1], -1) - edges[:, 1] * np.roll(edges[:, 0], -1)
    if len(rings) > 1 or turns.min() * turns.max() < 0:
        return np.empty((0, 4), int)
    last = len(turns) - 1
    return np.array([[0, i, i + 1, min(i + 2, last)] for i in range(1, last, 2)])


def _profile(section: Section, section_end: Section | None) -> _Profile:
    rings = _rings(section)
    start, end = np.vstack(rings), np.vstack(_rings(section_end or section))
    offsets = np.cumsum([0, *map(len, rings)])
    following = np.concatenate([offset + np.roll(np.arange(len(ring)), -1) for offset, ring in zip(offsets, rings)])
    return _Profile(start, end if end.shape == start.shape else start, following, _lid(rings))


class Skeleton:
    """What all pictures of one result share."""

    def __init__(self, results: Results) -> None:
        self.stations = results.stations
        self.members: list[Member] = list(results.model.members.values())
        self.starts, self.ends = self.stations.first[:-1], self.stations.first[1:] - 1
        self.lengths = self.stations.x[self.ends]
        self.size = float(np.linalg.norm(np.ptp(self.stations.points, axis=0))) if self.members else 1.0
        self.station_member = self.stations.member
        self._fraction = self.stations.x / self.lengths[self.station_member]
        groups: dict[tuple[Section, Section | None], list[int]] = {}
        for index, member in enumerate(self.members):
            groups.setdefault((member.section, member.section_end), []).append(index)
        self._groups = [(_profile(*sections), np.array(indices)) for sections, indices in groups.items()]
        self.radius, self._corners = np.zeros((2, len(self.members)))
        for profile, indices in self._groups:
            self.radius[indices] = np.hypot(*np.vstack([profile.start, profile.end]).T).max()
            self._corners[indices] = len(profile.start)

    def middle(self, member: int) -> np.ndarray:
        return (self.stations.points[self.starts[member]] + self.stations.points[self.ends[member]]) / 2

    def edges(self, member: int) -> np.ndarray:
        """(segments, 2, 3): the profile's edges along the member, and its outline at both ends."""
        profile = _profile(self.members[member].section, self.members[member].section_end)
        first, last = self.stations.points[[self.starts[member], self.ends[member]]]
        across = self.stations.axes[member, 1:]
        start, end = first + profile.start @ across, last + profile.end @ across
        pairs = ((start, end), (start, start[profile.following]), (end, end[profile.following]))
        return np.vstack([np.stack(pair, axis=1) for pair in pairs])

    def largest(self, values: np.ndarray) -> np.ndarray:
        """Each member's largest value, from values at the stations."""
        return np.maximum.reduceat(values, self.starts)

    def movement(self, shape: np.ndarray) -> np.ndarray:
        """How far the section's outermost point moves at each station, at most."""
        return np.linalg.norm(shape[:, :3], axis=1) + np.abs(shape[:, 3]) * self.radius[self.station_member]

    def from_chord(self, shape: np.ndarray) -> np.ndarray:
        """The shape less the straight line between each member's ends."""
        start, end = shape[self.starts][self.station_member], shape[self.ends][self.station_member]
        return shape - start - (end - start) * self._fraction[:, None]

    def interpolate(self, values: np.ndarray, samples: Samples) -> np.ndarray:
        """From (stations, n) to (samples, n)."""
        given, wanted = 2.0 * self.station_member + self._fraction, 2.0 * samples.member + samples.fraction
        return np.column_stack([np.interp(wanted, given, column) for column in values.T])

    def mesh(self, shape: np.ndarray | None, index: np.ndarray | None = None, least_pieces: int = 1) -> Mesh:
        """A mesh that is fine enough to show `shape`, and the steps of colour in `index`."""
        samples = self._samples(shape, index, least_pieces)
        parts, used = [], 0
        for profile, members in self._groups:
            rows = np.flatnonzero(np.isin(samples.member, members))
            parts.append(_sweep(profile, rows, samples.fraction[rows], used))
            used += len(parts[-1][0])
        return Mesh(samples, *map(np.concatenate, zip(*parts)))

    def _samples(self, shape: np.ndarray | None, index: np.ndarray | None, least_pieces: int) -> Samples:
        extra = np.zeros(len(self.members))
        if index is not None:
            steps = abs(np.diff(index)) * (np.diff(self.station_member) == 0)
            extra += PIECES_PER_COLOUR * np.bincount(self.station_member[1:], steps)
        if shape is not None:
            twist = np.abs(shape[:, 3] - shape[self.starts, 3][self.station_member])
            curved = self.movement(self.from_chord(shape)) + twist * self.radius[self.station_member]
            # A chord's error falls with the square of the number of pieces.
            extra = np.maximum(extra, np.sqrt(self.largest(curved) / (self.size * 2e-5)))
        extra = np.minimum(extra, MOST_PIECES - 1)
        room = max(MOST_QUADS - float(self._corners.sum()), MOST_QUADS / 2)
        pieces = least_pieces + np.rint(extra * min(1.0, room / max(float(extra @ self._corners), 1.0))).astype(int)
        first = np.concatenate([[0], np.cumsum(pieces + 1)])
        member = np.repeat(np.arange(len(pieces)), pieces + 1)
        return Samples(first, member, (np.arange(first[-1]) - first[member]) / pieces[member])

    def frames(self, samples: Samples, shape: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """The centroid (samples, 3) and the section's x, y, z as rows (samples, 3, 3), once deformed."""
        centres, axes = self.interpolate(self.stations.points, samples), self.stations.axes[samples.member]
        if shape is None:
            return centres, axes
        moved = self.interpolate(shape, samples)
        centres = centres + moved[:, :3]
        row = np.arange(len(centres))
        tangent = centres[row + (samples.fraction < 1)] - centres[row - (samples.fraction > 0)]
        straight = axes[:, 0]
        step = ((samples.fraction < 1) * 1.0 + (samples.fraction > 0)) / (np.diff(samples.first) - 1)[samples.member]
        tangent /= (step * self.lengths[samples.member])[:, None]
        # Magnified shortening must not turn a section round. Where the length is not kept, only the slope counts.
        keeps_length = abs(_dot(tangent, tangent) - 1) < 0.2
        x = _unit(np.where(keeps_length, tangent, tangent + straight * (1 - _dot(tangent, straight))))
        # The shortest rotation that takes the straight axis to x.
        y = axes[:, 1] - (straight + x) * _dot(axes[:, 1], x) / np.maximum(1 + _dot(straight, x), 1e-6)
        z = np.cross(x, y)
        cos, sin = np.cos(moved[:, 3:]), np.sin(moved[:, 3:])
        return centres, np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1)


def vertices(mesh: Mesh, centres: np.ndarray, axes: np.ndarray) -> np.ndarray:
    return centres[mesh.sample] + np.einsum("vi,vij->vj", mesh.local, axes[mesh.sample, 1:])


def _sweep(profile: _Profile, rows: np.ndarray, fraction: np.ndarray, used: int) -> tuple[np.ndarray, ...]:
    """Mesh.sample, local, quads and normals for the samples `rows`, numbering the vertices from `used`."""
    count = len(profile.start)
    local = profile.start + fraction[:, None, None] * (profile.end - profile.start)
    base = used + count * np.arange(len(rows))[:, None, None]
    corner = np.arange(count)
    walls = base[fraction < 1] + np.column_stack([corner, profile.following, profile.following + count, corner + count])
    lids = (base[(fraction == 0) | (fraction == 1)] + profile.lid).reshape(-1, 4)
    dy, dz = (profile.start[profile.following] - profile.start).T
    outward = _unit(np.column_stack([np.zeros(count), dz, -dy]))
    normals = np.vstack([np.tile(outward, (len(walls), 1)), np.tile([1.0, 0.0, 0.0], (len(lids), 1))])
    return np.repeat(rows, count), local.reshape(-1, 2), np.vstack([walls.reshape(-1, 4), lids]), normals


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)[:, None]


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.sqrt(_dot(vectors, vectors)), 1e-300)
