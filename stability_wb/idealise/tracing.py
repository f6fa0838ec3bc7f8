"""Following a curved or cranked solid from end to end."""

from itertools import pairwise

import numpy as np
from shapely.geometry import Point

from .slicing import Cut, Mesh, frame_about

SAG = 0.005  # of a piece's length, that the true line may stray from it
_STEPS = 60


def trace(mesh: Mesh, direction: np.ndarray) -> tuple[np.ndarray, Cut] | None:
    """The polygon of the centroid line, and a square cut whose normal points along it."""
    stations = mesh.vertices @ direction
    centre = mesh.vertices.mean(axis=0)
    seeds = []
    for share in (0.471, 0.303, 0.689, 0.157, 0.853):
        origin = centre + (stations.min() + share * np.ptp(stations) - centre @ direction) * direction
        rough = mesh.cut(origin, frame_about(direction))
        if rough.pieces and (seed := _square_cut(mesh, rough.centroid_of(rough.pieces[0]), rough.frame)):
            seeds.append(seed)
    if not seeds:
        return None
    seed = sorted(seeds, key=lambda cut: cut.area)[len(seeds) // 2]
    size = (
        2 * np.linalg.norm(np.array(seed.pieces[0].exterior.coords) - seed.pieces[0].centroid.coords[0], axis=1).max()
    )
    step = max(np.ptp(stations) / _STEPS, size / 2)
    backwards, forwards = (_march(mesh, seed, sign * step, size) for sign in (-1, 1))
    cuts = [*backwards[::-1], seed, *forwards]
    points = np.array([cut.centroid for cut in cuts])
    runs = np.array([cut.frame[0] for cut in cuts])
    line = np.array(
        [_tip(mesh, points[0], -runs[0], size), *_bends(points, runs), _tip(mesh, points[-1], runs[-1], size)]
    )
    return (_simplified(line), seed) if _covers(mesh, line, size) else None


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


def _covers(mesh: Mesh, line: np.ndarray, size: float) -> bool:
    return bool(np.min([_distances(mesh.vertices, a, b) for a, b in pairwise(line)], axis=0).max() < 2 * size)


def _simplified(line: np.ndarray) -> np.ndarray:
    """By Douglas and Peucker, with a tolerance that follows the length of each piece."""
    strays = _distances(line, line[0], line[-1])
    worst = int(strays.argmax())
    if strays[worst] <= max(SAG * np.linalg.norm(line[-1] - line[0]), 0.002):
        return line[[0, -1]]
    return np.vstack([_simplified(line[: worst + 1])[:-1], _simplified(line[worst:])])
