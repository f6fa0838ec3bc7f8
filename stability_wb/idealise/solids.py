"""The axis, roll and section of a solid, from its surface alone."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..solver.errors import ModelError
from ..solver.sections import make_section, make_shape
from .boxes import cross, dot
from .outlines import PlacedSection, place_section
from .records import Body
from .slicing import Cut, Mesh, frame_about
from .tracing import trace

_ALONG = 0.01  # sine up to which a face counts as running along the axis
_SHORTEST_CRANKED = 1.0  # m
_THICKEST_HOOK = 0.04  # m: the bent ends of thinner rods are their anchorage
_SAMPLES = (np.arange(11) + 0.537) / 11.1  # odd, so that cuts miss the vertices at round stations
_TAPERING = {"I": "h b tw tf", "T": "h b tw tf", "RHS": "h b t", "box": "h b tw tf", "CHS": "d t", "rectangle": "h b"}


def bar_from_mesh(vertices: ArrayLike, triangles: ArrayLike) -> Body | None:
    """The bar that a closed mesh in m represents: straight, tapered, cranked or curved. None if it is none."""
    points = np.asarray(vertices, float).reshape(-1, 3)
    if len(points) < 4 or not np.isfinite(points).all():
        return None
    centre = points.mean(axis=0)
    mesh = Mesh(points - centre, np.asarray(triangles, int).reshape(-1, 3))
    if len(mesh.areas) < 4:
        return None
    try:
        body = _body(mesh)
    except ModelError:
        return None
    return body and replace(body, points=body.points + centre)


def swept_body(placed: PlacedSection, plane: np.ndarray, line: np.ndarray, at: int = 0) -> Body:
    """A section swept along its centroid line. `plane` (2, 3) holds its plane's axes on the piece number `at`."""
    y, z = placed.axes @ plane
    runs = line[1:] - line[:-1]
    runs /= np.sqrt((runs * runs).sum(axis=1, keepdims=True))
    z_axes, square = np.empty_like(runs), z - (z @ runs[at]) * runs[at]
    z_axes[at] = square / (square @ square) ** 0.5
    for before, after in (*pairwise(range(at, len(runs))), *pairwise(range(at, -1, -1))):
        mitre = runs[before] + runs[after]
        z_axes[after] = z_axes[before] - 2 * (z_axes[before] @ mitre) / (mitre @ mitre) * mitre
    if runs[at] @ cross(y, z) < 0:
        line, z_axes = line[::-1], z_axes[::-1]
    return Body(line, z_axes, placed.section, placed.in_catalogue, remark=placed.remark).upright()


