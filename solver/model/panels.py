"""Rectangular panels. x runs along the length a, and y across the width b from edge 1."""

from dataclasses import dataclass

from ..sections import Shape
from .materials import Material

EDGES = ("hinged", "fixed", "free")
PARTS = ("web", "top_flange", "bottom_flange")
END_POSTS = ("non_rigid", "rigid")
PANEL_METHODS = ("reduced_stress", "effective_width")


@dataclass(frozen=True)
class Stiffener:
    at: float  # y of a longitudinal stiffener, x of a transverse one
    A: float  # without the plate
    I: float  # with the plate that acts with it
    It: float = 0.0
    e: float | None = None  # of 4.5.3(5)
    flat: tuple[float, float] | None = None  # h and t, if it is a flat bar


@dataclass(frozen=True)
class Plate:
    """The short edges are hinged."""

    a: float
    b: float
    t: float
    E: float
    edges: tuple[str, str] = ("hinged", "hinged")
    stiffeners: tuple[Stiffener, ...] = ()  # ascending
    transverse: tuple[Stiffener, ...] = ()

    @property
    def lines(self) -> tuple[float, ...]:
        """y of the edges and stiffeners."""
        return (0.0, *(stiffener.at for stiffener in self.stiffeners), self.b)

    @property
    def cross_lines(self) -> tuple[float, ...]:
        return (0.0, *(stiffener.at for stiffener in self.transverse), self.a)


@dataclass(frozen=True)
class Stresses:
    """Compression is positive. A positive tau stretches the diagonal from the start of edge 1 to the end of edge 2."""

    sigma_1: float = 0.0
    sigma_2: float = 0.0
    sigma_z: float = 0.0
    tau: float = 0.0

    @property
    def peak(self) -> float:
        return max(abs(self.sigma_1), abs(self.sigma_2), abs(self.sigma_z), abs(self.tau))

    @property
    def compression(self) -> float:
        """The larger edge stress."""
        return max(self.sigma_1, self.sigma_2)

    def sigma_x(self, fraction: float) -> float:
        return self.sigma_1 + (self.sigma_2 - self.sigma_1) * fraction


@dataclass(frozen=True)
class Panel:
    """With a `member`, the panel lies from `start` on in its `part`, and sigma_x and tau come from the frame."""

    name: str
    plate: Plate
    material: Material
    stresses: Stresses
    method: str
    rigid_end_post: bool = False
    member: str | None = None
    part: str = ""
    start: float = 0.0


def part_size(shape: Shape, part: str) -> tuple[float, float]:
    """The clear width and the thickness of a part of a welded I or box. The flange of an I is one outstand."""
    if part == "web":
        return shape.h - shape.tf - shape.tf_bottom, shape.tw
    b, t = (shape.b, shape.tf) if part == "top_flange" else (shape.b_bottom, shape.tf_bottom)
    return b - 2 * shape.tw if shape.kind == "box" else (b - shape.tw) / 2, t
