"""It, Iw and the shear centre: closed forms where good ones exist, and the numerical solution elsewhere."""

import math

import numpy as np

from .contour import contour
from .polygon import in_turned_axes
from .shape import Shape
from .warping import Torsion, solve_warping

ODD_TERMS = np.arange(1, 60, 2)


def torsion(shape: Shape, angle: float) -> Torsion:
    """The constants of a shape whose principal axes are turned by `angle`."""
    if shape.kind == "outline" or (shape.kind == "L" and shape.r > 3 * shape.t):
        return solve_warping([in_turned_axes(ring, angle) for ring in contour(shape).rings])
    if not _has_closed_form(shape):
        solved = solve_warping(contour(shape, 6).rings)
        # The mesh is not symmetric, but the shape is.
        ys = solved.ys if shape.kind == "U" else 0.0
        return Torsion(solved.It, solved.Iw, ys, solved.zs if contour(shape).centroid[1] else 0.0)
    closed_form = _CLOSED_FORMS[shape.kind](shape)
    ys, zs = in_turned_axes(np.array([closed_form.ys, closed_form.zs]) - contour(shape).centroid, angle).tolist()
    return closed_form._replace(ys=ys, zs=zs)


def _has_closed_form(s: Shape) -> bool:
    if s.kind not in ("I", "U", "T") or s.welded:
        return True
    if s.kind == "U" or s.slope:
        return False
    # The catalogue formula overrates large fillets on thin flanges. A second formula tells when it does.
    for b, tf in ((s.b, s.tf), (s.b_bottom, s.tf_bottom)):
        web, radius = s.tw / tf, s.r / tf
        el_darwish = -0.042 + 0.2204 * web + 0.1355 * radius - 0.0865 * web * radius - 0.0725 * web**2
        catalogue, diameter = _root(tf, s)
        share = _flange_on_web(b, tf, s) + (s.h / 2 - tf) * s.tw**3 / 3
        if radius > min(2, 1.2 / web) or abs(catalogue - el_darwish) * diameter**4 > 0.04 * share:
            return False
    return True


def _root(tf: float, s: Shape) -> tuple[float, float]:
    """The catalogue's factor for the junction of web and flange, and the diameter of the circle inscribed there."""
    diameter = ((s.r + s.tw / 2) ** 2 + (s.r + tf) ** 2 - s.r**2) / (2 * s.r + tf)
    return min(s.tw / tf, tf / s.tw) * (0.145 + 0.1 * s.r / max(tf, s.tw)), diameter


# The closed forms below measure the shear centre from the middle of the bounding box, in the member's axes.


def _flange_on_web(b: float, tf: float, s: Shape) -> float:
    """A flange's share of It. A rolled one loses at its tips and gains at the root, as in European catalogues."""
    if s.welded:
        return b * tf**3 / 3
    factor, diameter = _root(tf, s)
    return rectangle_torsion_constant(b, tf) + factor * diameter**4


def _i_section(s: Shape) -> Torsion:
    It = _flange_on_web(s.b, s.tf, s) + _flange_on_web(s.b_bottom, s.tf_bottom, s)
    It += (s.h - s.tf - s.tf_bottom) * s.tw**3 / 3
    top, bottom = s.tf * s.b**3 / 12, s.tf_bottom * s.b_bottom**3 / 12
    z_top, z_bottom = (s.h - s.tf) / 2, (s.tf_bottom - s.h) / 2
    Iw = top * bottom / (top + bottom) * (z_top - z_bottom) ** 2
    return Torsion(It, Iw, 0.0, (top * z_top + bottom * z_bottom) / (top + bottom))


def _welded_channel(s: Shape) -> Torsion:
    h, b = s.h - s.tf, s.b - s.tw / 2
    flange, web = b * s.tf, h * s.tw
    It = (2 * s.b * s.tf**3 + (s.h - 2 * s.tf) * s.tw**3) / 3
    Iw = flange * b**2 * h**2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)
    return Torsion(It, Iw, (s.tw - s.b) / 2 - 3 * b * flange / (6 * flange + web))


def _tee(s: Shape) -> Torsion:
    stem = s.h - s.tf
    free_end = 0.0 if s.welded else 0.105 * min(s.tw, stem)
    It = _flange_on_web(s.b, s.tf, s) + (stem / 3 - free_end) * s.tw**3
    Iw = (s.b * s.tf) ** 3 / 144 + ((s.h - s.tf / 2) * s.tw) ** 3 / 36
    return Torsion(It, Iw, 0.0, stem / 2)


def _angle(s: Shape) -> Torsion:
    """It after El Darwish and Johnston (1965), less what the rounded toes take away."""
    inscribed = 2 * (3 * s.r + 2 * s.t - math.sqrt(2) * (2 * s.r + s.t))
    root = (0.0768 + 0.0479 * s.r / s.t) * inscribed**4
    toes = 0.16 * min(s.r_toe, s.t) ** 3 * s.t
    It = (s.h + s.b - s.t) * s.t**3 / 3 + root - 0.315 * s.t**4 - toes
    Iw = s.t**3 * ((s.h - s.t / 2) ** 3 + (s.b - s.t / 2) ** 3) / 36
    return Torsion(It, Iw, (s.t - s.b) / 2, (s.t - s.h) / 2)


def _hollow_rectangle(s: Shape) -> Torsion:
    """Bredt's formula plus the walls' own stiffness, as in EN 10210-2."""
    h, b, radius = s.h - s.tf, s.b - s.tw, (s.r + s.r_inner) / 2
    enclosed = h * b - (4 - math.pi) * radius**2
    webs, flanges = (2 * side - (4 - math.pi) * radius for side in (h, b))
    return Torsion(4 * enclosed**2 / (webs / s.tw + flanges / s.tf) + (webs * s.tw**3 + flanges * s.tf**3) / 3)


def rectangle_torsion_constant(h: float, b: float) -> float:
    """Saint-Venant's series."""
    long, short = max(h, b), min(h, b)
    series = float((np.tanh(ODD_TERMS * math.pi * long / (2 * short)) / ODD_TERMS**5.0).sum())
    return long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)


_CLOSED_FORMS = {
    "I": _i_section,
    "U": _welded_channel,
    "T": _tee,
    "L": _angle,
    "RHS": _hollow_rectangle,
    "box": _hollow_rectangle,
    "rectangle": lambda s: Torsion(rectangle_torsion_constant(s.h, s.b)),
}
