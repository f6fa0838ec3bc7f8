"""The dimensions of a cross-section, and the checks that they describe one."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import ModelError
from .polygon import check_rings

Ring = tuple[tuple[float, float], ...]

# Required and optional dimensions of each kind.
DIMENSIONS = {
    "I": (("h", "b", "tw", "tf"), ("r", "b_bottom", "tf_bottom", "r_toe", "slope", "tf_at")),
    "U": (("h", "b", "tw", "tf"), ("r", "r_toe", "slope", "tf_at")),
    "T": (("h", "b", "tw", "tf"), ("r",)),
    "L": (("h", "b", "t"), ("r", "r_toe")),
    "RHS": (("h", "b", "t"), ("r", "cold_formed")),
    "box": (("h", "b", "tw", "tf"), ()),
    "CHS": (("d", "t"), ("cold_formed",)),
    "rectangle": (("h", "b"), ()),
    "round": (("d",), ()),
    "outline": (("points",), ("holes",)),
}
_MAY_BE_ZERO = ("r", "r_toe", "slope", "tf_at")
_SMALLEST, _LARGEST = 1e-6, 1e4
_MOST_POINTS = 2000


@dataclass(frozen=True)
class Shape:
    """Dimensions in m, with h along z and b along y. Build it with `make_shape`.

    `r` is the root radius, or the outer corner radius of an RHS. A tapered flange has the inner `slope`, and the
    thickness `tf` at the distance `tf_at` from its tip.
    """

    kind: str
    h: float
    b: float
    tw: float
    tf: float
    b_bottom: float
    tf_bottom: float
    r: float = 0.0
    t: float = 0.0
    d: float = 0.0
    r_toe: float = 0.0
    slope: float = 0.0
    tf_at: float = 0.0
    cold_formed: bool = False
    points: Ring = ()
    holes: tuple[Ring, ...] = ()

    @property
    def welded(self) -> bool:
        return self.kind == "box" or (self.kind in ("I", "U", "T") and self.r == 0 and self.slope == 0)

    @property
    def thickness(self) -> float:
        """The thickness that decides the yield strength."""
        return max(self.tw, self.tf, self.tf_bottom)

    @property
    def r_inner(self) -> float:
        """The inner corner radius of an RHS. Only the standard hot-finished corner is not concentric."""
        if not self.cold_formed and math.isclose(self.r, 1.5 * self.t, abs_tol=1e-10):
            return self.t
        return max(self.r - self.t, 0.0)

    def dimensions(self) -> dict[str, Any]:
        """The arguments from which `make_shape` builds this shape."""
        required, optional = DIMENSIONS[self.kind]
        return {key: getattr(self, key) for key in required + optional}


def make_shape(kind: str, **dimensions: Any) -> Shape:
    """A checked shape. `DIMENSIONS` lists what each kind takes."""
    if kind not in DIMENSIONS:
        raise ModelError(f"the shape '{kind}' is unknown. Use one of {', '.join(DIMENSIONS)}.")
    required, optional = DIMENSIONS[kind]
    given = {key: value for key, value in dimensions.items() if value is not None}
    if missing := [key for key in required if key not in given]:
        raise ModelError(f"the shape {kind} needs the dimension '{missing[0]}'.")
    if extra := [key for key in given if key not in required + optional]:
        raise ModelError(f"the shape {kind} has no dimension '{extra[0]}'.")
    if kind == "outline":
        return _outline_shape(given["points"], given.get("holes", ()))

    cold_formed = bool(given.pop("cold_formed", False))
    size = {key: _length(key, value) for key, value in given.items()}
    if "d" in size:
        size["h"] = size["b"] = size["d"]
    if "tw" not in size:
        size["t"] = size["tw"] = size["tf"] = size.get("t", min(size["h"], size["b"]))
    size.setdefault("b_bottom", size["b"])
    size.setdefault("tf_bottom", size["tf"])
    if kind == "RHS" and "r" not in size:
        size["r"] = _length("r", _standard_corner(size["t"], cold_formed))
    shape = Shape(kind, cold_formed=cold_formed, points=(), holes=(), **size)
    _check_fit(shape)
    return shape


def _standard_corner(t: float, cold_formed: bool) -> float:
    """The outer radius for calculation, from EN 10210-2 and EN 10219-2."""
    if not cold_formed:
        return 1.5 * t
    return t * (2.0 if t <= 0.006 else 2.5 if t <= 0.010 else 3.0)


def _length(key: str, value: Any) -> float:
    try:
        length = float(value)
    except (TypeError, ValueError, OverflowError):
        raise ModelError(f"the dimension '{key}' must be a number.") from None
    if not (0 if key in _MAY_BE_ZERO else _SMALLEST) <= length <= _LARGEST:
        raise ModelError(f"the dimension '{key}' cannot be {length:g} m.")
    # Rounding makes the same size equal, whichever unit it came from.
    return round(length, 12)


def _check_fit(s: Shape) -> None:
    flanges, narrow = s.tf + s.tf_bottom, min(s.b, s.b_bottom)
    # Each rule is: what takes up room, its size, and the room it has. Radii may use all the room, plates may not.
    plates: list[tuple[str, float, float]] = []
    radii: list[tuple[str, float, float]] = []
    if s.kind in ("I", "U", "T"):
        flanges = s.tf if s.kind == "T" else flanges
        outstand = (narrow - s.tw) / (1 if s.kind == "U" else 2)
        plates = [("flange thickness", flanges, s.h), ("web thickness", s.tw, narrow)]
        plates.append(("flange taper", s.slope * s.tf_at, min(s.tf, s.tf_bottom)))
        radii = [("root radius", s.r + s.r_toe, outstand), ("toe radius", s.r_toe, min(s.tf, s.tf_bottom))]
        radii.append(("root radius", s.r * (1 if s.kind == "T" else 2), s.h - flanges))
    elif s.kind == "L":
        plates = [("leg thickness", s.t, min(s.h, s.b))]
        radii = [("root radius", s.r + min(s.r_toe, s.t), min(s.h, s.b) - s.t)]
    elif s.kind in ("RHS", "box", "CHS"):
        plates = [("wall thickness", flanges, s.h), ("wall thickness", 2 * s.tw, s.b)]
        if s.kind == "RHS":
            radii = [("corner radius", 2 * max(s.r, s.r_inner + s.t), min(s.h, s.b))]
    for rules, allowance in ((plates, -1e-9), (radii, 1e-9)):
        for what, size, room in rules:
            if size > room + allowance:
                raise ModelError(f"the {what} does not fit: it needs {size * 1e3:g} mm of {room * 1e3:g} mm.")


def _outline_shape(points: Any, holes: Any) -> Shape:
    if not isinstance(holes, Iterable):
        raise ModelError("the holes of an outline must be lists of points [y, z].")
    rings = [clean_ring(points), *(clean_ring(hole)[::-1] for hole in holes)]
    if sum(map(len, rings)) > _MOST_POINTS:
        raise ModelError(f"the outline has more than {_MOST_POINTS} points.")
    area, perimeter = check_rings(rings)
    b, h = (float(extent) for extent in np.ptp(rings[0], axis=0))
    # The thickness of the flat bar that has this area and perimeter.
    t = min((perimeter - math.sqrt(max(perimeter**2 - 16 * area, 0))) / 4, h, b)
    outer, *inner = (tuple((y, z) for y, z in ring.tolist()) for ring in rings)
    return Shape("outline", h, b, t, t, b, t, t=t, points=outer, holes=tuple(inner))


def clean_ring(points: Any) -> np.ndarray:
    """The points as an anticlockwise (n, 2) array without repeats."""
    try:
        ring = np.array(points, dtype=float)
    except (TypeError, ValueError, OverflowError):
        ring = np.zeros(0)
    if ring.ndim != 2 or ring.shape[1] != 2 or not len(ring) or not np.all(np.abs(ring) < 1e8):
        raise ModelError("an outline must list its points as [y, z], in finite numbers.")
    size = np.ptp(ring, axis=0).max()
    ring = ring[np.hypot(*(ring - np.roll(ring, -1, axis=0)).T) > 1e-6 * size]
    if len(ring) < 3 or not _SMALLEST <= size <= _LARGEST:
        raise ModelError("an outline needs at least three different points, and a size in metres.")
    y, z = (ring - ring[0]).T
    return ring if y @ np.roll(z, -1) > z @ np.roll(y, -1) else ring[::-1]
