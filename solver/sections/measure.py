"""Reads the dimensions of a standard shape off an outline that stands upright about its bounding box's middle."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import ModelError
from .contour import contour
from .polygon import Rings, edges, gaps_to_boundary
from .shape import Shape, make_shape

Y, Z = 0, 1


def measured_shape(rings: Rings) -> Shape | None:
    """The standard shape that has this outline in this position, if there is one. Circles are not tried."""
    for kind, sizes in _proposals(rings):
        try:
            shape = make_shape(kind, **{key: tidy(value) for key, value in sizes.items()})
        except ModelError:
            continue
        if _follows(rings, shape):
            return shape
    return None


def tidy(length: float) -> float:
    """A length without the noise of meshing: to 0.01 mm, or to 0.1 mm if it is more than 20 mm."""
    return max(round(float(length), 5 if length < 0.02 else 4), 0.0)


def _crossings(rings: Rings, axis: int, level: float) -> np.ndarray:
    """Where the boundary crosses the line on which coordinate `axis` is `level`, in rising order."""
    start, end = edges(rings)
    crossing = (start[:, axis] > level) != (end[:, axis] > level)
    start, step = start[crossing], (end - start)[crossing]
    return np.sort(start[:, 1 - axis] + step[:, 1 - axis] * (level - start[:, axis]) / step[:, axis])


def _flatness(ring: np.ndarray) -> float:
    """How far the noise of a mesh may lift a point off its face."""
    return max(1e-4 * float(np.ptp(ring)), 2e-5)


def _face(rings: Rings, axis: int, level: float) -> tuple[float, float]:
    """The two ends of the flat face at `level`."""
    ring = rings[0]
    on_face = ring[np.abs(ring[:, axis] - level) < _flatness(ring), 1 - axis]
    return (float(on_face.min()), float(on_face.max())) if len(on_face) else (0.0, 0.0)


def _radius(length: float, thickness: float) -> float:
    return length if length > 0.1 * thickness else 0.0


def _proposals(rings: Rings) -> Iterator[tuple[str, dict[str, Any]]]:
    b, h = np.ptp(rings[0], axis=0)
    across, upright = _crossings(rings, Z, 0.0), _crossings(rings, Y, 0.0)
    if len(rings) == 2 and len(across) == len(upright) == 4 and h > b - 1e-4:
        tw, tf = (across[1::2] - across[::2]).mean(), (upright[1::2] - upright[::2]).mean()
        if r := _radius(b / 2 - _face(rings, Z, h / 2)[1], tf):
            yield "RHS", {"h": h, "b": b, "t": (tw + tf) / 2, "r": r}
        yield "box", {"h": h, "b": b, "tw": tw, "tf": tf}
    if len(rings) > 1 or len(across) != 2:
        return
    tw = across[1] - across[0]
    if tw > 0.98 * b:
        if h > b - 1e-4:
            yield "rectangle", {"h": h, "b": b}
    elif abs(across.sum()) < 0.2 * tw:
        yield from _centred_web(rings, h, b, tw)
    elif across[0] + b / 2 < 0.1 * tw:
        yield from _web_at_the_back(rings, h, b, tw)


def _flange(rings: Rings, h: float, root: float, tip: float) -> dict[str, float] | None:
    """The thickness, taper and radii of the top flange that stands out from y = `root` to `tip`."""
    outstand = tip - root
    cuts = [_crossings(rings, Y, root + share * outstand) for share in (0.55, 0.7)]
    if outstand <= 0 or any(len(cut) < 2 or cut[-1] < 0.49 * h for cut in cuts):
        return None
    inner, outer = (h / 2 - cut[-2] for cut in cuts)
    slope = (inner - outer) / (0.15 * outstand)
    if slope > 0.5:
        return None
    slope = slope if slope > 0.02 else 0.0
    tf = outer + slope * 0.2 * outstand
    # A radius ends this far from the corner that it rounds.
    reach = math.tan(math.pi / 4 - math.atan(slope) / 2)
    r = (h / 2 - tf - slope * outstand / 2 - _face(rings, Y, root)[1]) / reach
    tip_face = rings[0][(np.abs(rings[0][:, Y] - tip) < _flatness(rings[0])) & (rings[0][:, Z] > 0), Z]
    r_toe = (tip_face.min() - h / 2 + tf - slope * outstand / 2) / reach if len(tip_face) else 0.0
    tf_at = outstand / 2 if slope else 0.0
    return {"tf": tf, "r": _radius(r, tf), "r_toe": min(_radius(r_toe, tf), tf), "slope": slope, "tf_at": tf_at}


def _centred_web(rings: Rings, h: float, b: float, tw: float) -> Iterator[tuple[str, dict[str, Any]]]:
    ring = rings[0]
    top_tip, bottom_tip = ring[ring[:, Z] > 0, Y].max(), ring[ring[:, Z] < 0, Y].max()
    root = _crossings(rings, Z, 0.0)[1]
    top = _flange(rings, h, root, top_tip)
    if top is None:
        return
    if bottom_tip < 0.6 * tw:
        if not top["slope"]:
            yield "T", {"h": h, "b": b, "tw": tw, "tf": top["tf"], "r": top["r"]}
    elif bottom := _flange([ring * [1, -1]], h, root, bottom_tip):
        sizes = {"h": h, "b": 2 * top_tip, "tw": tw} | top
        if abs(top_tip - bottom_tip) > 1e-4 or abs(top["tf"] - bottom["tf"]) > 5e-5:
            sizes |= {"b_bottom": 2 * bottom_tip, "tf_bottom": bottom["tf"]}
        yield "I", sizes


def _web_at_the_back(rings: Rings, h: float, b: float, tw: float) -> Iterator[tuple[str, dict[str, Any]]]:
    root = _crossings(rings, Z, 0.0)[1]
    if top := _flange(rings, h, root, b / 2):
        yield "U", {"h": h, "b": b, "tw": tw} | top
    elif h > b - 1e-4:
        foot, toe = _face(rings, Y, root)
        yield "L", {"h": h, "b": b, "t": tw, "r": _radius(foot + h / 2 - tw, tw), "r_toe": _radius(h / 2 - toe, tw)}


def _follows(rings: Rings, shape: Shape) -> bool:
    """Whether outline and shape keep close to each other. Chords may cut across the shape's arcs."""
    own, _, centroid = contour(shape, 4)
    ideal = [ring + centroid for ring in own]
    slack = min(0.12 * min(shape.tw, shape.tf, shape.tf_bottom), 0.01 * max(shape.h, shape.b)) + 0.02 * shape.r
    if shape.kind == "RHS":
        # The inner radius is not measured, and exporters differ on it.
        slack += 0.25 * shape.t
    if np.hypot(*gaps_to_boundary(ideal, np.concatenate(rings)).T).max() > slack:
        return False
    chord = 0.3 * max(shape.r, shape.r_toe)
    return bool(np.hypot(*gaps_to_boundary(rings, np.concatenate(ideal)).T).max() <= slack + chord)