def _body(mesh: Mesh) -> Body | None:
    frame = _axis_frame(mesh)
    stations = mesh.vertices @ frame[0]
    low, high = stations.min(), stations.max()
    if cut := _prismatic_cut(mesh, frame, stations):
        return _unless_cranked(mesh, cut, _straight(cut, low, high))
    cuts = [cut for share in _SAMPLES if (cut := mesh.cut((low + share * (high - low)) * frame[0], frame)).pieces]
    if len(cuts) < 3:
        return None
    whole = [cut for cut in cuts if len(cut.pieces) == 1]
    alike = max(([other for other in whole if _alike(cut, other)] for cut in whole), key=len, default=[])
    if len(alike) >= 0.6 * len(cuts):
        cut = alike[len(alike) // 2]
        return _unless_cranked(mesh, cut, _straight(cut, low, high, _weakening(cuts, cut)))
    if tapered := _tapered(mesh, whole, low, high):
        return tapered
    if bent := _bent(mesh, frame[0]):
        return bent
    centres = np.array([cut.centroid for cut in cuts]) @ frame[1:].T
    cut = alike[0] if len(alike) > 1 else sorted(whole or cuts, key=lambda cut: cut.area)[len(whole or cuts) // 2]
    if np.ptp(centres, axis=0).max() > max(np.ptp(np.array(cut.pieces[0].exterior.coords), axis=0)):
        return None
    return _straight(cut, low, high, "its section varies along it, and a typical one is used")


def _bent(mesh: Mesh, direction: np.ndarray) -> Body | None:
    traced = trace(mesh, direction)
    if traced is None or len(traced[0]) == 2:
        return None
    line, cut = traced
    lengths = np.linalg.norm(np.diff(line, axis=0), axis=1)
    runs = np.diff(line, axis=0) / lengths[:, None]
    # A line that wanders through a lattice doubles back, or misses much of its surface.
    if dot(runs[1:], runs[:-1]).min() < -0.3 or not 0.7 < lengths.sum() * cut.pieces[0].length / mesh.areas.sum() < 1.2:
        return None
    at = int(np.abs(runs @ cut.frame[0]).argmax())
    return swept_body(place_section(cut.pieces), cut.frame[1:], line, at)


def _unless_cranked(mesh: Mesh, cut: Cut, straight: Body) -> Body:
    """Most of it is straight. What stands out from that is a crank, or else a haunch or a fitting."""
    bounds = np.array([piece.bounds for piece in cut.pieces])
    low, high = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
    if straight.length < _SHORTEST_CRANKED or (high - low).max() < _THICKEST_HOOK:
        return straight
    across = (mesh.corners - cut.origin) @ cut.frame[1:].T
    beyond = np.maximum(low - across, across - high).max(axis=(1, 2))
    if mesh.areas[beyond > 0.02].sum() < 0.03 * mesh.areas.sum():
        return straight
    ignored = "what stands out from its straight body is ignored"
    return _bent(mesh, cut.frame[0]) or replace(straight, remark=straight.remark or ignored)


def _axis_frame(mesh: Mesh) -> np.ndarray:
    """Of the directions of the long edges, the one that most of the surface runs along."""
    edges = (mesh.corners - np.roll(mesh.corners, 1, axis=1)).reshape(-1, 3)
    lengths = np.linalg.norm(edges, axis=1)
    longest = np.argsort(-lengths, kind="stable")[:600]
    candidates = edges[longest] / lengths[longest, None]
    largest = np.argsort(-mesh.areas, kind="stable")[:2000]
    best = candidates[((np.abs(candidates @ mesh.normals[largest].T) < _ALONG) @ mesh.areas[largest]).argmax()]
    spread = np.linalg.svd(mesh.vertices - mesh.vertices.mean(axis=0), full_matrices=False)[2][0]
    sides = np.flatnonzero(np.abs(mesh.normals @ best) < _ALONG)
    # Facets of a curved bar also run across it, and a flat's two faces leave the direction open.
    if np.ptp(mesh.vertices @ best) < 0.25 * np.ptp(mesh.vertices @ spread):
        best = spread
    elif abs((refined := mesh.run_direction(sides, mesh.areas[sides], best)) @ best) > 0.999:
        best = refined
    return frame_about(best, mesh.normals[mesh.areas.argmax()])


def _prismatic_cut(mesh: Mesh, frame: np.ndarray, stations: np.ndarray) -> Cut | None:
    """The cut through a stretch without vertices or slopes that makes up most of the length."""
    ordered = np.sort(stations)
    widest = int(np.diff(ordered).argmax())
    before, after = ordered[widest : widest + 2]
    origin = (before + after) / 2 * frame[0]
    slopes = np.abs(mesh.normals[mesh.crossing(origin, frame[0])[0]] @ frame[0])
    if after - before < 0.6 * np.ptp(stations) or slopes.max(initial=0) * (after - before) > 0.002:
        return None
    cut = mesh.cut(origin, frame)
    return cut if cut.pieces else None


def _alike(a: Cut, b: Cut) -> bool:
    shift = (a.centroid - b.centroid) @ a.frame[1:].T
    return abs(a.area / b.area - 1) < 0.005 and np.abs(shift).max() < 0.002


def _weakening(cuts: list[Cut], typical: Cut) -> str:
    inner = np.array([cut.area for cut in cuts[1:-1]]) / typical.area
    return "its openings or notches are ignored" if inner.min() < 0.85 else ""


def _straight(cut: Cut, low: float, high: float, remark: str = "") -> Body:
    placed = place_section(cut.pieces)
    line = placed.centroid @ cut.frame[1:] + np.outer([low, high], cut.frame[0])
    return swept_body(replace(placed, remark=remark or placed.remark), cut.frame[1:], line)


def _tapered(mesh: Mesh, cuts: list[Cut], low: float, high: float) -> Body | None:
    """A standard shape whose area grows evenly from one end to the other."""
    if len(cuts) < len(_SAMPLES):
        return None
    inner = cuts[1:-1]
    areas = np.array([cut.area for cut in inner])
    steps = np.diff(areas)
    if abs(areas[-1] / areas[0] - 1) < 0.02 or np.abs(steps / steps.mean() - 1).max() > 0.5:
        return None
    first, last = inner[0].centroid, inner[-1].centroid
    frame = frame_about(last - first, inner[0].frame[1])
    ends = [place_section(mesh.cut(point, frame).pieces) for point in (first, last)]
    a, b = (end.section.shape for end in ends)
    if a is None or b is None or a.kind != b.kind or a.kind not in _TAPERING:
        return None
    if abs(ends[0].axes[1] @ ends[1].axes[1]) < 0.99:
        return None
    shares = (np.array([low, high]) - first @ cuts[0].frame[0]) / ((last - first) @ cuts[0].frame[0])
    keys = _TAPERING[a.kind].split() + (["b_bottom", "tf_bottom"] if a.kind == "I" else [])
    sections = []
    for share in shares:
        sizes = {key: round(getattr(a, key) + share * (getattr(b, key) - getattr(a, key)), 4) for key in keys}
        label = "x".join(f"{1e3 * sizes[key]:g}" for key in keys[:4])
        sections.append(make_section(f"{a.kind} {label}", make_shape(a.kind, **sizes)))
    line = first + np.outer(shares, last - first)
    return Body(line, (ends[0].axes[1] @ frame[1:])[None], sections[0], False, sections[1]).upright()
