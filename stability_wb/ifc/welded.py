"""Girders and columns that a detailer models as the plates which they are welded from."""

from collections.abc import Iterator

import numpy as np

from ..idealise import Body, bar_from_mesh
from .files import MALFORMED, Entity, File, instances
from .solids import Solids, parts_of
from .sorting import is_member_class

_SHORTEST = 1.0  # m
_THICKEST = 0.1  # m
_FULL_LENGTH = 0.7  # of the longest plate, that the others must have


def welded_members(file: File, solids: Solids) -> Iterator[tuple[list[Entity], Body]]:
    """The plates of each, the web first, and the body that they form: an I, a box, a T or a channel."""
    for assembly in instances(file, "IfcElementAssembly"):
        try:
            parts = [part for part in parts_of(assembly) if part.is_a("IfcPlate") or is_member_class(part)]
            if len(parts) > 1:
                yield from _welded_in(parts, solids)
        except MALFORMED:
            continue  # the parts are read, and reported, one by one


def _welded_in(parts: list[Entity], solids: Solids) -> Iterator[tuple[list[Entity], Body]]:
    # Most assemblies are one rolled member with small fittings, and are done with after this.
    plates = {part: plate for part in parts if (plate := _long_plate(part, solids)) is not None}
    while len(plates) > 1:
        longest = max(plates.values(), key=lambda plate: plate[2][0])
        group = [part for part, plate in plates.items() if _runs_along(plate, longest)]
        group.sort(key=lambda part: -plates[part][2][1])
        body = bar_from_mesh(*solids.mesh(*group)) if 1 < len(group) <= 4 else None
        if body and body.section.shape and body.section.shape.kind in ("I", "box", "T", "U"):
            yield group, body
        plates = {part: plate for part, plate in plates.items() if part not in group}


_Plate = tuple[np.ndarray, np.ndarray, np.ndarray]  # its middle, its direction, and its length, width and thickness


def _long_plate(part: Entity, solids: Solids) -> _Plate | None:
    if solids.is_profiled(part):
        return None
    vertices, triangles = solids.mesh(part)
    if np.linalg.norm(np.ptp(vertices, axis=0)) < _SHORTEST:
        return None
    corners = vertices[triangles] - vertices.mean(axis=0)
    axes = np.linalg.svd(corners.reshape(-1, 3), full_matrices=False)[2]
    local = vertices @ axes.T
    sizes = np.ptp(local, axis=0)
    flat = sizes[2] <= min(_THICKEST, sizes[1] / 3) and sizes[0] >= max(_SHORTEST, 2 * sizes[1])
    return ((local.min(axis=0) + sizes / 2) @ axes, axes[0], sizes) if flat else None


def _runs_along(plate: _Plate, longest: _Plate) -> bool:
    (middle, run, sizes), (other_middle, other_run, other_sizes) = plate, longest
    beside = abs((middle - other_middle) @ other_run) < (1 - _FULL_LENGTH) * other_sizes[0]
    close = np.linalg.norm(np.cross(middle - other_middle, other_run)) < 0.5 * other_sizes[0]
    return bool(abs(run @ other_run) > 0.97 and sizes[0] >= _FULL_LENGTH * other_sizes[0] and beside and close)
