"""A named cross-section with its constants."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..errors import ModelError
from .contour import FINE, contour
from .polygon import in_turned_axes, moments, plastic_axis, principal_angle
from .shape import Shape, make_shape
from .torsion import torsion
from .walls import THIN_WALLED, thin_walls

CONSTANTS = ("A", "Iy", "Iz", "It", "Iw", "Ay", "Az")
_MAY_BE_ZERO = ("Iw", "Ay", "Az")


@dataclass(frozen=True)
class Section:
    """Constants in m, about the principal axes through the centroid. docs/sections.md defines each of them."""

    name: str
    shape: Shape | None
    A: float
    Iy: float
    Iz: float
    It: float
    Iw: float = 0.0
    Wel_y: float | None = None
    Wel_z: float | None = None
    Wpl_y: float | None = None
    Wpl_z: float | None = None
    angle: float = 0.0
    ys: float = 0.0
    zs: float = 0.0
    beta_y: float = 0.0
    beta_z: float = 0.0
    beta_w: float = 0.0
    Ay: float = 0.0
    Az: float = 0.0
    top: float | None = None
    bottom: float | None = None

    def overrides(self) -> dict[str, float]:
        """The constants that were given and not computed."""
        computed = computed_section(self.shape) if self.shape else None
        return {key: getattr(self, key) for key in CONSTANTS if getattr(self, key) != getattr(computed, key, 0.0)}


def make_section(name: str, shape: Shape | None, **overrides: float) -> Section:
    """A section with the constants of `shape`. Each override replaces only its own constant."""
    for key, value in overrides.items():
        if key not in CONSTANTS:
            raise ModelError(f"'{key}' is no section constant. Use {', '.join(CONSTANTS)}.")
        if not (0 < value < math.inf or (value == 0 and key in _MAY_BE_ZERO)):
            raise ModelError(f"the constant '{key}' must be positive, but is {value:g}.")
    given: dict = {key: float(value) for key, value in overrides.items()}
    if shape is not None:
        return replace(computed_section(shape), name=name, **given)
    if missing := [key for key in CONSTANTS if key not in given and key not in _MAY_BE_ZERO]:
        raise ModelError(f"a section without a shape needs the constant '{missing[0]}'.")
    return Section(name, None, **given)


def section_between(a: Section, b: Section, fraction: float) -> Section:
    """The section at `fraction` of a linear taper. An override carries over as its ratio to the computed value."""
    if fraction <= 0 or a == b:
        return a
    if a.shape is None or b.shape is None or a.shape.kind != b.shape.kind or a.shape.kind == "outline":
        raise ModelError(f"a taper needs two shapes of the same standard kind, unlike '{a.name}' and '{b.name}'.")
    if fraction >= 1:
        return b

    def between(first: float, last: float) -> float:
        return first + (last - first) * fraction

    start, end = a.shape.dimensions(), b.shape.dimensions()
    sizes = {key: between(start[key], end[key]) for key in start}
    if "cold_formed" in sizes:
        sizes["cold_formed"] = a.shape.cold_formed or b.shape.cold_formed
    shape = make_shape(a.shape.kind, **sizes)
    overrides = {}
    for key in a.overrides() | b.overrides():
        first, last, here = (getattr(computed_section(each), key) for each in (a.shape, b.shape, shape))
        given = getattr(a, key), getattr(b, key)
        overrides[key] = here * between(given[0] / first, given[1] / last) if first and last else between(*given)
    return make_section(f"{a.name} to {b.name}", shape, **overrides)


def outline(section: Section, coarse: bool = False) -> list[np.ndarray]:
    """Rings (n, 2) in the member's y and z about the centroid: the outer one anticlockwise, then holes clockwise.

    `coarse` leaves out the radii. A section without a shape has no rings.
    """
    if section.shape is None:
        return []
    return [ring.copy() for ring in contour(section.shape, 0 if coarse else FINE).rings]


def standard_shape(section: Section, wanted: str) -> Shape:
    """The section's shape, for something that bare constants and general outlines do not have."""
    if section.shape is None or section.shape.kind == "outline":
        raise ModelError(f"the section '{section.name}' has no {wanted}, because it is not of a standard shape.")
    return section.shape


@lru_cache(maxsize=8192)
def computed_section(shape: Shape) -> Section:
    """The nameless section that has exactly the constants of its shape."""
    if shape.kind in ("CHS", "round"):
        return _circular_section(shape)
    member_rings, area, _ = contour(shape)
    angle = principal_angle(moments(member_rings)) if shape.kind in ("L", "outline") else 0.0
    rings = [in_turned_axes(ring, angle) for ring in member_rings]
    integral = moments(rings).tolist()
    Iy, Iz = integral[0][2], integral[2][0]
    It, Iw, ys, zs, beta_w = torsion(shape, angle)
    reach_y, reach_z = np.abs(rings[0]).max(axis=0).tolist()
    if shape.kind in THIN_WALLED:
        Ay, Az = thin_walls(shape, angle).shear_areas()
    else:
        Ay = Az = 5 / 6 * area if shape.kind == "rectangle" else 0.0

    def denoised(length: float) -> float:
        return length if abs(length) > 1e-9 * max(shape.h, shape.b) else 0.0

    return Section(
        "",
        shape,
        area,
        Iy,
        Iz,
        It,
        Iw,
        Wel_y=Iy / reach_z,
        Wel_z=Iz / reach_y,
        Wpl_y=plastic_axis(rings, 1)[1],
        Wpl_z=plastic_axis(rings, 0)[1],
        angle=angle,
        ys=denoised(ys),
        zs=denoised(zs),
        beta_y=denoised((integral[2][1] + integral[0][3]) / Iy - 2 * zs),
        beta_z=denoised((integral[3][0] + integral[1][2]) / Iz - 2 * ys),
        beta_w=beta_w,
        Ay=Ay,
        Az=Az,
        top=float(member_rings[0][:, 1].max()),
        bottom=float(member_rings[0][:, 1].min()),
    )


def _circular_section(shape: Shape) -> Section:
    d = shape.d
    bore = d - 2 * shape.t if shape.kind == "CHS" else 0.0
    A, I, plastic = math.pi * (d**2 - bore**2) / 4, math.pi * (d**4 - bore**4) / 64, (d**3 - bore**3) / 6
    # Cowper (1966), with Poisson's ratio left out as it is for the other shapes.
    ratio = (bore / d) ** 2
    shear = A * 6 * (1 + ratio) ** 2 / (7 * (1 + ratio) ** 2 + 20 * ratio)
    elastic = 2 * I / d
    return Section(
        "", shape, A, I, I, 2 * I, 0.0, elastic, elastic, plastic, plastic, Ay=shear, Az=shear, top=d / 2, bottom=-d / 2
    )
