"""A section as its entry in a model file."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

from ..errors import ModelError
from .lookup import find_section
from .section import Section, outline
from .shape import Shape
from .tables import designation, family_shape, rolled


def section_entry(section: Section) -> dict[str, Any]:
    """The JSON entry from which the model reader builds the same section."""
    shape = section.shape
    if shape is None:
        return section.overrides()
    if profile := _profile_name(section.name, shape):
        return {"profile": profile} | section.overrides()
    if shape.kind == "outline":
        rings = [[list(point) for point in ring] for ring in (shape.points, *shape.holes)]
        return _outline_entry(rings) | section.overrides()
    if shape.slope or (shape.r_toe and shape.kind != "L"):
        # The file format has no dimensions for the taper or the toe of a flange.
        return _outline_entry([ring.tolist() for ring in outline(section)]) | section.overrides()
    sizes = {key: value for key, value in shape.dimensions().items() if value or key == "r"}
    if (shape.b_bottom, shape.tf_bottom) == (shape.b, shape.tf):
        sizes = {key: value for key, value in sizes.items() if not key.endswith("_bottom")}
    return {"shape": shape.kind} | sizes | section.overrides()


def _outline_entry(rings: list) -> dict[str, Any]:
    return {"shape": "outline", "points": rings[0]} | ({"holes": rings[1:]} if rings[1:] else {})


@lru_cache(maxsize=1024)
def _profile_name(name: str, shape: Shape) -> str | None:
    with suppress(ModelError):
        if (named := find_section(name)).shape == shape:
            return named.name
    if not shape.slope:
        return None
    tapered = ((family, size) for family, rows in rolled().items() for size in rows if "slope" in rows[size].dimensions)
    return next((designation(*key) for key in tapered if family_shape(*key) == shape), None)
