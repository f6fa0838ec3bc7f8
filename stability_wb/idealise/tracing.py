"""Following a curved or cranked solid from end to end."""

from itertools import pairwise, product

import numpy as np
from shapely.geometry import Point

from .slicing import Cut, Mesh, frame_about

SAG = 0.01  # of a piece's length, that the true line may stray from it; half of that for a single piece
_STEPS = 45
_MOST_CORNERS = 8
_Leg = tuple[np.ndarray, np.ndarray]  # the centroids of cuts in turn, and their normals


def trace(mesh: Mesh, direction: np.ndarray) -> tuple[np.ndarray, Cut] | None:
    """The polygon of the centroid line, and a square cut whose normal points along it."""
    seeds = _seeds(mesh, mesh.vertices, direction)
    if not seeds:
        return None
    seed = sorted(seeds, key=lambda cut: cut.area)[len(seeds) // 2]
    piece = seed.pieces[0]
    size = 2 * np.linalg.norm(np.array(piece.exterior.coords) - piece.centroid.coords[0], axis=1).max()
    step = max(np.ptp(mesh.vertices @ direction) / _STEPS, size / 2)
    points, runs = _leg(mesh, seed, step, size)
    for _ in range(_MOST_CORNERS):
        line = np.array(
            [_tip(mesh, points[0], -runs[0], size), *_bends(points, runs), _tip(mesh, points[-1], runs[-1], size)]
        )
        apart = np.min([_distances(mesh.vertices, a, b) for a, b in pairwise(line)], axis=0)
        if apart.max() < size:
            return _simplified(line), seed
        # A corner too sharp to march round: go on from the faces that are still far from the line.
        far = mesh.corners[(apart.reshape(-1, 3) > 0.9 * apart.max()).any(axis=1)]
        edges = (far - np.roll(far, 1, axis=1)).reshape(-1, 3)
        along = edges[np.linalg.norm(edges, axis=1).argmax()]
        found = _seeds(mesh, far.reshape(-1, 3), along / np.linalg.norm(along))
        others = [cut for cut in found if abs(cut.area / seed.area - 1) < 0.1 and _apart(cut, line) > size / 2]
        if not others:
            break
        points, runs = _linked((points, runs), _leg(mesh, others[0], step, size))
    return (_simplified(line), seed) if apart.max() < 2 * size else None


def _seeds(mesh: Mesh, region: np.ndarray, direction: np.ndarray) -> list[Cut]:
    stations, centre, seeds = region @ direction, region.mean(axis=0), []
    for share in (0.471, 0.303, 0.689, 0.157, 0.853):
        origin = centre + (stations.min() + share * np.ptp(stations) - centre @ direction) * direction
        rough = mesh.cut(origin, frame_about(direction))
        nearest = min(rough.pieces, key=lambda piece: piece.distance(Point(0, 0)), default=None)
        if nearest and (seed := _square_cut(mesh, rough.centroid_of(nearest), rough.frame)):
            seeds.append(seed)
    return seeds


def _leg(mesh: Mesh, seed: Cut, step: float, size: float) -> _Leg:
    backwards, forwards = (_march(mesh, seed, sign * step, size) for sign in (-1, 1))
    cuts = [*backwards[::-1], seed, *forwards]
    return np.array([cut.centroid for cut in cuts]), np.array([cut.frame[0] for cut in cuts])


def _linked(first: _Leg, second: _Leg) -> _Leg:
    """End to end, where they are closest."""
    ways = [[(points, runs), (points[::-1], -runs[::-1])] for points, runs in (first, second)]
    a, b = min(product(*ways), key=lambda pair: float(np.linalg.norm(pair[0][0][-1] - pair[1][0][0])))
    return np.vstack([a[0], b[0]]), np.vstack([a[1], b[1]])


def _apart(cut: Cut, line: np.ndarray) -> float:
    return min(_distances(cut.centroid[None], a, b)[0] for a, b in pairwise(line))


def _square_cut(mesh: Mesh, point: np.ndarray, frame: np.ndarray) -> Cut | None:
    """The one piece next to `point`, cut square to the faces there. None where these run in no one direction."""
    for _ in range(3):
        cut = mesh.cut(point, frame)
        if not cut.pieces:
            return None
        piece = min(cut.pieces, key=lambda piece: piece.distance(Point(0, 0)))
        met, segments = mesh.crossing(point, frame[0])
        middles = (segments.mean(axis=1) - point) @ frame[1:].T
        own = ((middles >= np.array(piece.bounds[:2]) - 1e-4) & (middles <= np.array(piece.bounds[2:]) + 1e-4)).all(
            axis=1
        )
        lengths = np.linalg.norm(segments[own, 1] - segments[own, 0], axis=1)
        run = mesh.run_direction(met[own], lengths, frame[0])
        if run @ frame[0] > 0.9999:
            askew = np.average(np.abs(mesh.normals[met[own]] @ run), weights=lengths)
            return Cut(point, frame, [piece]) if askew < 0.05 else None
        point, frame = cut.centroid_of(piece), frame_about(run, frame[1])
    return None


def _march(mesh: Mesh, seed: Cut, step: float, size: float) -> list[Cut]:
    cuts = [seed]
    while len(cuts) < 8 * _STEPS:
        last, here = cuts[-1], cuts[-1].centroid
        for stride in (1, 2, 3):
            cut = _square_cut(mesh, here + stride * step * last.frame[0], last.frame)
            if cut is not None and abs(cut.area / seed.area - 1) < 0.1:
                advance = cut.centroid - here
                if advance @ last.frame[0] / step > 0.2 and np.linalg.norm(advance) < 3 * stride * abs(step) + size:
                    break
        else:
            break
        if len(cuts) > 4 and np.linalg.norm(cut.centroid - seed.centroid) < abs(step):
            break
        cuts.append(cut)
    return cuts[1:]


def _tip(mesh: Mesh, point: np.ndarray, outwards: np.ndarray, size: float) -> np.ndarray:
    relative = mesh.vertices - point
    ahead = relative @ outwards
    near = np.linalg.norm(relative - ahead[:, None] * outwards, axis=1) < size
    return point + ahead[near].max(initial=0.0) * outwards


def _bends(points: np.ndarray, runs: np.ndarray) -> list[np.ndarray]:
    """Where the tangents of neighbouring cuts meet, which for a faceted body are its own corners."""
    bends = []
    for (a, b), (u, v) in zip(pairwise(points), pairwise(runs)):
        if u @ v < 1 - 1e-6:
            ahead, behind = np.linalg.lstsq(np.column_stack([u, v]), b - a, rcond=None)[0]
            bends.append((a + ahead * u + b - behind * v) / 2 if min(ahead, behind) >= 0 else (a + b) / 2)
    return bends


def _distances(points: np.ndarray, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    share = np.clip((points - a) @ (b - a) / max((b - a) @ (b - a), 1e-18), 0, 1)
    return np.linalg.norm(points - a - share[:, None] * (b - a), axis=1)


def _simplified(line: np.ndarray, sag: float = SAG / 2) -> np.ndarray:
    """By Douglas and Peucker, with a tolerance that follows the length of each piece."""
    strays = _distances(line, line[0], line[-1])
    worst = int(strays.argmax())
    if strays[worst] <= max(sag * np.linalg.norm(line[-1] - line[0]), 0.002):
        return line[[0, -1]]
    return np.vstack([_simplified(line[: worst + 1], SAG)[:-1], _simplified(line[worst:], SAG)])
