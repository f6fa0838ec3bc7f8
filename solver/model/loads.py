"""Loads, load cases and imperfections."""

from dataclasses import dataclass

from .entry import ZERO, Vector
from .members import Height

DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")
# Each category with its default load duration (EN 1995-1-1, Table 2.2, taking the longer where there is a choice).
CATEGORIES = {
    "permanent": "permanent",
    **{f"imposed_{letter}": "medium" for letter in "ABCDFG"},
    "imposed_E": "long",
    "imposed_H": "short",
    "snow": "short",
    "snow_high": "medium",
    "wind": "short",
    "temperature": "medium",
    "settlement": "permanent",
    "other": "medium",
}


@dataclass(frozen=True)
class NodeLoad:
    node: str
    F: Vector = ZERO
    M: Vector = ZERO


@dataclass(frozen=True)
class Placement:
    """Where in the section a load acts. Unless `given`, its axial part acts at the centroid."""

    height: Height = 0.0
    offset: float = 0.0
    given: bool = False


@dataclass(frozen=True)
class PointLoad:
    member: str
    at: float
    F: Vector = ZERO
    M: Vector = ZERO
    placement: Placement = Placement()
    local: bool = False


@dataclass(frozen=True)
class LineLoad:
    member: str
    start: float
    end: float
    q: Vector = ZERO
    q_end: Vector = ZERO
    torque: float = 0.0
    placement: Placement = Placement()
    local: bool = False


@dataclass(frozen=True)
class SelfWeight:
    pass


@dataclass(frozen=True)
class Temperature:
    member: str
    uniform: float = 0.0
    gradient_y: float = 0.0
    gradient_z: float = 0.0


@dataclass(frozen=True)
class Settlement:
    node: str
    motion: tuple[float, ...]


Load = NodeLoad | PointLoad | LineLoad | SelfWeight | Temperature | Settlement


@dataclass(frozen=True)
class LoadCase:
    name: str
    loads: tuple[Load, ...] = ()
    category: str = "permanent"
    group: str | None = None
    duration: str = "permanent"


@dataclass(frozen=True)
class Imperfection:
    """`vector` is the sway or the amplitude, or only its direction if the size comes from the code."""

    kind: str  # sway, bow, ltb_bow or bracing
    members: tuple[str, ...]
    vector: Vector
    by_code: bool = False
    braced: int = 1
    name: str = ""
